import { convert, type ConvertResult } from "@votpipe/convert";
import { convertOptions } from "../arguments/options.js";
import { type Arguments, badUsage } from "../arguments/parse.js";
import { isBrokenPipe, ReaderLeft } from "../exit.js";
import { counted, printMessage, printSummary, printWarning } from "../terminal/messages.js";
import { progressBar } from "../terminal/progress.js";
import { print, screen } from "../terminal/stdout.js";
import { tuneEngine } from "../tuning.js";
import { resultLine, rowCounts, runMany } from "./convert-many.js";
import { withInput } from "./input.js";

const TEXT_FORMATS = ["csv", "tsv", "ecsv", "votable"];
/** Lets `| head` print and finish before a bar could get in its way. */
const PIPED_BAR_DELAY_MS = 1000;

export async function runConvert(args: Arguments<"convert">): Promise<number> {
  const { positionals, values, repeated } = args;
  tuneEngine();
  for (const name of repeated.filter((name) => name === "where" || name === "select")) {
    printMessage("warning", `--${name} is given more than once, and only the last counts`);
  }
  if (values["out-dir"] !== undefined) return runMany(args, values["out-dir"]);
  for (const name of ["files-from", "shard"] as const) {
    if (values[name] !== undefined) throw badUsage(`--${name} needs --out-dir`);
  }
  if (positionals.length === 0) throw badUsage("name an INPUT; see votpipe convert --help");
  if (positionals.length > 2) {
    throw badUsage("convert takes one INPUT and one OUTPUT; for several inputs add --out-dir DIR");
  }

  const input = positionals[0];
  const output = positionals.at(1) ?? (input === "-" ? "-" : undefined);
  const piped = output === "-";
  const shown = piped && process.stdout.isTTY;
  if (piped && values.json) throw badUsage("--json and the table cannot both go to stdout");
  if (shown && !TEXT_FORMATS.includes(values.format ?? "")) {
    throw badUsage("binary output would garble the terminal; name an OUTPUT, or add --format csv");
  }
  const options = convertOptions(values);
  const target = piped ? (shown ? screen() : process.stdout) : output;
  const wantsBar = values.progress !== false && !shown;
  const bar = wantsBar ? await progressBar(piped ? PIPED_BAR_DELAY_MS : 0) : undefined;

  return withInput(input, async (source, name, signal) => {
    let result: ConvertResult;
    try {
      result = await convert(source, target, { ...options, signal, onProgress: bar?.update });
    } catch (error) {
      if ((piped || output === "/dev/stdout") && isBrokenPipe(error)) throw new ReaderLeft();
      // A closed stdout must not hide the failure.
      if (values.json) await print(resultLine({ input: name, error })).catch(() => undefined);
      throw error;
    } finally {
      bar?.clear();
    }
    for (const warning of result.warnings) printWarning(warning, name);
    if (values.json) await print(resultLine({ input: name, ...result }));
    printSummary(summary(result));
  });
}

function summary(result: ConvertResult): string {
  const { output = "stdout", outputs, skipped } = result;
  if (skipped) return `skipped, as ${output} exists`;
  const others = outputs.length > 1 ? ` and ${counted(outputs.length - 1, "more file")}` : "";
  return `${rowCounts([result])} to ${output}${others}`;
}
