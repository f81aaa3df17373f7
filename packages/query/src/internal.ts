// For the other @votpipe packages, which pin this one's exact version. Not a public API.
export { planQuery } from "./plan.js";
