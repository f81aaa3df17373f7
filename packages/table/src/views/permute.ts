import { VotpipeError } from "@votpipe/core";
import { Schema } from "apache-arrow";
import { type Access, derived, noteChange, range } from "../content.js";
import { noRandomAccess, Table } from "../table.js";

/** For each row of the view, the index of a row of the base. */
export type RowMap = ArrayLike<number>;

/** A view whose rows are those of its base that a map names. */
export class PermutedTable extends Table {
  readonly #choice: { mapOf: (source: Access) => Int32Array };
  readonly #map: () => Int32Array;

  /** @internal */
  constructor(base: Table, label: string, mapOf: (source: Access) => Int32Array) {
    if (!base.randomAccess) throw noRandomAccess();
    const choice = { mapOf };
    const map = derived(
      () => [base.access(), choice.mapOf],
      ([source, current]) => current(source),
    );
    // Any row may be blank.
    const fields = base.schema.fields.map((field) => field.clone({ nullable: true }));
    super({
      label,
      schema: new Schema(fields, new Map(base.schema.metadata)),
      bases: [base],
      access: derived(
        () => [base.access(), map()],
        ([source, rows]) => mapped(source, rows),
      ),
    });
    this.#choice = choice;
    this.#map = map;
  }

  /** A copy of the map. */
  getRowMap(): Int32Array {
    return this.#map().slice();
  }

  /** Replaces the map, by default with the identity. Views on this one follow. */
  setRowMap(map?: RowMap): void {
    const copy = map && checked(map, this.bases[0].access());
    this.#choice.mapOf = (source) => (copy ? checked(copy, source) : identity(source));
    noteChange();
  }
}

/** Rows in the order of `map`, in which an index may repeat, and a negative one is a blank row. */
export function permuteRows(base: Table, map?: RowMap): PermutedTable {
  const view = new PermutedTable(base, "permuteRows", identity);
  if (map) view.setRowMap(map);
  return view;
}

function identity({ rowCount }: Access): Int32Array {
  return range(0, rowCount);
}

function checked(map: RowMap, { rowCount }: Access): Int32Array {
  return Int32Array.from(map, (row, index) => {
    if (Number.isInteger(row) && row < rowCount) return Math.max(row, -1);
    const reason = `entry ${index} of the row map is ${row}, which is none of the base's ${rowCount} rows`;
    throw new VotpipeError("out-of-range", reason);
  });
}

/** @internal */
export function mapped(source: Access, map: Int32Array): Access {
  return {
    rowCount: map.length,
    batchSize: source.batchSize,
    cells: (columns, row) =>
      map[row] < 0 ? columns.map(() => null) : source.cells(columns, map[row]),
    take: (columns, rows) =>
      source.take(
        columns,
        rows.map((row) => (row < 0 ? -1 : map[row])),
      ),
  };
}
