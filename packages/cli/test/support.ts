// These tests run the bundle, so build it first: pnpm build, or node tools/build/bundle.js.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { DuckDBInstance } from "@duckdb/node-api";
import type { Scratch } from "../../convert/test/support.js";

export * from "../../convert/test/support.js";

export const BIN = fileURLToPath(new URL("../bin/votpipe.js", import.meta.url));
const PATIENCE_MS = 60_000;

export interface Ended {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface Launch {
  /** Sent and closed. Without it, stdin stays open and silent. */
  stdin?: string | Uint8Array;
  /** Streams that are made to pass for terminals. */
  terminals?: ("stdout" | "stderr")[];
  /** A shell script, in which "$@" is the command. */
  shell?: string;
}

export interface Running {
  child: ChildProcessWithoutNullStreams;
  ended: Promise<Ended>;
}

export function start(files: Scratch, args: string[], launch: Launch = {}): Running {
  const pretence = (launch.terminals ?? []).map(
    (name) => `--import=data:text/javascript,process.${name}.isTTY=true`,
  );
  const line = [process.execPath, ...pretence, BIN, ...args];
  const [command, ...rest] = launch.shell ? ["sh", "-c", launch.shell, "sh", ...line] : line;
  const env = { ...process.env, TERM: "xterm" };
  const child = spawn(command, rest, {
    cwd: files.folder,
    env,
    timeout: PATIENCE_MS,
    killSignal: "SIGKILL",
  });
  // The command may end without reading all that it is sent.
  child.stdin.on("error", () => undefined);
  if (launch.stdin !== undefined) child.stdin.end(launch.stdin);
  const printed = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (printed.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (printed.stderr += text));
  const ended = new Promise<Ended>((resolve, reject) => {
    child.on("error", reject).on("close", (code) => resolve({ code, ...printed }));
  });
  return { child, ended };
}

/** A command given as one string is split at its blanks. */
export function votpipe(files: Scratch, args: string | string[], launch?: Launch): Promise<Ended> {
  return start(files, typeof args === "string" ? args.split(" ") : args, launch).ended;
}

export const QUIET: Ended = { code: 0, stdout: "", stderr: "" };

export async function until(condition: () => boolean): Promise<void> {
  for (const deadline = Date.now() + PATIENCE_MS; !condition(); await sleep(10)) {
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${condition}`);
  }
}

export function jsonLines(text: string): Record<string, unknown>[] {
  return text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}

let duckdb: Promise<DuckDBInstance> | undefined;

export async function sql(query: string, ...values: string[]): Promise<unknown[][]> {
  const connection = await (await (duckdb ??= DuckDBInstance.create())).connect();
  try {
    return (await connection.runAndReadAll(query, values)).getRowsJS();
  } finally {
    connection.closeSync();
  }
}
