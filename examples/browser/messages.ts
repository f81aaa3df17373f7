/** What the page asks of a worker. */
export interface Search {
  readonly file: File;
  readonly where: string;
}

export interface Column {
  readonly name: string;
  /** Its datatype and unit. */
  readonly kind: string;
  readonly description: string;
  readonly numeric: boolean;
}

/** What the worker tells the page. A null cell is null, and any other is text. */
export type Report =
  | { type: "columns"; columns: Column[] }
  | { type: "rows"; rows: (string | null)[][] }
  | { type: "progress"; fraction: number }
  | { type: "warning" | "error"; message: string }
  | { type: "done"; matches: number };
