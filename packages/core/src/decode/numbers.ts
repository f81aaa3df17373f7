// The slow and exact reading of one value, for the spellings that the kernel leaves alone.
import { type NumericPrimitive, PRIMITIVE_BITS } from "../layout/datatype.js";

const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:[ed]([+-]?\d+))?$/i;
const INTEGER = /^([+-]?)(?:(\d+)(?:\.0*)?|(0x[\da-f]+))$/i;

/** Drops XML's blanks, and no others. */
export function trimBlanks(text: string): string {
  const blank = (index: number): boolean => " \t\r\n".includes(text[index]);
  let start = 0;
  let end = text.length;
  while (start < end && blank(start)) start++;
  while (end > start && blank(end - 1)) end--;
  return text.slice(start, end);
}

export function isFloat(primitive: string): primitive is "float32" | "float64" {
  return primitive === "float32" || primitive === "float64";
}

/** The value as the primitive holds it, or undefined if the text is no such value. */
export function parseNumber(
  text: string,
  primitive: NumericPrimitive,
): number | bigint | undefined {
  if (isFloat(primitive)) return parseFloatText(text, primitive === "float32");
  const value = parseInteger(text);
  if (value === undefined) return undefined;
  const bits = PRIMITIVE_BITS[primitive];
  const held = primitive.startsWith("u") ? BigInt.asUintN(bits, value) : BigInt.asIntN(bits, value);
  return held === value ? value : undefined;
}

export function parseInteger(text: string): bigint | undefined {
  // Making a BigInt of a million digits takes long, and no type could hold it.
  const match = INTEGER.exec(text);
  const digits = (match?.[2] ?? match?.[3])?.replace(/^(0x)?0+(?=[\da-f])/i, "$1");
  if (digits === undefined || digits.length > 40) return undefined;
  return match?.[1] === "-" ? -BigInt(digits) : BigInt(digits);
}

function parseFloatText(text: string, single: boolean): number | undefined {
  if (/^[+-]?nan$/i.test(text)) return NaN;
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole, decimals = "", exponent = "0"] = match;
  if (whole === "" && decimals === "") return undefined;
  let size = Number(`${whole}.${decimals}e${exponent}`);
  if (single) size = nearestFloat(size, whole + decimals, Number(exponent) - decimals.length);
  return sign === "-" ? -size : size;
}

const single = new Float32Array(1);
const singleBits = new Uint32Array(single.buffer);

/** The float nearest to digits × 10^exponent, whose nearest double is `double`. */
function nearestFloat(double: number, digits: string, exponent: number): number {
  const rounded = (single[0] = double) && single[0];
  if (rounded === double) return rounded;
  singleBits[0] += rounded < double ? 1 : -1;
  const [below, above] = rounded < double ? [rounded, single[0]] : [single[0], rounded];
  // Rounding twice goes wrong only where the double lies just between two floats.
  if (double !== (below + Math.min(above, 2 ** 128)) / 2) return rounded;
  const order = compareExactly(digits, exponent, double);
  return order === 0 ? rounded : order < 0 ? below : above;
}

/** Compares digits × 10^exponent with a midpoint between floats, which is a multiple of 2^-150. */
function compareExactly(digits: string, exponent: number, midpoint: number): number {
  // A midpoint has fewer than 200 significant digits. Further ones count only if one is not zero.
  const significant = digits.replace(/^0+/, "");
  const kept = significant.slice(0, 200) + (/[1-9]/.test(significant.slice(200)) ? "1" : "0");
  const scale = exponent + significant.length - kept.length;
  const power = 10n ** BigInt(Math.abs(scale));
  const left = (BigInt(kept) << 150n) * (scale > 0 ? power : 1n);
  const right = BigInt(midpoint * 2 ** 150) * (scale < 0 ? power : 1n);
  return left < right ? -1 : left > right ? 1 : 0;
}

const BOOLEANS = new Map<string, { value: boolean | null; loose?: true }>([
  ["", { value: null }],
  ["?", { value: null }],
  ...["t", "true", "1"].map((text) => [text, { value: true }] as const),
  ...["f", "false", "0"].map((text) => [text, { value: false }] as const),
  ["yes", { value: true, loose: true }],
  ["no", { value: false, loose: true }],
]);

export function parseBoolean(text: string): { value: boolean | null; loose?: true } | undefined {
  return text.length > 5 ? undefined : BOOLEANS.get(text.toLowerCase());
}
