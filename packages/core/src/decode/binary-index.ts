import type { Address, Kernel } from "../kernel.js";
import type { RowLayout } from "../layout/row.js";
import type { Segment } from "../parse/segment.js";
import type { CellIndex } from "./segment.js";

/** Finds the cells of binary rows. The cutter has checked them, so this cannot fail. */
export function indexBinary(kernel: Kernel, segment: Segment, layout: RowLayout): CellIndex {
  const { run } = kernel;
  const { variableCells, tailBytes, places, hasNullFlags } = layout;
  const anchorsPerRow = variableCells.length + 1;
  const start = kernel.load(segment.bytes);
  const steps = kernel.loadWords(variableCells.flatMap((c) => [c.bytesBefore, c.bitsPerCount]));
  const anchors = kernel.allocate(4 * anchorsPerRow * segment.rows);
  run.indexBinaryRows(start, segment.rows, steps, variableCells.length, tailBytes, anchors);
  return {
    rows: segment.rows,
    spans(field, rows): Address {
      const { anchor, distance, size } = places[field];
      const flagBit = hasNullFlags ? field : -1;
      const count = rows?.length ?? segment.rows;
      const wanted = rows ? kernel.loadWords(rows) : 0;
      const spans = kernel.allocate(8 * count);
      // prettier-ignore
      run.locateBinaryCells(anchors, anchorsPerRow, anchor, distance, size, flagBit, wanted, count, spans);
      return spans;
    },
    offsetOf: () => undefined,
  };
}
