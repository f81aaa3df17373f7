import { spawnSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { basename } from "node:path";
import { expect, test } from "vitest";
import { convertMany, type ManyProgress } from "../src/index.js";
import { claimFolder } from "../src/many/leftovers.js";
import { document, idsIn, range, Scratch, serve, stars, table } from "./support.js";

const format = "csv";

function survey(count: number): { files: Scratch; inputs: string[]; out: string } {
  const files = new Scratch();
  const inputs = range(count).map((i) => files.write(`t${i}.vot`, stars(10, i * 10)));
  return { files, inputs, out: files.path("out") };
}

function allIds(files: Scratch): number[] {
  return files
    .list("out")
    .flatMap((name) => idsIn(files.read(`out/${name}`)))
    .sort((a, b) => a - b);
}

test("converts every input with the same options, under one progress", async () => {
  const { files, inputs, out } = survey(30);
  const seen: ManyProgress[] = [];
  const results = await convertMany(inputs, out, {
    format,
    where: "id < 295",
    onProgress: (now) => seen.push(now),
  });
  expect(results.map(({ input }) => input)).toEqual(inputs);
  expect(allIds(files)).toEqual(range(295));
  expect(seen.at(-1)).toMatchObject({
    fraction: 1,
    filesDone: 30,
    files: 30,
    rowsRead: 300,
    rowsWritten: 295,
  });
});

test("a bad input stops no other", async () => {
  const { files, inputs, out } = survey(3);
  const bad = [files.path("missing.vot"), files.write("cut.vot", stars(5).slice(0, -30))];
  const results = await convertMany([...bad, ...inputs], out, { format });
  expect(results.slice(0, 2)).toMatchObject([
    { error: { code: "read-failed" } },
    { error: { code: "cut-short" } },
  ]);
  expect(allIds(files)).toEqual(range(30));
});

test.each([
  ["x/a.vot", "y/a.xml.gz"],
  ["a.vot", "A.vot"],
  ["é.vot", "e\u0301.vot"],
  ["a.vot", "a.vot"],
])("%s and %s are refused before any work, in any shard", async (...names) => {
  const { files, inputs, out } = survey(2);
  const rivals = names.map((name) => files.path(name));
  await expect(
    convertMany([...inputs, ...rivals], out, { shard: { index: 3, count: 9 } }),
  ).rejects.toThrow("same output name");
  expect(files.list()).not.toContain("out");
});

test("an output never replaces another input", async () => {
  const files = new Scratch({ "a.xml": stars(1), "out/a.vot": stars(2) });
  symlinkSync("out/a.vot", files.path("b.xml"));
  const [first] = await convertMany([files.path("a.xml"), files.path("b.xml")], files.path("out"), {
    format: "votable",
  });
  expect(first.error?.message).toContain("same file as an input");
  expect(files.read("out/a.vot")).toBe(stars(2));
});

test("shards are even, cover each input once, and ignore the order", async () => {
  const { inputs, out } = survey(11);
  const share = async (list: string[], index: number) => {
    const results = await convertMany(list, out, { format, shard: { index, count: 4 } });
    return results.map(({ input }) => input).sort();
  };
  const shares = [];
  for (const index of range(4)) {
    shares.push(await share(inputs, index));
    expect(await share(inputs.toReversed(), index)).toEqual(shares[index]);
  }
  expect(shares.map(({ length }) => length)).toEqual([3, 3, 3, 2]);
  expect(shares.flat().sort()).toEqual(inputs.toSorted());
  await expect(share(inputs, 4)).rejects.toThrow("count from 0");
});

test("skipExisting leaves an output alone, and does not open its input", async () => {
  const { files, inputs, out } = survey(1);
  const { url, requests } = await serve((response) => response.end(stars(1)));
  files.write("out/far.csv", "earlier");
  const results = await convertMany([`${url}/far.vot`, ...inputs], out, {
    format,
    skipExisting: true,
  });
  expect(results.map(({ skipped }) => skipped)).toEqual([true, false]);
  expect([files.read("out/far.csv"), requests.length]).toEqual(["earlier", 0]);
});

test("each differing schema is warned of once, against the first input however slow that is", async () => {
  const { url } = await serve((response) => void setTimeout(() => response.end(stars(1)), 300));
  const files = new Scratch();
  const narrow = document(table([1], "t", "int"));
  const texts = [narrow, narrow, stars(1), stars(1).replace('unit="mag"', 'unit="mmag"')];
  const inputs = [`${url}/first.vot`, ...texts.map((text, i) => files.write(`${i}.vot`, text))];
  const results = await convertMany(inputs, files.path("out"), { format });
  expect(results.flatMap(({ warnings }) => warnings.map(({ message }) => message))).toEqual([
    expect.stringMatching(/first\.vot: column "id" is Int32, not Int64$/),
    expect.stringMatching(/column "mag" is Float64 in "mmag", not Float64 in "mag"$/),
  ]);
  expect(new Set(results.map(({ schemaHash }) => schemaHash)).size).toBe(3);

  await convertMany(inputs, files.path("strict"), { format, strict: true });
  expect(files.list("strict")).toEqual(["2.csv", "first.csv"]);
  const selected = await convertMany(inputs.slice(0, 4), files.path("out"), {
    format,
    select: ["mag"],
  });
  expect(selected.flatMap(({ warnings }) => warnings)).toEqual([]);
});

test("with allTables, two inputs' tables do not collide", async () => {
  const files = new Scratch({
    "a.vot": document(table([1], "0")),
    "a.0.vot": document(table([2], "")),
  });
  await convertMany([files.path("a.vot"), files.path("a.0.vot")], files.path("out"), {
    format,
    allTables: true,
  });
  expect(allIds(files)).toEqual([1, 2]);
});

test("a signal, or a callback that throws, stops the run and leaves only whole files", async () => {
  const reason = new Error("enough");
  const controller = new AbortController();
  const thrower = () => {
    throw reason;
  };
  for (const options of [
    { signal: controller.signal, onResult: () => controller.abort(reason) },
    { onResult: thrower },
  ]) {
    const { files, inputs, out } = survey(30);
    await expect(convertMany(inputs, out, { format, ...options })).rejects.toBe(reason);
    expect(files.list("out").length).toBeLessThan(10);
    expect(allIds(files)).toHaveLength(files.list("out").length * 10);
  }
});

test("only the leftovers of this machine's dead runs are removed", async () => {
  const files = new Scratch();
  const release = await claimFolder(files.folder);
  const here = readFileSync(files.path(files.list()[0]));
  await release();
  const [dead, remote, unnoted] = range(3).map(() => spawnSync(process.execPath, ["-v"]).pid);
  for (const pid of [dead, remote, unnoted, process.pid]) files.write(`.votpipe-${pid}-a.tmp`, "");
  const removed = [`.votpipe-${dead}-a.tmp`, basename(files.write(`.votpipe-${dead}-b.run`, here))];
  files.write(`.votpipe-${process.pid}-b.run`, here);
  files.write(`.votpipe-${remote}-b.run`, "another machine");
  const kept = files.list().filter((name) => !removed.includes(name));
  await convertMany([], files.folder);
  expect(files.list()).toEqual(kept);
});
