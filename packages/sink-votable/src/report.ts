import type { Position, Warning } from "@votpipe/core";
import { makeWarning, strictError } from "@votpipe/core/internal";

export interface WarningOptions {
  /** Called at the end, once for each kind of change in each column. */
  onWarning?: (warning: Warning) => void;
  /** Makes every warning an error. */
  strict?: boolean;
}

/** Counts what could not be written as it was. */
export class Report {
  private readonly changes = new Map<string, { reason: string; first: Position; count: number }>();

  constructor(private readonly options: WarningOptions) {}

  warn(reason: string, position: Position, count: number): void {
    if (this.options.strict) throw strictError(makeWarning("changed-on-write", reason, position));
    const key = `${reason}\n${position.column ?? ""}`;
    const known = this.changes.get(key);
    if (known) known.count += count;
    else this.changes.set(key, { reason, first: position, count });
  }

  /** Gives the warnings in order of their first rows, which does not depend on the batches. */
  deliver(): void {
    const changes = [...this.changes.values()];
    changes.sort((a, b) => (a.first.row ?? 0) - (b.first.row ?? 0));
    for (const { reason, first, count } of changes) {
      const counted = count > 1 ? `${count} times, ${reason}` : reason;
      this.options.onWarning?.(makeWarning("changed-on-write", counted, first, count));
    }
    this.changes.clear();
  }
}
