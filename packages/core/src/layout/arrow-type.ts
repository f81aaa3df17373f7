import {
  Bool,
  type DataType,
  Field,
  FixedSizeList,
  Float32,
  Float64,
  Int16,
  Int32,
  Int64,
  List,
  Uint16,
  Uint32,
  Uint64,
  Uint8,
  Utf8,
} from "apache-arrow";
import type { ColumnLayout } from "./column.js";
import type { Primitive } from "./datatype.js";

const ELEMENT_TYPES: Record<Primitive, new () => DataType> = {
  boolean: Bool,
  bit: Bool,
  char: Utf8,
  unicodeChar: Utf8,
  uint8: Uint8,
  uint16: Uint16,
  uint32: Uint32,
  uint64: Uint64,
  int16: Int16,
  int32: Int32,
  int64: Int64,
  float32: Float32,
  float64: Float64,
};

export function arrowType({ primitive, axes, variable }: ColumnLayout): DataType {
  let type = new ELEMENT_TYPES[primitive]();
  for (const axis of axes) type = new FixedSizeList(axis, new Field("item", type, true));
  return variable ? new List(new Field("item", type, true)) : type;
}
