import { gzipSync } from "node:zlib";
import type { Random } from "../random.js";

// prettier-ignore
const XML_PIECES = [
  "<TR>", "</TR>", "<TD>", "</TD>", "<TD/>", "<TR/>", "<TDX>", "</TABLEDATA>", "<TABLEDATA>",
  "<DATA>", "</STREAM>", "<STREAM>", "<TABLE>", "</TABLE>", '<TABLE ref="fields"/>', "<b>", "</b>",
  '<FIELD name="x" datatype="bit" arraysize="2x*"/>', '<VALUES null="1"/>', '<VALUES ID="v" ref="v"/>',
  '<x:TR xmlns:x="urn:x">', "</x:TR>", '<INFO name="QUERY_STATUS" value="ERROR">', "<td>", "<GROUP>",
  ' encoding="base64"', ' href="x"', ' xmlns="urn:x"', "<x:y>", "</x:y>", "<![CDATA[", "]]>", "<!--",
  "-->", "<?", "?>", "<!DOCTYPE a [", "&", "&amp;", "&#", "&#x10FFFF;", "&#0;", "<", ">", '"', "'",
  "=", "==", "\r", "\0", "\xff", "\xc3", "\xef\xbb\xbf", " ", ",", "-", ".", "e", "0x", "NaN", "1e-46",
  "9223372036854775808", "99999999999999999999999999999999999", "////", "f///", "AAAA",
];
// prettier-ignore
const VALUES = [
  "", "0", "1", "3", "*", "8*", "2x*", "*x2", "2x2x2", "1x1", "65536", "300x300", "4294967297", "-1",
  "boolean", "bit", "unsignedByte", "short", "long", "char", "unicodeChar", "float", "doubleComplex",
  "unsignedLong", "string", "__proto__", "UTF-16", "ISO-8859-1", "shift_jis", "gzip", "ERROR", "NaN",
];
// prettier-ignore
const EXPRESSION_PIECES = [
  " and ", " or ", " not ", " in ", " is ", "None", "True", "(", ")", "[", "]", ",", "`", "'", '"', "\\",
  "**", "//", "%", "<<", ">>", "&", "|", "~", "-", "<", "==", "!=", "0", "-1", "64", "1e400", "0x", "1_",
  "9223372036854775807", "99999999999999999999", "source_id", "name", "flux", "variable", "parallax",
  "len(", "abs(", "floor(", "separation(", "\\u", "\\U0011", "\n", "é", "__proto__", "constructor(",
];

/** Bytes are held as Latin-1 text here, so that one set of edits serves documents and expressions. */
function edit(text: string, random: Random, pieces: readonly string[]): string {
  const at = random.below(text.length + 1);
  const end = at + random.below(random.pick([2, 8, 64, 512]));
  const from = random.below(text.length);
  const [cut, insertion] = random.pick<() => [number, string]>([
    () => [at, random.pick(pieces)],
    () => [end, random.pick(pieces)],
    () => [end, ""],
    () => [at + 1, String.fromCharCode(random.below(256))],
    () => [at, text.slice(from, from + end - at)],
    () => [at, random.pick(pieces).repeat(random.pick([2, 20, 3000]))],
  ])();
  return text.slice(0, at) + insertion + text.slice(cut);
}

/** Rewrites one match of `pattern`, whose first group is kept and whose second is replaced. */
function within(
  text: string,
  pattern: RegExp,
  random: Random,
  change: (part: string) => string,
): string {
  const matches = [...text.matchAll(pattern)];
  if (matches.length === 0) return text;
  const { index, 1: before, 2: part } = random.pick(matches);
  const start = index + before.length;
  return text.slice(0, start) + change(part) + text.slice(start + part.length);
}

export function mutateDocument(fixture: Buffer, random: Random): Buffer {
  let text = fixture.toString("latin1");
  const editXML = (part: string): string => edit(part, random, XML_PIECES);
  const editRows = (base64: string): string => {
    const rows = Buffer.from(base64, "base64").toString("latin1");
    const edited = random.chance(0.7)
      ? within(rows, /()([^])/g, random, () => String.fromCharCode(random.below(256)))
      : edit(rows, random, ["\0\0\0\x01", "\xff\xff", "\x03\xff\xff\xff", "\xd8\0"]);
    return Buffer.from(edited, "latin1").toString("base64");
  };
  // Most edits keep the XML whole, or few cases would get as far as the cells.
  for (let edits = 1 + random.below(4); edits > 0; edits--) {
    text = random.pick([
      () => editXML(text),
      () => within(text, /(\w=")([^"]*)/g, random, () => random.pick(VALUES)),
      () =>
        within(text, /((?:datatype|arraysize|null)=")([^"]*)/g, random, () => random.pick(VALUES)),
      () => within(text, /(TD>)([^<]*)/g, random, editXML),
      () => within(text, /(base64">)([^<]*)/g, random, editRows),
    ])();
  }
  const bytes = Buffer.from(text, "latin1");
  if (random.chance(0.95)) return bytes;
  const gzip = gzipSync(bytes).toString("latin1");
  return Buffer.from(random.chance(0.5) ? gzip : edit(gzip, random, ["\x1f\x8b"]), "latin1");
}

export function mutateExpression(expression: string, random: Random): string {
  const pieces = (): string => random.pick(EXPRESSION_PIECES);
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    expression = random.chance(0.5)
      ? edit(expression, random, EXPRESSION_PIECES)
      : within(expression, /()([\w.]+|[^\w\s(),]+)/g, random, pieces);
  }
  return expression;
}
