import { inputName } from "@votpipe/convert";
import type { Source } from "@votpipe/core";
import { exitCodeFor, EXIT, interruptibly } from "../exit.js";
import { printError } from "../terminal/messages.js";

/** Runs a command on one input, and reports its failure under the input's name. */
export function withInput(
  argument: string,
  work: (source: Source, name: string, signal: AbortSignal) => Promise<void>,
): Promise<number> {
  const stdin = argument === "-" || argument === "/dev/stdin" ? process.stdin : undefined;
  const name = stdin ? "stdin" : inputName(argument);
  return interruptibly(async (signal) => {
    try {
      await work(stdin ?? argument, name, signal);
      return EXIT.done;
    } catch (error) {
      const code = exitCodeFor(error);
      if (code !== EXIT.done && !signal.aborted) printError(error, name);
      return code;
    } finally {
      stdin?.destroy();
    }
  });
}
