import type { Data, DataType, RecordBatch, Schema } from "apache-arrow";
import { makeBatch } from "../arrow/batch.js";
import type { VotpipeError } from "../error.js";
import { type Address, withKernel } from "../kernel.js";
import { isBareScalar } from "../layout/column.js";
import { type Note, Tally } from "../notes.js";
import type { Segment } from "../parse/segment.js";
import type { BatchPlan } from "../pushdown.js";
import { indexBinary } from "./binary-index.js";
import { BatchBuffers } from "./buffers.js";
import type { Cells, Elements } from "./cells.js";
import { decodeColumn } from "./column.js";
import type { TablePlan } from "./plan.js";
import { TabledataIndex } from "./tabledata-index.js";

/** Where a segment's cells are, in the kernel's memory. */
export interface CellIndex {
  /** The rows before the failure, if there is one. */
  readonly rows: number;
  readonly failure?: VotpipeError;
  /** The spans of a FIELD's cells, in all rows or in some. */
  spans(field: number, rows?: Int32Array): Address;
  /** The values of a FIELD of single numbers or bits, where they need no parsing. */
  scalars?(field: number, rows?: Int32Array): Elements;
  /** The document offset of an address, where it has one. */
  offsetOf(address: Address): number | undefined;
}

export interface Decoded {
  /** Undefined if no row is left. */
  readonly batch?: RecordBatch;
  /** The rows read, before any filter. */
  readonly rows: number;
  readonly notes: Note[];
  /** What is wrong with the row after those. */
  readonly failure?: VotpipeError;
}

/** The plan that decodes every column of `schema`. */
export function wholeBatches(schema: Schema): BatchPlan {
  const inputs = schema.fields.map((_, index) => index);
  return {
    schema,
    inputs,
    apply: (batch) =>
      makeBatch(
        schema,
        inputs.map((index) => batch.column(index)),
        batch.numRows,
      ),
  };
}

/**
 * Makes the function that decodes the segments of the table with this plan and schema. It depends
 * on nothing but the segment, so it gives the same result on any thread.
 */
export function segmentDecoder(
  plan: TablePlan,
  schema: Schema,
  work: BatchPlan = wholeBatches(schema),
): (segment: Segment) => Decoded {
  const wanted = [...new Set(work.inputs)].map((index) => plan.selected[index]);
  return (segment) =>
    withKernel((kernel) => {
      const tally = new Tally();
      const index: CellIndex = plan.binary
        ? indexBinary(kernel, segment, plan.binary)
        : new TabledataIndex(kernel, plan, segment, wanted, tally);
      const buffers = new BatchBuffers(kernel, wanted.length * (4 * index.rows + 16));

      const column = (position: number, rows?: Int32Array): Data => {
        const field = plan.selected[position];
        const layout = plan.columns[field];
        const scalars = isBareScalar(layout) ? index.scalars?.(field, rows) : undefined;
        const spans = scalars ? 0 : index.spans(field, rows);
        const warn: Cells["warn"] = (code, cell, describe) =>
          tally.count(code, layout.name, segment.firstRow + (rows ? rows[cell] : cell), () => ({
            ...describe(),
            table: plan.table,
            offset: index.offsetOf(kernel.spanStart(spans, cell)),
          }));
        const count = rows?.length ?? index.rows;
        return decodeColumn(
          { kernel, layout, spans, scalars, count, binary: plan.binary, warn },
          { type: schema.fields[position].type as DataType, buffers, keepNaN: plan.keepNaN },
        );
      };
      const batch =
        index.rows === 0
          ? undefined
          : work.apply({
              numRows: index.rows,
              firstRow: segment.firstRow,
              column: (position, rows) => kernel.scoped(() => column(position, rows)),
            });
      const notes = tally.take();
      return {
        batch: batch?.numRows ? batch : undefined,
        rows: index.rows,
        notes,
        failure: index.failure,
      };
    });
}
