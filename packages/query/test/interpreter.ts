// The meaning of expressions, a row at a time, in bigints and strings: the kernels' oracle.
import fc from "fast-check";

export type Value = null | boolean | bigint | number | string;
export type Variables = Record<string, Value>;

/** An expression's text, and its value for a row. */
export interface Term {
  readonly text: string;
  readonly value: (row: Variables) => Value;
}

export class Overflow extends Error {}

function long(value: bigint): bigint {
  if (BigInt.asIntN(64, value) !== value) throw new Overflow();
  return value;
}

function floorDivide(a: bigint, b: bigint): bigint {
  return a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n);
}

const INTEGER: Record<string, (a: bigint, b: bigint) => bigint | null> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "//": (a, b) => (b === 0n ? null : floorDivide(a, b)),
  "%": (a, b) => (b === 0n ? null : a - b * floorDivide(a, b)),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => (b < 0n ? null : a << (b > 70n ? 70n : b)),
  ">>": (a, b) => (b < 0n ? null : a >> (b > 70n ? 70n : b)),
};

const FLOAT: Record<string, (a: number, b: number) => number | null> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0 ? null : a / b),
};

// JavaScript compares a bigint with a number exactly, as Python does.
const ORDER: Record<string, (a: bigint | number, b: bigint | number) => boolean> = {
  "==": (a, b) => a == b,
  "!=": (a, b) => a != b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

function compare(operator: string, a: Value, b: Value): boolean {
  if (a === null || b === null) return false;
  if (typeof a !== "string") return ORDER[operator](a as number, b as number);
  const points = (text: string): string =>
    [...text].map((character) => character.codePointAt(0)?.toString(16).padStart(6, "0")).join("");
  const [left, right] = [points(a), points(b as string)];
  return ORDER[operator](left < right ? -1 : left > right ? 1 : 0, 0);
}

export function isTrue(value: Value): boolean {
  return Number.isNaN(value) || Boolean(value);
}

const variable = (name: string): Term => ({ text: name, value: (row) => row[name] });
const variables = (...names: string[]) => fc.constantFrom(...names).map(variable);
const keyOf = (table: object) => fc.constantFrom(...Object.keys(table));

function literal(value: bigint | number | string): Term {
  const text =
    typeof value === "number"
      ? value.toExponential()
      : typeof value === "string"
        ? JSON.stringify(value)
        : `${value}`;
  return { text: `(${text})`, value: () => value };
}

/** Null in, null out. */
function strict<T extends Value[]>(
  text: string,
  terms: Term[],
  compute: (...values: T) => Value,
): Term {
  return {
    text: `(${text})`,
    value(row) {
      const values = terms.map((term) => term.value(row));
      return values.includes(null) ? null : compute(...(values as T));
    },
  };
}

export const longs = fc.oneof(
  fc.bigInt(-70n, 70n),
  fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  fc
    .tuple(fc.bigInt(0n, 62n), fc.bigInt(-2n, 2n), fc.constantFrom(1n, -1n))
    .map(([bits, step, sign]) => sign * (2n ** bits + step)),
);
export const doubles = fc.oneof(fc.double(), longs.map(Number), fc.constantFrom(0, 0.5, NaN));
export const texts = fc.string({
  unit: fc.constantFrom("a", "b", "é", "\uffee", "😀"),
  maxLength: 3,
});

export const terms = fc.letrec<Record<"int" | "float" | "text" | "bool" | "any", Term>>((tie) => {
  const deeper = { maxDepth: 4, depthIdentifier: "term" };
  const number = fc.oneof(tie("int"), tie("float"));
  // Each integer operation has a column on its left, as constants alone may pass 64 bits.
  const intOperand = fc.oneof(tie("int"), longs.map(literal));
  const numberOperand = fc.oneof(
    number,
    longs.map(literal),
    fc.double({ min: 0, noNaN: true, noDefaultInfinity: true, max: 1e300 }).map(literal),
  );
  const textOperand = fc.oneof(tie("text"), texts.map(literal));
  const branching = (term: fc.Arbitrary<Term>) => [
    fc.tuple(term, tie("any"), term).map(([a, test, b]): Term => ({
      text: `(${a.text} if ${test.text} else ${b.text})`,
      value: (row) => (isTrue(test.value(row)) ? a : b).value(row),
    })),
    fc.tuple(term, fc.constantFrom("and", "or"), term).map(([a, word, b]): Term => ({
      text: `(${a.text} ${word} ${b.text})`,
      value: (row) => (isTrue(a.value(row)) === (word === "or") ? a : b).value(row),
    })),
  ];
  const chain = (first: fc.Arbitrary<Term>, operand: fc.Arbitrary<Term>) =>
    fc
      .tuple(first, fc.array(fc.tuple(keyOf(ORDER), operand), { minLength: 1, maxLength: 3 }))
      .map(([head, links]): Term => ({
        text: `(${head.text}${links.map(([operator, term]) => ` ${operator} ${term.text}`).join("")})`,
        value(row) {
          let left = head.value(row);
          return links.every(([operator, term]) =>
            compare(operator, left, (left = term.value(row))),
          );
        },
      }));
  const member = (subject: fc.Arbitrary<Term>, item: fc.Arbitrary<Term>) =>
    fc
      .tuple(subject, fc.boolean(), fc.array(item, { maxLength: 4 }))
      .map(([x, negated, items]): Term => ({
        text: `(${x.text} ${negated ? "not in" : "in"} [${items.map(({ text }) => text).join()}])`,
        value(row) {
          const value = x.value(row);
          if (!negated) return items.some((other) => compare("==", value, other.value(row)));
          return value !== null && items.every((other) => compare("!=", value, other.value(row)));
        },
      }));
  return {
    any: fc.oneof(tie("bool"), tie("int"), tie("float"), tie("text")),
    int: fc.oneof(
      deeper,
      variables("a", "b", "+i"),
      {
        weight: 5,
        arbitrary: fc.tuple(tie("int"), keyOf(INTEGER), intOperand).map(([a, operator, b]) =>
          strict(`${a.text} ${operator} ${b.text}`, [a, b], (x: bigint, y: bigint) => {
            const result = INTEGER[operator](x, y);
            return result === null ? null : long(result);
          }),
        ),
      },
      tie("int").map((a) => strict(`-${a.text}`, [a], (x: bigint) => long(-x))),
      tie("int").map((a) => strict(`abs(${a.text})`, [a], (x: bigint) => long(x < 0n ? -x : x))),
      fc
        .tuple(tie("int"), fc.bigInt(0n, 5n))
        .map(([a, n]) => strict(`(${a.text}) ** ${n}`, [a], (x: bigint) => long(x ** n))),
      tie("float").map((a) =>
        strict(`floor(${a.text})`, [a], (x: number) =>
          Number.isFinite(x) ? long(BigInt(Math.floor(x))) : null,
        ),
      ),
      tie("text").map((a) => strict(`len(${a.text})`, [a], (x: string) => BigInt([...x].length))),
      ...branching(tie("int")),
    ),
    float: fc.oneof(
      deeper,
      variables("x", "y"),
      fc
        .tuple(tie("float"), keyOf(FLOAT), numberOperand)
        .map(([a, operator, b]) =>
          strict(`${a.text} ${operator} ${b.text}`, [a, b], (x: number, y: number | bigint) =>
            FLOAT[operator](x, Number(y)),
          ),
        ),
      number.map((a) =>
        strict(`sqrt(${a.text})`, [a], (x: number | bigint) =>
          x < 0 ? null : Math.sqrt(Number(x)),
        ),
      ),
      ...branching(tie("float")),
    ),
    text: fc.oneof(
      deeper,
      variables("s", "t"),
      fc
        .tuple(tie("text"), textOperand)
        .map(([a, b]) => strict(`${a.text} + ${b.text}`, [a, b], (x: string, y: string) => x + y)),
      fc
        .tuple(tie("text"), tie("int"))
        .map(([a, b]) =>
          strict(
            `${a.text}[${b.text}]`,
            [a, b],
            (x: string, y: bigint) => [...x].at(Number(y)) ?? null,
          ),
        ),
      ...branching(tie("text")),
    ),
    bool: fc.oneof(
      deeper,
      variables("p"),
      chain(number, numberOperand),
      chain(tie("text"), textOperand),
      member(number, fc.oneof(longs.map(literal), variables("b", "y"))),
      member(tie("text"), fc.oneof(texts.map(literal), variables("t"))),
      tie("any").map((a): Term => ({
        text: `(not ${a.text})`,
        value: (row) => !isTrue(a.value(row)),
      })),
      tie("any").map((a): Term => ({
        text: `(${a.text} is None)`,
        value: (row) => a.value(row) === null,
      })),
      fc
        .tuple(fc.constantFrom("startsWith", "endsWith", "includes"), tie("text"), textOperand)
        .map(([method, a, b]) => {
          const name = method === "includes" ? "contains" : method.toLowerCase();
          return strict(`${name}(${a.text}, ${b.text})`, [a, b], (x: string, y: string) =>
            x[method](y),
          );
        }),
      ...branching(tie("bool")),
    ),
  };
});
