// Reading and changing maps, structs and keyword lists by key.

import { type Container, escapes, lose, want } from "./input.js";
import { across, entryOf, generalized, join, mayEqual } from "./join.js";
import { leafOf, mayBe, partOf } from "./kinds.js";
import { acrossTuples, asTuple, forEachPair, itemsOf } from "./lists.js";
import {
  atomKey,
  atoms,
  type Entry,
  fieldOf,
  INTEGER,
  isAtomKey,
  isNothing,
  isTextKey,
  type Key,
  keyOf,
  type ListMember,
  type MapMember,
  type Member,
  map,
  mapMember,
  NOTHING,
  nameOfKey,
  onlyInteger,
  onlyKey,
  type StructMember,
  sourcesOf,
  unknown,
  type Value,
  valueOfKey,
  withFields,
} from "./value.js";

export const EMPTY_MAP: Value = map(new Map());

/** What a look-up notes of its container, if that is an argument of the first pass. */
export interface Reading {
  readonly how: "required" | "optional" | "taken";
  readonly containers?: readonly Container[];
}

export const REQUIRED: Reading = { how: "required" };
export const OPTIONAL: Reading = { how: "optional" };

const ABSENT: Entry = { value: NOTHING, isOptional: true };

function joinEntries(entries: readonly Entry[]): Entry {
  const isOptional = entries.some((entry) => entry.isOptional);
  return { value: join(...entries.map(({ value }) => value)), isOptional };
}

/** What a map or a struct holds under any of `keys`. Any other container raises, and adds nothing. */
export function lookUp(container: Value, keys: Value, reading: Reading = OPTIONAL): Entry {
  const find = (member: Member, key: Member): Entry => {
    const known = keyOf(key);
    return known === undefined ? anyEntry(member, key, reading) : entryIn(member, known, reading);
  };
  const maps = container.filter((member) => mayBe(member, "map"));
  return joinEntries(maps.flatMap((member) => keys.map((key) => find(member, key))));
}

/** `container.name`, or `Map.fetch!(container, name)`. */
export function field(container: Value, name: string): Value {
  return lookUp(container, atoms(name), REQUIRED).value;
}

/** What one map holds under one key. */
export function entryIn(member: Member, key: Key, { how, containers }: Reading): Entry {
  switch (member.kind) {
    case "map": {
      const sources = sourcesOf(member.others);
      const entry = entryOf(member, key);
      if (!entry.isOptional || isNothing(sources)) return entry;
      const fromSources = lookUp(sources, valueOfKey(key), { how, containers }).value;
      return {
        value: join(member.entries.get(key)?.value ?? NOTHING, fromSources),
        isOptional: true,
      };
    }
    case "struct": {
      const value = isAtomKey(key) ? fieldOf(member, nameOfKey(key)) : NOTHING;
      const isSure = member.fields.has(nameOfKey(key)) || member.shape.layout !== undefined;
      return { value, isOptional: isNothing(value) || !isSure };
    }
    case "input":
      return { value: member.read(key, how, containers), isOptional: true };
    default:
      if (leafOf(member) === "json" && isTextKey(key)) return { value: [member], isOptional: true };
      return { value: partOfScalar(member, key), isOptional: true };
  }
}

const CALENDAR_FIELDS = /^:(year|month|day|hour|minute|second)$/;

function partOfScalar(member: Member, key: Key): Value {
  const isCalendar = /date|time/i.test(leafOf(member) ?? "");
  return isCalendar && CALENDAR_FIELDS.test(key) ? INTEGER : partOf(member);
}

/** What a map may hold under a key that is not a constant. */
function anyEntry(member: Member, key: Member, { how }: Reading): Entry {
  const { entries, others } = asMap(member);
  escapes(sourcesOf(others));
  const named = [...entries].filter(([name]) => mayEqual([key], valueOfKey(name)));
  const keys = join(...named.map(([name]) => valueOfKey(name)), others.key);
  // Code that looks up a computed key is mostly ready for one that is missing.
  want([key], how === "required" ? keys : generalized(keys), "may");
  return joinEntries([...named.map(([, entry]) => entry), { ...ABSENT, value: others.value }]);
}

/** What a keyword list holds under any of `keys`. The first pair with a key gives its value. */
export function lookUpKeyword(keywords: Value, keys: Value, reading: Reading = OPTIONAL): Entry {
  const find = (member: Member, key: Member): Entry => {
    if (member.kind === "list") return firstPair(member, key);
    if (member.kind !== "input" || key.kind !== "atom") {
      return { ...ABSENT, value: lose(member, "a value of a keyword list that is not known") };
    }
    return entryIn(member, keyOf(key)!, { containers: ["keyword"], ...reading });
  };
  const lists = keywords.filter((member) => mayBe(member, "list"));
  return joinEntries(lists.flatMap((member) => keys.map((key) => find(member, key))));
}

/** The values under a key, as far as the first item that surely has that key. */
function firstPair({ items, rest }: ListMember, key: Member): Entry {
  const wanted = keyOf(key);
  const mayMatch = (name: Value): boolean => wanted === undefined || mayEqual(name, [key]);
  const surelyMatches = (name: Value): boolean => wanted !== undefined && onlyKey(name) === wanted;
  let value = NOTHING;
  for (const item of [...items, rest]) {
    const pairs = item.map((member) => asTuple(member, 2)).filter((pair) => pair !== undefined);
    const hits = pairs.filter(([name]) => mayMatch(name!));
    value = join(value, ...hits.map(([, held]) => held!));
    const isHit = pairs.length === item.length && pairs.every(([name]) => surelyMatches(name!));
    if (isHit && item !== rest) return { value, isOptional: false };
  }
  return { value, isOptional: true };
}

/** A member that may be a map, as a map. A struct gets an entry for each field and for its module. */
function asMap(member: Member): MapMember {
  if (member.kind === "map") return member;
  if (member.kind === "input") return openMap(unknown("a map that is an argument"), [member]);
  if (member.kind !== "struct" || member.shape.layout === undefined) {
    return openMap(lose(member, "a map's contents"), NOTHING);
  }
  const entries = new Map<Key, Entry>();
  for (const name of ["__struct__", ...member.shape.layout.fields.keys()]) {
    entries.set(atomKey(name), { value: fieldOf(member, name), isOptional: false });
  }
  return mapMember(entries);
}

/** A map with no known entry, whose keys and values are all `contents`. */
function openMap(contents: Value, sources: Value): MapMember {
  return mapMember(new Map(), { key: contents, value: contents, sources });
}

/** The union of what `each` gives for the maps that `value` may be. */
export function acrossMaps(value: Value, each: (member: MapMember) => Value): Value {
  return across(value, (member) => (mayBe(member, "map") ? each(asMap(member)) : NOTHING));
}

/** `Map.put/3`. With `isOptional`, the map may also stay as it was. */
export function put(container: Value, keys: Value, value: Value, isOptional = false): Value {
  if (isNothing(keys) || isNothing(value)) return isOptional ? container : NOTHING;
  return across(container, (member) => {
    if (!mayBe(member, "map")) return NOTHING;
    const key = onlyKey(keys);
    if (member.kind === "struct" && key !== undefined && hasField(member, key)) {
      const name = nameOfKey(key);
      return withFields(member, [[name, isOptional ? join(fieldOf(member, name), value) : value]]);
    }
    if (member.kind === "scalar" && key !== undefined && keepsItsType(member, key, value)) {
      return [member];
    }
    const changed = asMap(member);
    if (key !== undefined) noteWritten(sourcesOf(changed.others), key);
    return putInMap(changed, keys, value, isOptional || key === undefined);
  });
}

/**
 * A struct with no layout is taken to have every field. Only a library's rules look into such a
 * struct, or else it is printed as any term.
 */
function hasField(member: StructMember, key: Key): boolean {
  return isAtomKey(key) && key !== ":__struct__" && !isNothing(fieldOf(member, nameOfKey(key)));
}

/** Whether a change only rounds a time, as `%{time | second: 0}` does. */
function keepsItsType(member: Member, key: Key, value: Value): boolean {
  const isZero = onlyInteger(value) === 0 && /^:(hour|minute|second)$/.test(key);
  return isZero && /time/i.test(leafOf(member) ?? "");
}

/** Notes that a key is written in a copy of some arguments, which shows what kind their keys are. */
function noteWritten(sources: Value, key: Key): void {
  for (const source of sources) if (source.kind === "input") source.read(key, "written");
}

function constantKeys(keys: Value): Key[] {
  return keys.map(keyOf).filter((key) => key !== undefined);
}

function putInMap(member: MapMember, keys: Value, value: Value, isOptional: boolean): Value {
  const entries = new Map(member.entries);
  const maybePut = (key: Key): void => {
    const old = entryOf(member, key);
    entries.set(key, { value: join(old.value, value), isOptional: old.isOptional });
  };
  for (const key of constantKeys(keys)) {
    if (isOptional) maybePut(key);
    else entries.set(key, { value, isOptional: false });
  }
  const computed = keys.filter((one) => keyOf(one) === undefined);
  if (isNothing(computed)) return map(entries, member.others);
  for (const key of member.entries.keys()) if (mayEqual(computed, valueOfKey(key))) maybePut(key);
  const { others } = member;
  const more = { key: join(others.key, computed), value: join(others.value, value) };
  return map(entries, { ...others, ...more });
}

/** A new map with these pairs. Of two pairs with one key, the later wins. */
export function mapOf(pairs: readonly (readonly [key: Value, entry: Entry])[]): Value {
  const entries = new Map<Key, Entry>();
  for (const [key, entry] of pairs) {
    const known = onlyKey(key);
    if (known !== undefined && !isNothing(entry.value)) entries.set(known, entry);
  }
  // Distinct constant keys are the usual case, and need no copy of the map for each.
  if (entries.size === pairs.length) return map(entries);
  return pairs.reduce(
    (all, [key, { value, isOptional }]) => put(all, key, value, isOptional),
    EMPTY_MAP,
  );
}

/** `Map.delete/2`. With `isOptional`, the map may also stay as it was. */
export function remove(container: Value, keys: Value, isOptional = false): Value {
  const isSure = !isOptional && onlyKey(keys) !== undefined;
  return acrossMaps(container, ({ entries, others }) => {
    // An argument must have keys of the same kind, or the key that is meant would stay in it.
    for (const key of constantKeys(keys)) noteWritten(sourcesOf(others), key);
    const left = new Map(entries);
    for (const [key, entry] of entries) {
      if (!mayEqual(keys, valueOfKey(key))) continue;
      if (isSure) left.delete(key);
      else left.set(key, { ...entry, isOptional: true });
    }
    if (!isSure || isNothing(sourcesOf(others))) return map(left, others);
    return map(left, { ...others, dropped: [...(others.dropped ?? []), onlyKey(keys)!] });
  });
}

/** `Map.merge/2` */
export function merge(left: Value, right: Value): Value {
  return acrossMaps(right, ({ entries, others }) => {
    const sources = sourcesOf(others);
    // An argument's keys are still read from it, wherever they have been copied.
    let all = isNothing(sources) ? put(left, others.key, others.value, true) : over(left, sources);
    for (const [key, entry] of entries)
      all = put(all, valueOfKey(key), entry.value, entry.isOptional);
    return all.filter((member) => mayBe(member, "map"));
  });
}

/** `defaults`, with any of its keys replaced by those of the arguments `sources`. */
function over(defaults: Value, sources: Value): Value {
  return acrossMaps(defaults, ({ entries, others }) => {
    for (const key of entries.keys()) noteWritten(sources, key);
    const rest = asMap(sources[0]!).others;
    const loose = [...entries].map(([key, entry]): [Key, Entry] => [
      key,
      { ...entry, isOptional: true },
    ]);
    return map(new Map(loose), { ...rest, sources: join(sourcesOf(others), sources) });
  });
}

/** `Enum.into(pairs, container)`, for a container that is a map. */
export function putAll(container: Value, pairs: Value): Value {
  return across(pairs, (member) => {
    if (member.kind === "input" || (member.kind === "map" && isPlain(member))) {
      return merge(container, [member]);
    }
    const items = itemsOf([member]);
    if (items !== undefined) return items.reduce(putPair, container);
    let all = container;
    forEachPair([member], (key, value) => {
      all = put(all, key, value, true);
    });
    return all;
  });
}

function putPair(container: Value, pair: Value): Value {
  return acrossTuples(pair, 2, (key, value) => put(container, key, value));
}

/** Whether a map is surely no struct, or else is made from an argument. */
function isPlain(member: MapMember): boolean {
  return isNothing(entryOf(member, ":__struct__").value) || !isNothing(sourcesOf(member.others));
}
