import fc from "fast-check";
import { expect, test } from "vitest";
import { LONGEST_NUMBER, writeFloat32, writeFloat64, writeInt32 } from "../src/rows/numbers.js";

const bytes = Buffer.alloc(LONGEST_NUMBER);
const textOf = (write: typeof writeInt32, value: number): string =>
  bytes.toString("latin1", 0, write(bytes, 0, value));
const floatOf = (bits: number): number => new Float32Array(Int32Array.of(bits).buffer)[0];

function expectShortest(value: number): void {
  const text = textOf(writeFloat32, value);
  const digits = text.replace(/e.*|[-.]/g, "").replace(/^0+|0+$/g, "").length;
  const readsBack = Math.fround(Number(text)) === value;
  const fewerDo = digits > 1 && Math.fround(Number(value.toPrecision(digits - 1))) === value;
  if (!readsBack || fewerDo) expect.fail(`${value} was written as ${text}`);
}

test.each([
  [12.3, "12.3"],
  [-0.001, "-0.001"],
  [1200, "1200"],
  [16777216, "16777216"],
  [9e9, "9000000000"],
  [1.5e-7, "1.5e-7"],
  [1e-45, "1e-45"],
  [1.1754944e-38, "1.1754944e-38"],
  [3.4028235e38, "3.4028235e38"],
  [-0, "-0"],
  [Infinity, "+Inf"],
  [-Infinity, "-Inf"],
  [NaN, "NaN"],
])("the float %d is written as %s", (value, text) => {
  expect(textOf(writeFloat32, Math.fround(value))).toBe(text);
});

test("floats all over the range get the fewest digits that read back", () => {
  for (let bits = 1; bits < 0x7f800000; bits += 7919) expectShortest(floatOf(bits));
  for (let exponent = 1; exponent < 255; exponent++) {
    for (const step of [-1, 0, 1]) expectShortest(-floatOf((exponent << 23) + step));
  }
});

test("the float whose shortest digits mislead a reader that goes by a double is safe", () => {
  for (const bits of [0x15ae43fd, 0x15ae43fe]) {
    expect(Math.fround(Number(textOf(writeFloat32, floatOf(bits))))).toBe(floatOf(bits));
  }
});

test("doubles and integers read back", () => {
  const property = fc.property(fc.double({ noDefaultInfinity: true }), fc.integer(), (x, n) => {
    expect(Number(textOf(writeFloat64, x))).toBe(x);
    expect(textOf(writeInt32, n)).toBe(String(n));
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});
