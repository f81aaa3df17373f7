import { quoted, VotpipeError, type Warning } from "../error.js";
import { findDatatype, STANDARD_DATATYPES } from "../layout/datatype.js";
import { BINARY_DIALECTS } from "../layout/row.js";
import type { Limits } from "../limits.js";
import type { Source } from "../source/source.js";

/** The options that concern a whole document. */
export interface DocumentOptions {
  /** Makes every warning an error. */
  strict?: boolean;
  /** Called once for each code and column. Warnings about cells come when the rows have ended. */
  onWarning?: (warning: Warning) => void;
  /** Called with the running total of bytes taken from the source, before inflating. */
  onBytes?: (bytesRead: number) => void;
  limits?: Limits;
  signal?: AbortSignal;
}

export interface ReadOptions extends DocumentOptions {
  /** A name, an ID, or an index from 0. By default the first table with DATA, else with FIELDs. */
  table?: string | number;
  /** The columns to read, in this order. The others are skipped undecoded. */
  columns?: readonly string[];
  /** The most rows in a batch. Default 8192. Batches of large rows have fewer. */
  batchSize?: number;
  /** Leaves a scalar NaN as it is, instead of making it null. */
  keepNaN?: boolean;
  /** Datatypes, by column, that override those of a TABLEDATA table. */
  types?: Readonly<Record<string, string>>;
  /** How binary arrays are counted. "auto" takes "astropy" for files that say astropy made them. */
  binaryDialect?: "auto" | "standard" | "astropy" | "stilts";
  /** Supplies the bytes that a STREAM's `href` names. Undefined leaves it to the default rule. */
  resolve?: (href: string) => Source | undefined | Promise<Source | undefined>;
}

export const DEFAULT_BATCH_SIZE = 8192;

export function checkOptions({
  batchSize,
  table,
  columns,
  types,
  binaryDialect,
}: ReadOptions): void {
  const refuse = (reason: string): never => {
    throw new VotpipeError("bad-option", reason);
  };
  if (batchSize !== undefined && !(Number.isInteger(batchSize) && batchSize >= 1)) {
    refuse(`batchSize must be a whole number of at least 1, not ${String(batchSize)}`);
  }
  if (typeof table === "number" && !(Number.isInteger(table) && table >= 0)) {
    refuse(`table must be a name, an ID or an index from 0, not ${table}`);
  }
  if (
    columns !== undefined &&
    (typeof columns === "string" || new Set(columns).size < columns.length)
  ) {
    refuse("columns must be an array of names, each given once");
  }
  if (![undefined, "auto", ...BINARY_DIALECTS].includes(binaryDialect)) {
    refuse(
      `binaryDialect must be auto, ${BINARY_DIALECTS.join(", ")}, not ${quoted(String(binaryDialect))}`,
    );
  }
  for (const [column, datatype] of Object.entries(types ?? {})) {
    if (findDatatype(String(datatype))) continue;
    const known = [...STANDARD_DATATYPES.keys()].join(", ");
    refuse(`${quoted(String(datatype))}, given for ${quoted(column)}, is none of ${known}`);
  }
}
