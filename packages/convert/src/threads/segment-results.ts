import { free, type Segment, type TableRows } from "@votpipe/core/internal";
import type { Schema } from "apache-arrow";
import { unpackResult } from "./messages.js";
import type { SegmentResult, SegmentWork, TableSetup } from "./segment-work.js";
import type { Thread } from "./thread.js";
import type { Workers } from "./workers.js";

export interface SharedTable {
  readonly rows: TableRows;
  readonly setup: TableSetup;
  /** This thread's own copy of the work. */
  readonly work: SegmentWork;
  /** That of the batches which the work gives. */
  readonly schema: Schema;
  readonly workers: Workers;
}

let tablesSoFar = 0;

/**
 * The results of a table's segments in order, while later ones are read and worked on. An error in
 * reading comes after the results before it, as it would on one thread. Leaving early releases `rows`.
 */
export async function* segmentResults(table: SharedTable): AsyncGenerator<SegmentResult, void> {
  const { rows, workers } = table;
  const id = tablesSoFar++;
  const spareBuffers: ArrayBuffer[] = [];
  const results: Promise<SegmentResult | undefined>[] = [];
  let wakeConsumer = (): void => {};
  let wakeProducer = (): void => {};
  let left = false;

  async function send(thread: Thread, segment: Segment): Promise<SegmentResult> {
    const { length } = segment.bytes;
    // Fresh memory costs more in page faults than the copy does.
    const spare = spareBuffers.pop();
    const buffer =
      spare && spare.byteLength >= length ? spare : new ArrayBuffer(length + (length >> 3));
    const bytes = new Uint8Array(buffer, 0, length);
    bytes.set(segment.bytes);
    const setup = thread.tables.has(id) ? undefined : table.setup;
    thread.tables.add(id);
    const request = { kind: "decode", table: id, setup, segment: { ...segment, bytes } } as const;
    const { result, spent } = await thread.request<"decoded">(request, buffer);
    spareBuffers.push(spent);
    return unpackResult(result, table.schema);
  }

  function add(result: Promise<SegmentResult | undefined>): void {
    // The consumer meets a failure when it gets that far.
    result.catch(() => {});
    results.push(result);
    wakeConsumer();
  }

  async function produce(): Promise<undefined> {
    for await (const segment of rows.segments()) {
      if (left) return;
      const task = {
        bytes: segment.bytes.length,
        here: () => table.work(segment),
        on: (thread: Thread) => send(thread, segment),
      };
      // The segment's bytes are the parser's, so nothing more is read until they have been used.
      await new Promise<void>((started) => add(workers.run(task, started)));
      while (!left && results.length >= workers.capacity) {
        await new Promise<void>((wake) => (wakeProducer = wake));
      }
      if (left) return;
    }
  }

  const production = produce();
  const produced = production.catch(() => {}).then(() => add(production));
  let whole = false;
  try {
    while (!whole) {
      while (results.length === 0) await new Promise<void>((wake) => (wakeConsumer = wake));
      const result = await results[0];
      whole = result === undefined;
      if (result) yield result;
      void results.shift();
      wakeProducer();
    }
  } finally {
    left = true;
    wakeProducer();
    if (!whole) await rows.release();
    await produced;
    workers.forget(id);
    spareBuffers.forEach(free);
  }
}
