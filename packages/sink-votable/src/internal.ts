// For the other @votpipe packages, which pin this one's exact version. Not a public API.
export { bitAt, ByteBuffer, bytesOf } from "./gather/growable.js";
export { RowBuffer, type Rows } from "./gather/row-buffer.js";
export { datalessDocument } from "./header/dataless.js";
export { Report, type WarningOptions } from "./report.js";
