import { setSpan, spanEnd, spanStart } from "./cells";

/**
 * Lists the rows' anchors: first every row's start, then the end of every row's first variable cell,
 * and so on. Each cell lies at a fixed distance from an anchor. A step is two words: the fixed bytes
 * before a count, and the bits that each counted thing takes. The cutter has checked the counts.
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
    let anchor = anchors + (row << 2);
    store<u32>(anchor, at);
    for (let step = 0; step < stepCount; step++) {
      at += load<u32>(steps + (step << 3));
      const bits = (bswap<u32>(load<u32>(at)) as u64) * (load<u32>(steps + (step << 3), 4) as u64);
      at += 4 + (((bits + 7) >> 3) as usize);
      anchor += rows << 2;
      store<u32>(anchor, at);
    }
    at += tailBytes;
  }
}

/** Sets a column's flags from those of BINARY2. */
export function readNullFlags(rowStarts: usize, count: i32, column: i32, flags: usize): void {
  const byte = column >> 3;
  const shift = 7 - (column & 7);
  for (const end = flags + count; flags < end; flags++, rowStarts += 4) {
    store<u8>(flags, (~(load<u8>(load<u32>(rowStarts) + byte) as i32) >> shift) & 1);
  }
}

/** Lists a column's spans, each from `distance` after one anchor to `reach` after another. */
export function locateBinaryCells(
  anchors: usize,
  distance: i32,
  endAnchors: usize,
  reach: i32,
  flags: usize,
  count: i32,
  spans: usize,
): void {
  for (let i = 0; i < count; i++) {
    // Nulls come at random, so a mask is quicker than a branch.
    const keep = -(load<u8>(flags + i) as i32);
    const start = load<u32>(anchors + (i << 2)) + distance;
    const end = load<u32>(endAnchors + (i << 2)) + reach;
    inline.always(setSpan(spans, i, start & keep, end & keep));
  }
}

/** The swizzle that reverses each group of `width` bytes. */
function reversal(width: i32): v128 {
  const order = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  return v128.xor(order, i8x16.splat((width - 1) as i8));
}

/** Gathers a column's big-endian numbers into one little-endian array. */
export function readScalars(
  anchors: usize,
  distance: i32,
  count: i32,
  values: usize,
  width: i32,
): void {
  let out = values;
  for (const end = anchors + (count << 2); anchors < end; anchors += 4, out += width) {
    // The next value overwrites the bytes beyond this one's width.
    store<u64>(out, load<u64>(load<u32>(anchors) + distance));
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
