// The root package's `prepare`. It builds the command for `npm pack` and for an install from git.
import { execFileSync } from "node:child_process";
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  renameSync,
  unlinkSync,
} from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = realpathSync(fileURLToPath(new URL("../..", import.meta.url)));
const {
  npm_execpath: client = "",
  npm_command: command,
  npm_config_global_prefix: prefix,
} = process.env;

/** `npm pack` on a fresh clone installs nothing first, and neither does a global install. */
function installTools() {
  if (existsSync(join(root, "node_modules/esbuild"))) return;
  const flags =
    "--global=false --include=dev --ignore-scripts --no-package-lock --no-audit --no-fund";
  // To stderr, since scripts read the tarball's name from the stdout of `npm pack`.
  execFileSync(process.execPath, [client, "install", "--prefix", root, ...flags.split(" ")], {
    stdio: ["ignore", 2, 2],
  });
}

/**
 * For `npm install -g git+…`, npm runs a second `npm install` in a temporary clone and lets it
 * inherit -g. That one moves our half-installed folder aside and links the clone in its place, so
 * the user would be left with a dangling link. This puts the folder back.
 */
function undoLinkToTemporaryClone() {
  if (!prefix || !basename(root).startsWith("git-clone")) return;
  const modules = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules");
  const own = join(modules, "votpipe");
  if (!existsSync(own) || !lstatSync(own).isSymbolicLink() || realpathSync(own) !== root) return;
  unlinkSync(own);
  const aside = readdirSync(modules).find((name) => name.startsWith(".votpipe-"));
  if (aside) renameSync(join(modules, aside), own);
  else mkdirSync(own);
}

// pnpm runs this after every install too, but in the workspace it is turbo that builds.
if (!basename(client).includes("pnpm") || command === "pack") {
  undoLinkToTemporaryClone();
  installTools();
  await import("./bundle.js");
}
