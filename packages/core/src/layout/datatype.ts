/** Bits of each primitive in the binary serializations. */
export const PRIMITIVE_BITS = {
  boolean: 8,
  bit: 1,
  char: 8,
  unicodeChar: 16,
  uint8: 8,
  uint16: 16,
  uint32: 32,
  uint64: 64,
  int16: 16,
  int32: 32,
  int64: 64,
  float32: 32,
  float64: 64,
} as const;

export type Primitive = keyof typeof PRIMITIVE_BITS;
export type NumericPrimitive = Exclude<Primitive, "boolean" | "bit" | "char" | "unicodeChar">;

export interface Datatype {
  readonly primitive: Primitive;
  /** Two primitives make one value. */
  readonly complex?: boolean;
  /** The name says "string", so no arraysize means any length. */
  readonly string?: boolean;
}

export const STANDARD_DATATYPES = new Map<string, Datatype>([
  ["boolean", { primitive: "boolean" }],
  ["bit", { primitive: "bit" }],
  ["unsignedByte", { primitive: "uint8" }],
  ["short", { primitive: "int16" }],
  ["int", { primitive: "int32" }],
  ["long", { primitive: "int64" }],
  ["char", { primitive: "char" }],
  ["unicodeChar", { primitive: "unicodeChar" }],
  ["float", { primitive: "float32" }],
  ["double", { primitive: "float64" }],
  ["floatComplex", { primitive: "float32", complex: true }],
  ["doubleComplex", { primitive: "float64", complex: true }],
]);

/** Only names that leave no doubt about width and sign: "byte" and "real" are not among them. */
const INVENTED: [Datatype, ...string[]][] = [
  [{ primitive: "boolean" }, "bool", "logical"],
  [{ primitive: "uint8" }, "ubyte", "uint8"],
  [{ primitive: "uint16" }, "unsignedshort", "ushort", "uint16"],
  [{ primitive: "uint32" }, "unsignedint", "unsignedinteger", "uint", "uint32"],
  [{ primitive: "uint64" }, "unsignedlong", "ulong", "uint64"],
  [{ primitive: "int16" }, "smallint", "int16"],
  [{ primitive: "int32" }, "integer", "int32"],
  [{ primitive: "int64" }, "bigint", "int64"],
  [{ primitive: "float32" }, "float32"],
  [{ primitive: "float64" }, "float64"],
  [{ primitive: "char", string: true }, "string", "varchar", "text"],
  [{ primitive: "unicodeChar", string: true }, "unicodestring"],
];

const BY_LOWER_CASE = new Map<string, Datatype>([
  ...[...STANDARD_DATATYPES].map(([name, datatype]) => [name.toLowerCase(), datatype] as const),
  ...INVENTED.flatMap(([datatype, ...names]) => names.map((name) => [name, datatype] as const)),
]);

/** Finds a datatype by its standard name, in any letter case, or by a name that services invent. */
export function findDatatype(name: string | undefined): Datatype | undefined {
  return name === undefined ? undefined : BY_LOWER_CASE.get(name.trim().toLowerCase());
}

export function isText(primitive: Primitive): primitive is "char" | "unicodeChar" {
  return primitive === "char" || primitive === "unicodeChar";
}
