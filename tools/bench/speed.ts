import { rmSync, statSync } from "node:fs";
import { fingerprint } from "./fingerprint.js";
import { type Form, FORMS, input, scratch } from "./inputs.js";
import { measure, type Measurement, measureOurs, printTable, summarize } from "./measure.js";
import { SHAPES } from "./shapes.js";
import { floor, type Job, type Tool, TOOLS } from "./tools.js";

/** A tool that takes this long is run once: its ratio is beyond doubt. */
const SLOW_SECONDS = 15;
/** astropy loads a table whole, so it gets this share of the rows. */
const SMALL_PERCENT = 10;
const PEERS: Tool[] = ["STILTS", "vot", "Python votpipe"];
const JOB_TITLES = { csv: "CSV", parquet: "Parquet", filter: "filter" };

export interface Result extends Measurement {
  readonly shape: string;
  readonly form: Form;
  readonly job: Job;
  readonly tool: Tool;
}

/** Runs each tool's jobs on one input by turns, and holds the outputs against ours. */
async function race(
  shape: string,
  form: Form,
  percent: number,
  peers: Tool[],
  rounds: number,
): Promise<Result[]> {
  const path = await input(shape, form, percent);
  const jobs: Job[] =
    shape === "gaia" && percent === 100 ? ["csv", "parquet", "filter"] : ["csv", "parquet"];
  const entries = jobs.flatMap((job) =>
    (["votpipe", ...peers] as Tool[]).flatMap((tool) => {
      const output = scratch(
        `out-${tool.replace(" ", "-")}-${job}.${job === "parquet" ? "parquet" : "csv"}`,
      );
      const command = TOOLS[tool](job, path, output);
      return command ? [{ job, tool, output, command, runs: [] as Measurement[] }] : [];
    }),
  );
  for (let round = 0; round < rounds; round++) {
    for (const { output, command, runs } of round % 2 ? entries.toReversed() : entries) {
      if (runs.some((run) => run.failure !== undefined || run.seconds > SLOW_SECONDS)) continue;
      rmSync(output, { force: true });
      runs.push(measure(command));
    }
  }

  const results: Result[] = [];
  const expected = new Map<boolean, string>();
  for (const { job, tool, output, runs } of entries) {
    const result = { ...summarize(runs), shape, form, job, tool };
    const found = result.failure === undefined ? await fingerprint(output, SHAPES[shape]) : "";
    const wanted = expected.get(job === "filter") ?? found;
    expected.set(job === "filter", wanted);
    if (found !== wanted || found.startsWith("unreadable"))
      result.failure ??= `other values (${found})`;
    if (result.failure !== undefined)
      console.error(`${tool}, ${path} to ${job}: ${result.failure.slice(0, 200)}`);
    if (result.failure !== undefined && tool === "votpipe") throw new Error("votpipe failed");
    results.push(result);
    rmSync(output, { force: true });
  }
  for (const job of jobs) {
    const confirmed = results.some(
      (r) => (r.job === "filter") === (job === "filter") && r.tool !== "votpipe" && !r.failure,
    );
    if (!confirmed) console.error(`no peer confirms ${path} to ${job}`);
  }
  return results;
}

function rowsOf(results: Result[], peers: Tool[]): string[][] {
  return results
    .filter(({ tool }) => tool === "votpipe")
    .map((ours) => {
      const ratios = peers.map((peer) => {
        const job = peer === "STILTS" && ours.job === "parquet" ? "csv" : ours.job;
        const theirs = results.find((result) => result.tool === peer && result.job === job);
        if (!theirs) return "–";
        if (theirs.failure !== undefined)
          return theirs.failure.startsWith("other") ? "other values" : "fails";
        return `${(theirs.seconds / ours.seconds).toFixed(1)}× (${Math.round(theirs.megabytes)} MB)`;
      });
      const name = `${SHAPES[ours.shape].title}, ${FORMS[ours.form].title}`;
      return [
        name,
        JOB_TITLES[ours.job],
        `${ours.seconds.toFixed(2)} s (${Math.round(ours.megabytes)} MB)`,
        ...ratios,
      ];
    });
}

export async function compareSpeed(
  shapes: string[],
  forms: Form[],
  rounds: number,
): Promise<Result[]> {
  const all: Result[] = [];
  const rows: string[][] = [];
  const floors: string[][] = [];
  for (const shape of shapes) {
    for (const form of forms) {
      const results = await race(shape, form, 100, PEERS, rounds);
      all.push(...results);
      rows.push(...rowsOf(results, PEERS));
      console.error(
        rowsOf(results, PEERS)
          .map((row) => row.join("  "))
          .join("\n"),
      );
      const path = await input(shape, form);
      const { seconds } = measureOurs(floor(path), rounds);
      const size = `${Math.round(statSync(path).size / 1e6)} MB`;
      floors.push([
        `${SHAPES[shape].title}, ${FORMS[form].title}`,
        size,
        `${seconds.toFixed(2)} s`,
      ]);
    }
  }
  printTable("Each peer's time over votpipe's", ["Input", "Job", "votpipe", ...PEERS], rows);
  printTable("Inputs", ["Input", "Size", "Floor"], floors);
  return all;
}

export async function compareAstropy(
  shapes: string[],
  forms: Form[],
  rounds: number,
): Promise<void> {
  const rows: string[][] = [];
  for (const shape of shapes) {
    for (const form of forms.filter((name) => name !== "gzip")) {
      rows.push(
        ...rowsOf(await race(shape, form, SMALL_PERCENT, ["astropy"], rounds), ["astropy"]),
      );
    }
  }
  printTable(
    `astropy, on ${SMALL_PERCENT}% of the rows`,
    ["Input", "Job", "votpipe", "astropy"],
    rows,
  );
}
