import { Slot } from "../src/layout";
import { CR, delimiter, ecsv, LF, QUOTE, SPACE, spreadsheet } from "./dialect";
import { APOSTROPHE, isFormula } from "./formula";
import { note, slot, startOf } from "./nodes";
import { blankLength, lineBreakLength } from "./unicode";

const HASH: u8 = 0x23;
const BACKSLASH: u8 = 0x5c;

/** A cell of text, quoted if need be. An empty one is quoted, to tell it from a null. */
export function writeText(out: usize, node: usize, row: usize): usize {
  const values = inline.always(slot(node, Slot.Values));
  const start = values + inline.always(startOf(node, row));
  const end = values + inline.always(startOf(node, row + 1));
  if (start == end) return writeTwoQuotes(out);

  const first = load<u8>(start);
  let guarded = false;
  // No letter starts a formula, nor does a digit.
  if (first <= 0x40 && <u32>first - 0x30 >= 10 && isFormula(start, end)) {
    if (spreadsheet) guarded = true;
    else note(node, Slot.Formulas, row);
  }

  // Many readers trim what is not quoted, and in ECSV a line that starts with # is a comment.
  if (first > SPACE && load<u8>(end - 1) > SPACE && !(ecsv && first == HASH)) {
    store<u8>(out, APOSTROPHE);
    const bare = out + usize(guarded);
    if (inline.always(copyIfPlain(bare, start, end))) return bare + (end - start);
  }
  store<u8>(out, QUOTE);
  store<u8>(out, APOSTROPHE, 1);
  out = writeInsideQuotes(out + 1 + usize(guarded), start, end, node, row);
  store<u8>(out, QUOTE);
  return out + 1;
}

export function writeTwoQuotes(out: usize): usize {
  store<u16>(out, 0x2222);
  return out + 2;
}

/** Control characters, and all bytes beyond ASCII. Python breaks lines at some of both. */
function unusual(bytes: v128): v128 {
  return i8x16.lt_s(bytes, i8x16.splat(SPACE));
}

function equal(bytes: v128, byte: u8): v128 {
  return i8x16.eq(bytes, i8x16.splat(byte));
}

/** Copies the text, and says whether it can stand without quotes. */
function copyIfPlain(out: usize, at: usize, end: usize): bool {
  for (; at < end; at += 16, out += 16) {
    const bytes = v128.load(at);
    v128.store(out, bytes);
    const breaks = ecsv ? unusual(bytes) : v128.or(equal(bytes, LF), equal(bytes, CR));
    const found = i8x16.bitmask(
      v128.or(breaks, v128.or(equal(bytes, QUOTE), equal(bytes, delimiter))),
    );
    if (found != 0) return at + <usize>ctz<i32>(found) >= end;
  }
  return true;
}

/** Copies 16 bytes, and says how many of them come before the end and before any in `stops`. */
function copyUntil(out: usize, bytes: v128, stops: v128, left: usize): usize {
  v128.store(out, bytes);
  return min<usize>(<usize>ctz<i32>(i8x16.bitmask(stops) | 0x10000), left);
}

function writeInsideQuotes(out: usize, at: usize, end: usize, node: usize, row: usize): usize {
  let joined = false;
  while (at < end) {
    const bytes = v128.load(at);
    const stops = ecsv ? v128.or(equal(bytes, QUOTE), unusual(bytes)) : equal(bytes, QUOTE);
    const run = inline.always(copyUntil(out, bytes, stops, end - at));
    at += run;
    out += run;
    if (run == 16 || at == end) continue;

    if (load<u8>(at) == QUOTE) {
      out = writeTwoQuotes(out);
      at++;
      continue;
    }
    // An ECSV reader drops a line that starts with #, even inside quotes, and with it the rest of
    // the row. So such a line is joined to the one before.
    const next = lineBreakLength(at, end) > 0 ? skipBlanks(at, end) : at;
    if (next > at && next < end && load<u8>(next) == HASH) {
      joined = true;
      store<u8>(out++, SPACE);
      at = next;
    } else {
      const length = max<usize>(next - at, 1);
      memory.copy(out, at, length);
      out += length;
      at += length;
    }
  }
  if (joined) note(node, Slot.Comments, row);
  return out;
}

function skipBlanks(at: usize, end: usize): usize {
  while (at < end) {
    const length = blankLength(at, end);
    if (length == 0) break;
    at += length;
  }
  return at;
}

/** A JSON string that stands in a quoted cell, and so has its own quotes doubled. */
export function writeJsonString(out: usize, at: usize, end: usize): usize {
  out = writeTwoQuotes(out);
  while (at < end) {
    const bytes = v128.load(at);
    const stops = v128.or(unusual(bytes), v128.or(equal(bytes, QUOTE), equal(bytes, BACKSLASH)));
    const run = inline.always(copyUntil(out, bytes, stops, end - at));
    at += run;
    out += run;
    if (run == 16 || at == end) continue;

    const byte = load<u8>(at);
    const length = max<usize>(lineBreakLength(at, end), 1);
    if (length > 1)
      out = writeEscape(out, length == 2 ? 0x85 : 0x2000 | ((<u32>load<u8>(at, 2)) & 0x3f));
    else if (byte < 0x80) out = writeEscape(out, byte);
    else store<u8>(out++, byte);
    at += length;
  }
  return writeTwoQuotes(out);
}

function writeEscape(out: usize, code: u32): usize {
  store<u8>(out++, BACKSLASH);
  if (code == QUOTE) return writeTwoQuotes(out);
  if (code == BACKSLASH || code == LF) {
    store<u8>(out, code == LF ? 0x6e /* n */ : BACKSLASH);
    return out + 1;
  }
  store<u8>(out++, 0x75 /* u */);
  for (let shift: i32 = 12; shift >= 0; shift -= 4) {
    const digit = (code >> shift) & 15;
    store<u8>(out++, <u8>(digit + (digit < 10 ? 0x30 : 0x57)));
  }
  return out;
}
