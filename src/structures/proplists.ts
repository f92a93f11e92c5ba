import { pairArgument, termArgument, wrongKind } from "../terms/arguments.js";
import { type Atom, atom } from "../terms/atom.js";
import { isAtom } from "../terms/guards.js";
import { atomNameOf } from "../terms/kind.js";
import { TermMap } from "../terms/map/term-map.js";
import { compareKnown } from "../terms/order.js";
import type { Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";

type Proplist = readonly Term[];

/** Each is a tuple or an array of two: what to look for, and what takes its place. */
type Rules = readonly Term[];

/**
 * Erlang's `:proplists`: functions over option lists such as `[:binary, {:packet, 4}]`. A property
 * is a tuple that starts with its key, or an atom, which is short for `{atom, true}`. Keys are any
 * terms, matched strictly, and the first property for a key counts. Other items are passed over.
 * The list is the first argument, and none changes it.
 *
 * @example
 * const options = [atom("binary"), tuple(atom("packet"), 4)];
 * Proplists.getValue(options, atom("packet")); // => 4
 * Proplists.getBool(options, atom("binary")); // => true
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
 * atom, and anything else stays as it is.
 *
 * @example
 * Proplists.property(atom("a"), true); // => atom("a")
 * Proplists.property(tuple("a", true)); // => tuple("a", true)
 */
function property(key: Term, value?: Term): Term {
  const whole = value === undefined ? key : new Tuple([key, value]);
  return shortened(termArgument("Proplists.property", "the property", whole));
}

/** The list with each `{atom, true}` shortened to its atom. */
function compact(list: Proplist): Term[] {
  return checked("compact", list).map(shortened);
}

/** The list with each bare atom written out as `{atom, true}`. */
function unfold(list: Proplist): Term[] {
  return checked("unfold", list).map(unfolded);
}

/** The first property for `key`, as a tuple, or `undefined`. */
function lookup(list: Proplist, key: Term): Tuple | undefined {
  return first("lookup", list, key);
}

/** All the properties for `key`, as tuples. */
function lookupAll(list: Proplist, key: Term): Tuple[] {
  return all("lookupAll", list, key);
}

/** Whether there is a property for `key`. */
function has(list: Proplist, key: Term): boolean {
  return first("has", list, key) !== undefined;
}

/**
 * The value of the first property for `key`. If there is none, or that one is a tuple of other than
 * two elements, it gives `fallback`. As in Erlang, that is the atom `undefined` unless given.
 */
function getValue(list: Proplist, key: Term): Term;
function getValue<Fallback>(list: Proplist, key: Term, fallback: Fallback): Term | Fallback;
function getValue(list: Proplist, key: Term, fallback: unknown = atom("undefined")): unknown {
  const [value = fallback] = valueIn(first("getValue", list, key));
  return value;
}

/** The values of all the properties for `key`, in order. A bare atom gives `true`. */
function getAllValues(list: Proplist, key: Term): Term[] {
  return all("getAllValues", list, key).flatMap(valueIn);
}

/** As `getAllValues`, but a value that is a list gives its elements. */
function appendValues(list: Proplist, key: Term): Term[] {
  return flattened(all("appendValues", list, key).flatMap(valueIn));
}

/** Whether the first property for `key` has the value `true`. */
function getBool(list: Proplist, key: Term): boolean {
  return valueIn(first("getBool", list, key))[0] === true;
}

/** The distinct keys, in key order. */
function getKeys(list: Proplist): Term[] {
  return keyMap("getKeys", checked("getKeys", list).map(keyOf), true).keys();
}

/** The list without the properties for `key`. */
function deleteAll(list: Proplist, key: Term): Term[] {
  const matches = hasKey("delete", key);
  return checked("delete", list).filter((item) => !matches(item));
}

/**
 * Sorts the list by `keys`. It gives a list of the properties for each key, and then the other
 * items.
 *
 * @example
 * const [a, b] = [atom("a"), atom("b")];
 * Proplists.split([a, b, tuple(a, 1)], [a]); // => [[[a, tuple(a, 1)]], [b]]
 */
function split(list: Proplist, keys: readonly Term[]): [Term[][], Term[]] {
  const wanted = keyMap("split", checked("split", keys, "the keys"), true);
  const groups = wanted.mapValues((): Term[] => []);
  const rest: Term[] = [];
  for (const item of checked("split", list)) {
    const key = keyOf(item);
    const group = key === undefined ? undefined : groups.fetch(comparable("split", key));
    (group ?? rest).push(item);
  }
  return [keys.map((key) => [...groups.fetchOrThrow(key)]), rest];
}

/**
 * Renames keys. Each of `aliases` is a pair of the old key and the new one.
 *
 * @example
 * inspect(Proplists.substituteAliases(keyword({ color: 1 }), keyword({ color: atom("colour") }))); // => "[colour: 1]"
 */
function substituteAliases(list: Proplist, aliases: Rules): Term[] {
  return substitute("substituteAliases", list, aliases, (found, key) => found.with(0, key));
}

/**
 * Renames keys and negates their values. Anything but `true` counts as false.
 *
 * @example
 * inspect(Proplists.substituteNegations([atom("no_log")], keyword({ no_log: atom("log") }))); // => "[log: false]"
 */
function substituteNegations(list: Proplist, negations: Rules): Term[] {
  return substitute("substituteNegations", list, negations, (found, key) => [
    key,
    found.length !== 2 || found[1] !== true,
  ]);
}

/**
 * Replaces shorthand properties by what they stand for. Each of `expansions` is a pair of a
 * property and a list. If the first property with that key equals the rule's, the list takes its
 * place, and later properties with the key are removed.
 *
 * @example
 * const rules = keyword({ all: [atom("read"), atom("write")] });
 * inspect(Proplists.expand([atom("all"), atom("sync")], rules)); // => "[:read, :write, :sync]"
 */
function expand(list: Proplist, expansions: Rules): Term[] {
  let items = checked("expand", list);
  let previous: Term | undefined;
  for (const [given, replacement] of rulesOf("expand", expansions)) {
    const sought = shortened(given);
    // Erlang passes over a rule for the same property as the rule just before it.
    const isRepeat = previous !== undefined && compareKnown(previous, sought) === 0;
    if (!isRepeat) items = expandOne(items, sought, replacement);
    previous = sought;
  }
  // Each list stays nested until now, so that no later rule applies to its items.
  return flattened(items);
}

function expandOne(items: Term[], sought: Term, replacement: Term): Term[] {
  const key = keyOf(sought);
  if (key === undefined) return items;
  const matches = hasKey("expand", key);
  const at = items.findIndex(matches);
  if (at < 0) return items;
  const found = shortened(items[at] as Term);
  if (compareKnown(comparable("expand", found), sought) !== 0) return items.with(at, found);
  return items.with(at, replacement).filter((item, i) => i <= at || !matches(item));
}

/**
 * Rewrites the list by each of `stages` in turn, and then applies `compact`. A stage is a pair of a
 * name and rules. The name `aliases` applies `substituteAliases`, `negations` applies
 * `substituteNegations`, and `expand` applies `expand`.
 */
function normalize(list: Proplist, stages: Rules): Term[] {
  return applyStages("normalize", list, stages).map(shortened);
}

/**
 * The map in which each key has what `getValue` gives for it, after any `stages` of `normalize`.
 * A key whose first property is no pair is left out.
 */
function toMap(list: Proplist, stages: Rules = []): TermMap {
  return applyStages("toMap", list, stages).reduceRight((map: TermMap, item) => {
    const key = keyOf(item);
    if (key === undefined) return map;
    const [value] = valueIn(unfolded(item) as Tuple);
    const term = comparable("toMap", key);
    return value === undefined ? map.delete(term) : map.put(term, value);
  }, TermMap.from());
}

/** A map's entries as pairs, in key order. */
function fromMap(map: TermMap): Tuple<readonly [Term, Term]>[] {
  if (map instanceof TermMap) return map.toList().map((pair) => new Tuple(pair));
  throw wrongKind("Proplists.fromMap", "the argument", "a TermMap", map);
}

/** A copy of the list. `name` is that of the function which was called. */
function checked(name: string, list: Proplist, role = "the list"): Term[] {
  if (Array.isArray(list)) return Array.from(list);
  throw wrongKind(`Proplists.${name}`, role, "an array", list);
}

function comparable(name: string, key: Term): Term {
  return termArgument(`Proplists.${name}`, "a key", key);
}

function keyMap<V>(name: string, keys: readonly (Term | undefined)[], value: V): TermMap<Term, V> {
  const terms = keys.filter((key) => key !== undefined).map((key) => comparable(name, key));
  return TermMap.fromKeys<Term, V>(terms, value);
}

/** The key of a property, or `undefined` for an item that is none. */
function keyOf(item: Term): Term | undefined {
  if (item instanceof Tuple) return item.elements[0];
  return isAtom(item) ? item : undefined;
}

function hasKey(name: string, key: Term): (item: Term) => boolean {
  const sought = comparable(name, key);
  return (item) => {
    const found = keyOf(item);
    return found !== undefined && compareKnown(comparable(name, found), sought) === 0;
  };
}

function first(name: string, list: Proplist, key: Term): Tuple | undefined {
  const found = checked(name, list).find(hasKey(name, key));
  return found === undefined ? undefined : (unfolded(found) as Tuple);
}

function all(name: string, list: Proplist, key: Term): Tuple[] {
  return checked(name, list).filter(hasKey(name, key)).map(unfolded) as Tuple[];
}

/** The value of a pair, alone in an array. Any other tuple has none. */
function valueIn(found: Tuple | undefined): Term[] {
  return found?.elements.length === 2 ? found.elements.slice(1) : [];
}

function unfolded(item: Term): Term {
  return isAtom(item) ? new Tuple([item, true]) : item;
}

function shortened(item: Term): Term {
  const isFlag = item instanceof Tuple && valueIn(item)[0] === true && isAtom(item.elements[0]);
  return isFlag ? (item.elements[0] as Atom) : item;
}

function flattened(items: readonly Term[]): Term[] {
  return items.flatMap((item): readonly Term[] => (Array.isArray(item) ? item : [item]));
}

function rulesOf(name: string, rules: Rules): (readonly [Term, Term])[] {
  return checked(name, rules, "the rules").map((rule) => {
    const [sought, replacement] = pairArgument(`Proplists.${name}`, "a rule", rule);
    return [comparable(name, sought as Term), replacement as Term];
  });
}

/** Rewrites each property by the first rule for its key. `rewrite` gets the tuple's elements. */
function substitute(
  name: string,
  list: Proplist,
  rules: Rules,
  rewrite: (found: readonly Term[], newKey: Term) => readonly Term[],
): Term[] {
  const newKeys = TermMap.from(rulesOf(name, rules).reverse());
  return checked(name, list).map((item) => {
    const key = keyOf(item);
    const newKey = key === undefined ? undefined : newKeys.fetch(comparable(name, key));
    if (newKey === undefined) return item;
    return shortened(new Tuple(rewrite((unfolded(item) as Tuple).elements, newKey)));
  });
}

function applyStages(name: string, list: Proplist, stages: Rules): Term[] {
  return rulesOf(name, stages).reduce(
    (items, [stage, rules]) => {
      switch (atomNameOf(stage) ?? stage) {
        case "aliases":
          return substituteAliases(items, rules as Rules);
        case "negations":
          return substituteNegations(items, rules as Rules);
        case "expand":
          return expand(items, rules as Rules);
        default:
          throw wrongKind(`Proplists.${name}`, "a stage", ":aliases, :negations or :expand", stage);
      }
    },
    checked(name, list),
  );
}
