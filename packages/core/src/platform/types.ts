/** Inflates one raw deflate stream. */
export interface Inflater {
  /** What this input inflates to, in chunks of bounded size that stay valid. */
  inflate(input: Uint8Array): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** Once the stream has ended: how many bytes of the last input came after it. */
  readonly unusedBytes: number | undefined;
  close(): void;
}
