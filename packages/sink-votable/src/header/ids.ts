interface Identified {
  readonly id?: string;
}

// The letters on which all editions of XML agree, as validators follow different ones.
const LETTERS = "A-Za-z_À-ÖØ-öø-ÿΑ-ΡΣ-Ωα-ωА-я\\u4e00-\\u9fa5";
const NAME_START = new RegExp(`^[${LETTERS}]`);
const NOT_NAME = new RegExp(`[^${LETTERS}0-9.-]`, "gu");

function validId(id: string): string {
  const name = id.replace(NOT_NAME, "_");
  return NAME_START.test(name) ? name : `_${name}`;
}

/** Gives elements IDs that are valid and unique, and leads references to them. */
export class Ids {
  private readonly given = new Map<Identified, string>();
  /** From the input's ID, alone and after its element's tag, to the one written. */
  private readonly targets = new Map<string, string>();
  private readonly suffixes = new Map<string, number>();

  /** `taken` holds the IDs that the document has besides, and gains those given here. */
  constructor(
    elements: readonly (readonly [tag: string, element: Identified])[],
    private readonly taken = new Set<string>(),
  ) {
    // Sound IDs first, so that a mended one never takes the name of a sound one.
    for (const [, element] of elements) {
      const { id } = element;
      if (id && id === validId(id) && !taken.has(id)) this.given.set(element, this.fresh(id));
    }
    for (const [tag, element] of elements) {
      if (!element.id) continue;
      const id = this.given.get(element) ?? this.fresh(validId(element.id));
      this.given.set(element, id);
      for (const key of [`/${element.id}`, `${tag}/${element.id}`]) {
        if (!this.targets.has(key)) this.targets.set(key, id);
      }
    }
  }

  of(element: Identified): string | undefined {
    return this.given.get(element);
  }

  /** The ID that `ref` has to name now, or undefined if it would dangle. */
  follow(ref: string | undefined, tag = ""): string | undefined {
    if (ref === undefined) return undefined;
    return this.targets.get(`${tag}/${ref}`) ?? (!tag && this.taken.has(ref) ? ref : undefined);
  }

  fresh(stem: string): string {
    let id = stem;
    let suffix = this.suffixes.get(stem) ?? 1;
    while (this.taken.has(id)) id = `${stem}_${++suffix}`;
    this.suffixes.set(stem, suffix);
    this.taken.add(id);
    return id;
  }
}
