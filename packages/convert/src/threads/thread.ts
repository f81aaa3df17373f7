import { Worker } from "node:worker_threads";
import { VotpipeError } from "@votpipe/core";
import { messageOf } from "@votpipe/core/internal";
import { type Reply, type Request, unpackError } from "./messages.js";

/** One worker thread, which answers requests in order. */
export class Thread {
  ready = false;
  /** The tables whose setup it has been sent. */
  readonly tables = new Set<number>();
  readonly #worker: Worker;
  readonly #waiting: { resolve(reply: Reply): void; reject(error: unknown): void }[] = [];
  #stopped = false;

  /** `onDeath` is told whether any request has failed with the error. */
  constructor(onFree: () => void, onDeath: (error: VotpipeError, reported: boolean) => void) {
    // The parent's flags, such as --eval, may make no sense for a worker.
    this.#worker = new Worker(new URL("./worker.js", import.meta.url), { execArgv: [] });
    const die = (cause: unknown): void => {
      if (this.#stopped) return;
      const reason = `a worker thread died: ${messageOf(cause)}; threads (--threads) 1 uses none`;
      const error = new VotpipeError("worker-failed", reason, { cause });
      const reported = this.#waiting.length > 0;
      void this.stop(error);
      onDeath(error, reported);
    };
    this.#worker.on("error", die);
    this.#worker.on("messageerror", die);
    this.#worker.on("exit", (code) => die(`it exited with code ${code}`));
    this.#worker.on("message", (reply: Reply) => {
      if (reply.kind === "ready") this.ready = true;
      else if (reply.kind === "failed") this.#waiting.shift()?.reject(unpackError(reply.error));
      else this.#waiting.shift()?.resolve(reply);
      onFree();
    });
  }

  /** The requests not yet answered. */
  get load(): number {
    return this.#waiting.length;
  }

  request<Kind extends Reply["kind"]>(
    request: Request,
    transfer: ArrayBuffer,
  ): Promise<Extract<Reply, { kind: Kind }>> {
    return new Promise<Reply>((resolve, reject) => {
      this.#worker.postMessage(request, [transfer]);
      this.#waiting.push({ resolve, reject });
    }) as Promise<Extract<Reply, { kind: Kind }>>;
  }

  forget(table: number): void {
    if (this.tables.delete(table))
      this.#worker.postMessage({ kind: "forget", table } satisfies Request);
  }

  async stop(reason: VotpipeError): Promise<void> {
    this.#stopped = true;
    for (const request of this.#waiting.splice(0)) request.reject(reason);
    await this.#worker.terminate();
  }
}
