import { VotpipeError } from "../error.js";
import type { VODocument } from "./document.js";
import { checkName, isVOTableTag } from "./names.js";
import { plainText } from "./plain-text.js";
import type { ElementOf } from "./typed.js";
import { elementXML } from "./xml.js";

/** Text, an element, or a comment or processing instruction as written. */
export type Content = string | VOElement | { readonly markup: string };

const NO_ATTRIBUTES: Readonly<Record<string, string>> = Object.freeze({});

/** An element of a VOTable document. The rows of a table are not among them. */
export class VOElement {
  readonly document: VODocument;
  /** The name without its prefix. */
  readonly tag: string;
  /** The name as written. */
  readonly qualifiedName: string;
  /** Not VOTable's own: MIVOT, XHTML in a DESCRIPTION, anything of another namespace. */
  readonly foreign: boolean;
  #attributes = NO_ATTRIBUTES;
  #parent: VOElement | undefined;
  /** @internal */
  content: Content[] = [];

  /** @internal */
  constructor(document: VODocument, tag: string, qualifiedName: string, foreign: boolean) {
    this.document = document;
    this.tag = tag;
    this.qualifiedName = qualifiedName;
    this.foreign = foreign;
  }

  get attributes(): Readonly<Record<string, string>> {
    return this.#attributes;
  }

  /** An attribute's value. Failing the exact name, one in another letter case is taken. */
  attribute(name: string): string | undefined {
    if (Object.hasOwn(this.#attributes, name)) return this.#attributes[name];
    if (this.foreign) return undefined;
    for (const key of Object.keys(this.#attributes)) {
      if (key.length !== name.length) continue;
      if (key.toLowerCase() === name.toLowerCase()) return this.#attributes[key];
    }
    return undefined;
  }

  get id(): string | undefined {
    return this.attribute("ID");
  }

  get name(): string | undefined {
    return this.attribute("name");
  }

  /** A label for people: the name, else the ID, else the tag and sequence number. */
  get handle(): string {
    return this.name || this.id || `${this.tag} ${this.sequence}`;
  }

  /** The number of elements with this tag before this one, or -1 if it is in no document. */
  get sequence(): number {
    return this.document.sequenceOf(this);
  }

  /** The document's path or URL, if it has one. */
  get location(): string | undefined {
    return this.document.location;
  }

  /** The text inside, with that of child elements, as written. Setting it replaces them. */
  get text(): string {
    return this.content
      .map((item) => (typeof item === "string" ? item : item instanceof VOElement ? item.text : ""))
      .join("");
  }

  set text(text: string) {
    for (const child of this.children) child.#parent = undefined;
    this.content = [text];
    this.document.changed();
  }

  /** The DESCRIPTION as plain text. Its markup is under `child("DESCRIPTION")`. */
  get description(): string | undefined {
    const description = this.child("DESCRIPTION");
    return (description && plainText(description)) || undefined;
  }

  get parent(): VOElement | undefined {
    return this.#parent;
  }

  get children(): VOElement[] {
    return this.content.filter((item) => item instanceof VOElement);
  }

  /** The first child with this tag. */
  child<Tag extends string>(tag: Tag): ElementOf<Tag> | undefined {
    return this.content.find((item): item is ElementOf<Tag> => hasTag(item, tag));
  }

  childrenByTag<Tag extends string>(tag: Tag): ElementOf<Tag>[] {
    return this.content.filter((item): item is ElementOf<Tag> => hasTag(item, tag));
  }

  /** The elements below this one, all or with one tag, in document order. */
  descendants<Tag extends string = string>(tag?: Tag): ElementOf<Tag>[] {
    const found: VOElement[] = [];
    const visit = (element: VOElement): void => {
      for (const child of element.children) {
        if (tag === undefined || child.is(tag)) found.push(child);
        visit(child);
      }
    };
    visit(this);
    return found as ElementOf<Tag>[];
  }

  /** Whether this has the tag. A foreign element never passes for one of VOTable's. */
  is<Tag extends string>(tag: Tag): this is ElementOf<Tag> {
    return this.tag === tag && !(this.foreign && isVOTableTag(tag));
  }

  /** The element whose ID the attribute holds, if there is one and it has the tag. */
  referenced<Tag extends string = string>(
    attribute = "ref",
    tag?: Tag,
  ): ElementOf<Tag> | undefined {
    const id = this.attribute(attribute);
    return id === undefined ? undefined : this.document.byId(id, tag);
  }

  /** Sets an attribute or, given undefined, removes it. */
  setAttribute(name: string, value: string | undefined): this {
    const attributes = { ...this.#attributes, [checkName(name)]: String(value) };
    if (value === undefined) delete attributes[name];
    this.#attributes = Object.freeze(attributes);
    this.document.changed();
    return this;
  }

  /** Adds a child, at the end or before another. An element that has a parent is moved. */
  append<Child extends VOElement>(child: Child, before?: VOElement): Child {
    let fault: string | undefined;
    if (child.document !== this.document) fault = "belongs to another document";
    else if (this.#isWithin(child)) fault = "cannot be put inside itself";
    else if (before && (before.#parent !== this || before === child)) {
      fault = "can only be put before another child of its new parent";
    }
    if (fault) throw new VotpipeError("bad-option", `the ${child.tag} element ${fault}`);
    child.remove();
    child.#parent = this;
    this.content.splice(before ? this.content.indexOf(before) : this.content.length, 0, child);
    this.document.changed();
    return child;
  }

  /** Takes this element out of its parent. */
  remove(): void {
    const siblings = this.#parent?.content;
    siblings?.splice(siblings.indexOf(this), 1);
    this.#parent = undefined;
    this.document.changed();
  }

  /** This element as XML, without any table's rows. */
  toXML(): string {
    return elementXML(this);
  }

  /** @internal For the parser, which needs none of the checks. */
  attach(parent: VOElement | undefined, attributes: Record<string, string>): void {
    if (Object.keys(attributes).length > 0) this.#attributes = Object.freeze({ ...attributes });
    this.#parent = parent;
    parent?.content.push(this);
  }

  #isWithin(ancestor: VOElement): boolean {
    return this === ancestor || (this.#parent !== undefined && this.#parent.#isWithin(ancestor));
  }
}

function hasTag(item: Content, tag: string): boolean {
  return item instanceof VOElement && item.is(tag);
}
