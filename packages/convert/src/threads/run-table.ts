import type { Sink, TableStream } from "@votpipe/core";
import { freeData, type TableRows, undecodedRows } from "@votpipe/core/internal";
import type { Target } from "@votpipe/io";
import type { QueryOptions } from "@votpipe/query";
import type { TextSink } from "@votpipe/sink-csv/internal";
import type { ParquetOptions } from "@votpipe/sink-parquet";
import type { EncodeJob } from "@votpipe/sink-parquet/internal";
import type { Format } from "../formats.js";
import { segmentResults } from "./segment-results.js";
import { planWork, segmentWork } from "./segment-work.js";
import type { Workers } from "./workers.js";

export interface TableJob {
  /** What `openTable` or `openTables` gave, unread. */
  table: TableStream;
  query?: QueryOptions;
  /** The most rows to write, counted after the query. */
  limit?: number;
  format: Format;
  makeSink: () => Promise<Sink>;
  /** Given for Parquet, whose sink is made here so that it can use the workers. */
  parquet?: { target: Target; options: ParquetOptions };
  workers: Workers;
  signal?: AbortSignal;
  /** The totals so far. */
  onRows(rowsRead: number, rowsWritten: number): void;
}

/** A row group makes about this many, all at once. */
const PARQUET_JOBS_IN_FLIGHT = 20;

/** Pipes one table into its sink, which is finished or aborted when this settles. */
export async function runTable(job: TableJob): Promise<void> {
  const rows = undecodedRows(job.table) as TableRows;
  let sink: Sink | undefined;
  let aborting: Promise<unknown> | undefined;
  const abort = (reason: unknown): Promise<unknown> =>
    (aborting ??= Promise.allSettled([(async () => sink?.abort?.(reason))()]));
  // A write may be blocked for good, by a pipe that nobody reads.
  const onSignal = (): void => void (sink && abort(job.signal?.reason));
  job.signal?.addEventListener("abort", onSignal);
  try {
    rows.claim();
    sink = job.parquet ? await sharedParquetSink(job.parquet, job.workers) : await job.makeSink();
    await writeRows(job, rows, sink);
    await rows.release();
    job.signal?.throwIfAborted();
    await sink.finish();
  } catch (error) {
    await abort(error);
    await rows.release();
    job.signal?.throwIfAborted();
    throw error;
  } finally {
    job.signal?.removeEventListener("abort", onSignal);
  }
}

async function writeRows(job: TableJob, rows: TableRows, sink: Sink): Promise<void> {
  const { query, limit = Infinity, workers } = job;
  const plan = await planWork(rows.schema, query);
  const schema = plan?.schema ?? rows.schema;
  // Text cannot be cut to a limit, so with one the rows come back as batches.
  const textSink = limit === Infinity ? await asTextSink(sink, job.format) : undefined;
  const metadata = rows.schema.fields.map((field) => field.metadata);
  const setup = { plan: rows.plan, metadata, query, text: textSink?.formatOptions };

  job.signal?.throwIfAborted();
  await sink.start(schema);
  if (limit === 0) return;
  const work = await segmentWork(setup, rows.schema, plan);
  let rowsRead = 0;
  let rowsWritten = 0;
  for await (const result of segmentResults({ rows, setup, work, schema, workers })) {
    const { batch, text, rowsKept, failure } = result;
    const wanted = Math.min(rowsKept, limit - rowsWritten);
    rows.accept(result);
    if (text) await textSink?.writeFormatted(text);
    if (batch) await sink.write(wanted < rowsKept ? batch.slice(0, wanted) : batch);
    // The Parquet sink has copied what it needs.
    if (batch && job.parquet) freeData(batch.data);
    job.onRows((rowsRead += result.rows), (rowsWritten += wanted));
    if (rowsWritten === limit) return;
    if (failure) throw failure;
  }
  await rows.finish();
}

async function asTextSink(sink: Sink, format: Format): Promise<TextSink | undefined> {
  if (format !== "csv" && format !== "tsv" && format !== "ecsv") return undefined;
  const { isTextSink } = await import("@votpipe/sink-csv/internal");
  return isTextSink(sink) ? sink : undefined;
}

async function sharedParquetSink(
  { target, options }: NonNullable<TableJob["parquet"]>,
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
