// Chooses which unions become variants. A plain union goes by the look of a value alone, so it
// serves only if members that share a value make the same term of it. That must hold for a value's
// copies too, which JSON and `structuredClone` make.

import { AS_IS } from "./leaves.js";
import {
  type ArrayLook,
  type Look,
  Looks,
  type ObjectLook,
  type Primitive,
  type RecordLook,
  type Shown,
} from "./looks.js";
import { allIn, type Field, TERM, type Type, type UnionType } from "./model.js";
import { liesBelow } from "./unions.js";

// How two types relate, from best to worst. In doubt they clash, which costs only a variant.

/** They have no value in common. */
const APART = 0;
/** They make the same term of each value that they share. */
const AGREE = 1;
/** They may make different terms of one value. */
const CLASH = 2;

/** Values that are not told apart within this many levels clash, as recursive ones have no end. */
const COMPARED_DEPTH = 8;

/** The unions among `types`, at any depth, that must be variants. */
export function findVariants(types: readonly Type[], shown?: Shown): ReadonlySet<UnionType> {
  const unions = types.flatMap(allIn).filter((type) => type.kind === "union");
  const variants = new Set<UnionType>();
  // A new variant changes the looks of whatever holds it, so this goes on until none is added.
  for (;;) {
    const comparison = Comparison.within(COMPARED_DEPTH, new Looks(variants, shown));
    const found = unions.filter((union) => !variants.has(union) && comparison.clashes(union));
    if (found.length === 0) return variants;
    for (const union of found) variants.add(union);
  }
}

/** Relates two parts of values, one level down. */
type Relate = (a: Type, b: Type) => number;

/** Compares at one level, and remembers its answers. Each level has a comparison of its own. */
class Comparison {
  readonly #looks: Looks;
  readonly #parts: Relate;
  readonly #known = new Map<Type, Map<Type, number>>();

  static within(depth: number, looks: Looks): Comparison {
    if (depth === 0) return new Comparison(looks, () => CLASH);
    const below = Comparison.within(depth - 1, looks);
    return new Comparison(looks, (a, b) => below.#types(a, b));
  }

  private constructor(looks: Looks, parts: Relate) {
    this.#looks = looks;
    this.#parts = parts;
  }

  clashes({ members }: UnionType): boolean {
    // `s.term` would take the place of the other members in TypeScript's type.
    if (members.some(({ kind }) => kind === "fallback")) return true;
    return members.some((a, i) => members.some((b, j) => i < j && this.#types(a, b) === CLASH));
  }

  #types(first: Type, second: Type): number {
    // All the references to one declaration share their answers.
    const a = first.kind === "reference" ? first.target.body : first;
    const b = second.kind === "reference" ? second.target.body : second;
    if (a === b && first.kind === "reference" && first.args.length === 0) return AGREE;
    let known = this.#known.get(a);
    if (known === undefined) {
      known = new Map();
      this.#known.set(a, known);
    }
    const relation = known.get(b) ?? this.#worstOf(a, b);
    known.set(b, relation);
    return relation;
  }

  #worstOf(a: Type, b: Type): number {
    let worst = APART;
    for (const x of this.#looks.of(a)) {
      for (const y of this.#looks.of(b)) {
        worst = Math.max(worst, this.#ordered(x, y) ?? this.#ordered(y, x) ?? APART);
        if (worst === CLASH) return CLASH;
      }
    }
    return worst;
  }

  /** Each pair of forms that can share a value is here in one of its two orders. */
  #ordered(a: Look, b: Look): number | undefined {
    switch (a.form) {
      case "unknown":
        return CLASH;
      case "term":
        return this.#withAnyTerm(b);
      case "primitive":
        if (b.form === "primitive") return primitives(a, b);
        if (b.form !== "object" && b.form !== "record") return undefined;
        return a.looks === "object" || takesCopyOf(b, a) ? CLASH : APART;
      case "array":
        return this.#withArray(a, b);
      case "tuple":
        if (b.form !== "tuple" || a.elements.length !== b.elements.length) return undefined;
        return this.#all(a.elements.map((element, i) => [element, b.elements[i]!]));
      case "record":
        return this.#withRecord(a, b);
      case "object":
        return b.form === "object" ? this.#objects(a, b) : undefined;
    }
  }

  #withAnyTerm(look: Look): number {
    switch (look.form) {
      case "term":
        return AGREE;
      case "primitive":
        return look.encoding === AS_IS ? AGREE : CLASH;
      case "array":
        return this.#withArray({ form: "array", encoding: "list", element: TERM }, look)!;
      default:
        // A tuple is written from a list's array, and a term's copy is often a plain object.
        return CLASH;
    }
  }

  #withArray({ encoding, element }: ArrayLook, other: Look): number | undefined {
    if (other.form === "tuple") {
      return this.#all(other.elements.map((part) => [element, part])) === APART ? APART : CLASH;
    }
    if (other.form !== "array") return undefined;
    // Any two share the empty array.
    if (encoding !== other.encoding) return CLASH;
    return Math.max(this.#parts(element, other.element), AGREE);
  }

  #withRecord({ key, value }: RecordLook, other: Look): number | undefined {
    if (other.form === "record") {
      // Any two share the empty object.
      const keys = [key, other.key] as const;
      return Math.max(this.#all([keys, [value, other.value]]), AGREE);
    }
    if (other.form !== "object") return undefined;
    const isForeign = ({ name, type }: Field): boolean =>
      !takesName(key, name) || this.#parts(type, value) === APART;
    return other.fields.some((field) => this.#isSure(field) && isForeign(field)) ? APART : CLASH;
  }

  /** For a value that has a part of each pair. */
  #all(pairs: readonly (readonly [Type, Type])[]): number {
    let worst = AGREE;
    for (const [a, b] of pairs) {
      const relation = this.#parts(a, b);
      if (relation === APART) return APART;
      worst = Math.max(worst, relation);
    }
    return worst;
  }

  #objects(a: ObjectLook, b: ObjectLook): number {
    // A tag most often tells two objects apart, which spares comparing their deeper parts.
    if (a.fields.some((field) => isTag(field) && this.#field(field, b) === APART)) return APART;
    if (!hasFieldsFor(a, b) && !hasFieldsFor(b, a)) return APART;
    if (this.#refuses(a, b) || this.#refuses(b, a)) return APART;
    const mayLose = this.#mayLoseField(a, b) || this.#mayLoseField(b, a);
    let worst = a.encoding !== b.encoding || mayLose ? CLASH : AGREE;
    for (const field of a.fields) {
      const relation = this.#field(field, b);
      if (relation === APART) return APART;
      worst = Math.max(worst, relation);
    }
    return worst;
  }

  /** Whether `look` is closed to a field that every value of `other` has. */
  #refuses(look: ObjectLook, other: ObjectLook): boolean {
    const isForeign = (field: Field): boolean => this.#isSure(field) && !twinOf(field, look);
    return look.isClosed === true && other.fields.some(isForeign);
  }

  /** What one field of an object says of its relation to `look`. */
  #field(field: Field, look: ObjectLook): number {
    const other = twinOf(field, look);
    if (other === undefined || (other === field && !isGeneric(field))) return AGREE;
    if (!field.isHidden !== !other.isHidden) return CLASH;
    const relation = this.#parts(field.type, other.type);
    if (relation !== APART || this.#isSure(field) || this.#isSure(other)) return relation;
    // Both can be absent, so they tell nothing apart.
    return this.#looks.isDroppedByJson(field) || this.#looks.isDroppedByJson(other) ? CLASH : AGREE;
  }

  /** Once JSON has dropped a field of `look`, would `other` take the value and never miss it? */
  #mayLoseField(look: ObjectLook, other: ObjectLook): boolean {
    return look.fields.some((field) => this.#looks.isDroppedByJson(field) && !twinOf(field, other));
  }

  /** Whether every value, and every copy of one, has this field. */
  #isSure(field: Field): boolean {
    return !field.isOptional && !this.#looks.isDroppedByJson(field);
  }
}

/** A struct shares its fields with its extensions, and a generic type among all its arguments. */
function isGeneric({ type }: Field): boolean {
  return allIn(type).some(({ kind }) => kind === "parameter");
}

function isTag({ type }: Field): boolean {
  return type.kind === "atoms" || type.kind === "integer";
}

function twinOf({ name }: Field, { fields }: ObjectLook): Field | undefined {
  return fields.find((field) => field.name === name);
}

/** Whether `look` has every field that `other` requires. */
function hasFieldsFor(look: ObjectLook, other: ObjectLook): boolean {
  return other.fields.every((field) => field.isOptional || twinOf(field, look));
}

function takesName(key: Type, name: string): boolean {
  return key.kind !== "atoms" || key.isOpen === true || key.names.includes(name);
}

/** Whether an object or a record may take the plain object that a copy makes of an instance. */
function takesCopyOf(look: ObjectLook | RecordLook, { copyKeys }: Primitive): boolean {
  if (copyKeys === undefined) return false;
  if (look.form === "record") return true;
  return look.fields.every(({ name, isOptional }) => isOptional || copyKeys.test(name));
}

function primitives(a: Primitive, b: Primitive): number {
  if (a.looks !== b.looks) return APART;
  if (a.names && b.names && !a.names.some((name) => b.names!.includes(name))) return APART;
  if (a.range && b.range && (liesBelow(a.range, b.range) || liesBelow(b.range, a.range))) {
    return APART;
  }
  return a.encoding === b.encoding ? AGREE : CLASH;
}
