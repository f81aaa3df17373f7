export { type ArrowOptions, arrowSink } from "./sink.js";
