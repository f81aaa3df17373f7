export { type ParquetOptions, parquetSink } from "./sink.js";
