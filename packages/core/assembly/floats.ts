import { dropBlanks, NULL, skipBlanks, spanEnd, spanStart, UNUSUAL, VALID } from "./cells";
import { digitsValue, nonDigits } from "./digits";

const LOWEST_POWER = -342;
const HIGHEST_POWER = 308;
/**
 * For each power of ten, 32 bytes that src/kernel.ts fills in: its leading 64 bits rounded down,
 * its nearest double, its value as a 64-bit integer (up to 10^19), and the power of two that goes
 * with the leading bits.
 */
export const POWERS = memory.data((HIGHEST_POWER - LOWEST_POWER + 1) * 32, 32);

function power(exponent: i32): usize {
  return POWERS + ((exponent - LOWEST_POWER) << 5);
}

// The number being read is mantissa × 10^exponent, or a little more if digits were dropped.
let mantissa: u64 = 0;
let exponent: i32 = 0;
let droppedDigits = false;

function readExponent(at: usize, end: usize): bool {
  const letter = load<u8>(at++) | 0x20;
  if (letter != 0x65 && letter != 0x64) return false;
  const sign = load<u8>(at);
  if (sign == 0x2d || sign == 0x2b) at++;
  if (at >= end || end - at > 4) return false;
  let value = 0;
  for (; at < end; at++) {
    const digit = (load<u8>(at) as u32) - 0x30;
    if (digit > 9) return false;
    value = value * 10 + digit;
  }
  exponent += sign == 0x2d ? -value : value;
  return true;
}

/** Reads an unsigned decimal of at most 31 characters into the variables above. */
function readDecimal(at: usize, end: usize): bool {
  if (end - at > 31) return false;
  const stops = inline.always(nonDigits(at, (end - at) as i32));
  const wholeDigits = ctz(stops);
  const point = at + wholeDigits;
  let digitsEnd = point;
  let decimals = 0;
  if (point < end && load<u8>(point) == 0x2e) {
    digitsEnd = at + ctz(stops & (stops - 1));
    decimals = (digitsEnd - point - 1) as i32;
  }
  if (wholeDigits + decimals == 0 || wholeDigits > 19) return false;

  const whole = inline.always(digitsValue(point, wholeDigits));
  let keptEnd = digitsEnd;
  let kept = decimals;
  exponent = -decimals;
  droppedDigits = false;
  if (wholeDigits + decimals > 19) {
    if (whole == 0) while (kept > 0 && load<u8>(keptEnd - kept) == 0x30) kept--;
    const excess = max(0, kept + (whole == 0 ? 0 : wholeDigits) - 19);
    kept -= excess;
    keptEnd -= excess;
    exponent += excess;
    droppedDigits = excess > 0;
  }
  mantissa = whole * load<u64>(power(kept), 16) + inline.always(digitsValue(keptEnd, kept));
  if (droppedDigits && mantissa < 1_000_000_000_000_000_000) return false;
  if (digitsEnd < end && !readExponent(digitsEnd, end)) return false;
  return exponent >= LOWEST_POWER && exponent <= HIGHEST_POWER;
}

function highProduct(a: u64, b: u64): u64 {
  const aLow = a & 0xffffffff;
  const bLow = b & 0xffffffff;
  const first = (a >> 32) * bLow + ((aLow * bLow) >> 32);
  const second = aLow * (b >> 32) + (first & 0xffffffff);
  return (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
}

/** The bits of the nearest double, after Eisel and Lemire, or -1 where 64 bits cannot tell. */
function nearestDouble(): i64 {
  if (mantissa == 0) return 0;
  const zeros = clz(mantissa);
  const product = inline.always(highProduct(mantissa << zeros, load<u64>(power(exponent))));
  const spare = 10 + (product >> 63);
  const rest = product & (((1 as u64) << spare) - 1);
  const half = (1 as u64) << (spare - 1);
  // The true product is less than 2 above ours, and dropped digits add less than 16.
  if (half - rest <= (droppedDigits ? 18 : 2)) return -1;
  const biased = load<i32>(power(exponent), 24) + ((spare - zeros) as i32) + 64 + 52 + 1023;
  if (biased < 1 || biased > 2045) return -1;
  return (((biased - 1) as u64) << 52) + (product >> spare) + u64(rest > half);
}

/** The bits of the nearest float, or -1 where going through a double could round wrongly. */
function nearestFloat(): i64 {
  if (mantissa == 0) return 0;
  // Three roundings: at most 4 of the double's last places off. Past 2^63 this is negative.
  const value = (mantissa as i64 as f64) * load<f64>(power(exponent), 8);
  if (!(value > 1.2e-38 && value < 3.4e38)) return -1;
  const rest = (reinterpret<u64>(value) as u32) & 0x1fffffff;
  if (rest - (0x10000000 - 8) <= 16) return -1;
  return reinterpret<u32>(value as f32) as i64;
}

function parseFloats(spans: usize, count: i32, values: usize, flags: usize, wide: bool): i32 {
  let unusual = 0;
  for (let i = 0; i < count; i++) {
    let end = spanEnd(spans, i);
    let at = inline.always(skipBlanks(spanStart(spans, i), end));
    let flag = NULL;
    let bits: i64 = 0;
    if (at < end) {
      end = inline.always(dropBlanks(at, end));
      const first = load<u8>(at);
      const negative = first == 0x2d;
      at += i32(negative) | i32(first == 0x2b);
      if (end - at == 3 && (load<u32>(at) & 0xffffff) == 0x4e614e) {
        bits = wide ? 0x7ff8000000000000 : 0x7fc00000; // "NaN"
      } else if (inline.always(readDecimal(at, end))) {
        bits = wide ? inline.always(nearestDouble()) : inline.always(nearestFloat());
      } else {
        bits = -1;
      }
      flag = bits < 0 ? UNUSUAL : VALID;
      unusual += i32(bits < 0);
      bits |= i64(negative) << (wide ? 63 : 31);
    }
    if (wide) store<i64>(values + (i << 3), bits);
    else store<i32>(values + (i << 2), bits as i32);
    store<u8>(flags + i, flag);
  }
  return unusual;
}

export function parseFloat32s(spans: usize, count: i32, values: usize, flags: usize): i32 {
  return inline.always(parseFloats(spans, count, values, flags, false));
}

export function parseFloat64s(spans: usize, count: i32, values: usize, flags: usize): i32 {
  return inline.always(parseFloats(spans, count, values, flags, true));
}
