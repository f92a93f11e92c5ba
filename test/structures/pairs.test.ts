// The BEAM judges these functions on terms, in interop/checks. Here each must give that same result
// for what a schema reads the terms as, once the schema has written the result back.
import {
  Access,
  atom,
  atomName,
  BeamTermsError,
  fromJS,
  getAndUpdateIn,
  getIn,
  inspect,
  Keyword,
  POP,
  Proplists,
  popIn,
  putIn,
  TermMap,
  tuple,
  updateIn,
} from "beamterms";
import * as s from "beamterms/schema";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const few = (item, maxLength = 5) => fc.array(item, { maxLength, size: "max" });
const tupleOf = (...parts) => fc.tuple(...parts).map((elements) => tuple(...elements));

/** An argument, as `[term, plain value]`. */
const through = (schema, terms) => terms.map((term) => [term, schema.fromTerm(term)]);
const same = (values) => values.map((value) => [value, value]);
const callback = (onTerms, onPairs = onTerms) => fc.constant([onTerms, onPairs]);

function outcome(work) {
  try {
    return inspect(fromJS(work()));
  } catch (error) {
    if (error instanceof BeamTermsError && !(error instanceof s.SchemaError)) return error.name;
    throw error;
  }
}

/** `back` makes a term of the result on plain values. */
function holds(call, args, back) {
  const agrees = (...given) => {
    const [terms, plain] = [0, 1].map((side) => given.map((pair) => pair[side]));
    expect(outcome(() => back(call(...plain)))).toBe(outcome(() => call(...terms) ?? null));
  };
  fc.assert(fc.property(...args, agrees), { numRuns: 300, seed: 1 });
}

const ATOM = fc.constantFrom(...["a", "b", "nil", "true", "false", "__proto__"].map(atom));
const NUMBER = fc.nat(3);
const Options = s.list(s.tuple(s.atom(), s.term));

const NAME = through(s.atom(), ATOM);
const KEY = fc.oneof(NAME, same(ATOM));
const KEYS = fc.oneof(through(s.list(s.atom()), few(ATOM)), same(few(ATOM)));
const VALUE = same(NUMBER);
const WRAP = callback((value) => [value]);
const UPDATER = fc.oneof(
  callback((value) => [value, [value]]),
  callback(() => POP),
);

const itself = (value) => value ?? null;
const each =
  (...backs) =>
  (parts) =>
    parts.map((part, i) => backs[i](part));
const names = (list) => s.list(s.atom()).toTerm(list);
const options = (list) => Options.toTerm(list);

describe("Keyword", () => {
  const keywords = few(tupleOf(ATOM, NUMBER));
  const LIST = through(Options, keywords);
  // An empty list has no form, so there an atom as the key would give a tuple.
  const FULL = LIST.filter(([term]) => term.length > 0);
  const LAZY = callback(() => 9);
  const TEST = callback(
    (key, value) => atomName(key).length > value,
    (key, value) => key.length > value,
  );
  const RESOLVE = callback(
    (key, ours, theirs) => [atomName(key), ours, theirs],
    (key, ours, theirs) => [key, ours, theirs],
  );
  const ALLOWED = through(
    s.list(s.union(s.atom(), s.tuple(s.atom(), s.term))),
    few(fc.oneof(ATOM, tupleOf(ATOM, NUMBER)), 14),
  );
  const taken = each(itself, options);
  const halves = each(options, options);
  const adding = (back, ...rest) => [
    [back, LIST, NAME, ...rest],
    [back, FULL, KEY, ...rest],
  ];
  const combining = [
    [options, LIST, LIST],
    [options, LIST, LIST, RESOLVE],
    [options, FULL, same(keywords), RESOLVE],
    [options, same(keywords), FULL, RESOLVE],
  ];
  const validated = (result) =>
    result.ok
      ? { ...result, value: options(result.value) }
      : { ...result, error: names(result.error) };

  const CALLS = {
    delete: [[options, LIST, KEY]],
    deleteFirst: [[options, LIST, KEY]],
    drop: [[options, LIST, KEYS]],
    equal: [
      [itself, LIST, LIST],
      [itself, LIST, same(keywords)],
    ],
    fetch: [[itself, LIST, KEY]],
    fetchOrThrow: [[itself, LIST, KEY]],
    filter: [[options, LIST, TEST]],
    from: [[options, LIST]],
    fromKeys: [[options, through(s.list(s.atom()), few(ATOM)), VALUE]],
    get: [[itself, LIST, KEY, VALUE]],
    getAndUpdate: adding(taken, UPDATER),
    getAndUpdateOrThrow: [[taken, LIST, KEY, UPDATER]],
    getLazy: [[itself, LIST, KEY, LAZY]],
    getValues: [[itself, LIST, KEY]],
    has: [[itself, LIST, KEY]],
    intersect: combining,
    isKeyword: [[itself, LIST]],
    keys: [[names, LIST]],
    merge: combining,
    pop: [[taken, LIST, KEY, VALUE]],
    popFirst: [[taken, LIST, KEY, VALUE]],
    popLazy: [[taken, LIST, KEY, LAZY]],
    popOrThrow: [[taken, LIST, KEY]],
    popValues: [[taken, LIST, KEY]],
    put: adding(options, VALUE),
    putNew: adding(options, VALUE),
    putNewLazy: adding(options, LAZY),
    reject: [[options, LIST, TEST]],
    replace: [[options, LIST, KEY, VALUE]],
    replaceLazy: [[options, LIST, KEY, WRAP]],
    replaceOrThrow: [[options, LIST, KEY, VALUE]],
    split: [[halves, LIST, KEYS]],
    splitWith: [[halves, LIST, TEST]],
    take: [[options, LIST, KEYS]],
    toList: [[(list) => options(list).map((entry) => entry.elements), LIST]],
    update: adding(options, VALUE, WRAP),
    updateOrThrow: [[options, LIST, KEY, WRAP]],
    validate: [
      [validated, LIST, ALLOWED],
      [validated, FULL, ALLOWED.map(([term]) => [term, term])],
    ],
    validateOrThrow: [[options, LIST, ALLOWED]],
    values: [[itself, LIST]],
  };

  test.each(Object.keys(Keyword))("%s on pairs", (name) => {
    for (const [back, ...args] of CALLS[name]) holds(Keyword[name], args, back);
  });

  const byName = Object.keys(Keyword).filter((name) => CALLS[name].at(-1)[2] === KEY);
  test.each(byName)("%s on tuples, with a name as the key", (name) => {
    const [, , , ...rest] = CALLS[name].at(-1);
    holds(Keyword[name], [FULL.map(([term]) => [term, term]), NAME, ...rest], itself);
  });
});

describe("Proplists", () => {
  const Property = s.union(
    s.atom(),
    s.tuple(s.atom()),
    s.tuple(s.atom(), s.term),
    s.tuple(s.atom(), s.term, s.term),
  );
  const List = s.list(Property);
  const Renames = s.list(s.tuple(s.atom(), s.atom()));
  const Expansions = s.list(s.tuple(Property, List));
  const setting = fc.oneof(fc.boolean(), NUMBER, fc.constant([1, [2]]));
  const pair = tupleOf(ATOM, setting);
  const property = fc.oneof(ATOM, pair, pair, tupleOf(ATOM), tupleOf(ATOM, setting, setting));
  const renames = few(tupleOf(ATOM, ATOM), 3);
  const expansions = few(tupleOf(fc.oneof(ATOM, property), few(property, 2)), 3);

  const LIST = through(List, few(property, 6));
  const RENAMES = fc.oneof(through(Renames, renames), same(renames));
  const EXPANSIONS = fc.oneof(through(Expansions, expansions), same(expansions));
  const stage = (name, rules) =>
    rules.map(([term, plain]) => [tuple(atom(name), term), [name, plain]]);
  const STAGES = few(
    fc.oneof(stage("aliases", RENAMES), stage("negations", RENAMES), stage("expand", EXPANSIONS)),
    3,
  ).map((stages) => [0, 1].map((side) => stages.map((one) => one[side])));
  const list = (items) => List.toTerm(items);
  const withAtoms = (map) => TermMap.from(options(map.toList()));

  const CALLS = {
    appendValues: [itself, LIST, KEY],
    compact: [list, LIST],
    delete: [list, LIST, KEY],
    expand: [list, LIST, EXPANSIONS],
    getAllValues: [itself, LIST, KEY],
    getBool: [itself, LIST, KEY],
    getKeys: [names, LIST],
    getValue: [itself, LIST, KEY],
    has: [itself, LIST, KEY],
    lookup: [(found) => (found === undefined ? null : Property.toTerm(found)), LIST, KEY],
    lookupAll: [list, LIST, KEY],
    normalize: [list, LIST, STAGES],
    property: [(found) => Property.toTerm(found), through(Property, property)],
    split: [([groups, rest]) => [groups.map(list), list(rest)], LIST, KEYS],
    substituteAliases: [list, LIST, RENAMES],
    substituteNegations: [list, LIST, RENAMES],
    toMap: [withAtoms, LIST, STAGES],
    unfold: [list, LIST],
  };

  // `fromMap` takes no list, and refuses a schema's maps.
  test.each(Object.keys(Proplists).filter((name) => name !== "fromMap"))("%s on pairs", (name) => {
    const [back, ...args] = CALLS[name];
    holds(Proplists[name], args, back);
  });
});

describe("Access", () => {
  const entries = few(tupleOf(ATOM, NUMBER));
  const CONTAINERS = {
    "a keyword list": [Options, entries, NAME],
    "a record": [s.record(s.atom(), s.term), entries.map(TermMap.from), KEY],
    "a map's pairs": [
      s.map(s.term, s.term, { as: "pairs" }),
      entries.map((list) => TermMap.from([...list, [0, 0]])),
      same(ATOM),
    ],
  };

  test.each(Object.entries(CONTAINERS))("one step in %s", (_, [schema, terms, key]) => {
    const data = through(schema, terms);
    const changed = each(itself, (value) => schema.toTerm(value));
    holds(Access.fetch, [data, key], itself);
    holds(Access.fetchOrThrow, [data, key], itself);
    holds(Access.get, [data, key, VALUE], itself);
    holds(Access.getAndUpdate, [data, key, UPDATER], changed);
    holds(Access.pop, [data, key], changed);
  });

  const step = (make, arg) => arg.map((sides) => sides.map((side) => make(side)));
  const always = (accessor) => callback(accessor);
  const isOdd = (n) => n % 2 === 1;
  const STEPS = {
    ...Object.fromEntries(
      Object.entries(CONTAINERS).flatMap(([kind, [schema, terms, key]]) => [
        [`a key of ${kind}`, [schema, terms, key]],
        [`values of ${kind}`, [schema, terms, always(Access.values())]],
      ]),
    ),
    key: [...CONTAINERS["a record"].slice(0, 2), step((key) => Access.key(key, 7), KEY)],
    keyOrThrow: [...CONTAINERS["a record"].slice(0, 2), step(Access.keyOrThrow, KEY)],
    elem: [s.tuple(s.term, s.term), tupleOf(NUMBER, NUMBER), step(Access.elem, VALUE)],
    ...Object.fromEntries(
      Object.entries({
        all: always(Access.all()),
        at: step(Access.at, VALUE),
        atOrThrow: step(Access.atOrThrow, VALUE),
        filter: always(Access.filter(isOdd)),
        find: always(Access.find(isOdd)),
        slice: always(Access.slice(1, -2)),
      }).map(([name, accessor]) => [name, [s.list(s.term), few(NUMBER), accessor]]),
    ),
  };

  test.each(Object.entries(STEPS))("a path that ends in %s", (_, [inner, terms, last]) => {
    const schema = s.list(s.tuple(s.atom(), inner));
    const a = atom("a");
    const data = through(
      schema,
      terms.map((term) => [tuple(a, term)]),
    );
    const path = fc.tuple(fc.constantFrom(a, "a"), last).map(([first, [term, plain]]) => [
      [a, term],
      [first, plain],
    ]);
    const back = (value) => schema.toTerm(value);
    holds(getIn, [data, path], itself);
    holds(putIn, [data, path, VALUE], back);
    holds(updateIn, [data, path, WRAP], back);
    holds(getAndUpdateIn, [data, path, UPDATER], each(itself, back));
    holds(popIn, [data, path], each(itself, back));
  });
});
