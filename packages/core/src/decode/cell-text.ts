import type { VotpipeError } from "../error.js";
import {
  AMPERSAND,
  CDATA_CLOSE,
  CDATA_OPEN,
  LESS_THAN,
  type Markup,
  readMarkup,
  tagOf,
} from "../xml/markup.js";
import { BARE_AMPERSAND, BARE_LESS_THAN, readReference } from "../xml/references.js";
import { encodeUtf8 } from "../xml/utf8.js";

const CR = 0x0d;
const LF = 0x0a;

export interface ContentReport {
  tagOf(markup: Markup, at: number): string;
  warn(code: "loose-xml" | "stray-content", reason: string, at: number): void;
  /** The error for markup that cannot stand in `open`, or for its end never coming. */
  misplaced(markup: Markup | undefined, open: string, at: number): VotpipeError;
}

/**
 * Reduces the content of the element `name` to its text, for any legal XML. The text is written
 * over the markup, from `start` to `textEnd`: it is never longer. `next` is after the end tag.
 */
export function readContent(
  bytes: Uint8Array,
  start: number,
  end: number,
  name: string,
  report: ContentReport,
): { textEnd: number; next: number } {
  const open = [name];
  const inCell = tagOf(name) === "TD";
  let out = start;
  let at = start;
  while (at < end) {
    const byte = bytes[at];
    if (byte === AMPERSAND) {
      const reference = readReference(bytes, at, end);
      if (typeof reference === "object") {
        out = putCharacter(bytes, out, reference.code);
        at = reference.end;
        continue;
      }
      report.warn("loose-xml", BARE_AMPERSAND, at);
    } else if (byte === LESS_THAN) {
      const markup = readMarkup(bytes, at, end);
      if (!markup) break;
      const { kind } = markup;
      const isRowTag = inCell && open.length === 1 && /^T[DR]$/.test(report.tagOf(markup, at));
      if (kind === "bare") {
        report.warn("loose-xml", BARE_LESS_THAN, at);
        bytes[out++] = LESS_THAN;
      } else if (kind === "cdata") {
        out = copyText(bytes, at + CDATA_OPEN.length, markup.end - CDATA_CLOSE.length, out);
      } else if (kind === "end" && markup.name === open[open.length - 1]) {
        open.pop();
        if (open.length === 0) return { textEnd: out, next: markup.end };
      } else if ((kind === "start" || kind === "empty") && !isRowTag) {
        if (inCell)
          report.warn("stray-content", "tags inside a TD were dropped, and their text kept", at);
        if (kind === "start") open.push(markup.name);
      } else if (kind !== "comment" && kind !== "pi") {
        throw report.misplaced(markup, open[open.length - 1], at);
      }
      at = markup.end;
      continue;
    } else if (byte === CR && bytes[at + 1] === LF) {
      at++;
      continue;
    }
    bytes[out++] = byte === CR ? LF : byte;
    at++;
  }
  throw report.misplaced(undefined, open[open.length - 1], at);
}

/** Copies text down to `out`, with XML's line ends. */
function copyText(bytes: Uint8Array, at: number, end: number, out: number): number {
  for (; at < end; at++) {
    if (bytes[at] !== CR) bytes[out++] = bytes[at];
    else if (bytes[at + 1] !== LF) bytes[out++] = LF;
  }
  return out;
}

function putCharacter(bytes: Uint8Array, out: number, code: number): number {
  if (code < 0x80) {
    bytes[out] = code;
    return out + 1;
  }
  const encoded = encodeUtf8(String.fromCodePoint(code));
  bytes.set(encoded, out);
  return out + encoded.length;
}
