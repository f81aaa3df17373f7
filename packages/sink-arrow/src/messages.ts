import { type Data, Message, type RecordBatch, RecordBatchFileWriter } from "apache-arrow";
import type { Schema } from "apache-arrow";

export type IpcFormat = "file" | "stream";

/** Arrow gives a few pieces for each column. They are joined up to about this size. */
const CHUNK_BYTES = 4 << 20;

/**
 * Uses apache-arrow to encode messages, and decides itself which to write. The library's own
 * `write` queues without bound, ends the output without a word when it takes a schema for new, and
 * leaves out the schema message with which a file has to begin.
 */
export class MessageWriter extends RecordBatchFileWriter {
  readonly #schema: Schema;
  readonly #format: IpcFormat;
  #pieces: Uint8Array[] = [];

  constructor(schema: Schema, format: IpcFormat) {
    super();
    this.#schema = schema;
    this.#format = format;
  }

  addSchema(): void {
    if (this.#format === "file") this._writeMagic()._writePadding(2);
    this._writeMessage(Message.from(this.#schema));
  }

  addDictionary(id: number, values: Data, isDelta: boolean): void {
    this._writeDictionaryBatch(values, id, isDelta);
  }

  addBatch(batch: RecordBatch): void {
    this._writeRecordBatch(batch);
  }

  addEnd(): void {
    if (this.#format === "file") this._writeFooter(this.#schema);
    else this._write(Int32Array.of(-1, 0));
  }

  /** The bytes added since the last call. They are copies, so the batches stay their owners'. */
  *take(): Generator<Uint8Array> {
    const pieces = this.#pieces;
    this.#pieces = [];
    for (let [start, end, size] = [0, 0, 0]; end < pieces.length;) {
      size += pieces[end++].length;
      if (size < CHUNK_BYTES && end < pieces.length) continue;
      yield Buffer.concat(pieces.slice(start, end));
      [start, size] = [end, 0];
    }
  }

  protected override _write({ buffer, byteOffset, byteLength }: ArrayBufferView): this {
    this.#pieces.push(new Uint8Array(buffer, byteOffset, byteLength));
    this._position += byteLength;
    return this;
  }
}
