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
  return byte <= 0x20 && ((0x100002600 as u64) & ((1 as u64) << (byte as u64))) != 0;
}

export function skipBlanks(at: usize, end: usize): usize {
  while (at < end && inline.always(isBlank(load<u8>(at)))) at++;
  return at;
}

export function dropBlanks(start: usize, end: usize): usize {
  while (end > start && inline.always(isBlank(load<u8>(end - 1)))) end--;
  return end;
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
  if (width == 4) {
    for (let i = 0; i < count; i++) {
      const value = load<f32>(values + (i << 2));
      store<u8>(flags + i, load<u8>(flags + i) & u8(value == value));
    }
  } else {
    for (let i = 0; i < count; i++) {
      const value = load<f64>(values + (i << 3));
      store<u8>(flags + i, load<u8>(flags + i) & u8(value == value));
    }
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
