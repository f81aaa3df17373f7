import { DuckDBInstance } from "@duckdb/node-api";
import type { DataType } from "apache-arrow";
import type { Shape } from "./shapes.js";

const connection = await (await DuckDBInstance.create()).connect();

const SQL_TYPES: Record<string, string> = {
  Float32: "FLOAT",
  Float64: "DOUBLE",
  Int16: "SMALLINT",
  Int32: "INTEGER",
  Int64: "BIGINT",
  Bool: "BOOLEAN",
  "List<Float32>": "FLOAT[]",
};

/** A cell as its type, however a tool spells lists and nulls. */
function typed(name: string, type: DataType, inText: boolean): string {
  const sqlType = SQL_TYPES[String(type)];
  if (!sqlType) return `nullif("${name}"::VARCHAR, '')`;
  if (sqlType.endsWith("[]") && inText) {
    return `regexp_extract_all("${name}", '[-+.0-9eE]+')::${sqlType}`;
  }
  const value = `"${name}"::${sqlType}`;
  return sqlType === "FLOAT" || sqlType === "DOUBLE" ? `nullif(${value}, 'NaN')` : value;
}

/** The row count and a hash of all rows, as DuckDB reads them from CSV or Parquet. */
export async function fingerprint(path: string, shape: Shape): Promise<string> {
  const inText = path.endsWith(".csv");
  const source = inText
    ? `read_csv($path, all_varchar = true, header = true, delim = ',', quote = '"', escape = '"')`
    : "read_parquet($path)";
  const query = (sql: string): ReturnType<typeof connection.runAndReadAll> =>
    connection.runAndReadAll(sql, { path });
  try {
    const names = (await query(`SELECT * FROM ${source} LIMIT 0`)).columnNames();
    const cells = shape.columns
      .filter(({ name }) => names.includes(name))
      .map(({ name, type }) => typed(name, type, inText));
    const totals = await query(`SELECT count(*), sum(hash(${cells.join(", ")})) FROM ${source}`);
    return totals.getRows()[0].join(" ");
  } catch (error) {
    return `unreadable: ${String(error).split("\n")[0]}`;
  }
}
