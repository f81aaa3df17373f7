import type { Sink, TableStream } from "@votpipe/core";
import { freeData, type TableRows, undecodedRows } from "@votpipe/core/internal";
import type { QueryOptions } from "@votpipe/query";
import type { TextSink } from "@votpipe/sink-csv/internal";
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
  workers: Workers;
  signal?: AbortSignal;
  /** The totals so far. */
  onRows(rowsRead: number, rowsWritten: number): void;
}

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
    sink = await job.makeSink();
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
    if (batch && job.format === "parquet") freeData(batch.data);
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
