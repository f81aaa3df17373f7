import { type Data, makeData, RecordBatch, type Schema, Struct } from "apache-arrow";

/** A batch from whole columns. It may have rows and no columns. */
export function makeBatch(schema: Schema, columns: Data[], length: number): RecordBatch {
  const type = new Struct(schema.fields);
  return new RecordBatch(schema, makeData({ type, length, nullCount: 0, children: columns }));
}
