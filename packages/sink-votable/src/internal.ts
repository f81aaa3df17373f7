// For the other @votpipe packages, which pin this one's exact version. Not a public API.
export { bitAt, ByteBuffer } from "./gather/growable.js";
export { RowBuffer, type Rows, unsupportedType } from "./gather/row-buffer.js";
export { datalessDocument } from "./header/dataless.js";
export { Report, type WarningOptions } from "./report.js";
