import { COMMA, CR, QUOTE, SPACE, TAB } from "./dialect";
import { angleMarkLength } from "./unicode";

const PLUS: u8 = 0x2b;
const MINUS: u8 = 0x2d;
const DOT: u8 = 0x2e;
const COLON: u8 = 0x3a;
const EQUALS: u8 = 0x3d;
const AT: u8 = 0x40;
export const APOSTROPHE: u8 = 0x27;

/** Whether a spreadsheet would run this text, which is not empty, instead of showing it. */
export function isFormula(at: usize, end: usize): bool {
  let byte = load<u8>(at);
  if (byte == TAB || byte == CR) return true;
  // Some spreadsheets trim a cell before they look at it.
  while (byte <= SPACE && at + 1 < end) byte = load<u8>(++at);
  if (byte == EQUALS || byte == AT) return true;
  if (byte != PLUS && byte != MINUS) return false;
  return !isPlaceholder(at + 1, end) && !isNumberOrAngle(at + 1, end);
}

/** Catalogues write "-" or "--" for a missing value. */
function isPlaceholder(at: usize, end: usize): bool {
  while (at < end && (load<u8>(at) == MINUS || load<u8>(at) == SPACE)) at++;
  return at == end;
}

/** What may follow a sign: 1.5e-3, 12 34 56.7, 12:34:56, 12d34m56s or 12°34'56". */
function isNumberOrAngle(at: usize, end: usize): bool {
  let afterDigit = false;
  for (; at < end; at++) {
    const byte = load<u8>(at);
    if (isDigit(byte)) {
      afterDigit = true;
    } else if (byte != DOT && byte != SPACE) {
      if (!afterDigit) return false;
      afterDigit = false;
      const letter = byte | 0x20;
      const mark = angleMarkLength(at, end);
      if (mark > 0) at += mark - 1;
      else if (letter == 0x65 /* e */) at += <usize>(at + 2 < end && isSign(load<u8>(at, 1)));
      else if (byte == APOSTROPHE) at += usize(at + 1 < end && load<u8>(at, 1) == APOSTROPHE);
      else if (byte != COLON && byte != COMMA && byte != QUOTE && !isUnit(letter)) return false;
    }
  }
  return true;
}

function isDigit(byte: u8): bool {
  return <u32>byte - 0x30 < 10;
}

function isSign(byte: u8): bool {
  return byte == PLUS || byte == MINUS;
}

/** d, h, m or s. */
function isUnit(letter: u8): bool {
  return letter == 0x64 || letter == 0x68 || letter == 0x6d || letter == 0x73;
}
