import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  document,
  jsonLines,
  QUIET,
  range,
  Scratch,
  serve,
  sql,
  stars,
  start,
  table,
  until,
  votpipe,
} from "./support.js";

function survey(count: number): [Scratch, string[]] {
  const names = range(count).map((i) => `t${i}.vot`);
  return [
    new Scratch(Object.fromEntries(names.map((name, i) => [name, stars(10, i * 10)]))),
    names,
  ];
}

async function datasetIds(files: Scratch, folder: string): Promise<number[]> {
  const rows = await sql(
    "SELECT id FROM read_parquet($1) ORDER BY id",
    files.path(`${folder}/*.parquet`),
  );
  return rows.map(([id]) => Number(id));
}

test("shards over arguments and a list make one dataset", async () => {
  const [files, names] = survey(7);
  files.write("list", `\ufeff# The rest\r\n${names.slice(2).join("\r\n")}\r\n\r\n`);
  const runs = range(3).map((i) =>
    votpipe(files, `convert t0.vot t1.vot --files-from list --out-dir a/b --shard ${i}/3`),
  );
  expect(await Promise.all(runs)).toEqual([QUIET, QUIET, QUIET]);
  expect(await datasetIds(files, "a/b")).toEqual(range(70));
  expect(files.list("a/b")).toHaveLength(7);
});

test("the run ends by naming each failure, and --json has a line for each input", async () => {
  const [files] = survey(1);
  files.write("cut.vot", stars(3).slice(0, -5));
  files.write("other.vot", document(table([1], "t", "int")));
  const stdin = "cut.vot\nt0.vot\nmissing.vot\nother.vot\n";
  const { code, stdout, stderr } = await votpipe(
    files,
    "convert --files-from - --out-dir d --format csv --json",
    { stdin },
  );
  expect(stderr).toMatch(
    /^warning: other.vot: .*schema differs.*\nerror: cut.vot: .*cut short.*\nerror: missing.vot: .*\nerror: 2 of 4 inputs failed\n$/,
  );
  expect(Object.fromEntries(jsonLines(stdout).map((line) => [line.input, line]))).toMatchObject({
    "t0.vot": { output: "d/t0.csv", rows: 10, warnings: [], error: null },
    "other.vot": { output: "d/other.csv", rows: 1, warnings: [{ code: "schemas-differ" }] },
    "cut.vot": { output: null, rows: null, error: { code: "cut-short" } },
    "missing.vot": { error: { code: "read-failed" } },
  });
  expect([code, files.list("d")]).toEqual([1, ["other.csv", "t0.csv"]]);
});

test("a column that some inputs lack is bad input, and one that all lack is bad usage", async () => {
  const [files] = survey(1);
  files.write("other.vot", stars(1).replace('name="mag"', 'name="flux"'));
  expect(await votpipe(files, "convert t0.vot other.vot --out-dir d --select mag")).toMatchObject({
    code: 1,
  });
  expect(await votpipe(files, "convert t0.vot other.vot --out-dir d --select ra")).toMatchObject({
    code: 2,
  });
});

test("one bar covers all the files, and a closed stdout does not stop them", async () => {
  const [files, names] = survey(20);
  const { child, ended } = start(files, ["convert", ...names, "--out-dir", "d", "--json"], {
    terminals: ["stderr"],
  });
  child.stdout.destroy();
  const { code, stderr } = await ended;
  expect(stderr).toMatch(
    /100% {2}20\/20 files.*200 rows read, 200 written to d \(20 files converted\)\n$/,
  );
  expect([code, await datasetIds(files, "d")]).toEqual([0, range(200)]);
});

test.each(["SIGKILL", "SIGTERM"] as const)(
  "a run ended by %s and resumed equals an unbroken one",
  async (signal) => {
    const [files, names] = survey(6);
    const slow = stars(50_000, 60);
    const { url } = await serve((response, _request, count) =>
      count === 1 ? response.write(slow.slice(0, -500)) : response.end(slow),
    );
    const args = (folder: string) => [
      "convert",
      ...names.slice(0, 3),
      `${url}/slow.vot`,
      ...names.slice(3),
      "--skip-existing",
      "--out-dir",
      folder,
    ];
    files.write("resumed/keep.txt", "");
    const { child, ended } = start(files, args("resumed"));
    const count = (ending: string) =>
      files.list("resumed").filter((name) => name.endsWith(ending)).length;
    await until(() => count(".parquet") === 6 && count(".tmp") === 1);
    child.kill(signal);
    await ended;
    expect(count(".tmp")).toBe(signal === "SIGKILL" ? 1 : 0);

    const { stdout } = await votpipe(files, [...args("resumed"), "--json"]);
    expect(jsonLines(stdout).filter(({ skipped }) => skipped)).toHaveLength(6);
    files.write("unbroken/keep.txt", "");
    expect(await votpipe(files, args("unbroken"))).toEqual(QUIET);
    expect(files.list("resumed")).toEqual(files.list("unbroken"));
    for (const name of names.map((input) => input.replace(".vot", ".parquet"))) {
      expect(readFileSync(files.path(`resumed/${name}`))).toEqual(
        readFileSync(files.path(`unbroken/${name}`)),
      );
    }
    expect(await datasetIds(files, "resumed")).toEqual(range(50_060));
  },
);
