import { setFlagsFromString } from "node:v8";

/**
 * A conversion's hot loops are in WebAssembly, and it is over in seconds. By default Node 20 spends
 * a quarter of a Parquet conversion's CPU time optimising code that will hardly run again. These
 * flags are V8's own and change between its versions, so only the one that was measured gets them.
 */
export function tuneCompiler(): void {
  if (!process.versions.v8.startsWith("11.3.")) return;
  setFlagsFromString("--no-turbo-inlining");
  setFlagsFromString("--interrupt-budget=1000000");
  setFlagsFromString("--wasm-tiering-budget=20000000");
}
