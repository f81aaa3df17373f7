import type { RecordBatch } from "apache-arrow";
import type { BatchStream } from "../contract.js";
import { segmentDecoder, wholeBatches } from "../decode/segment.js";
import type { Warning } from "../error.js";
import type { TableStart } from "../parse/parser.js";
import { type BatchPlan, PUSHDOWN } from "../pushdown.js";
import { releasing } from "../stream.js";
import type { DocumentReader } from "./reader.js";
import { type TableOwner, TableRows } from "./table-rows.js";

/** A table of a VOTable, ready to be read. */
export interface TableStream extends BatchStream {
  /** From 0, over all TABLE elements. */
  readonly index: number;
  /** Whether it has a DATA element, which may still hold no row. */
  readonly hasData: boolean;
  /** The document's warnings so far. */
  readonly warnings: readonly Warning[];
  /** Lets go of the source. Only a stream that is never iterated needs this. */
  close(): Promise<void>;
}

const rowsBehind = new WeakMap<BatchStream, TableRows>();

/** The undecoded rows of a stream that the reader made, for those who decode them elsewhere. */
export function undecodedRows(stream: BatchStream): TableRows | undefined {
  return rowsBehind.get(stream);
}

export function tableStream(
  reader: DocumentReader,
  start: TableStart,
  owner: TableOwner,
): TableStream {
  const rows = new TableRows(reader, start, owner);
  const planned = (work: BatchPlan): BatchStream => ({
    schema: work.schema,
    [Symbol.asyncIterator]() {
      rows.claim();
      return releasing(batches(rows, work), () => rows.release());
    },
  });
  const stream: TableStream = {
    ...planned(wholeBatches(rows.schema)),
    index: start.index,
    hasData: start.rows !== undefined || start.element.hasData,
    warnings: reader.warnings.given,
    close: () => rows.release(),
  };
  rowsBehind.set(stream, rows);
  return Object.defineProperty(stream, PUSHDOWN, { value: planned, enumerable: false });
}

async function* batches(rows: TableRows, work: BatchPlan): AsyncGenerator<RecordBatch, void> {
  const decode = segmentDecoder(rows.plan, rows.schema, work);
  for await (const segment of rows.segments()) {
    const decoded = decode(segment);
    rows.accept(decoded);
    if (decoded.batch) yield decoded.batch;
    if (decoded.failure) throw decoded.failure;
  }
  await rows.finish();
}
