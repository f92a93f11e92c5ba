// Chooses which unions become variants. A plain union writes a value with the first member that
// takes it, so it loses nothing only if members that share a value make the same term of it.

import { AS_IS, LEAVES } from "./leaves.js";
import {
  allIn,
  type Field,
  type IntegerType,
  leaf,
  NEVER,
  TERM,
  type Type,
  type UnionType,
} from "./model.js";
import { casesOf } from "./tags.js";
import { liesBelow } from "./unions.js";

/** One of the forms that a type's JavaScript values take. */
type Look =
  /** Any term as it is; or, for a parameter, anything at all. */
  | { readonly form: "term" | "unknown" }
  | Primitive
  | { readonly form: "list" | "tuple" | "map" | "mapSet"; readonly parts: readonly Type[] }
  | ObjectLook;

interface Primitive {
  readonly form: "primitive";
  readonly looks: string;
  readonly encoding: string;
  /** The only values that it has. */
  readonly names?: readonly string[];
  readonly range?: IntegerType;
}

interface ObjectLook {
  readonly form: "object";
  readonly encoding: string;
  readonly fields: readonly Field[];
}

// How two types relate, from best to worst. In doubt they clash, which costs only a variant.

/** They have no value in common. */
const APART = 0;
/** They make the same term of each value that they share. */
const AGREE = 1;
/** They may make different terms of one value. */
const CLASH = 2;

/** The unions among `types`, at any depth, that must be variants. */
export function findVariants(types: readonly Type[]): ReadonlySet<UnionType> {
  const unions = types.flatMap(allIn).filter((type) => type.kind === "union");
  const variants = new Set<UnionType>();
  // A new variant changes the looks of whatever holds it, so this goes on until none is added.
  for (;;) {
    const found = unions.filter((union) => !variants.has(union) && clashes(union, variants));
    if (found.length === 0) return variants;
    for (const union of found) variants.add(union);
  }
}

function clashes({ members }: UnionType, variants: ReadonlySet<UnionType>): boolean {
  // `s.term` would take the place of the other members in TypeScript's type.
  if (members.some(({ kind }) => kind === "fallback")) return true;
  const comparison = new Comparison(variants);
  return members.some((a, i) => members.some((b, j) => i < j && comparison.types(a, b) === CLASH));
}

class Comparison {
  readonly #variants: ReadonlySet<UnionType>;
  readonly #known = new Map<Type, Map<Type, number>>();

  constructor(variants: ReadonlySet<UnionType>) {
    this.#variants = variants;
  }

  types(a: Type, b: Type): number {
    const isSame = a.kind === "reference" && b.kind === "reference" && a.target === b.target;
    if (isSame && a.args.length === 0) return AGREE;
    const known = this.#known.get(a) ?? new Map<Type, number>();
    this.#known.set(a, known);
    if (!known.has(b)) {
      // This is what a recursive type finds when it comes back to the same pair.
      known.set(b, CLASH);
      const others = this.#looksOf(b);
      const pairs = this.#looksOf(a).flatMap((x) => others.map((y) => this.#looks(x, y)));
      known.set(
        b,
        pairs.reduce((worst, next) => Math.max(worst, next), APART),
      );
    }
    return known.get(b)!;
  }

  #looksOf(type: Type): Look[] {
    switch (type.kind) {
      case "never":
        return [];
      case "term":
      case "fallback":
        return [{ form: "term" }];
      case "parameter":
        return [{ form: "unknown" }];
      case "leaf":
        return [leafLook(type.name)];
      case "integer":
        return [{ form: "primitive", looks: "number", encoding: AS_IS, range: type }];
      case "atoms":
        return [{ ...LEAVES.atom, form: "primitive", names: type.names }];
      case "list":
      case "mapSet":
        return [{ form: type.kind, parts: [type.inner] }];
      case "tuple":
        return [{ form: "tuple", parts: type.elements }];
      case "map":
        return [{ form: "map", parts: [type.key, type.value] }];
      case "object":
        return [{ form: "object", encoding: `struct ${type.struct}`, fields: type.fields }];
      case "record": {
        const encoding = JSON.stringify(type.fields.map(({ name }) => name));
        return [{ form: "object", encoding, fields: [tagField(type.tag), ...type.fields] }];
      }
      case "result":
        return [resultLook("true", "value", type.value), resultLook("false", "error", type.error)];
      case "nullable":
        return [leafLook("nil"), ...this.#looksOf(type.inner)];
      case "association":
        return [NOT_LOADED_LOOK, ...this.#looksOf(type.inner)];
      case "reference":
        return this.#looksOf(type.target.body);
      case "union":
        if (this.#variants.has(type)) return casesOf(type).map(caseLook);
        return type.members.flatMap((member) => this.#looksOf(member));
    }
  }

  #looks(a: Look, b: Look): number {
    if (a.form === "unknown" || b.form === "unknown") return CLASH;
    if (a.form === "term") return this.#withAnyTerm(b);
    if (b.form === "term") return this.#withAnyTerm(a);
    if (a.form === "primitive" && b.form === "primitive") return primitives(a, b);
    if (a.form === "object" && b.form === "object") return this.#objects(a, b);
    if (!("parts" in a && "parts" in b)) return isObject(a) && isObject(b) ? CLASH : APART;
    if (a.form === "tuple" && b.form === "list") return this.#looks(b, a);
    if (a.form === "list" && b.form === "tuple") {
      return this.#all(b.parts.map((part) => [a.parts[0]!, part])) === APART ? APART : CLASH;
    }
    if (a.form !== b.form || a.parts.length !== b.parts.length) return APART;
    const parts = this.#all(a.parts.map((part, i) => [part, b.parts[i]!]));
    // Any two lists, maps or sets share the empty one.
    return a.form === "tuple" ? parts : Math.max(parts, AGREE);
  }

  #withAnyTerm(look: Look): number {
    if (isObject(look) || look.form === "map" || look.form === "mapSet") return APART;
    if (look.form === "list") return Math.max(this.types(TERM, look.parts[0]!), AGREE);
    if (look.form === "primitive") return look.encoding === AS_IS ? AGREE : CLASH;
    return look.form === "term" ? AGREE : CLASH;
  }

  /** For a value that has a part of each pair. */
  #all(pairs: readonly (readonly [Type, Type])[]): number {
    let worst = AGREE;
    for (const [a, b] of pairs) {
      const relation = this.types(a, b);
      if (relation === APART) return APART;
      worst = Math.max(worst, relation);
    }
    return worst;
  }

  #objects(a: ObjectLook, b: ObjectLook): number {
    const twin = (field: Field, { fields }: ObjectLook): Field | undefined =>
      fields.find(({ name }) => name === field.name);
    const takes = (x: ObjectLook, y: ObjectLook): boolean =>
      x.fields.every((field) => field.isOptional || twin(field, y));
    if (!takes(a, b) && !takes(b, a)) return APART;
    let worst = a.encoding === b.encoding ? AGREE : CLASH;
    for (const field of a.fields) {
      const other = twin(field, b);
      if (other === undefined) continue;
      const relation = this.types(field.type, other.type);
      if (relation === APART && !(field.isOptional && other.isOptional)) return APART;
      worst = Math.max(worst, relation);
    }
    return worst;
  }
}

const NOT_LOADED_LOOK: Look = { form: "primitive", looks: "object", encoding: "not loaded" };

function isObject(look: Look): boolean {
  return look.form === "object" || (look.form === "primitive" && look.looks === "object");
}

function leafLook(name: keyof typeof LEAVES): Look {
  if (name === "emptyList") return { form: "list", parts: [NEVER] };
  const look = { ...LEAVES[name], form: "primitive" } as const;
  return name === "true" || name === "false" ? { ...look, names: [name] } : look;
}

function tagField(tag: string): Field {
  return { name: "tag", type: { kind: "atoms", names: [tag] } };
}

function caseLook([tag, type]: readonly [string, Type]): Look {
  return { form: "object", encoding: "case", fields: [tagField(tag), { name: "value", type }] };
}

function resultLook(ok: "true" | "false", name: string, type: Type): Look {
  const fields = [
    { name: "ok", type: leaf(ok) },
    { name, type },
  ];
  return { form: "object", encoding: "result", fields };
}

function primitives(a: Primitive, b: Primitive): number {
  if (a.looks !== b.looks) return APART;
  if (a.names && b.names && !a.names.some((name) => b.names!.includes(name))) return APART;
  if (a.range && b.range && (liesBelow(a.range, b.range) || liesBelow(b.range, a.range))) {
    return APART;
  }
  return a.encoding === b.encoding ? AGREE : CLASH;
}
