export { runTable, type TableJob } from "./run-table.js";
export { Workers } from "./workers.js";
