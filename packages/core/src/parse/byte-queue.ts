/** Bytes that have arrived and are not yet used up: `bytes[start]` to `bytes[end - 1]`. */
export class ByteQueue {
  bytes = new Uint8Array(0);
  start = 0;
  end = 0;
  /** No more bytes will come. */
  ended = false;
  /** The stream offset of `bytes[0]`. */
  #base = 0;
  /** The stream offset that has to arrive before another try makes sense. */
  #retryAt = 0;

  get length(): number {
    return this.end - this.start;
  }

  /** The stream offset of the first unused byte. */
  get offset(): number {
    return this.#base + this.start;
  }

  offsetOf(index: number): number {
    return this.#base + index;
  }

  get worthTrying(): boolean {
    return this.ended || this.#base + this.end >= this.#retryAt;
  }

  /**
   * Says that what begins at `index` is unfinished. Something long is looked at again only when it
   * has grown by half, so that small chunks cannot make the time quadratic.
   */
  unfinishedAt(index: number): void {
    const length = this.end - index;
    this.#retryAt = this.#base + this.end + (length > 4096 ? length >> 1 : 1);
  }

  /** Invalidates indices and views. */
  append(chunk: Uint8Array): void {
    const needed = this.length + chunk.length;
    if (this.end + chunk.length > this.bytes.length || this.start > 2 * this.length) {
      // Moving early and seldom keeps the bytes in the cache, and the moves cheap.
      if (needed > this.bytes.length * 0.75) {
        const larger = new Uint8Array(Math.max(2 * needed, 1024));
        larger.set(this.bytes.subarray(this.start, this.end));
        this.bytes = larger;
      } else {
        this.bytes.copyWithin(0, this.start, this.end);
      }
      this.#base += this.start;
      this.end -= this.start;
      this.start = 0;
    }
    this.bytes.set(chunk, this.end);
    this.end += chunk.length;
  }

  /** Uses up `length` bytes. The view is valid until the next `append`. */
  take(length: number): Uint8Array {
    this.start += length;
    return this.bytes.subarray(this.start - length, this.start);
  }
}
