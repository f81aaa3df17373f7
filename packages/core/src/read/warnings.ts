import { strictError, type Warning } from "../error.js";
import { type Note, Tally, toWarning, type Warn } from "../notes.js";
import type { DocumentOptions } from "./options.js";

/** Gathers a document's warnings, and gives each kind once. */
export class Warnings {
  readonly given: Warning[] = [];
  readonly #options: DocumentOptions;
  readonly #tally = new Tally();
  readonly #givenKinds = new Set<string>();

  constructor(options: DocumentOptions) {
    this.#options = options;
  }

  /** For the metadata: what comes up again, in a later table too, is not given again. */
  readonly warn: Warn = (code, reason, position) => {
    if (!this.#givenKinds.has(code)) this.add({ code, reason, ...position, count: 1 });
  };

  add(note: Note): void {
    if (this.#options.strict) throw strictError(toWarning({ ...note, count: 1 }));
    this.#tally.add(note);
  }

  /** Gives what has been gathered. */
  flush(): void {
    for (const note of this.#tally.take()) {
      if (note.column === undefined && note.row === undefined && note.code !== "row-count") {
        this.#givenKinds.add(note.code);
      }
      const warning = toWarning(note);
      this.given.push(warning);
      this.#options.onWarning?.(warning);
    }
  }
}
