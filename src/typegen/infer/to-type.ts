// From a value to the type that the generated file has for it.

import { jsonColumn } from "../ecto.js";
import { mapOf } from "../keys.js";
import {
  atomType,
  type Field,
  leaf,
  listOf,
  type Reference,
  TERM,
  type Type,
  tupleOf,
} from "../model.js";
import { unionOf } from "../unions.js";
import { NOT_LOADED_MODULE } from "./from-type.js";
import type { Project } from "./project.js";
import { fits, join, mergedTuples } from "./values/join.js";
import { isSurely, leafOf } from "./values/kinds.js";
import { allOf } from "./values/lists.js";
import {
  ANY_ATOM,
  FLOAT,
  hasAtom,
  INTEGER,
  isAtomKey,
  isFullyTyped,
  isKnown,
  isNothing,
  isStructOf,
  type Layout,
  type MapMember,
  type Member,
  onlyAtom,
  type StructMember,
  type TupleMember,
  type Value,
  valueOfKey,
  valuesIn,
  withoutAtoms,
} from "./values/value.js";

export class TypeWriter {
  /** Why each part that became any term is not known. */
  readonly losses = new Set<string>();
  readonly #project: Project;

  constructor(project: Project) {
    this.#project = project;
  }

  write(value: Value): Type {
    if (value.some((member) => leafOf(member) === "json")) {
      return value.length === 1
        ? leaf("json")
        : this.#lost("JSON data, or else a term that is none");
    }
    return unionOf(withOneNumber(withOneTuplePerTag(value)).map((member) => this.#member(member)));
  }

  #lost(cause: string): Type {
    this.losses.add(cause);
    return TERM;
  }

  #member(member: Member): Type {
    if ("declared" in member && member.declared !== undefined) {
      if (!isFullyTyped(member.declared)) this.#lost(causeIn(valuesIn(member)));
      return member.declared;
    }
    switch (member.kind) {
      case "unknown":
        return this.#lost(member.cause);
      case "input":
      case "fun":
        return this.#lost("a function");
      case "atom":
        return atomType(member.name);
      case "scalar":
        return member.type;
      case "tuple":
        return tupleOf(...member.elements.map((element) => this.write(element)));
      case "list":
        return isNothing(allOf(member)) ? leaf("emptyList") : listOf(this.write(allOf(member)));
      case "set":
        return { kind: "mapSet", inner: this.write(member.element) };
      case "map":
        return this.#map(member);
      case "struct":
        return this.#struct(member);
    }
  }

  #map({ entries, others }: MapMember): Type {
    const keys = [...entries.keys()];
    if (entries.has(":__struct__"))
      return this.#lost("a struct that was taken apart or put together as a map");
    if (!isKnown(others.key)) return this.#lost(causeIn([others.key]));
    const keyKinds = new Set(keys.map((key) => key[0]));
    // As in a spec, other atoms beside a key that is surely there travel as kept fields.
    const keepsOthers =
      fits(others.key, ANY_ATOM) &&
      [...entries].some(([key, { isOptional }]) => isAtomKey(key) && !isOptional);
    if ((isNothing(others.key) || keepsOthers) && keyKinds.size <= 1 && !keyKinds.has("#")) {
      const fields = [...entries].map(([key, { value, isOptional }]) => ({
        name: key.slice(1),
        type: this.write(value),
        isOptional,
      }));
      return { kind: "object", fields, ...(keyKinds.has('"') && { keys: "string" }) };
    }
    const key = join(...keys.map(valueOfKey), others.key);
    const value = this.write(
      join(...[...entries.values()].map((entry) => entry.value), others.value),
    );
    const isColumn = key.length === 1 && leafOf(key[0]!) === "json";
    return isColumn ? jsonColumn(value) : mapOf(this.write(key), value);
  }

  #struct(member: StructMember): Type {
    const { module, layout } = member.shape;
    const own = this.#project.book.structRules(module)?.type;
    if (own !== undefined) return typeof own === "string" ? this.#lost(own) : own(member);
    const label = `%${this.#project.label(module)}{}`;
    if (layout === undefined) return this.#lost(`${label}, which has no type that can be read`);
    if (layout.type.kind !== "reference") return layout.type;
    const isStored = hasPrimaryKey(member, layout);
    const fields: Field[] = [];
    for (const [name, declared] of layout.fields) {
      const value = member.fields.get(name) ?? declared;
      if (name === "__meta__" && layout.ecto !== null) continue;
      if (!layout.isTyped && !isKnown(value) && fits(declared, value)) {
        this.#lost(causeIn([value]));
      } else if (saysMore(value, declared, layout)) {
        fields.push({ name, type: this.write(value), isHidden: layout.hidden.includes(name) });
      }
    }
    const base = isStored ? this.#stored(layout.type, layout) : layout.type;
    return fields.length === 0 ? base : { kind: "extension", base, fields };
  }

  #stored(base: Reference, layout: Layout): Reference {
    const fields = layout.ecto!.primaryKey.map((name) => ({
      name,
      type: this.write(withoutAtoms(layout.fields.get(name)!, "nil")),
      isHidden: layout.hidden.includes(name),
    }));
    return this.#project.storedRow({ kind: "extension", base, fields });
  }
}

/** Whether a row's primary key is surely there, where its declared type lets that be `nil`. */
function hasPrimaryKey({ fields }: StructMember, { ecto, fields: declared }: Layout): boolean {
  const isThere = (name: string): boolean => {
    const [value, column] = [fields.get(name), declared.get(name)!];
    return (
      value !== undefined && hasAtom(column, "nil") && fits(value, withoutAtoms(column, "nil"))
    );
  };
  return ecto !== null && ecto.primaryKey.length > 0 && ecto.primaryKey.every(isThere);
}

/**
 * Whether a field needs a type of its own. One that is merely narrower than its declared type does
 * not, so that most rows are the same type everywhere.
 */
function saysMore(value: Value, declared: Value, { isTyped }: Layout): boolean {
  const mayBeUnloaded = (one: Value): boolean =>
    one.some((member) => isStructOf(member, NOT_LOADED_MODULE));
  if (!fits(value, declared)) return true;
  return isTyped ? mayBeUnloaded(declared) && !mayBeUnloaded(value) : !fits(declared, value);
}

/** JavaScript cannot tell an integer from a float, unless the schema is `s.number`. */
export function withOneNumber(value: Value): Value {
  const has = (kind: "integer" | "float"): boolean =>
    value.some((member) => isSurely([member], kind));
  return has("integer") && has("float") ? join(value, INTEGER, FLOAT) : value;
}

/** Tuples that differ only after their tag would look alike in JavaScript, and so be a variant. */
function withOneTuplePerTag(value: Value): Value {
  const byTag = new Map<unknown, Member>();
  for (const member of value) {
    const tag =
      member.kind === "tuple"
        ? `${member.elements.length} ${onlyAtom(member.elements[0])}`
        : member;
    const earlier = byTag.get(tag) as TupleMember | undefined;
    byTag.set(tag, earlier ? mergedTuples(earlier, member as TupleMember)[0]! : member);
  }
  return [...byTag.values()];
}

function causeIn(values: readonly Value[]): string {
  for (const member of values.flat()) {
    if (member.kind === "unknown") return member.cause;
    if (!isKnown([member])) return causeIn(valuesIn(member));
  }
  return "a type that allows any term";
}
