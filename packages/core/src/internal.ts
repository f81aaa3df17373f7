// For the other @votpipe packages, which pin this one's exact version. Not a public API.
export { makeBatch } from "./arrow/batch.js";
export { cellReader, rowReader } from "./arrow/cells.js";
export { makeWarning, messageOf, printable, quoted, strictError } from "./error.js";
export { columnMetadata, describeColumn, tableMetadata } from "./metadata/schema.js";
export { acceptsPushdown, type BatchPlan, type LazyBatch, PUSHDOWN } from "./pushdown.js";
export { alreadyRead, batchStream, discard } from "./stream.js";
export { copyField, distinctFields, typeName } from "./arrow/project.js";
export { gather, take } from "./arrow/take.js";
export type { TablePlan } from "./decode/plan.js";
export { type Decoded, segmentDecoder } from "./decode/segment.js";
export type { Segment } from "./parse/segment.js";
export type { TableRows } from "./read/table-rows.js";
export { undecodedRows } from "./read/table-stream.js";
export { decodeParam } from "./decode/param.js";
export { columnLayout } from "./layout/column.js";
export { arrowType } from "./layout/arrow-type.js";
export { disposable, free, freeData, freeIfDisposable } from "./free.js";
