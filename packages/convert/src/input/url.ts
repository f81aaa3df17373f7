import { fileURLToPath } from "node:url";
import type { Source } from "@votpipe/core";
import { badOption } from "../options.js";

const HTTP = /^https?:\/\//i;
const SECRET_KEY = /token|secret|passw|pwd|signature|credential|auth|session|key$|^sig$/i;

/** The URL, if the input is one that has to be downloaded. */
export function httpUrl(input: Source): URL | undefined {
  if (typeof input !== "string" && !(input instanceof URL)) return undefined;
  if (!HTTP.test(String(input))) return undefined;
  if (!URL.canParse(String(input))) throw badOption(`${inputName(input)} is not a valid URL`);
  return new URL(input);
}

/** The path, if the input or output is a local file. */
export function localPath(place: unknown): string | undefined {
  if (place instanceof URL) return place.protocol === "file:" ? fileURLToPath(place) : undefined;
  if (typeof place !== "string" || HTTP.test(place)) return undefined;
  return /^file:\/\//i.test(place) ? fileURLToPath(place) : place;
}

/** A path or URL as it may be shown: without a user, a password or a token. */
export function inputName(input: string | URL): string {
  const text = String(input);
  if (!/^[a-z][a-z\d+.-]*:\/\//i.test(text)) return text;
  // In a URL that does not parse, the password may hold any character.
  const userinfo = URL.canParse(text) ? /\/\/[^/?#]*@/ : /\/\/.*@/s;
  return text
    .replace(userinfo, "//")
    .replace(/([?&;])([^=&;#]+)=[^&#]*/g, (pair, before: string, key: string) =>
      SECRET_KEY.test(key) ? `${before}${key}=***` : pair,
    );
}

export function percentDecoded(text: string): Buffer {
  const bytes = text.replace(/%([\da-f]{2})/gi, (_escape, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  return Buffer.from(bytes, "latin1");
}
