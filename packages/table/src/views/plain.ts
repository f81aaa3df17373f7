import type { Schema } from "apache-arrow";
import { fromArrow } from "../sources.js";
import { Table } from "../table.js";

/** No rows, with the columns and metadata of a table or a schema. */
export function emptyTable(like: Table | Schema): Table {
  const bases = "schema" in like ? [like] : [];
  const schema = "schema" in like ? like.schema : like;
  const nothing = fromArrow({ schema, batches: [] });
  return new Table({ label: "emptyTable", schema, bases, access: () => nothing.access() });
}

export interface Progress {
  /** The rows that this scan has given so far. */
  readonly rows: number;
  /** Undefined where the table's row count is not known. */
  readonly total: number | undefined;
}

/** The same table, whose whole scans call `report` at their start and with each batch. */
export function withProgress(base: Table, report: (progress: Progress) => void): Table {
  return new Table({
    label: "withProgress",
    schema: base.schema,
    bases: [base],
    rowCount: () => base.rowCount,
    access: base.randomAccess ? () => base.access() : undefined,
    async *scan(columns) {
      const total = base.rowCount;
      let rows = 0;
      report({ rows, total });
      for await (const chunk of base.chunks(columns)) {
        rows += chunk.length;
        report({ rows, total });
        yield chunk;
      }
    },
  });
}
