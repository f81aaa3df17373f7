// Python's idea of line breaks and blanks, in UTF-8, since astropy reads ECSV line by line.
// Text is followed by other bytes, so these look no further than `end`.

/** The next three bytes, the first in the highest place, with zeros for any past the end. */
function peek(at: usize, end: usize): u32 {
  const bytes = bswap<u32>(load<u32>(at)) >> 8;
  const missing = (3 - min<u32>(<u32>(end - at), 3)) * 8;
  return (bytes >> missing) << missing;
}

/** The length of the character here if `str.splitlines` breaks at it, else 0. */
export function lineBreakLength(at: usize, end: usize): usize {
  const bytes = peek(at, end);
  const first = bytes >> 16;
  if (first - 0x0a <= 3 || first - 0x1c <= 2) return 1;
  if (bytes >> 8 == 0xc285) return 2;
  return bytes - 0xe280a8 <= 1 ? 3 : 0;
}

/** The length of the character here if it is white space, line breaks included, else 0. */
export function blankLength(at: usize, end: usize): usize {
  const bytes = peek(at, end);
  const first = bytes >> 16;
  if (first == 0x09 || first == 0x1f || first == 0x20) return 1;
  if (bytes >> 8 == 0xc2a0) return 2;
  if (bytes - 0xe28080 <= 10 || bytes == 0xe280af || bytes == 0xe2819f) return 3;
  if (bytes == 0xe19a80 || bytes == 0xe38080) return 3;
  return lineBreakLength(at, end);
}

/** The length of the sign for degrees, minutes or seconds here, else 0. */
export function angleMarkLength(at: usize, end: usize): usize {
  const bytes = peek(at, end);
  if (bytes >> 8 == 0xc2b0) return 2;
  return bytes - 0xe280b2 <= 1 ? 3 : 0;
}
