export { openOutput, pathOf, type Target } from "./open.js";
export type { Output } from "./output.js";
export { type Encoder, outputSink } from "./sink.js";
