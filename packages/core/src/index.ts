export type { ErrorCode, WarningCode } from "./codes.js";
export type { BatchStream, Sink, Transform } from "./contract.js";
export { type Position, VotpipeError, type Warning } from "./error.js";
export { describeTable } from "./metadata/schema.js";
export type * from "./metadata/types.js";
export { pipe } from "./pipe.js";
