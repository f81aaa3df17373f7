// Compiles a package's assembly/index.ts to WebAssembly and embeds it in src/wasm.generated.ts,
// so that the package loads no file at run time. Usage: node kernel.js [PACKAGE_FOLDER]
import { writeFile } from "node:fs/promises";
import { resolve } from "node:path";
import asc from "assemblyscript/asc";

const folder = resolve(process.argv[2] ?? ".");
const flags = "-O3 --noAssert --runtime stub --enable simd --use abort= --outFile kernel.wasm";

let binary;
const { error, stderr } = await asc.main(
  ["assembly/index.ts", "--baseDir", folder, ...flags.split(" ")],
  { writeFile: (_name, contents) => void (binary = contents) },
);
if (error) {
  console.error(stderr.toString());
  process.exit(1);
}
await writeFile(
  resolve(folder, "src/wasm.generated.ts"),
  `// Built from ../assembly by tools/build/kernel.js.\n` +
    `export const WASM_BASE64: string = "${Buffer.from(binary).toString("base64")}";\n`,
);
