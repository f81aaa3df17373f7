// A worker thread's entry point.
import { type MessagePort, parentPort } from "node:worker_threads";
import { packError, packResult, type Reply, type Request } from "./messages.js";
import { rebuildWork, type SegmentWork } from "./segment-work.js";

const port = parentPort as MessagePort;
const tables = new Map<number, Promise<SegmentWork>>();

function reply(message: Reply, transfer: Iterable<ArrayBufferLike> = []): void {
  port.postMessage(message, [...transfer] as ArrayBuffer[]);
}

async function serve(request: Request): Promise<void> {
  if (request.kind === "forget") {
    tables.delete(request.table);
  } else if (request.kind === "encode") {
    const { encodeColumns } = await import("@votpipe/sink-parquet/internal");
    const bytes = await encodeColumns(request.job);
    reply({ kind: "encoded", bytes }, [bytes.buffer]);
  } else {
    const { table, setup, segment } = request;
    if (setup) tables.set(table, rebuildWork(setup));
    const work = await (tables.get(table) as Promise<SegmentWork>);
    const spent = segment.bytes.buffer as ArrayBuffer;
    const transfer = new Set<ArrayBufferLike>([spent]);
    reply({ kind: "decoded", result: packResult(work(segment), transfer), spent }, transfer);
  }
}

let served = Promise.resolve();
port.on("message", (request: Request) => {
  served = served
    .then(() => serve(request))
    .catch((error: unknown) => reply({ kind: "failed", error: packError(error) }));
});
reply({ kind: "ready" });
