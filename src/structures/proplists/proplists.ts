import { termArgument, wrongKind } from "../../terms/arguments.js";
import { type Atom, atom } from "../../terms/atom.js";
import { TermMap } from "../../terms/map/term-map.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { Form } from "./form.js";
import { flattened, hasKey, keyOf, shortened, unfolded, valueIn } from "./property.js";
import { applyAliases, applyExpansions, applyNegations, applyStages, type Stage } from "./rules.js";
import type { Appended, Compacted, Found, Item, Rewritten, Unfolded, Value } from "./types.js";

/** Each rule is a two-element tuple or array: the thing to look for, and its replacement. */
type Rules = readonly Term[];

/**
 * Erlang's `:proplists`: functions over option lists such as `[:binary, {:packet, 4}]`. A property
 * is a tuple that starts with its key, or an atom, which is short for `{atom, true}`. Other items
 * are skipped. Keys are any terms, matched strictly, and the first property for a key counts. The
 * list is the first argument, and no function changes it. Rules and stages are arrays of pairs, and
 * a pair can be a tuple or an array.
 *
 * The functions also take a plain list, as a schema returns it, with strings for flags and arrays
 * for tuples. They then return plain results. A plain list cannot tell a binary key from an atom,
 * so `compact` and the rules shorten `["a", true]` to `"a"` in either case.
 *
 * @example
 * const options = [atom("binary"), tuple(atom("packet"), 4)];
 * Proplists.getValue(options, atom("packet")); // => 4
 * Proplists.getBool(options, atom("binary")); // => true
 * Proplists.unfold(["binary", ["packet", 4]]); // => [["binary", true], ["packet", 4]]
 */
export const Proplists = {
  appendValues,
  compact,
  delete: deleteAll,
  expand,
  fromMap,
  getAllValues,
  getBool,
  getKeys,
  getValue,
  has,
  lookup,
  lookupAll,
  normalize,
  property,
  split,
  substituteAliases,
  substituteNegations,
  toMap,
  unfold,
} as const;

/**
 * The shortest form of a property, given whole or as a key and a value: `{atom, true}` becomes the
 * atom, and anything else stays as it is. A string is a name only in a whole property that is an
 * array.
 *
 * @example
 * Proplists.property(atom("a"), true); // => atom("a")
 * Proplists.property(tuple("a", true)); // => tuple("a", true)
 * Proplists.property(["a", true]); // => "a"
 */
function property(key: Term, value?: Term): Term {
  const form = new Form("property", [value === undefined ? key : new Tuple([key, value])]);
  const [whole] = form.items([]);
  return form.writeItem(shortened(form, termArgument(form.caller, "the property", whole)));
}

/** The list with each `{atom, true}` shortened to its atom. */
function compact<E>(list: readonly E[]): Compacted<E>[] {
  const form = new Form("compact", list);
  return form.writeItems(form.items().map((item) => shortened(form, item))) as Compacted<E>[];
}

/** The list with each bare atom written out as `{atom, true}`. */
function unfold<E>(list: readonly E[]): Unfolded<E>[] {
  const form = new Form("unfold", list);
  return form.writeItems(form.items().map(unfolded)) as Unfolded<E>[];
}

/** The first property for `key`, as a tuple, or `undefined`. */
function lookup<E>(list: readonly E[], key: Term): Found<E> | undefined {
  const form = new Form("lookup", list);
  const found = first(form, key);
  return found && (form.writeItem(found) as Found<E>);
}

/** All the properties for `key`, as tuples. */
function lookupAll<E>(list: readonly E[], key: Term): Found<E>[] {
  const form = new Form("lookupAll", list);
  return form.writeItems(all(form, key)) as Found<E>[];
}

/** Whether there is a property for `key`. */
function has(list: readonly unknown[], key: Term): boolean {
  return first(new Form("has", list), key) !== undefined;
}

/**
 * The value of the first property for `key`. Returns `fallback` if the key is absent, or if that
 * property's tuple does not have two elements. As in Erlang, `fallback` defaults to the atom
 * `undefined`.
 */
function getValue<E>(list: readonly E[], key: Term): Value<E> | Atom<"undefined">;
function getValue<E, Fallback>(
  list: readonly E[],
  key: Term,
  fallback: Fallback,
): Value<E> | Fallback;
function getValue(
  list: readonly unknown[],
  key: Term,
  fallback: unknown = atom("undefined"),
): unknown {
  const [value = fallback] = valueIn(first(new Form("getValue", list), key));
  return value;
}

/** The values of all the properties for `key`, in order. A bare atom gives `true`. */
function getAllValues<E>(list: readonly E[], key: Term): Value<E>[] {
  return all(new Form("getAllValues", list), key).flatMap(valueIn) as Value<E>[];
}

/**
 * As `getAllValues`, but values that are lists are flattened by one level. In a plain list, every
 * value that is an array counts as a list.
 */
function appendValues<E>(list: readonly E[], key: Term): Appended<E>[] {
  return flattened(all(new Form("appendValues", list), key).flatMap(valueIn)) as Appended<E>[];
}

/** Whether the first property for `key` has the value `true`. */
function getBool(list: readonly unknown[], key: Term): boolean {
  const form = new Form("getBool", list);
  return form.isTrue(valueIn(first(form, key))[0]);
}

/** The distinct keys, in key order. The names in a plain list stay strings. */
function getKeys(list: readonly unknown[]): Term[] {
  const form = new Form("getKeys", list);
  const keys = form
    .items()
    .map(keyOf)
    .filter((key) => key !== undefined);
  return TermMap.fromKeys(
    keys.map((key) => form.writeKey(form.comparable(key))),
    true,
  ).keys();
}

/** The list without the properties for `key`. */
function deleteAll<E>(list: readonly E[], key: Term): Item<E>[] {
  const form = new Form("delete", list);
  const sought = form.readKey(key);
  const matches = form.items([sought]).map(hasKey(form, sought));
  return Array.from(list).filter((_, index) => !matches[index]) as Item<E>[];
}

/**
 * Groups the list by `keys`, and returns `[groups, rest]`. `groups` has an array of properties for
 * each key, and `rest` has the other items.
 *
 * @example
 * const [a, b] = [atom("a"), atom("b")];
 * Proplists.split([a, b, tuple(a, 1)], [a]); // => [[[a, tuple(a, 1)]], [b]]
 */
function split<E>(list: readonly E[], keys: readonly Term[]): [Item<E>[][], Item<E>[]] {
  const form = new Form("split", list);
  const wanted = form.checked(keys, "the keys").map((key) => form.readKey(key));
  const groups = TermMap.fromKeys(wanted, true).mapValues((): Item<E>[] => []);
  const rest: Item<E>[] = [];
  form.items(wanted).forEach((item, index) => {
    const key = keyOf(item);
    const group = key === undefined ? undefined : groups.fetch(form.comparable(key));
    (group ?? rest).push(list[index] as Item<E>);
  });
  return [wanted.map((key) => [...groups.fetchOrThrow(key)]), rest];
}

/**
 * Renames keys. Each of `aliases` is a pair of the old key and the new one.
 *
 * @example
 * inspect(Proplists.substituteAliases(keyword({ color: 1 }), keyword({ color: atom("colour") }))); // => "[colour: 1]"
 */
function substituteAliases<E>(list: readonly E[], aliases: Rules): Rewritten<E>[] {
  return rewritten("substituteAliases", list, applyAliases, aliases);
}

/**
 * Renames keys and negates their values: `true` becomes `false`, and any other value becomes
 * `true`. Each of `negations` is a pair of the old key and the new key.
 *
 * @example
 * inspect(Proplists.substituteNegations([atom("no_log")], keyword({ no_log: atom("log") }))); // => "[log: false]"
 */
function substituteNegations<E>(list: readonly E[], negations: Rules): Rewritten<E>[] {
  return rewritten("substituteNegations", list, applyNegations, negations);
}

/**
 * Spells out shorthand properties. Each of `expansions` is a pair of a property and its
 * replacements. A rule applies if its property is the list's first property with that key. The
 * replacements then take the property's place, and later properties with the key are removed.
 *
 * @example
 * const rules = keyword({ all: [atom("read"), atom("write")] });
 * inspect(Proplists.expand([atom("all"), atom("sync")], rules)); // => "[:read, :write, :sync]"
 */
function expand<E>(list: readonly E[], expansions: Rules): Rewritten<E>[] {
  return rewritten("expand", list, applyExpansions, expansions);
}

/**
 * Rewrites the list by each of `stages` in turn, and then applies `compact`. A stage is a pair of a
 * name and rules. The name `aliases` applies `substituteAliases`, `negations` applies
 * `substituteNegations`, and `expand` applies `expand`.
 */
function normalize<E>(list: readonly E[], stages: Rules): Rewritten<E>[] {
  const form = new Form("normalize", list);
  const items = applyStages(form, form.items(), stages);
  return form.writeItems(items.map((item) => shortened(form, item))) as Rewritten<E>[];
}

/**
 * A `TermMap` from each key to its value, after any `stages` of `normalize`. A key is left out if
 * its first property is a tuple that does not have two elements. The names in a plain list stay
 * strings.
 */
function toMap<E>(list: readonly E[], stages?: Rules): TermMap<Term, Term | Value<E>>;
function toMap(list: readonly unknown[], stages: Rules = []): TermMap<Term, unknown> {
  const form = new Form("toMap", list);
  return applyStages(form, form.items(), stages).reduceRight((map: TermMap, item) => {
    const key = keyOf(item);
    if (key === undefined) return map;
    const [value] = valueIn(unfolded(item) as Tuple);
    const term = form.writeKey(form.comparable(key));
    return value === undefined ? map.delete(term) : map.put(term, value);
  }, TermMap.from());
}

/** A map's entries as pairs, in key order. */
function fromMap(map: TermMap): Tuple<readonly [Term, Term]>[] {
  if (map instanceof TermMap) return map.toList().map((pair) => new Tuple(pair));
  throw wrongKind("Proplists.fromMap", "the argument", "a TermMap", map);
}

function first(form: Form, key: Term): Tuple | undefined {
  const sought = form.readKey(key);
  const found = form.items([sought]).find(hasKey(form, sought));
  return found === undefined ? undefined : (unfolded(found) as Tuple);
}

function all(form: Form, key: Term): Tuple[] {
  const sought = form.readKey(key);
  return form.items([sought]).filter(hasKey(form, sought)).map(unfolded) as Tuple[];
}

function rewritten<E>(
  name: string,
  list: readonly E[],
  stage: Stage,
  rules: Rules,
): Rewritten<E>[] {
  const form = new Form(name, list);
  return form.writeItems(stage(form, form.items(), rules)) as Rewritten<E>[];
}
