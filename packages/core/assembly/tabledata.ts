import { isBlank, setSpan } from "./cells";

// Tags as little-endian words.
const TD_OPEN: u32 = 0x3e44543c;
const TR_OPEN: u32 = 0x3e52543c;
const TD_CLOSE: u64 = 0x3e44542f3c;
const TR_CLOSE: u64 = 0x3e52542f3c;
const TD_EMPTY: u64 = 0x3e2f44543c;
const TD_BLANK_EMPTY: u64 = 0x3e2f2044543c;
const FIVE_BYTES: u64 = 0xffffffffff;
const SIX_BYTES: u64 = 0xffffffffffff;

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

/** Where `indexCells` stopped. The column is -1 between rows. */
export let row: i32 = 0;
export let column: i32 = 0;

/** Marks what ends a plain cell: "<", and "&" and CR, which need rewriting. */
function cellStops(at: usize): i32 {
  const bytes = v128.load(at);
  const escapes = v128.or(i8x16.eq(bytes, i8x16.splat(0x26)), i8x16.eq(bytes, i8x16.splat(0x0d)));
  return i8x16.bitmask(v128.or(escapes, i8x16.eq(bytes, i8x16.splat(0x3c))));
}

/**
 * Notes each cell's span in its column's list, and returns the address of the first thing that is
 * not tidy. "<" and then 64 zeros must follow the input.
 */
export function indexCells(
  at: usize,
  atRow: i32,
  atColumn: i32,
  rows: i32,
  columns: i32,
  spanLists: usize,
): usize {
  // Writers put the same blanks before every cell. Expecting them is quicker than scanning them.
  let gap: usize = 0;
  let gapBytes = i8x16.splat(0);
  let gapMask = 0;
  while (true) {
    const same = i8x16.bitmask(i8x16.eq(v128.load(at), gapBytes));
    if ((same & gapMask) == gapMask && load<u8>(at + gap) == 0x3c) {
      at += gap;
    } else {
      const from = at;
      while (inline.always(isBlank(load<u8>(at)))) at++;
      if (atColumn > 0 && atColumn < columns && at - from <= 16) {
        gap = at - from;
        gapBytes = v128.load(from);
        gapMask = (1 << (gap as i32)) - 1;
      }
    }
    const tag = load<u64>(at);
    if ((atColumn as u32) < (columns as u32)) {
      const spans = load<u32>(spanLists + (atColumn << 2));
      if ((tag as u32) == TD_OPEN) {
        const start = at + 4;
        let end = start;
        let stops = inline.always(cellStops(end)) | (inline.always(cellStops(end + 16)) << 16);
        while (stops == 0) {
          end += 32;
          stops = inline.always(cellStops(end)) | (inline.always(cellStops(end + 16)) << 16);
        }
        end += ctz(stops);
        if ((load<u64>(end) & FIVE_BYTES) != TD_CLOSE) break;
        const keep = 0 - usize(end != start);
        inline.always(setSpan(spans, atRow, start & keep, end & keep));
        at = end + 5;
      } else if ((tag & FIVE_BYTES) == TD_EMPTY || (tag & SIX_BYTES) == TD_BLANK_EMPTY) {
        inline.always(setSpan(spans, atRow, 0, 0));
        at += (tag & FIVE_BYTES) == TD_EMPTY ? 5 : 6;
      } else {
        break;
      }
      atColumn++;
    } else if (atColumn == columns && atRow < rows && (tag & FIVE_BYTES) == TR_CLOSE) {
      at += 5;
      atRow++;
      atColumn = -1;
    } else if (atColumn < 0 && (tag as u32) == TR_OPEN) {
      at += 4;
      atColumn = 0;
    } else {
      break;
    }
  }
  row = atRow;
  column = atColumn;
  return at;
}
