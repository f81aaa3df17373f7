import { quoted, VotpipeError } from "../error.js";
import { encodeUtf8, latin1ToUtf8 } from "../xml/utf8.js";
import type { ByteSource, Rewindable } from "./byte-source.js";

const DECLARATION_BYTES = 1024;
const LATIN_1 = /^(iso[-_]?8859[-_]1|latin[-_]?1|l1)$/;

/** The document as UTF-8, whatever its byte-order mark or its declaration says that it is. */
export async function asUtf8(input: Rewindable): Promise<ByteSource> {
  const start = await input.peek(
    (bytes) => bytes.length >= DECLARATION_BYTES || (bytes.length >= 4 && bytes.includes(0x3e)),
  );
  const encoding = detect(start.subarray(0, DECLARATION_BYTES));
  if (encoding === undefined) return input;
  const recode = recoder(encoding);
  return {
    async read() {
      const chunk = await input.read();
      // Half a character at the end is dropped: if it mattered, the document is cut short.
      return chunk && recode(chunk);
    },
    close: () => input.close(),
  };
}

/** Undefined for UTF-8. */
function detect(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes);
  const opens = (...signatures: string[]): boolean => signatures.some((s) => start.startsWith(s));
  if (opens("\xff\xfe\0\0", "\0\0\xfe\xff", "<\0\0\0", "\0\0\0<")) {
    throw new VotpipeError("bad-encoding", "the document is UTF-32, which is not supported");
  }
  const blanksThenTag = [..."< \t\r\n"];
  if (opens("\xff\xfe", ...blanksThenTag.map((first) => `${first}\0`))) return "utf-16le";
  if (opens("\xfe\xff", ...blanksThenTag.map((first) => `\0${first}`))) return "utf-16be";
  const declared = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']\s*([^"'\s]+)\s*["']/i
    .exec(start)?.[1]
    .toLowerCase();
  // A declaration that could be read here is not in UTF-16, whatever it says.
  return declared && !/^(utf|ucs|unicode|(us-?)?ascii$)/.test(declared) ? declared : undefined;
}

function recoder(encoding: string): (chunk: Uint8Array) => Uint8Array {
  // TextDecoder would take Latin-1 for Windows-1252.
  if (LATIN_1.test(encoding)) return (chunk) => (isAscii(chunk) ? chunk : latin1ToUtf8(chunk));
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch (cause) {
    const reason = `the document declares the encoding ${quoted(encoding)}, which is not supported`;
    throw new VotpipeError("bad-encoding", reason, { cause });
  }
  return (chunk) => {
    try {
      return encodeUtf8(decoder.decode(chunk, { stream: true }));
    } catch (cause) {
      throw new VotpipeError("bad-encoding", `the document is not valid ${encoding}`, { cause });
    }
  };
}

function isAscii(chunk: Uint8Array): boolean {
  const view = new DataView(chunk.buffer, chunk.byteOffset, chunk.length);
  let seen = 0;
  let at = 0;
  for (; at + 4 <= chunk.length; at += 4) seen |= view.getInt32(at, true);
  for (; at < chunk.length; at++) seen |= chunk[at];
  return (seen & 0x80808080) === 0;
}
