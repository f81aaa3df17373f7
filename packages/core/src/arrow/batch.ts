import { type Data, makeData, RecordBatch, Schema, Struct } from "apache-arrow";

const NO_COLUMNS = new Schema([]);

/** A batch from whole columns of this length. It may have rows and no columns. */
export function makeBatch(schema: Schema, columns: Data[], length: number): RecordBatch {
  const type = new Struct(schema.fields);
  const data = makeData({ type, length, nullCount: 0, children: columns });
  // Given the columns, the constructor would copy the schema, in time quadratic in their number.
  return Object.assign(new RecordBatch(NO_COLUMNS, undefined), { schema, data });
}
