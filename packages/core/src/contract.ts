import type { RecordBatch, Schema } from "apache-arrow";

/** A table on the move. It is read once, and leaving the loop early closes its source. */
export interface BatchStream extends AsyncIterable<RecordBatch> {
  /** Known before the first row, also when there is no row. */
  readonly schema: Schema;
}

export type Transform = (input: BatchStream) => BatchStream;

export interface Sink {
  start(schema: Schema): void | Promise<void>;
  write(batch: RecordBatch): void | Promise<void>;
  finish(): void | Promise<void>;
  /** Called once, instead of `finish` or after it has failed, when anything goes wrong. */
  abort?(reason: unknown): void | Promise<void>;
}
