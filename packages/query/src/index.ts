export type { QueryLimits, QueryOptions } from "./options.js";
export { query } from "./query.js";
