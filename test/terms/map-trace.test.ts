import { atom, compareStrict, isInteger, TermMap, tuple } from "beamterms";
import { expect, test } from "vitest";
import { fromBase64, readJsonLines } from "../support/json-lines.js";

// Scenarios recorded from gleam/dict, of gleam_stdlib 1.0.4 (Apache-2.0).

const pair = (a, b) => tuple(a, b);
const option = (value) => (value === undefined ? atom("none") : tuple(atom("some"), value));
const asTuples = (map) => map.toList().map(([key, value]) => pair(key, value));

const UPDATES = {
  insert: (map, key, value) => map.put(key, value),
  delete: (map, key) => map.delete(key),
  upsert: (map, key) => map.upsert(key, option),
  combine: (map, pairs) => map.combine(TermMap.from(pairs), pair),
  merge: (map, pairs) => map.merge(TermMap.from(pairs)),
  map_values: (map) => map.mapValues(pair),
  filter: (map) => map.filter((_, value) => isInteger(value)),
  drop: (map, keys) => map.drop(keys),
  take: (map, keys) => map.take(keys),
};

const READS = {
  size: (map) => map.size,
  is_empty: (map) => map.isEmpty(),
  has_key: (map, key) => map.has(key),
  get: (map, key) => (map.has(key) ? pair(atom("ok"), map.fetch(key)) : pair(atom("error"), null)),
  keys: (map) => map.keys(),
  values: (map) => map.values(),
  to_list: asTuples,
  fold: (map) => map.fold([], (list, key, value) => [pair(key, value), ...list]),
};

const sorted = (list) => list.toSorted(compareStrict);

test.each(readJsonLines("traces/gleam_dict.jsonl"))("gleam/dict: $name", (scenario) => {
  let map = TermMap.from(scenario.new.from === undefined ? [] : fromBase64(scenario.new.from));
  for (const { op, args, result, unordered } of scenario.steps) {
    if (result === undefined) {
      map = UPDATES[op](map, ...args.map(fromBase64));
    } else {
      const arrange = unordered ? sorted : (value) => value;
      expect(arrange(READS[op](map, ...args.map(fromBase64))), op).toEqual(
        arrange(fromBase64(result)),
      );
    }
  }
  expect(map.size).toBe(scenario.final.size);
  expect(asTuples(map)).toEqual(sorted(fromBase64(scenario.final.to_list)));
  expect(map).toEqual(fromBase64(scenario.final.term));
});
