// From a value to the type that the generated file has for it.

import { jsonColumn } from "../ecto.js";
import { mapOf } from "../keys.js";
import {
  atomType,
  type Field,
  leaf,
  listOf,
  type ObjectType,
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
  declaredTypeOf,
  type Entry,
  FLOAT,
  hasAtom,
  INTEGER,
  isAtomKey,
  isFullyTyped,
  isKnown,
  isNothing,
  isStructOf,
  isTextKey,
  type Key,
  type Layout,
  type MapMember,
  type Member,
  nameOfKey,
  onlyAtom,
  onlyMember,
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
    if (isOnlyJson(value)) return leaf("json");
    if (value.some((member) => leafOf(member) === "json")) {
      return this.#lost("JSON data, or else a term that is none");
    }
    const members = withOneNumber(withOneTuplePerTag(value));
    return unionOf(members.map((member) => this.#member(member)));
  }

  #lost(cause: string): Type {
    this.losses.add(cause);
    return TERM;
  }

  #member(member: Member): Type {
    const declared = declaredTypeOf(member);
    if (declared !== undefined) {
      if (!isFullyTyped(declared)) this.losses.add(causeIn(valuesIn(member)));
      return declared;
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

  #map(member: MapMember): Type {
    const { entries, others } = member;
    if (entries.has(":__struct__")) {
      return this.#lost("a struct that was taken apart or put together as a map");
    }
    if (!isKnown(others.key)) return this.#lost(causeIn([others.key]));
    if (isObject(member)) return this.#object(entries);
    const key = join(...[...entries.keys()].map(valueOfKey), others.key);
    const named = [...entries.values()].map((entry) => entry.value);
    const value = this.write(join(...named, others.value));
    // Only the keys of a JSON column have the leaf `json`.
    return isOnlyJson(key) ? jsonColumn(value) : mapOf(this.write(key), value);
  }

  #object(entries: ReadonlyMap<Key, Entry>): ObjectType {
    const fields = [...entries].map(([key, { value, isOptional }]) => ({
      name: nameOfKey(key),
      type: this.write(value),
      isOptional,
    }));
    const hasTextKeys = [...entries.keys()].some(isTextKey);
    return hasTextKeys ? { kind: "object", fields, keys: "string" } : { kind: "object", fields };
  }

  #struct(member: StructMember): Type {
    const { module, layout } = member.shape;
    const own = this.#project.book.structRules(module)?.type;
    if (own !== undefined) return typeof own === "string" ? this.#lost(own) : own(member);
    const label = `%${this.#project.label(module)}{}`;
    if (layout === undefined) return this.#lost(`${label}, which has no type that can be read`);
    if (layout.type.kind !== "reference") return layout.type;
    const fields = this.#ownFields(member, layout);
    const base = hasPrimaryKey(member, layout) ? this.#stored(layout.type, layout) : layout.type;
    return fields.length === 0 ? base : { kind: "extension", base, fields };
  }

  /** The fields of a struct that need another type than their declared one. */
  #ownFields(member: StructMember, layout: Layout): Field[] {
    const fields: Field[] = [];
    for (const [name, declared] of layout.fields) {
      const value = member.fields.get(name) ?? declared;
      if (name === "__meta__" && layout.ecto !== null) continue;
      if (!layout.isTyped && !isKnown(value) && fits(declared, value)) {
        this.losses.add(causeIn([value]));
      } else if (saysMore(value, declared, layout)) {
        fields.push({ name, type: this.write(value), isHidden: layout.hidden.includes(name) });
      }
    }
    return fields;
  }

  /** The type of a row whose primary key is not `nil`. */
  #stored(base: Reference, layout: Layout): Reference {
    const fields = layout.ecto!.primaryKey.map((name) => ({
      name,
      type: this.write(withoutAtoms(layout.fields.get(name)!, "nil")),
      isHidden: layout.hidden.includes(name),
    }));
    return this.#project.storedRow({ kind: "extension", base, fields });
  }
}

function isOnlyJson(value: Value): boolean {
  const member = onlyMember(value);
  return member !== undefined && leafOf(member) === "json";
}

/** Whether a map is a plain object in JavaScript: its keys are all named atoms or all named strings. */
function isObject({ entries, others }: MapMember): boolean {
  const keys = [...entries.keys()];
  if (!keys.every(isAtomKey) && !keys.every(isTextKey)) return false;
  // As in a spec, other atoms beside a key that is surely there travel as kept fields.
  const hasSureAtom = [...entries].some(([key, { isOptional }]) => isAtomKey(key) && !isOptional);
  return isNothing(others.key) || (hasSureAtom && fits(others.key, ANY_ATOM));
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
function withOneNumber(value: Value): Value {
  const has = (kind: "integer" | "float"): boolean =>
    value.some((member) => isSurely([member], kind));
  return has("integer") && has("float") ? join(value, INTEGER, FLOAT) : value;
}

/** Tuples that differ only after their tag would look alike in JavaScript, and so be a variant. */
function withOneTuplePerTag(value: Value): Value {
  const members: Member[] = [];
  for (const member of value) {
    const earlier = member.kind === "tuple" ? tupleLike(member, members) : undefined;
    if (member.kind !== "tuple" || earlier === undefined) members.push(member);
    else members.splice(members.indexOf(earlier), 1, ...mergedTuples(earlier, member));
  }
  return members;
}

/** The tuple among `members` that has the same size and the same tag, or that has no tag either. */
function tupleLike({ elements }: TupleMember, members: Value): TupleMember | undefined {
  const tag = onlyAtom(elements[0]);
  return members
    .filter((member) => member.kind === "tuple")
    .find(
      (other) => other.elements.length === elements.length && onlyAtom(other.elements[0]) === tag,
    );
}

/** Why the first unknown part of these values is not known. */
function causeIn(values: readonly Value[]): string {
  for (const member of values.flat()) {
    if (member.kind === "unknown") return member.cause;
    if (!isKnown([member])) return causeIn(valuesIn(member));
  }
  return "a type that allows any term";
}
