// Numbers vary in length, so a loop over their digits mispredicts its exit. These have no loop.

/** Loaded at offset n, this keeps the low four bits of the last n bytes. */
const LAST_BYTES = memory.data<u64>([0, 0, 0x0f0f0f0f0f0f0f0f, 0x0f0f0f0f0f0f0f0f]);

/** A bit for each of the `length` (at most 31) bytes that is no digit, and one for their end. */
export function nonDigits(at: usize, length: i32): i32 {
  const shift = i8x16.splat(0x46);
  const nine = i8x16.splat(0x75);
  // Adding 0x46 takes "0" to "9", and nothing else, to the ten highest signed bytes.
  const low = i8x16.bitmask(i8x16.gt_s(i8x16.add(v128.load(at), shift), nine));
  const high = i8x16.bitmask(i8x16.gt_s(i8x16.add(v128.load(at, 16), shift), nine));
  return ~(low | (high << 16)) | (1 << length);
}

function upTo16Digits(end: usize, count: i32): u64 {
  const digits = v128.and(v128.load(end - 16), v128.load(LAST_BYTES + count));
  const pairs = i16x8.shr_u(i16x8.mul(digits, i16x8.splat(10 * 256 + 1)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, i32x4.splat(0x10000 | 100));
  const eights = i32x4.dot_i16x8_s(
    i16x8.narrow_i32x4_s(fours, fours),
    i32x4.splat(0x10000 | 10000),
  );
  const both = i64x2.extract_lane(eights, 0) as u64;
  return (both & 0xffffffff) * 100_000_000 + (both >> 32);
}

/** The value of the `count` (at most 19) digits before `end`. */
export function digitsValue(end: usize, count: i32): u64 {
  if (count <= 16) return inline.always(upTo16Digits(end, count));
  const high = inline.always(upTo16Digits(end - 16, count - 16));
  return high * 10_000_000_000_000_000 + inline.always(upTo16Digits(end, 16));
}
