export type { ErrorCode, WarningCode } from "./codes.js";
export type { BatchStream, Sink, Transform } from "./contract.js";
export { type Position, VotpipeError, type Warning } from "./error.js";
export { describeTable } from "./metadata/schema.js";
export type * from "./metadata/types.js";
export { pipe } from "./pipe.js";
export type { Limits } from "./limits.js";
export { readDocument } from "./read/document.js";
export { openTable, openTables, parseVOTable, readRows } from "./read/open.js";
export type { DocumentOptions, ReadOptions } from "./read/options.js";
export type { TableStream } from "./read/table-stream.js";
export type { Source } from "./source/source.js";
export type { VODocument } from "./tree/document.js";
export type { VOElement } from "./tree/element.js";
export type {
  CoosysElement,
  FieldElement,
  GroupElement,
  InfoElement,
  LinkElement,
  ParamElement,
  TableElement,
  TimesysElement,
  ValuesElement,
} from "./tree/typed.js";
