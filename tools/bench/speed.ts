import { rmSync, statSync } from "node:fs";
import { fingerprint } from "./fingerprint.js";
import { type Form, FORMS, input, scratch } from "./inputs.js";
import { measure, type Measurement, measureOurs, printTable, summarize } from "./measure.js";
import { SHAPES } from "./shapes.js";
import { floor, type Job, type Tool, TOOLS } from "./tools.js";

/** A tool that takes this long is run once: its ratio is beyond doubt. */
const SLOW_SECONDS = 15;
/** The Python tools take minutes over a whole input, so they get this share of its rows. */
const SMALL_PERCENT = 10;
const PEERS: Tool[] = ["STILTS", "vot", "Python votpipe"];
const SLOW_PEERS: Tool[] = ["Python votpipe", "astropy"];
const JOB_TITLES = { csv: "CSV", parquet: "Parquet", filter: "filter" };

export interface Result extends Measurement {
  readonly shape: string;
  readonly form: Form;
  readonly job: Job;
  readonly tool: Tool;
  /** Whether the output has the rows, but other values in some column. */
  readonly differs: boolean;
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
      const isHeadline = shape === "gaia" && job === "parquet" && form !== "gzip";
      if (percent === 100 && SLOW_PEERS.includes(tool) && !isHeadline) return [];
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
  // By whether the job filters: votpipe's first output, and whether a peer has matched it.
  const expected = new Map<boolean, { hashes: Map<string, unknown>; confirmed: boolean }>();
  for (const { job, tool, output, runs } of entries) {
    const { seconds, megabytes, ...run } = summarize(runs);
    let { failure } = run;
    let differing: string[] = [];
    try {
      if (failure !== undefined) throw new Error(failure);
      const hashes = await fingerprint(output, SHAPES[shape]);
      const ours = expected.get(job === "filter") ?? { hashes, confirmed: false };
      expected.set(job === "filter", ours);
      differing = [...ours.hashes.keys()].filter((key) => hashes.get(key) !== ours.hashes.get(key));
      ours.confirmed ||= tool !== "votpipe" && differing.length === 0;
      if (differing.includes("the row count")) throw new Error("rows are missing");
    } catch (error) {
      failure = String(error).split("\n")[0].slice(0, 200);
    }
    const fault =
      failure ??
      (differing.length > 0 &&
        `other values in ${differing.length} columns, such as ${differing[0]}`);
    if (fault && tool === "votpipe") throw new Error(`${path} to ${job}: ${fault}`);
    if (fault) console.error(`${tool}, ${shape} ${form} to ${job}: ${fault}`);
    results.push({
      seconds,
      megabytes,
      failure,
      differs: differing.length > 0,
      shape,
      form,
      job,
      tool,
    });
    rmSync(output, { force: true });
  }
  const unconfirmed = [...expected.values()].some(({ confirmed }) => !confirmed);
  if (unconfirmed && peers.includes("STILTS"))
    throw new Error(`no peer agrees with votpipe on ${path}`);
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
        if (theirs.failure !== undefined) return "fails";
        const ratio = `${(theirs.seconds / ours.seconds).toFixed(1)}×${theirs.differs ? " †" : ""}`;
        return `${ratio} (${Math.round(theirs.megabytes)} MB)`;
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

export async function comparePython(shapes: string[], forms: Form[]): Promise<void> {
  const rows: string[][] = [];
  for (const shape of shapes) {
    for (const form of forms.filter((name) => name !== "gzip")) {
      rows.push(...rowsOf(await race(shape, form, SMALL_PERCENT, SLOW_PEERS, 1), SLOW_PEERS));
    }
  }
  printTable(
    `On ${SMALL_PERCENT}% of the rows, run once`,
    ["Input", "Job", "votpipe", ...SLOW_PEERS],
    rows,
  );
}
