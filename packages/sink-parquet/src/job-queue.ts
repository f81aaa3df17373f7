/** Runs a bounded number of jobs at once, and hands their results on in order. */
export class JobQueue<Result> {
  /** One for each job whose result has not been handed on, or has failed. */
  private readonly pending: Promise<void>[] = [];
  private last = Promise.resolve();
  private failure: { error: unknown } | undefined;

  constructor(private readonly capacity: number) {}

  /** Waits for a free place and starts the job. Throws if an earlier job has failed. */
  async add(run: () => Promise<Result>, handOn: (result: Result) => Promise<void>): Promise<void> {
    while (this.pending.length >= this.capacity) await this.pending.shift();
    this.check();
    const result = (async () => run())();
    result.catch((error: unknown) => this.stop(error));
    this.last = this.last
      .then(async () => {
        if (this.failure) return;
        const value = await result;
        if (!this.failure) await handOn(value);
      })
      .catch((error: unknown) => this.stop(error));
    this.pending.push(this.last);
  }

  async drain(): Promise<void> {
    await this.last;
    this.check();
  }

  /** Hands nothing on from now. Jobs that are running are not waited for. */
  stop(error: unknown): void {
    this.failure ??= { error };
  }

  check(): void {
    if (this.failure) throw this.failure.error;
  }
}
