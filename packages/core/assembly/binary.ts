import { setSpan, spanEnd, spanStart } from "./cells";

/**
 * Notes each row's anchors: its start, and the end of each of its variable cells. Every cell lies
 * at a fixed distance from one of them. A step is two words: the fixed bytes before a count, and
 * the bits that each counted thing takes. The counts have been checked when the rows were cut.
 */
export function indexBinaryRows(
  at: usize,
  rows: i32,
  steps: usize,
  stepCount: i32,
  tailBytes: i32,
  anchors: usize,
): void {
  for (let row = 0; row < rows; row++) {
    store<u32>(anchors, at);
    anchors += 4;
    for (let step = 0; step < stepCount; step++) {
      at += load<u32>(steps + (step << 3));
      const bits = (bswap<u32>(load<u32>(at)) as u64) * (load<u32>(steps + (step << 3), 4) as u64);
      at += 4 + (((bits + 7) >> 3) as usize);
      store<u32>(anchors, at);
      anchors += 4;
    }
    at += tailBytes;
  }
}

/** Lists a column's spans. `size` is -1 for a variable cell, and `flagBit` -1 without flags. */
export function locateBinaryCells(
  anchors: usize,
  anchorsPerRow: i32,
  anchor: i32,
  distance: i32,
  size: i32,
  flagBit: i32,
  rows: usize,
  count: i32,
  spans: usize,
): void {
  const flagByte = flagBit < 0 ? 0 : flagBit >> 3;
  const flagMask = flagBit < 0 ? 0 : 0x80 >> (flagBit & 7);
  for (let i = 0; i < count; i++) {
    const row = rows == 0 ? i : load<i32>(rows + (i << 2));
    const rowAnchors = anchors + ((row * anchorsPerRow) << 2);
    const start = load<u32>(rowAnchors + (anchor << 2)) + distance;
    const end = size < 0 ? load<u32>(rowAnchors + (anchor << 2), 4) : start + size;
    // Nulls come at random, so a mask is quicker than a branch.
    const keep = 0 - u32((load<u8>(load<u32>(rowAnchors) + flagByte) & flagMask) == 0);
    inline.always(setSpan(spans, i, start & keep, end & keep));
  }
}

/** The swizzle that reverses each group of `width` bytes. */
function reversal(width: i32): v128 {
  const order = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  return v128.xor(order, i8x16.splat((width - 1) as i8));
}

export function readScalars(
  spans: usize,
  count: i32,
  values: usize,
  flags: usize,
  width: i32,
): void {
  for (let i = 0; i < count; i++) {
    const start = spanStart(spans, i);
    // The next value overwrites the bytes beyond this one's width.
    store<u64>(values + i * width, load<u64>(start));
    store<u8>(flags + i, u8(start != 0));
  }
  const order = reversal(width);
  for (let at = values; at < values + count * width; at += 16) {
    v128.store(at, i8x16.swizzle(v128.load(at), order));
  }
}

/** Joins the cells' big-endian elements into one little-endian array. */
export function readArrays(spans: usize, count: i32, values: usize, width: i32): void {
  const order = reversal(width);
  for (let i = 0; i < count; i++) {
    const start = spanStart(spans, i);
    const length = spanEnd(spans, i) - start;
    for (let done: usize = 0; done < length; done += 16) {
      v128.store(values + done, i8x16.swizzle(v128.load(start + done), order));
    }
    values += length;
  }
}
