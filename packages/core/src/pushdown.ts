import type { Data, RecordBatch, Schema } from "apache-arrow";
import type { BatchStream } from "./contract.js";

/** Rows that have been found but not yet decoded. Valid only during `BatchPlan.apply`. */
export interface LazyBatch {
  readonly numRows: number;
  /** The number, from 1, of the first row within its table. */
  readonly firstRow: number;
  /**
   * Decodes a column of the input schema: all of it, or the rows at these ascending indices.
   * Read each column at most once, or its warnings are counted twice.
   */
  column(index: number, rows?: Int32Array): Data;
}

/** Work that a reader can do in place of decoding everything. It keeps no state between batches. */
export interface BatchPlan {
  /** The schema of what `apply` returns. */
  readonly schema: Schema;
  /** The columns of the input schema that `apply` may ask for. */
  readonly inputs: readonly number[];
  apply(batch: LazyBatch): RecordBatch;
}

/** A registered symbol, so that two copies of core still understand each other. */
export const PUSHDOWN: unique symbol = Symbol.for("votpipe.pushdown.1");

export interface PushdownStream extends BatchStream {
  /** Takes the stream's place: from here on only the returned stream is read. */
  [PUSHDOWN](plan: BatchPlan): BatchStream;
}

export function acceptsPushdown(stream: BatchStream): stream is PushdownStream {
  // Only the reader's own object: a wrapper that copied the method must not be bypassed.
  return Object.getOwnPropertyDescriptor(stream, PUSHDOWN)?.enumerable === false;
}
