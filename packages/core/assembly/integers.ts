import { dropBlanks, NULL, skipBlanks, spanEnd, spanStart, UNUSUAL, VALID } from "./cells";
import { digitsValue, nonDigits } from "./digits";

export function parseIntegers(
  spans: usize,
  count: i32,
  values: usize,
  flags: usize,
  width: i32,
  signed: bool,
): i32 {
  const largest = (-1 as u64) >> ((64 - (width << 3) + i32(signed)) as u64);
  const largestNegated = signed ? largest + 1 : 0;
  let unusual = 0;
  for (let i = 0; i < count; i++) {
    let end = spanEnd(spans, i);
    let at = inline.always(skipBlanks(spanStart(spans, i), end));
    let flag = NULL;
    let value: u64 = 0;
    if (at < end) {
      end = inline.always(dropBlanks(at, end));
      const first = load<u8>(at);
      const negative = first == 0x2d;
      at += i32(negative) | i32(first == 0x2b);
      const length = (end - at) as i32;
      flag = UNUSUAL;
      if (length >= 1 && length <= 19 && ctz(inline.always(nonDigits(at, length))) == length) {
        const size = inline.always(digitsValue(end, length));
        if (size <= select(largestNegated, largest, negative)) flag = VALID;
        value = select(0 - size, size, negative);
      }
      unusual += i32(flag == UNUSUAL);
    }
    // The next value overwrites the bytes beyond this one's width.
    store<u64>(values + i * width, value);
    store<u8>(flags + i, flag);
  }
  return unusual;
}

export function parseBooleans(spans: usize, count: i32, values: usize, flags: usize): i32 {
  let unusual = 0;
  for (let i = 0; i < count; i++) {
    const at = spanStart(spans, i);
    const length = spanEnd(spans, i) - at;
    const first = load<u8>(at);
    const word = load<u32>(at) | 0x20202020;
    let yes: bool;
    let no: bool;
    if (length == 1) {
      yes = (i32((first | 0x20) == 0x74) | i32(first == 0x31)) != 0;
      no = (i32((first | 0x20) == 0x66) | i32(first == 0x30)) != 0;
    } else {
      yes = length == 4 && word == 0x65757274; // "true"
      no = length == 5 && word == 0x736c6166 && (load<u8>(at, 4) | 0x20) == 0x65; // "false"
    }
    let flag = VALID;
    if ((i32(yes) | i32(no)) == 0) {
      const empty = length == 0 || (length == 1 && (first == 0x3f || (first & 0xdf) == 0));
      flag = empty ? NULL : UNUSUAL;
      unusual += i32(!empty);
    }
    store<u8>(values + i, u8(yes));
    store<u8>(flags + i, flag);
  }
  return unusual;
}
