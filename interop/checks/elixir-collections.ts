import { atom, compareStrict, fromJS, Keyword, MapSet, TermMap, tuple } from "beamterms";
import fc from "fast-check";
import { since120 } from "../elixir-version.js";
import { fun, KEY, sequenceCheck, VALUE } from "../sequences.js";

const camelCase = (name) =>
  name.replace(/_(.)/g, (_, c) => c.toUpperCase()).replace("!", "OrThrow");
const fetched = (value) => (value === undefined ? atom("error") : tuple(atom("ok"), value));
const tuples = (pairs) => pairs.map((pair) => tuple(...pair));
const sorted = (list) => list.toSorted(compareStrict);
const listOf = (item, maxLength) => fc.array(item, { maxLength, size: "max" });
const UPDATER = fun("get_and_wrap", "get_and_wrap", "pop", "bad");

/** What Map and Keyword share. `call` runs our function of a name. */
function shared(key, other, call) {
  const same = (name, ...args) => [name, args, (...given) => call(camelCase(name), ...given)];
  const keys = listOf(key, 12);
  return {
    same,
    reads: [
      same("get", key),
      same("get", key, VALUE),
      same("get_lazy", key, fun("lazy")),
      same("fetch!", key),
      ["fetch", [key], (subject, k) => fetched(call("fetch", subject, k))],
      ["has_key?", [key], (subject, k) => call("has", subject, k)],
      ["equal?", [other], (subject, second) => call("equal", subject, second)],
      same("take", keys),
      same("filter", fun("integer_value")),
      same("reject", fun("integer_value")),
      same("intersect", other),
      same("intersect", other, fun("triple")),
      ["split_with", [fun("integer_value")], (...given) => tuple(...call("splitWith", ...given))],
    ],
    updates: [
      ...["put", "put_new", "replace", "replace!"].map((name) => same(name, key, VALUE)),
      same("put_new_lazy", key, fun("lazy")),
      same("replace_lazy", key, fun("wrap")),
      same("update", key, VALUE, fun("wrap")),
      same("update!", key, fun("wrap")),
      same("delete", key),
      same("drop", keys),
      same("merge", other),
      same("merge", other, fun("triple")),
    ],
    takes: [
      same("pop", key),
      same("pop", key, VALUE),
      same("pop!", key),
      same("pop_lazy", key, fun("lazy")),
      same("get_and_update", key, UPDATER),
      same("get_and_update!", key, UPDATER),
      same("split", keys),
    ],
  };
}

const aMap = listOf(fc.tuple(KEY, VALUE), 60).map((pairs) => TermMap.from(pairs));
const maps = shared(KEY, aMap, (name, map, ...args) => map[name](...args));

const NAME = fc.constantFrom(...["a", "b", "c", "d", "e", "nil"].map((name) => atom(name)));
const aKeywordList = listOf(fc.tuple(NAME, VALUE), 8).map(tuples);
const allowed = listOf(
  fc.oneof(
    NAME,
    fc.tuple(NAME, VALUE).map((pair) => tuple(...pair)),
  ),
  12,
);
const lists = shared(NAME, aKeywordList, (name, ...args) => Keyword[name](...args));
const validated = ({ ok, value, error }) => tuple(atom(ok ? "ok" : "error"), ok ? value : error);
/** We give the answers of 1.19 for these, and elixir-version.test.ts has those of 1.20. */
const changed = [
  ...(since120("validate keeps order") ? ["validate", "validate!"] : []),
  ...(since120("repeated keys dropped") ? ["get_and_update"] : []),
];
const unchanged = (operations) => operations.filter(([name]) => !changed.includes(name));

const aSet = listOf(KEY, 60).map((members) => fromJS(MapSet.from(members)));
const withSet = (name, ours = camelCase(name)) => [
  name,
  [aSet],
  (a, b) => a[ours](MapSet.fromTerm(b)),
];

export default [
  sequenceCheck({
    ...maps,
    name: "collection-map",
    module: "Elixir.Map",
    start: aMap,
    fromTerm: TermMap.fromTerm,
    reads: [
      ...maps.reads,
      maps.same("keys"),
      ["values", [], (map) => sorted(map.values())],
      ["to_list", [], (map) => tuples(map.toList())],
    ],
  }),
  sequenceCheck({
    name: "collection-keyword",
    module: "Elixir.Keyword",
    start: aKeywordList,
    fromTerm: (list) => list,
    reads: unchanged([
      ...lists.reads,
      lists.same("keys"),
      lists.same("values"),
      lists.same("get_values", NAME),
      lists.same("validate!", allowed),
      ["validate", [allowed], (list, keys) => validated(Keyword.validate(list, keys))],
      ["keyword?", [], Keyword.isKeyword],
      ["new", [], (list) => Keyword.from(list)],
      ["to_list", [], (list) => tuples(Keyword.toList(list))],
    ]),
    updates: [...lists.updates, lists.same("delete_first", NAME)],
    takes: [
      ...unchanged(lists.takes),
      lists.same("pop_first", NAME, VALUE),
      lists.same("pop_values", NAME),
    ],
  }),
  sequenceCheck({
    name: "collection-map-set",
    module: "Elixir.MapSet",
    start: aSet,
    fromTerm: MapSet.fromTerm,
    reads: [
      ["member?", [KEY], (set, member) => set.has(member)],
      ["size", [], (set) => set.size],
      ["to_list", [], (set) => set.toList()],
      ["filter", [fun("is_integer")], (set, test) => set.filter(test)],
      ["reject", [fun("is_integer")], (set, test) => set.reject(test)],
      ["split_with", [fun("is_integer")], (set, test) => tuple(...set.splitWith(test))],
      withSet("subset?", "isSubset"),
      withSet("disjoint?", "isDisjoint"),
      withSet("equal?", "equal"),
    ],
    updates: [
      ["put", [KEY], (set, member) => set.put(member)],
      ["delete", [KEY], (set, member) => set.delete(member)],
      ...["union", "intersection", "difference", "symmetric_difference"].map((name) =>
        withSet(name),
      ),
    ],
    takes: [],
  }),
];
