// Each function writes a number's text into `bytes` at `at`, and returns where it ends.

/** No number's text is longer. */
export const LONGEST_NUMBER = 26;

export function writeAscii(bytes: Uint8Array, at: number, text: string): number {
  for (let index = 0; index < text.length; index++) bytes[at++] = text.charCodeAt(index);
  return at;
}

export function writeInt32(bytes: Uint8Array, at: number, value: number): number {
  if (value === -(2 ** 31)) return writeAscii(bytes, at, String(value));
  if (value < 0) bytes[at++] = 0x2d;
  const magnitude = Math.abs(value);
  return writeDigits(bytes, at, magnitude, digitCount(magnitude));
}

export function writeFloat64(bytes: Uint8Array, at: number, value: number): number {
  if (value === 0) return writeAscii(bytes, at, Object.is(value, -0) ? "-0" : "0");
  if (Math.abs(value) === Infinity) return writeAscii(bytes, at, value < 0 ? "-Inf" : "+Inf");
  return writeAscii(bytes, at, String(value));
}

const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);
const POWERS_OF_TEN = Float64Array.from({ length: 56 }, (_, power) => Number(`1e${power}`));
const HALF_STEPS = Float64Array.from({ length: 255 }, (_, e) => 2 ** (Math.max(e, 1) - 151));
/** Above the rounding error of a scaled bound, and so also of a reader that goes by a double. */
const DOUBT = 1e-6;

/**
 * The fewest digits that read back to the same float32. The interval that rounds to it is scaled to
 * integers of nine or ten digits, and digits are dropped while it still holds an integer.
 */
export function writeFloat32(bytes: Uint8Array, at: number, value: number): number {
  if (value === 0 || !Number.isFinite(value)) return writeFloat64(bytes, at, value);
  if (value < 0) bytes[at++] = 0x2d;
  const magnitude = (float[0] = Math.abs(value));
  const bits = floatBits[0];
  const biased = bits >> 23;
  const above = magnitude + HALF_STEPS[biased];
  const below = magnitude - HALF_STEPS[(bits & 0x7fffff) === 0 ? biased - 1 : biased];
  const log2 = biased > 0 ? biased - 127 : -118 - Math.clz32(bits);
  let exponent = Math.floor(log2 * Math.LOG10E * Math.LN2) - 8;

  // A tie rounds to the even float, so the interval of that one includes its bounds.
  const even = (bits & 1) === 0;
  const lowest = scaled(below, exponent);
  const highest = scaled(above, exponent);
  let low = Math.ceil(lowest + DOUBT) | 0;
  let high = Math.floor(highest - DOUBT) | 0;
  if (even && low - lowest > 1 - DOUBT && isExact(below, exponent)) low--;
  if (even && highest - high > 1 - DOUBT && isExact(above, exponent)) high++;

  const exact = scaled(magnitude, exponent);
  let dropped = 0;
  for (; ((high / 10) | 0) >= (((low + 9) / 10) | 0); dropped++) {
    low = ((low + 9) / 10) | 0;
    high = (high / 10) | 0;
  }
  exponent += dropped;
  const nearest = Math.floor(exact / POWERS_OF_TEN[dropped] + 0.5) | 0;
  return writeDecimal(bytes, at, Math.min(high, Math.max(low, nearest)), exponent);
}

function scaled(value: number, exponent: number): number {
  return exponent < 0 ? value * POWERS_OF_TEN[-exponent] : value / POWERS_OF_TEN[exponent];
}

/** Whether a bound, which has 25 bits, is a whole multiple of 10^exponent. */
function isExact(bound: number, exponent: number): boolean {
  if (exponent >= 0) return exponent <= 22 && bound % POWERS_OF_TEN[exponent] === 0;
  return exponent >= -12 && Number.isInteger(scaled(bound, exponent));
}

/** Writes digits × 10^exponent. */
function writeDecimal(bytes: Uint8Array, at: number, digits: number, exponent: number): number {
  const count = digitCount(digits);
  const point = count + exponent;
  if (point > 10 || point < -4) {
    at = writePointed(bytes, at, digits, count, 1);
    bytes[at++] = 0x65;
    return writeInt32(bytes, at, point - 1);
  }
  if (point <= 0) return writePointed(bytes, at, digits, count + 1 - point, 1);
  if (exponent < 0) return writePointed(bytes, at, digits, count, point);
  return writeDigits(bytes, writeDigits(bytes, at, digits, count), 0, exponent);
}

/** `count` digits, with a decimal point after the first `point` of them if more follow. */
function writePointed(
  bytes: Uint8Array,
  at: number,
  digits: number,
  count: number,
  point: number,
): number {
  if (point === count) return writeDigits(bytes, at, digits, count);
  const end = writeDigits(bytes, at + 1, digits, count);
  for (let to = at; to < at + point; to++) bytes[to] = bytes[to + 1];
  bytes[at + point] = 0x2e;
  return end;
}

function writeDigits(bytes: Uint8Array, at: number, value: number, count: number): number {
  for (let to = at + count - 1; to >= at; to--) {
    const rest = (value / 10) | 0;
    bytes[to] = 0x30 + value - 10 * rest;
    value = rest;
  }
  return at + count;
}

function digitCount(value: number): number {
  let count = 1;
  while (value >= POWERS_OF_TEN[count]) count++;
  return count;
}
