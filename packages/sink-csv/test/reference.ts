// Slow and plain ways to print a float, which the kernel is held against.

/** Lays out digits × 10^exponent as Python's repr does. */
function repr(negative: boolean, digits: string, exponent: number): string {
  const point = digits.length + exponent;
  const kept = digits.replace(/0+$/, "");
  const sign = negative ? "-" : "";
  if (point > 16 || point < -3) {
    const power = (point > 0 ? "+" : "-") + String(Math.abs(point - 1)).padStart(2, "0");
    return `${sign}${kept[0]}${kept.length > 1 ? "." : ""}${kept.slice(1)}e${power}`;
  }
  if (point <= 0) return `${sign}0.${"0".repeat(-point)}${kept}`;
  return `${sign}${kept.slice(0, point).padEnd(point, "0")}.${kept.slice(point) || "0"}`;
}

function special(value: number): string | undefined {
  if (Number.isNaN(value)) return "nan";
  if (!Number.isFinite(value)) return value < 0 ? "-inf" : "inf";
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
}

/** The engine's own digits, which are the shortest and, of those, the nearest. */
export function float64Text(value: number): string {
  const [mantissa, power] = Math.abs(value).toExponential().split("e");
  const digits = mantissa.replace(".", "");
  return special(value) ?? repr(value < 0, digits, Number(power) - digits.length + 1);
}

/** Tries ever finer powers of ten, in exact integers, until a multiple reads back as the float. */
export function float32Text(value: number): string {
  const text = special(value);
  if (text) return text;
  const bits = new Uint32Array(Float32Array.of(Math.abs(value)).buffer)[0];
  const [below, exact, above] = [bits - 1, bits, bits + 1].map(inUnits);
  const [low, high] = [(below + exact) / 2n, (exact + above) / 2n];

  for (let exponent = Math.floor(Math.log10(Math.abs(value))) + 1; ; exponent--) {
    const scale = 10n ** BigInt(Math.max(-exponent, 0));
    const step = (10n ** BigInt(Math.max(exponent, 0))) << 150n;
    const floor = (exact * scale) / step;
    const twiceRest = 2n * (exact * scale - floor * step);
    const upFirst = twiceRest > step || (twiceRest === step && floor % 2n === 1n);
    for (const digits of upFirst ? [floor + 1n, floor] : [floor, floor + 1n]) {
      const [fromLow, toHigh] = [digits * step - low * scale, high * scale - digits * step];
      // A tie goes to the even float.
      const least = BigInt(bits & 1);
      if (fromLow >= least && toHigh >= least) return repr(value < 0, String(digits), exponent);
    }
  }
}

/** A positive float32 in units of 2^-150. */
function inUnits(bits: number): bigint {
  const biased = bits >>> 23;
  const significand = (bits & 0x7fffff) | (biased > 0 ? 0x800000 : 0);
  return BigInt(significand) << BigInt(Math.max(biased, 1));
}
