import type { VOElement } from "../tree/element.js";
import { splitName } from "../tree/names.js";
import { type Markup, tagOf } from "../xml/markup.js";
import { decodeUtf8 } from "../xml/utf8.js";

/** The namespace that a declaration such as "xmlns:v" has in an element, if any. */
export function namespaceIn(
  element: VOElement | undefined,
  declaration: string,
): string | undefined {
  while (element && !Object.hasOwn(element.attributes, declaration)) element = element.parent;
  return element?.attributes[declaration];
}

export function declarationOf(name: string): string {
  const { prefix } = splitName(name);
  return prefix ? `xmlns:${prefix}` : "xmlns";
}

/** Whatever namespace the root has counts as VOTable's. */
export function isForeignNamespace(namespace: string | undefined, root?: VOElement): boolean {
  if (!namespace || /votable/i.test(namespace)) return false;
  return !root || namespace !== namespaceIn(root, declarationOf(root.qualifiedName));
}

/** The prefixes that stand for other vocabularies inside an element. */
export function foreignPrefixes(element: VOElement | undefined): string[] {
  const prefixes = new Set<string>();
  for (let outer = element; outer; outer = outer.parent) {
    for (const name of Object.keys(outer.attributes)) {
      if (!name.startsWith("xmlns:")) continue;
      if (isForeignNamespace(namespaceIn(element, name), outer.document.root))
        prefixes.add(name.slice(6));
    }
  }
  return [...prefixes];
}

/** `tagOf` for markup among the rows, but empty for a tag of another namespace. */
export function rowTagOf(
  { name, end }: Markup,
  bytes: Uint8Array,
  at: number,
  foreign: readonly string[],
): string {
  if (name === "TD" || name === "TR" || name === "") return name;
  let isForeign = foreign.length > 0 && foreign.includes(splitName(name).prefix);
  if (end - at > name.length + 10) {
    const declarations = decodeUtf8(bytes.subarray(at, end)).text.matchAll(
      /\s(xmlns[^\s=]*)\s*=\s*["']([^"']*)/g,
    );
    const own = [...declarations].find(([, declaration]) => declaration === declarationOf(name));
    if (own) isForeign = isForeignNamespace(own[2]);
  }
  return isForeign ? "" : tagOf(name);
}
