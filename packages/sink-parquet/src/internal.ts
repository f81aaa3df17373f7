// For the other @votpipe packages, which pin this one's exact version. Not a public API.
export { encodeColumns, type EncodeJob } from "./encode/encode.js";
export { parallelParquetSink } from "./sink.js";
