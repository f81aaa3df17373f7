// Formats Arrow columns, which the host has copied in, as lines of CSV or ECSV.
import { NODE_BYTES } from "../src/layout";
import { delimiter, LF } from "./dialect";
import { prepareScales, Spelling } from "./floats";
import { isValid } from "./nodes";
import { preparePatterns } from "./notation";
import { POWERS } from "./shortest";
import { writeTwoQuotes } from "./text";
import { writeValue } from "./values";

export { setDialect } from "./dialect";

export function powersAddress(): usize {
  return POWERS;
}

/** Call once, after filling the table of powers. Returns the first address free for the host. */
export function prepare(): usize {
  prepareScales();
  preparePatterns();
  return __heap_base;
}

/** The columns' nodes lie side by side at `nodes`. Returns the address after the last line. */
export function writeRows(out: usize, nodes: usize, columns: usize, rows: usize): usize {
  const end = nodes + columns * <usize>NODE_BYTES;
  for (let row: usize = 0; row < rows; row++) {
    const start = out;
    out = writeCells(out, nodes, end, row);
    // The last delimiter makes way for the line's end.
    if (columns > 0) out--;
    // Readers skip a blank line, which is what a null in a table of one column would be.
    if (out == start && columns > 0) out = writeTwoQuotes(out);
    store<u8>(out++, LF);
  }
  return out;
}

/** A function of its own, because V8 switches to optimized code only at a call. */
function writeCells(out: usize, node: usize, end: usize, row: usize): usize {
  for (; node < end; node += <usize>NODE_BYTES) {
    if (inline.always(isValid(node, row))) {
      out = inline.always(writeValue(out, node, row, Spelling.Plain));
    }
    store<u8>(out++, delimiter);
  }
  return out;
}
