// What crosses between threads. All of it is plain data.
import { type ErrorCode, type Position, VotpipeError } from "@votpipe/core";
import { makeBatch, messageOf, type Segment } from "@votpipe/core/internal";
import type { EncodeJob } from "@votpipe/sink-parquet/internal";
import { Data, type DataType, type RecordBatch, type Schema } from "apache-arrow";
import type { SegmentResult, TableSetup } from "./segment-work.js";

export type Request =
  /** `setup` comes with the first segment that a worker gets of a table. */
  | { kind: "decode"; table: number; setup?: TableSetup; segment: Segment }
  | { kind: "encode"; job: EncodeJob }
  | { kind: "forget"; table: number };

/** A worker says "ready" once, and then answers each "decode" and "encode" in order. */
export type Reply =
  | { kind: "ready" }
  | { kind: "decoded"; result: PackedResult; spent: ArrayBuffer }
  | { kind: "encoded"; bytes: Uint8Array }
  | { kind: "failed"; error: PackedError };

export interface PackedError extends Position {
  code?: ErrorCode;
  reason: string;
}

export function packError(error: unknown): PackedError {
  if (!(error instanceof VotpipeError)) return { reason: messageOf(error) };
  const { code, reason, table, row, column, offset } = error;
  return { code, reason, table, row, column, offset };
}

export function unpackError(error: PackedError): VotpipeError {
  if (error.code) return new VotpipeError(error.code, error.reason, error);
  return new VotpipeError("worker-failed", `a worker thread failed: ${error.reason}`);
}

type Buffers = (ArrayBufferView | undefined)[];
type PackedData = [offset: number, length: number, nulls: number, Buffers, PackedData[]];

export interface PackedResult extends Omit<SegmentResult, "batch" | "failure"> {
  columns?: PackedData[];
  failure?: PackedError;
}

/** Adds the buffers that can be moved rather than copied to `transfer`. */
export function packResult(result: SegmentResult, transfer: Set<ArrayBufferLike>): PackedResult {
  const pack = (data: Data): PackedData => {
    const views = [data.valueOffsets, data.values, data.nullBitmap] as Buffers;
    const buffers = views.map((view) => (view?.byteLength ? view : undefined));
    for (const view of buffers) if (view) transfer.add(view.buffer);
    return [data.offset, data.length, data.nullCount, buffers, data.children.map(pack)];
  };
  const { batch, failure, ...rest } = result;
  if (rest.text) transfer.add(rest.text.bytes.buffer);
  return {
    ...rest,
    columns: batch?.data.children.map(pack),
    failure: failure && packError(failure),
  };
}

export function unpackResult(packed: PackedResult, schema: Schema): SegmentResult {
  const unpack = ([offset, length, nulls, buffers, children]: PackedData, type: DataType): Data => {
    const [offsets, values, validity] = buffers;
    const inner = children.map((child, i) => unpack(child, type.children[i].type as DataType));
    const own = [
      offsets,
      values ?? new (type.ArrayType as Uint8ArrayConstructor)(0),
      validity ?? new Uint8Array(0),
    ];
    return new Data(type, offset, length, nulls, own as Partial<Data["buffers"]>, inner);
  };
  const { columns, failure, ...rest } = packed;
  const data = columns?.map((column, i) => unpack(column, schema.fields[i].type as DataType));
  const batch: RecordBatch | undefined = data && makeBatch(schema, data, rest.rowsKept);
  return { ...rest, batch, failure: failure && unpackError(failure) };
}
