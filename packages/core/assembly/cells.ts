// A column on its way is a list of spans (start and end address; both 0 for a null), and then
// a list of values with one flag byte each.
export const NULL: u8 = 0;
export const VALID: u8 = 1;
/** The caller has to look at this cell. */
export const UNUSUAL: u8 = 2;

export function spanStart(spans: usize, index: i32): usize {
  return load<u32>(spans + (index << 3));
}

export function spanEnd(spans: usize, index: i32): usize {
  return load<u32>(spans + (index << 3), 4);
}

export function setSpan(spans: usize, index: i32, start: usize, end: usize): void {
  store<u32>(spans + (index << 3), start);
  store<u32>(spans + (index << 3), end, 4);
}

export function isBlank(byte: u32): bool {
  return (u32(byte <= 0x20) & (((0x100002600 as u64) >> (byte as u64)) as u32)) != 0;
}

export function skipBlanks(at: usize, end: usize): usize {
  if (load<u8>(at) > 0x20) return at;
  while (at < end && isBlank(load<u8>(at))) at++;
  return at;
}

export function dropBlanks(start: usize, end: usize): usize {
  if (load<u8>(end - 1) > 0x20) return end;
  while (end > start && isBlank(load<u8>(end - 1))) end--;
  return end;
}

/**
 * Flags each cell NULL or VALID, zeroes the values, and lists the cells that are not null. Nulls
 * come at random, so a loop that had to skip them would mispredict all the time.
 */
export function listFilled(
  spans: usize,
  count: i32,
  values: usize,
  width: i32,
  flags: usize,
  list: usize,
): i32 {
  let filled = 0;
  for (let i = 0; i < count; i++) {
    const has = i32(spanStart(spans, i) != 0);
    store<u8>(flags + i, has as u8);
    store<i32>(list + (filled << 2), i);
    filled += has;
  }
  if (filled < count) memory.fill(values, 0, count * width);
  return filled;
}

export function spanBytes(spans: usize, count: i32): usize {
  let total: usize = 0;
  for (let i = 0; i < count; i++) total += spanEnd(spans, i) - spanStart(spans, i);
  return total;
}

/** Packs bytes of 0 or 1 into an Arrow bitmap, and counts the ones. */
export function packBits(flags: usize, count: i32, bitmap: usize): i32 {
  let ones = 0;
  for (let i = 0; i < count; i += 16) {
    let bits = i8x16.bitmask(i16x8.shl(v128.load(flags + i), 7));
    if (count - i < 16) bits &= (1 << (count - i)) - 1;
    store<u16>(bitmap + (i >> 3), bits as u16);
    ones += popcnt(bits);
  }
  return ones;
}

export function maskNaN(values: usize, flags: usize, count: i32, width: i32): void {
  const perVector = 16 / width;
  for (let i = 0; i < count; i += perVector, values += 16) {
    const some = v128.load(values);
    const numbers =
      width == 4 ? i32x4.bitmask(f32x4.eq(some, some)) : i64x2.bitmask(f64x2.eq(some, some)) | 12;
    // The product has each of the four bits at the bottom of a byte.
    store<u32>(flags + i, load<u32>(flags + i) & ((numbers * 0x204081) | 0xfefefefe));
  }
}

/** Makes null the values that have the same `width` bytes as those at `magic`. */
export function maskEqual(values: usize, flags: usize, count: i32, width: i32, magic: usize): void {
  const unused = (64 - (width << 3)) as u64;
  const wanted = load<u64>(magic) << unused;
  for (let i = 0; i < count; i++) {
    const differs = load<u64>(values + i * width) << unused != wanted;
    store<u8>(flags + i, load<u8>(flags + i) & u8(differs));
  }
}
