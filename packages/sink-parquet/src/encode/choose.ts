import { type Data, DataType, Precision, Type } from "apache-arrow";
import type { Compression, Encoding } from "./encode.js";
import { estimate, leafOf, sampleOf } from "./sample.js";

export const PLAIN: Encoding = { dictionary: false, values: "PLAIN" };

/** Picks the encoding of one column of one row group from a sample of its values. */
export function chooseEncoding(column: Data, compression: Compression): Encoding {
  const leaf = leafOf(column);
  const values = valueEncoding(leaf.type, compression);
  if (!values) return PLAIN;
  const sample = sampleOf(column);
  if (sample.length === 0) return PLAIN;
  const { values: count, distinct, width } = estimate(leaf, sample);
  const withDictionary = distinct * width + (count * Math.log2(distinct + 1)) / 8;
  return { values, dictionary: withDictionary < 0.8 * count * width };
}

function valueEncoding(type: DataType, compression: Compression): Encoding["values"] | undefined {
  if (DataType.isFloat(type)) {
    if (type.precision === Precision.HALF) return undefined;
    return compression === "none" ? "PLAIN" : "BYTE_STREAM_SPLIT";
  }
  switch (type.typeId) {
    case Type.Int:
    case Type.Date:
    case Type.Time:
    case Type.Timestamp:
    case Type.Duration:
      return "DELTA_BINARY_PACKED";
    case Type.Utf8:
    case Type.Binary:
      return "DELTA_BYTE_ARRAY";
    default:
      return undefined;
  }
}
