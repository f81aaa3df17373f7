// Slow and plainly right arithmetic, to hold the fast paths against.

const FORMATS = {
  float: { bits: 24, lowest: -149, highest: 128 },
  double: { bits: 53, lowest: -1074, highest: 1024 },
};

/** The float or double nearest to a decimal, ties to even, worked out in integers. */
export function nearest(text: string, format: keyof typeof FORMATS): number {
  const [, sign, whole, decimals = "", exponent = "0"] =
    /^([+-]?)(\d*)(?:\.(\d*))?(?:[eEdD]([+-]?\d+))?$/.exec(text)!;
  const { bits, lowest, highest } = FORMATS[format];
  const scale = Number(exponent) - decimals.length;
  const numerator = BigInt(whole + decimals) * 10n ** BigInt(Math.max(scale, 0));
  const denominator = 10n ** BigInt(Math.max(-scale, 0));

  const divide = (shift: number) => {
    const top = shift < 0 ? numerator << BigInt(-shift) : numerator;
    const bottom = shift > 0 ? denominator << BigInt(shift) : denominator;
    return { quotient: top / bottom, twiceRest: 2n * (top % bottom), bottom };
  };
  let shift = numerator.toString(2).length - denominator.toString(2).length - bits;
  if (divide(shift).quotient >= 1n << BigInt(bits)) shift++;
  shift = Math.max(shift, lowest);
  const { quotient, twiceRest, bottom } = divide(shift);
  const up = twiceRest > bottom || (twiceRest === bottom && quotient % 2n === 1n);

  const half = shift >> 1;
  let size = Number(quotient + (up ? 1n : 0n)) * 2 ** half * 2 ** (shift - half);
  if (size >= 2 ** highest) size = Infinity;
  return sign === "-" ? -size : size;
}

/** The exact decimal of mantissa × 2^exponent. */
export function exactDecimal(mantissa: bigint, exponent: number): string {
  if (exponent >= 0) return String(mantissa << BigInt(exponent));
  return `${mantissa * 5n ** BigInt(-exponent)}e${exponent}`;
}

/** A seeded stream of 32-bit integers. */
export function seeded(seed: number): () => number {
  return () => {
    seed = (seed + 0x9e3779b9) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return (mixed ^ (mixed >>> 16)) >>> 0;
  };
}
