import type { BatchStream, Sink, Transform } from "./contract.js";
import { discard } from "./stream.js";

/** A transform may have to read ahead before it knows its schema. */
type Stage = Transform | ((input: BatchStream) => PromiseLike<BatchStream>);

/**
 * Runs a stream through transforms into a sink. After any failure the source is closed, the
 * sink's `abort` is called once, and the first error is thrown.
 */
export async function pipe(
  source: BatchStream | PromiseLike<BatchStream>,
  ...stages: [...Stage[], Sink]
): Promise<void> {
  const sink = stages.at(-1) as Sink;
  const streams: BatchStream[] = [];
  try {
    let stream = await source;
    streams.push(stream);
    for (const transform of stages.slice(0, -1) as Stage[]) {
      stream = await transform(stream);
      streams.push(stream);
    }
    await sink.start(stream.schema);
    for await (const batch of stream) await sink.write(batch);
    await sink.finish();
  } catch (error) {
    // A stranger's transform may not pass the closing on, so each stream is closed by itself.
    for (const stream of streams.reverse()) await discard(stream);
    try {
      await sink.abort?.(error);
    } catch {
      // The first error is the one to surface.
    }
    throw error;
  }
}
