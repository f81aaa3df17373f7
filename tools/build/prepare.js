// The root package's `prepare`. It builds the command for `npm pack` and for an install from git.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const { npm_execpath: client = "", npm_command: command } = process.env;

// pnpm runs this after every install too, but in the workspace it is turbo that builds.
if (!basename(client).includes("pnpm") || command === "pack") {
  // `npm pack` on a fresh clone installs nothing first.
  if (!existsSync(`${root}node_modules/esbuild`)) {
    const flags =
      "--global=false --include=dev --ignore-scripts --no-package-lock --no-audit --no-fund";
    // To stderr, since scripts read the tarball's name from the stdout of `npm pack`.
    execFileSync(process.execPath, [client, "install", "--prefix", root, ...flags.split(" ")], {
      stdio: ["ignore", 2, 2],
    });
  }
  await import("./bundle.js");
}
