import { FIVE_BYTES, TR_CLOSE, TR_OPEN } from "./tabledata";

export let rowsFound: i32 = 0;
/** The address after the last row found. */
export let rowEnd: usize = 0;

/** Marks each "<" that starts neither "<TD" nor "</TD". */
function otherMarkup(at: usize): v128 {
  const t = i8x16.splat(0x54);
  const d = i8x16.splat(0x44);
  const second = v128.load(at, 1);
  const third = v128.load(at, 2);
  const opens = v128.and(i8x16.eq(second, t), i8x16.eq(third, d));
  const closes = v128.and(
    i8x16.eq(second, i8x16.splat(0x2f)),
    v128.and(i8x16.eq(third, t), i8x16.eq(v128.load(at, 3), d)),
  );
  return v128.andnot(i8x16.eq(v128.load(at), i8x16.splat(0x3c)), v128.or(opens, closes));
}

/**
 * Counts rows, and returns where it stopped: after `rowsWanted` rows or the first row that reaches
 * `enough`, at any markup but TD tags and plain TR tags, or at `end`, where 64 zeros must stand.
 */
export function scanRows(at: usize, end: usize, rowsWanted: i32, enough: usize): usize {
  rowsFound = 0;
  for (; at < end; at += 32) {
    let marks =
      i8x16.bitmask(inline.always(otherMarkup(at))) |
      (i8x16.bitmask(inline.always(otherMarkup(at + 16))) << 16);
    for (; marks != 0; marks &= marks - 1) {
      const tag = at + ctz(marks);
      if (load<u32>(tag) == TR_OPEN) continue;
      if ((load<u64>(tag) & FIVE_BYTES) != TR_CLOSE) return tag;
      rowEnd = tag + 5;
      if (++rowsFound == rowsWanted || rowEnd >= enough) return rowEnd;
    }
  }
  return end;
}
