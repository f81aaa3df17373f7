import type { Sink } from "@votpipe/core";
import type { Target } from "@votpipe/io";
import type { ParquetOptions } from "@votpipe/sink-parquet";
import type { EncodeJob } from "@votpipe/sink-parquet/internal";
import type { Workers } from "./workers.js";

/** A row group makes about this many, all at once. */
const PARQUET_JOBS_IN_FLIGHT = 20;

/** `parquetSink`, with its encoding shared among the threads. */
export async function sharedParquetSink(
  target: Target,
  options: ParquetOptions,
  workers: Workers,
): Promise<Sink> {
  const { encodeColumns, parallelParquetSink } = await import("@votpipe/sink-parquet/internal");
  const encode = (job: EncodeJob): Promise<Uint8Array> =>
    workers.run({
      bytes: job.bytes.length,
      here: () => encodeColumns(job),
      on: async (thread) =>
        (await thread.request<"encoded">({ kind: "encode", job }, job.bytes.buffer)).bytes,
    });
  return parallelParquetSink(
    target,
    options,
    encode,
    workers.threads > 1 ? PARQUET_JOBS_IN_FLIGHT : 2,
  );
}
