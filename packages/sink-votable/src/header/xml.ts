/** What XML 1.0 cannot hold, even as a reference. */
export const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

const REFERENCES: Partial<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
};

function reference(character: string): string {
  return REFERENCES[character] ?? `&#${character.charCodeAt(0)};`;
}

/** A parser would turn a raw CR into LF. */
export function escapeText(text: string): string {
  return text.replace(/[&<>\r]/g, reference);
}

/** A parser would turn raw tabs and line ends into blanks. */
export function escapeAttribute(text: string): string {
  return text.replace(/[&<>"\t\n\r]/g, reference);
}

export type Attributes = Record<string, string | undefined>;

/** A start tag, without its closing bracket. */
export function openTag(tag: string, attributes: Attributes): string {
  let xml = `<${tag}`;
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) xml += ` ${name}="${escapeAttribute(value)}"`;
  }
  return xml;
}

export function element(tag: string, attributes: Attributes, children: string[] = []): string {
  const content = children.join("");
  return `${openTag(tag, attributes)}${content ? `>\n${content}</${tag}>` : "/>"}\n`;
}

export function textElement(tag: string, attributes: Attributes, text?: string): string {
  return `${openTag(tag, attributes)}${text ? `>${escapeText(text)}</${tag}>` : "/>"}\n`;
}
