// The union of values, and whether one value lies within another.

import { lose } from "./input.js";
import { isSurely, leafOf, widerLeaves } from "./kinds.js";
import {
  ANY_ATOM,
  BOOLEAN,
  COUNT,
  type Entry,
  fieldOf,
  INTEGER,
  isData,
  isNothing,
  isTextKey,
  type Key,
  keyOf,
  type ListMember,
  list,
  type MapMember,
  type Member,
  map,
  NIL,
  NOTHING,
  NUMBER,
  onlyAtom,
  onlyInteger,
  onlyKey,
  type Scalar,
  STRING,
  type StructMember,
  scalar,
  setOf,
  sourcesOf,
  struct,
  type TupleMember,
  tuple,
  type Value,
  valueOfKey,
  valuesIn,
} from "./value.js";

/** A union with more members than this, apart from atoms, forgets its constants and its tags. */
const MAX_MEMBERS = 48;

export function join(...values: readonly Value[]): Value {
  let members = NOTHING;
  for (const value of values) {
    if (isNothing(members)) members = value;
    else if (value !== members) for (const member of value) members = added(members, member, false);
  }
  if (!isTooWide(members)) return members;
  return members.flatMap(coarse).reduce((all, member) => added(all, member, true), NOTHING);
}

/** A member as a union that is too wide keeps it. Arguments never merge, so they become unknown. */
function coarse(member: Member): Value {
  if (member.kind === "input") return lose(member, "one of very many parts of arguments");
  if (!isSurely([member], "integer")) return [withoutConstant(member)];
  return fits([member], COUNT) ? COUNT : INTEGER;
}

function isTooWide(members: Value): boolean {
  if (members.length <= MAX_MEMBERS) return false;
  return members.filter(({ kind }) => kind !== "atom").length > MAX_MEMBERS;
}

/** The union of what `each` gives for the members of `value`. */
export function across(value: Value, each: (member: Member) => Value): Value {
  return value.length === 1 ? each(value[0]!) : join(...value.map(each));
}

/** Every term of the kinds that a value has: any atom for `:ok`, and any text for `"ok"`. */
export function generalized(value: Value): Value {
  return across(value, (member) => {
    if (member.kind === "atom") return ANY_ATOM;
    return [withoutConstant(member)];
  });
}

function withoutConstant(member: Member): Member {
  return member.kind === "scalar" ? { kind: "scalar", type: member.type } : member;
}

/** A union with one more member. With `isCoarse`, tuples of one size merge whatever their tags. */
function added(members: Value, member: Member, isCoarse: boolean): Value {
  if (members.some((other) => absorbs(other, member))) return members;
  const kept = members.filter((other) => !absorbs(member, other));
  for (const [i, other] of kept.entries()) {
    const both = merged(other, member, isCoarse);
    if (both !== undefined) return kept.with(i, both[0]!);
  }
  return [...kept, member];
}

/**
 * Whether a union that has `whole` can leave `part` out. `nil` stays beside the type of all atoms,
 * through which JavaScript would get it as the truthy text `"nil"`.
 */
export function absorbs(whole: Member, part: Member): boolean {
  return covers(whole, part) && !(leafOf(whole) === "atom" && onlyAtom([part]) === "nil");
}

/** Whether each term of `value` is surely one of `whole`. */
export function fits(value: Value, whole: Value): boolean {
  return value === whole || value.every((member) => whole.some((other) => covers(other, member)));
}

/** Whether each term of `part` is surely one of `whole`. */
export function covers(whole: Member, part: Member): boolean {
  if (whole === part) return true;
  switch (whole.kind) {
    // What holds an argument or a function stays in a union, so that its later uses are still seen.
    case "unknown":
      return isData(part);
    case "atom":
      return part.kind === "atom" && part.name === whole.name;
    case "scalar":
      if (leafOf(whole) === "json") return isJson(part);
      if (leafOf(whole) === "columnDecimal" && fits([part], NUMBER)) return true;
      if (part.kind === "atom") return leafOf(whole) === "atom";
      return part.kind === "scalar" && coversScalar(whole, part);
    case "tuple":
      return (
        part.kind === "tuple" &&
        part.elements.length === whole.elements.length &&
        part.elements.every((element, i) => fits(element, whole.elements[i]!))
      );
    case "list":
      return part.kind === "list" && coversList(whole, part);
    case "set":
      return part.kind === "set" && fits(part.element, whole.element);
    case "map":
      return part.kind === "map" && coversMap(whole, part);
    case "struct":
      return (
        part.kind === "struct" &&
        part.shape === whole.shape &&
        changedFields(whole, part).every((name) => fits(fieldOf(part, name), fieldOf(whole, name)))
      );
    case "fun":
    case "input":
      return false;
  }
}

const JSON_SCALARS: Value = [...NIL, ...BOOLEAN, ...STRING, ...NUMBER];

function isJson(member: Member): boolean {
  if (member.kind === "map" && !hasTextKeys(member)) return false;
  if (member.kind === "list" || member.kind === "map")
    return valuesIn(member).every((part) => part.every(isJson));
  return leafOf(member) === "json" || fits([member], JSON_SCALARS);
}

/** The keys of a JSON column have the leaf `json`, since they can be atoms until its row is loaded. */
function hasTextKeys({ entries, others }: MapMember): boolean {
  const isText = (key: Member): boolean => leafOf(key) === "json" || fits([key], STRING);
  return [...entries.keys()].every(isTextKey) && others.key.every(isText);
}

function coversScalar(whole: Scalar, part: Scalar): boolean {
  if (whole.constant !== undefined) return whole.constant === part.constant;
  const [outer, inner] = [whole.type, part.type];
  if (outer.kind === "leaf")
    return inner.kind === "leaf" && widerLeaves(inner.name).includes(outer.name);
  if (inner.kind === "leaf") return false;
  const { min, max } =
    typeof part.constant === "number" ? { min: part.constant, max: part.constant } : inner;
  return (
    (outer.min === undefined || (min !== undefined && min >= outer.min)) &&
    (outer.max === undefined || (max !== undefined && max <= outer.max))
  );
}

function coversList(whole: ListMember, part: ListMember): boolean {
  return (
    part.items.length >= whole.items.length &&
    part.items.every((item, i) => fits(item, whole.items[i] ?? whole.rest)) &&
    fits(part.rest, whole.rest)
  );
}

function coversMap(whole: MapMember, part: MapMember): boolean {
  const coversKey = (key: Key): boolean => {
    const [outer, inner] = [entryOf(whole, key), entryOf(part, key)];
    return (outer.isOptional || !inner.isOptional) && fits(inner.value, outer.value);
  };
  // A key that merely may be among the others, as any text may be a UUID, is not covered by them.
  const hasRoomFor = (key: Key): boolean =>
    whole.entries.has(key) || fits(valueOfKey(key), whole.others.key);
  return (
    keysOfBoth(whole, part).every(coversKey) &&
    [...part.entries.keys()].every(hasRoomFor) &&
    fits(part.others.key, whole.others.key) &&
    fits(part.others.value, whole.others.value) &&
    (whole.others.dropped ?? []).every((key) => part.others.dropped?.includes(key)) &&
    fits(sourcesOf(part.others), sourcesOf(whole.others))
  );
}

/** What a map may hold under a key, whether as an entry or among its others. */
export function entryOf({ entries, others }: MapMember, key: Key): Entry {
  const entry = entries.get(key);
  if (entry !== undefined) return entry;
  const mayHave = !isNothing(others.key) && mayEqual(others.key, valueOfKey(key));
  return { value: mayHave ? others.value : NOTHING, isOptional: true };
}

/** Whether a value may be one of `constants`. */
export function mayEqual(value: Value, constants: Value): boolean {
  const mayBeIt = (member: Member, one: Member): boolean => {
    if (member.kind === "input" || covers(member, one) || leafOf(member) === "json") return true;
    if (member.kind !== "scalar" || keyOf(member) !== undefined) return false;
    return isSurely([member, one], "binary");
  };
  return value.some((member) => constants.some((one) => mayBeIt(member, one)));
}

function keysOfBoth(a: MapMember, b: MapMember): Key[] {
  return [...new Set([...a.entries.keys(), ...b.entries.keys()])];
}

function changedFields(a: StructMember, b: StructMember): string[] {
  return [...new Set([...a.fields.keys(), ...b.fields.keys()])];
}

/** One member that holds the terms of both, if they are alike enough to become one. */
function merged(a: Member, b: Member, isCoarse: boolean): Value | undefined {
  if (a.kind === "scalar" && b.kind === "scalar") {
    // A counter would otherwise gain a constant in each round of a loop.
    if (typeof a.constant === "number" && typeof b.constant === "number") return COUNT;
    if (a.constant !== undefined && b.constant !== undefined) return undefined;
    const common = widerLeaves(leafOf(a)).find((name) => widerLeaves(leafOf(b)).includes(name));
    return common && scalar(common);
  }
  if (a.kind === "tuple" && b.kind === "tuple") {
    const isAlike = isCoarse ? a.elements.length === b.elements.length : tagsOf(a) === tagsOf(b);
    return isAlike ? mergedTuples(a, b) : undefined;
  }
  if (a.kind === "list" && b.kind === "list") return mergedLists(a, b);
  if (a.kind === "set" && b.kind === "set") return setOf(join(a.element, b.element));
  if (a.kind === "map" && b.kind === "map") return mergedMaps(a, b);
  if (a.kind !== "struct" || b.kind !== "struct" || a.shape !== b.shape) return undefined;
  const both = (name: string) => [name, join(fieldOf(a, name), fieldOf(b, name))] as const;
  return struct(a.shape, changedFields(a, b).map(both));
}

/**
 * Tuples with different tags stay apart, so that a pattern on the tag learns what the rest is. A
 * second atom counts in a longer tuple, as the step's name does in `{:error, :user, why, changes}`.
 */
function tagsOf({ elements }: TupleMember): string {
  const tags = elements.slice(0, elements.length > 2 ? 2 : 1);
  // An integer is no tag, since a counter would give a new one in each round of a loop.
  const names = tags.map((tag) => (onlyInteger(tag) === undefined ? onlyKey(tag) : undefined));
  return JSON.stringify([elements.length, ...names]);
}

export function mergedTuples(a: TupleMember, b: TupleMember): Value {
  return tuple(...a.elements.map((element, i) => join(element, b.elements[i]!)));
}

function mergedLists(a: ListMember, b: ListMember): Value {
  const shared = Math.min(a.items.length, b.items.length);
  const items = a.items.slice(0, shared).map((item, i) => join(item, b.items[i]!));
  return list(items, join(...a.items.slice(shared), ...b.items.slice(shared), a.rest, b.rest));
}

function mergedMaps(a: MapMember, b: MapMember): Value {
  const entries = keysOfBoth(a, b).map((key): [Key, Entry] => {
    const [x, y] = [entryOf(a, key), entryOf(b, key)];
    return [key, { value: join(x.value, y.value), isOptional: x.isOptional || y.isOptional }];
  });
  return map(new Map(entries), {
    key: join(a.others.key, b.others.key),
    value: join(a.others.value, b.others.value),
    sources: join(sourcesOf(a.others), sourcesOf(b.others)),
  });
}

/** The elements after the tag, of each tuple of `value` that is `{tag, …}` with this size. */
export function untagged(value: Value, tag: string, size: number): (readonly Value[])[] {
  return value.flatMap((member) =>
    member.kind === "tuple" &&
    member.elements.length === size &&
    onlyAtom(member.elements[0]) === tag
      ? [member.elements.slice(1)]
      : [],
  );
}
