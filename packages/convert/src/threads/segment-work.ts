import {
  arrowType,
  type BatchPlan,
  type Decoded,
  freeData,
  type Segment,
  segmentDecoder,
  type TablePlan,
} from "@votpipe/core/internal";
import type { QueryOptions } from "@votpipe/query";
import type { FormatOptions, FormattedRows } from "@votpipe/sink-csv/internal";
import { Field, Schema } from "apache-arrow";

/** All that a thread needs to work on a table's segments. */
export interface TableSetup {
  readonly plan: TablePlan;
  /** That of each column of the table's stream. */
  readonly metadata: readonly Map<string, string>[];
  readonly query?: QueryOptions;
  /** Given if rows are to come back as text rather than as batches. */
  readonly text?: FormatOptions;
}

export interface SegmentResult extends Decoded {
  readonly rowsKept: number;
  readonly text?: FormattedRows;
}

export type SegmentWork = (segment: Segment) => SegmentResult;

export async function planWork(
  schema: Schema,
  query?: QueryOptions,
): Promise<BatchPlan | undefined> {
  return query && (await import("@votpipe/query/internal")).planQuery(schema, query);
}

/** Decodes, filters and formats. Every thread runs this same function, so all give one result. */
export async function segmentWork(
  { plan, text }: TableSetup,
  schema: Schema,
  work: BatchPlan | undefined,
): Promise<SegmentWork> {
  const decode = segmentDecoder(plan, schema, work);
  const format =
    text &&
    (await import("@votpipe/sink-csv/internal")).createFormatter(work?.schema ?? schema, text);
  return (segment) => {
    const { batch, ...rest } = decode(segment);
    const rowsKept = batch?.numRows ?? 0;
    if (!format || !batch) return { ...rest, rowsKept, batch };
    const text = format(batch);
    freeData(batch.data);
    return { ...rest, rowsKept, text };
  };
}

/** `segmentWork` on a thread that has nothing but the setup. */
export async function rebuildWork(setup: TableSetup): Promise<SegmentWork> {
  const { plan, metadata, query } = setup;
  const fields = plan.selected.map((field, index) => {
    const layout = plan.columns[field];
    return new Field(layout.name, arrowType(layout), true, metadata[index]);
  });
  const schema = new Schema(fields);
  return segmentWork(setup, schema, await planWork(schema, query));
}
