import { type BatchStream, pipe, type Sink, type Transform } from "@votpipe/core";
import { acceptsPushdown, batchStream, discard, PUSHDOWN } from "@votpipe/core/internal";
import type { Target } from "@votpipe/io";
import type { QueryOptions } from "@votpipe/query";
import type { ParquetOptions } from "@votpipe/sink-parquet";
import type { Format } from "../formats.js";
import type { OpenedTable } from "../input/source.js";

/** A pool of worker threads, started when first needed. */
export class Workers {
  constructor(readonly threads?: number) {}

  close(): Promise<void> {
    return Promise.resolve();
  }
}

export interface TableJob {
  /** What `openTable` or `openTables` gave, unread. */
  table: OpenedTable;
  query?: QueryOptions;
  /** The most rows to write, counted after the query. */
  limit?: number;
  format: Format;
  makeSink: () => Promise<Sink>;
  parquet?: { target: Target; options: ParquetOptions };
  workers: Workers;
  signal?: AbortSignal;
  /** The totals so far. */
  onRows(rowsRead: number, rowsWritten: number): void;
}

/** Pipes one table into its sink, which is finished or aborted when this settles. */
export async function runTable(job: TableJob): Promise<void> {
  let rowsRead = 0;
  let rowsWritten = 0;
  const { table, limit = Infinity } = job;
  const source = counted(table, (rows) => job.onRows((rowsRead += rows), rowsWritten));
  const limited: Transform = (input) =>
    batchStream(
      input.schema,
      async function* () {
        if (limit === 0) return;
        for await (const batch of input) {
          const room = limit - rowsWritten;
          yield batch.numRows > room ? batch.slice(0, room) : batch;
          job.onRows(rowsRead, (rowsWritten += Math.min(room, batch.numRows)));
          if (rowsWritten === limit) break;
        }
        job.signal?.throwIfAborted();
      },
      () => discard(input),
    );
  try {
    const transforms = job.query ? [(await import("@votpipe/query")).query(job.query)] : [];
    await pipe(source, ...transforms, limited, await job.makeSink());
  } finally {
    await discard(table);
  }
}

/** Counts the rows that the reader finds, and keeps its offer to decode only what is needed. */
function counted(table: BatchStream, count: (rows: number) => void): BatchStream {
  const stream = batchStream(table.schema, async function* () {
    for await (const batch of table) {
      count(batch.numRows);
      yield batch;
    }
  });
  if (!acceptsPushdown(table)) return stream;
  const push: (typeof table)[typeof PUSHDOWN] = (plan) =>
    table[PUSHDOWN]({
      schema: plan.schema,
      inputs: plan.inputs,
      apply(batch) {
        count(batch.numRows);
        return plan.apply(batch);
      },
    });
  return Object.defineProperty(stream, PUSHDOWN, { value: push });
}
