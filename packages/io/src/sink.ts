import type { RecordBatch, Schema } from "apache-arrow";
import { type Sink, VotpipeError } from "@votpipe/core";
import { printable, quoted } from "@votpipe/core/internal";
import { ignore } from "./channel.js";
import { openOutput, type Target } from "./open.js";
import type { Output } from "./output.js";

/** What a format does with an open output. Opening, committing and aborting are done for it. */
export interface Encoder {
  start?(output: Output): void | Promise<void>;
  /** The batch is known to have the schema's column names and types. */
  write(batch: RecordBatch, output: Output): void | Promise<void>;
  finish?(output: Output): void | Promise<void>;
  /** Frees what the encoder holds. Called at most once, after the output has been aborted. */
  abort?(reason: unknown): void | Promise<void>;
}

export interface OutputSink<E extends Encoder = Encoder> extends Sink {
  start(schema: Schema): Promise<void>;
  write(batch: RecordBatch): Promise<void>;
  finish(): Promise<void>;
  abort(reason?: unknown): Promise<void>;
  /** Runs a step between `start` and `finish` as `write` does, for a sink with more ways in. */
  run(step: (encoder: E, output: Output) => void | Promise<void>): Promise<void>;
}

/**
 * A Sink that writes to `target`. `prepare` runs before anything is opened, so it is the place to
 * refuse a schema. After any failure the sink has aborted itself, and cannot be finished.
 */
export function outputSink<E extends Encoder>(
  target: Target,
  prepare: (schema: Schema) => E | Promise<E>,
): OutputSink<E> {
  let state: "new" | "started" | "finishing" | "finished" = "new";
  let failure: { reason: unknown; cleaned: Promise<void> } | undefined;
  let preparing: Promise<E> | undefined;
  let opening: Promise<Output> | undefined;
  let ready: { schema: Schema; encoder: E; output: Output } | undefined;

  async function cleanUp(reason: unknown): Promise<void> {
    // Whoever reads a stream has to learn of the failure, even if no byte was written.
    if (typeof target !== "string" && !(target instanceof URL)) opening ??= openOutput(target);
    await opening?.then((output) => output.abort(reason)).catch(ignore);
    await preparing?.then((encoder) => encoder.abort?.(reason)).catch(ignore);
  }

  async function abort(reason: unknown = misuse("has been aborted")): Promise<void> {
    if (state !== "finished") await (failure ??= { reason, cleaned: cleanUp(reason) }).cleaned;
  }

  function throwIfFailed(): void {
    if (failure) throw failure.reason;
  }

  async function attempt(step: () => void | Promise<void>): Promise<void> {
    try {
      await step();
    } catch (error) {
      await abort(error);
      throw error;
    }
  }

  function running(): NonNullable<typeof ready> {
    throwIfFailed();
    if (state === "started" && ready) return ready;
    throw misuse(ready ? "has already finished" : "has not been started");
  }

  return {
    async start(schema) {
      throwIfFailed();
      if (state !== "new") throw misuse("has already been started: a sink writes one table");
      state = "started";
      await attempt(async () => {
        const encoder = await (preparing = Promise.resolve(schema).then(prepare));
        throwIfFailed();
        const output = await (opening = openOutput(target));
        throwIfFailed();
        await encoder.start?.(output);
        ready = { schema, encoder, output };
      });
    },
    async write(batch) {
      const { schema, encoder, output } = running();
      await attempt(() => {
        checkColumns(schema, batch);
        return encoder.write(batch, output);
      });
    },
    async run(step) {
      const { encoder, output } = running();
      await attempt(() => step(encoder, output));
    },
    async finish() {
      const { encoder, output } = running();
      state = "finishing";
      await attempt(async () => {
        await encoder.finish?.(output);
        await output.commit();
        state = "finished";
      });
    },
    abort,
  };
}

function misuse(what: string): VotpipeError {
  return new VotpipeError("closed", `this sink ${what}`);
}

/** Bytes laid out for one type and labelled as another would be wrong values. */
function checkColumns({ fields }: Schema, batch: RecordBatch): void {
  const columns = batch.data.children;
  if (columns.length !== fields.length) {
    const counts = `${columns.length} columns, but the schema has ${fields.length}`;
    throw new VotpipeError("schema-mismatch", `a batch has ${counts}`);
  }
  fields.forEach((field, index) => {
    const [expected, actual] = [field.type as object, columns[index].type as object];
    const { name } = batch.schema.fields[index];
    if (name === field.name && (actual === expected || label(actual) === label(expected))) return;
    throw new VotpipeError(
      "schema-mismatch",
      `a batch has ${quoted(name)} of type ${label(actual)} where the schema has ${label(expected)}`,
      { column: field.name },
    );
  });
}

/** Arrow spells out a type's widths, units and children. */
function label(type: { toString(): string }): string {
  return printable(type.toString());
}
