// A stranger's sink: it knows apache-arrow, and nothing of votpipe.
import type { RecordBatch, Schema } from "apache-arrow";

export class SummingSink {
  private rows = 0;
  private sum = 0;

  start(schema: Schema): void {
    if (schema.fields.length !== 1) throw new Error("expected one column");
  }

  write(batch: RecordBatch): void {
    this.rows += batch.numRows;
    for (const value of batch.getChildAt(0) ?? []) this.sum += value ?? 0;
  }

  finish(): void {
    console.log(`${this.rows} rows, sum ${this.sum}`);
  }
}
