import type { BatchStream, Transform } from "@votpipe/core";
import {
  acceptsPushdown,
  type BatchPlan,
  batchStream,
  discard,
  PUSHDOWN,
  take,
} from "@votpipe/core/internal";
import type { RecordBatch } from "apache-arrow";
import { parseQuery, type QueryOptions } from "./options.js";
import { planParsed } from "./plan.js";

/**
 * Adds columns, filters rows and selects columns, in that order. A syntax error throws here; a
 * wrong name or type throws when the transform is applied, before any row is read.
 */
export function query(options: QueryOptions): Transform {
  const parsed = parseQuery(options);
  return (input) => {
    const plan = planParsed(input.schema, parsed);
    if (acceptsPushdown(input)) return input[PUSHDOWN](plan);
    let started = false;
    return batchStream(
      plan.schema,
      async function* () {
        started = true;
        yield* applyPlan(plan, input);
      },
      // Once the loop over the input has started, that loop closes it.
      () => (started ? undefined : discard(input)),
    );
  };
}

async function* applyPlan(plan: BatchPlan, input: BatchStream): AsyncGenerator<RecordBatch> {
  let firstRow = 1;
  for await (const { numRows, data } of input) {
    if (numRows === 0) continue;
    const batch = plan.apply({
      numRows,
      firstRow,
      column: (index, rows) => (rows ? take(data.children[index], rows) : data.children[index]),
    });
    firstRow += numRows;
    if (batch.numRows > 0) yield batch;
  }
}
