import { chmodSync, lstatSync, mkdirSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { basename } from "node:path";
import { gunzipSync } from "node:zlib";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { convert } from "../src/index.js";
import { document, ERROR_INFO, EXTENSIONS, idsIn, range, Scratch, table } from "./support.js";

const allTables = true;
const TWO = document(table([1, 2], "one"), table([3], "two"));

test("each table with columns gets a file", async () => {
  const noData = '<TABLE ID="plan"><FIELD name="x" datatype="int"/></TABLE>';
  const files = new Scratch({
    "a.vot": document("<TABLE/>", table([1, 2], "J/ApJ/1"), noData, table([3], "")),
  });
  const result = await convert(files.path("a.vot"), files.path("o.csv.gz"), { allTables });
  expect(result.outputs.map((path) => basename(path))).toEqual([
    "o.1-J_ApJ_1.csv.gz",
    "o.2-plan.csv.gz",
    "o.3.csv.gz",
  ]);
  expect(result.outputs.map((path) => idsIn(gunzipSync(readFileSync(path)).toString()))).toEqual([
    [1, 2],
    [],
    [3],
  ]);
  expect(result).toMatchObject({ rowsWritten: 3, warnings: [] });
  expect(files.list()).toHaveLength(4);
});

test("names from the file neither leave the folder nor collide", async () => {
  const names = [
    "../../up",
    "/etc/x",
    "..",
    "a\\b",
    "T",
    "t",
    "T",
    "a&#10;b",
    "é".repeat(500),
    "x.csv.gz",
  ];
  const files = new Scratch({ "a.vot": document(...names.map((name, i) => table([i], name))) });
  mkdirSync(files.path("out"));
  await convert(files.path("a.vot"), files.path("out"), { allTables, format: "csv" });
  expect(files.list()).toEqual(["a.vot", "out"]);
  expect(files.list("out").map((name) => idsIn(files.read(`out/${name}`))[0])).toEqual(range(10));
  for (const name of files.list("out")) expect(name).toMatch(/^a\.\d(-[\wé]+)?\.csv$/);
});

test.each(EXTENSIONS)("a late error or a cut leaves no new .%s file", async (extension) => {
  const earlier = `o.0-one.${extension}`;
  const files = new Scratch({ [earlier]: "earlier" });
  const late = TWO.replace("</RESOURCE>", `${ERROR_INFO}</RESOURCE>`);
  for (const [text, words] of [
    [late, "No such column"],
    [TWO.slice(0, -3), "cut short"],
  ]) {
    await expect(
      convert(Buffer.from(text), files.path(`o.${extension}`), { allTables }),
    ).rejects.toThrow(words);
    expect([files.list(), files.read(earlier)]).toEqual([[earlier], "earlier"]);
  }
});

test("hundreds of tables hold few descriptors", async () => {
  const files = new Scratch({ "a.vot": document(...range(300).map((i) => table([i]))) });
  const counts: number[] = [];
  const onProgress = () => void counts.push(readdirSync("/dev/fd").length);
  const { outputs } = await convert(files.path("a.vot"), files.path("o.csv"), {
    allTables,
    onProgress,
  });
  expect(outputs).toHaveLength(300);
  expect(Math.max(...counts) - Math.min(...counts)).toBeLessThan(10);
});

test("limit holds for each table", async () => {
  const files = new Scratch();
  const text = document(table(range(500), "one"), table(range(500, 1000), "two"));
  await convert(Buffer.from(text), files.path("o.csv"), { allTables, limit: 2, batchSize: 10 });
  expect(files.list().map((name) => idsIn(files.read(name)))).toEqual([
    [0, 1],
    [1000, 1001],
  ]);
});

test("a link is written through, and an earlier file's mode is kept", async () => {
  const files = new Scratch({ "o.1-two.csv": "earlier" });
  chmodSync(files.path("o.1-two.csv"), 0o600);
  symlinkSync("elsewhere", files.path("o.0-one.csv"));
  await convert(Buffer.from(TWO), files.path("o.csv"), { allTables });
  expect(lstatSync(files.path("o.0-one.csv")).isSymbolicLink()).toBe(true);
  expect(idsIn(files.read("elsewhere"))).toEqual([1, 2]);
  expect(statSync(files.path("o.1-two.csv")).mode & 0o777).toBe(0o600);
});

test("an output that is the input is refused", async () => {
  const files = new Scratch({ "o.1-two.vot": TWO });
  await expect(
    convert(files.path("o.1-two.vot"), files.path("o.vot"), { allTables }),
  ).rejects.toThrow("same file");
  expect(files.list()).toEqual(["o.1-two.vot"]);
});

test("skipExisting goes by the first table's file, which appears last", async () => {
  const files = new Scratch({ "o.1-two.csv": "earlier" });
  const run = () =>
    convert(Buffer.from(TWO), files.path("o.csv"), { allTables, skipExisting: true });
  expect((await run()).skipped).toBe(false);
  expect(idsIn(files.read("o.1-two.csv"))).toEqual([3]);
  expect((await run()).skipped).toBe(true);
});

test("a missing folder is reported under the output's name", async () => {
  const failure = convert(Buffer.from(TWO), new Scratch().path("no/o.csv"), { allTables });
  await expect(failure).rejects.toThrow("no/o.0-one.csv");
});

test("a document whose tables have no columns is an error", async () => {
  const failure = convert(Buffer.from(document("<TABLE/>")), new Scratch().path("o.csv"), {
    allTables,
  });
  await expect(failure).rejects.toMatchObject({ code: "no-table" });
});
