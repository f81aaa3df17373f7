import { isBlank } from "./cells";

/** The characters of an unfinished group of four, where `decodeBase64` stopped. */
export let pendingBits: u32 = 0;
export let pendingCount: i32 = 0;
export let written: usize = 0;

function sextet(byte: u32): i32 {
  if (byte - 0x41 < 26) return byte - 0x41;
  if (byte - 0x61 < 26) return byte - 0x61 + 26;
  if (byte - 0x30 < 10) return byte - 0x30 + 52;
  return byte == 0x2b ? 62 : byte == 0x2f ? 63 : -1;
}

/**
 * Decodes up to the first byte that is neither of the alphabet nor blank, and returns its address.
 * A zero must follow the input.
 */
export function decodeBase64(at: usize, output: usize, bits: u32, count: i32): usize {
  // A byte is of the alphabet if its high four bits name a class that its low four bits allow.
  const classOfHigh = i8x16(0, 0, 1, 2, 4, 8, 4, 8, 0, 0, 0, 0, 0, 0, 0, 0);
  const classesOfLow = i8x16(10, 14, 14, 14, 14, 14, 14, 14, 14, 14, 12, 5, 4, 4, 4, 5);
  // What to add to get the sextet, by the high four bits. "/" uses the entry before that of "+".
  const shifts = i8x16(0, 16, 19, 4, -65, -65, -71, -71, 0, 0, 0, 0, 0, 0, 0, 0);
  const nibble = i8x16.splat(15);
  let out = output;
  while (true) {
    while (count == 0) {
      const text = v128.load(at);
      const high = v128.and(i16x8.shr_u(text, 4), nibble);
      const allowed = v128.and(
        i8x16.swizzle(classOfHigh, high),
        i8x16.swizzle(classesOfLow, v128.and(text, nibble)),
      );
      const strangers = i8x16.bitmask(i8x16.eq(allowed, i8x16.splat(0)));
      const entry = i8x16.add(high, i8x16.eq(text, i8x16.splat(0x2f)));
      const sextets = i8x16.add(text, i8x16.swizzle(shifts, entry));
      const pairs = v128.or(i16x8.shr_u(i16x8.shl(sextets, 8), 2), i16x8.shr_u(sextets, 8));
      const groups = i32x4.dot_i16x8_s(pairs, i32x4.splat(0x10000 | 4096));
      v128.store(
        out,
        i8x16.swizzle(groups, i8x16(2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, 0, 0, 0, 0)),
      );
      if (strangers != 0) {
        const whole = ctz(strangers) >> 2;
        at += whole << 2;
        out += whole * 3;
        break;
      }
      at += 16;
      out += 12;
      // Lines mostly end where a block does.
      if (load<u8>(at) == 0x0a) at++;
    }
    const byte = load<u8>(at);
    if (inline.always(isBlank(byte))) {
      at++;
      continue;
    }
    const value = inline.always(sextet(byte));
    if (value < 0) break;
    at++;
    bits = (bits << 6) | value;
    if (++count == 4) {
      store<u32>(out, bswap<u32>(bits << 8));
      out += 3;
      count = 0;
      bits = 0;
    }
  }
  pendingBits = bits;
  pendingCount = count;
  written = out - output;
  return at;
}
