// For @votpipe/cli. Not a public API.
export { inputName } from "./input/url.js";
