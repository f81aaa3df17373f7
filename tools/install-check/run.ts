// Packs every package and tries each way of installing, in empty folders outside the checkout.
// Usage: tsx tools/install-check/run.ts [--keep]
import assert from "node:assert/strict";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { DuckDBInstance } from "@duckdb/node-api";
import { checkout, commitWorkingTree, pnpm, run, tool } from "./commands.js";

const SAMPLE = `<VOTABLE version="1.4"><RESOURCE><TABLE>
<FIELD name="id" datatype="long"/><FIELD name="mag" datatype="float" unit="mag"/>
<DATA><TABLEDATA>
<TR><TD>5853498713190525696</TD><TD>12.3</TD></TR><TR><TD>2</TD><TD>15.5</TD></TR>
<TR><TD>3</TD><TD/></TR>
</TABLEDATA></DATA></TABLE></RESOURCE></VOTABLE>`;
const SAMPLE_CSV = "id,mag\n5853498713190525696,12.3\n2,15.5\n3,\n";
const QUIETLY = ["--no-audit", "--no-fund", "--prefer-offline"];

const scratch = mkdtempSync(join(tmpdir(), "votpipe-install-"));
const clone = join(scratch, "clone");
const tarballs = new Map<string, string>();
const outcomes: boolean[] = [];

async function check(title: string, body: () => void | Promise<void>): Promise<void> {
  try {
    await body();
    outcomes.push(true);
    console.log(`ok      ${title}`);
  } catch (error) {
    outcomes.push(false);
    console.log(`FAILED  ${title}\n${error instanceof Error ? error.message : error}`);
  }
}

function manifestOf(folder: string): { version: string; bin?: object } {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

function emptyProject(name: string): string {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }\n');
  writeFileSync(join(folder, "sample.vot"), SAMPLE);
  return folder;
}

/** Installs, and gives the name of every package that came along. */
function install(folder: string, ...wanted: string[]): string[] {
  run(folder, "npm", "install", ...QUIETLY, ...wanted);
  const lock: { packages: Record<string, { resolved?: string }> } = JSON.parse(
    readFileSync(join(folder, "package-lock.json"), "utf8"),
  );
  return Object.entries(lock.packages).map(([path, { resolved }]) => {
    const name = path.split("node_modules/").at(-1) ?? "";
    if (/^@?votpipe/.test(name))
      assert.match(resolved ?? "", /^(git\+)?file:/, `source of ${name}`);
    return name;
  });
}

function assertHolds(tarball: string, ...files: string[]): void {
  const listed = run(scratch, "tar", "-tzf", tarball).split("\n");
  for (const file of files) assert.ok(listed.includes(`package/${file}`), `${file} in ${tarball}`);
}

/** Uses every part that is loaded late: each sink, the query, the compressors and the threads. */
async function tryCommand(folder: string, bin: string): Promise<void> {
  const votpipe = (...args: string[]): string => run(folder, bin, ...args);
  const read = (name: string): Buffer => readFileSync(join(folder, name));
  assert.equal(votpipe("--version"), `${manifestOf(checkout).version}\n`);
  assert.match(votpipe("convert", "--help"), /--where/);
  assert.match(votpipe("info", "sample.vot"), /mag +float +mag/);
  for (const extension of ["csv.gz", "csv.xz", "ecsv", "arrow", "xml"]) {
    votpipe("convert", "sample.vot", `out.${extension}`);
  }
  assert.equal(gunzipSync(read("out.csv.gz")).toString(), SAMPLE_CSV);
  assert.equal(read("out.csv.xz").toString("latin1", 1, 5), "7zXZ");
  assert.equal(read("out.arrow").toString("latin1", 0, 6), "ARROW1");
  assert.match(read("out.ecsv").toString(), /^# %ECSV 1.0/);
  assert.equal(votpipe("convert", "out.xml", "-", "--format", "csv"), SAMPLE_CSV);

  const copies = 400_000;
  writeFileSync(join(folder, "large.vot"), SAMPLE.replace(/<TR>.*<\/TR>/s, "$&".repeat(copies)));
  votpipe("convert", "large.vot", "--where", "mag == 12.3", "--threads", "2");
  const duckdb = await (await DuckDBInstance.create()).connect();
  const sql = "SELECT count(*), min(id) FROM read_parquet($1)";
  const result = await duckdb.runAndReadAll(sql, [join(folder, "large.parquet")]);
  assert.deepEqual(result.getRows(), [[BigInt(copies), 5853498713190525696n]]);
}

async function tryGlobally(name: string, source: string): Promise<void> {
  const folder = emptyProject(name);
  run(folder, "npm", "install", ...QUIETLY, "--global", "--prefix", join(folder, "global"), source);
  await tryCommand(folder, join(folder, "global/bin/votpipe"));
}

await check("the workspace builds", () => void pnpm(checkout, "build"));

for (const name of readdirSync(join(checkout, "packages"))) {
  await check(`@votpipe/${name} packs, and passes publint and are-the-types-wrong`, () => {
    const folder = join(checkout, "packages", name);
    const tarball = join(scratch, `${name}.tgz`);
    pnpm(folder, "pack", "--out", tarball);
    tarballs.set(name, tarball);
    run(scratch, tool("publint"), "run", "--strict", tarball);
    // The command has nothing to import, and so no types.
    if (!manifestOf(folder).bin) {
      run(scratch, tool("attw"), "--profile", "esm-only", "--no-definitely-typed", tarball);
    }
    assertHolds(tarball, "LICENSE", "README.md");
  });
}

await check("@votpipe/core alone reads rows, without parquet-wasm or yargs", () => {
  const folder = emptyProject("core");
  const installed = install(folder, join(scratch, "core.tgz"));
  assert.deepEqual(
    installed.filter((name) => /parquet|yargs|votpipe/.test(name)),
    ["@votpipe/core"],
  );
  const program = `import { readRows } from "@votpipe/core";
    for await (const row of readRows("sample.vot")) console.log(String(row.id));`;
  writeFileSync(join(folder, "main.js"), program);
  assert.equal(run(folder, process.execPath, "main.js"), "5853498713190525696\n2\n3\n");
});

await check("a TypeScript program with a sink of its own type-checks and runs", () => {
  const folder = emptyProject("typescript");
  const libraries = [...tarballs].filter(([name]) => name !== "cli").map(([, path]) => path);
  const installed = install(folder, ...libraries, "apache-arrow@21", "@types/node@20");
  assert.equal(installed.filter((name) => name === "apache-arrow").length, 1);
  for (const file of ["main.ts", "summing-sink.ts"]) {
    copyFileSync(new URL(`consumer/${file}`, import.meta.url), join(folder, file));
  }
  const flags = "--strict --module nodenext --target es2022 --types node main.ts";
  run(folder, tool("tsc"), ...flags.split(" "));
  assert.equal(run(folder, process.execPath, "main.js"), "2 rows, sum 31\n3 rows converted\n");
  assert.ok(existsSync(join(folder, "sample.parquet")));
});

await check("the @votpipe/cli tarball gives a working command", () =>
  tryGlobally("cli", join(scratch, "cli.tgz")),
);

await check("npm install git+file://… gives a working command", async () => {
  commitWorkingTree(clone);
  const folder = emptyProject("git");
  install(folder, `git+${pathToFileURL(clone)}`);
  await tryCommand(folder, join(folder, "node_modules/.bin/votpipe"));
});

await check("so does npm install -g git+file://…", () =>
  tryGlobally("git-global", `git+${pathToFileURL(clone)}`),
);

await check("npm pack on a fresh clone gives a tarball that installs globally", async () => {
  const printed = run(clone, "npm", "pack", "--pack-destination", scratch);
  const tarball = join(scratch, printed.trim().split("\n").at(-1) ?? "");
  assertHolds(tarball, "LICENSE", "packages/cli/dist/THIRD-PARTY-NOTICES.txt");
  run(scratch, tool("publint"), "run", "--strict", tarball);
  await tryGlobally("root", tarball);
});

const failed = outcomes.filter((passed) => !passed).length;
if (process.argv.includes("--keep")) console.log(`The folders are in ${scratch}`);
else rmSync(scratch, { recursive: true, force: true });
console.log(`${outcomes.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
