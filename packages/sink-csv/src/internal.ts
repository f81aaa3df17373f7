// For the other @votpipe packages, which pin this one's exact version. Not a public API.
export { createFormatter } from "./formatter.js";
export type { FormatOptions, FormattedRows } from "./lines.js";
export { isTextSink, type TextSink, textSink } from "./sink.js";
