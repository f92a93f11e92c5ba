// What the checks of these three cannot ask the BEAM.
import { atom, decode, encode, ex, float, Proplists, Queue, Range, tuple } from "beamterms";
import { expect, test } from "vitest";
import { thrown } from "../support/errors.js";

test("a range and a queue travel as their terms, and print as Elixir prints those", () => {
  const [range, queue] = [Range.from(1, 9, 2), Queue.from([1, 2, 3])];
  expect(decode(encode([range, queue]))).toEqual(ex`[1..9//2, {[3, 2], [1]}]`);
  expect([String(range), String(queue)]).toEqual(["1..9//2", "{[3, 2], [1]}"]);
  expect(JSON.stringify([range, queue])).toBe('[{"first":1,"last":9,"step":2},[1,2,3]]');
});

test("a test framework tells two of them apart", () => {
  expect([Range.from(1n, 2n), Queue.from([1])]).toStrictEqual([Range.from(1, 2), Queue.from([1])]);
  expect(Range.from(1, 2)).not.toEqual(Range.from(1, 3));
  expect(Queue.from([1])).not.toEqual(Queue.from([2]));
});

test("a range is iterated lazily, and exactly across 2^53", () => {
  const [first, second] = Range.from(1, 10n ** 30n);
  expect([first, second]).toEqual([1, 2]);
  expect([...Range.from(2 ** 53 - 1, 2n ** 53n + 1n)]).toEqual([
    2 ** 53 - 1,
    2n ** 53n,
    2n ** 53n + 1n,
  ]);
});

test("ranges with huge steps are found to meet, or not", () => {
  // 10^20 and 10^20 + 1 share no factor, so their first common multiple is their product.
  const [a, b] = [10n ** 20n, 10n ** 20n + 1n];
  const meets = (last) => !Range.from(a, last, a).isDisjoint(Range.from(a * b, b, -b));
  expect([meets(a * b), meets(a * b - 1n)]).toEqual([true, false]);
});

test("a queue holds any values, iterates from its front, and needs no stack", () => {
  const object = {};
  expect(Queue.from([null]).in(object).getR()).toBe(object);
  expect(Queue.from([null]).out()[0]).toBe(null);
  let queue = Queue.from();
  for (let i = 0; i < 200_000; i++) queue = queue.in(i);
  expect([...queue.join(queue)].at(-1)).toBe(199_999);
  let sum = 0;
  for (; !queue.isEmpty(); queue = queue.drop()) sum += queue.get();
  expect(sum).toBe(199_999 * 100_000);
});

test("a proplist's rules can be arrays, and its stages names", () => {
  const [a, b] = [atom("a"), atom("b")];
  expect(Proplists.normalize([a], [["aliases", [[a, b]]]])).toEqual([b]);
  expect(Proplists.getValue([tuple(a, null)], a, 1)).toBe(null);
});

test.each([
  [() => Range.from(1, float(2)), "bad_argument", "Range.from: last must be an integer, not 2.0"],
  [
    () => Range.fromTerm(ex`%{first: 1, last: 2, step: 1}`),
    "malformed_structure",
    "Range.fromTerm: the term must be",
  ],
  [
    () => Range.from(1, 2).isDisjoint(ex`1..2`),
    "bad_argument",
    "Range.isDisjoint: the argument must be a Range",
  ],
  [
    () => Range.from(1, 10 ** 9).toList(),
    "too_large",
    "Range.toList: the range would be a list of 1000000000",
  ],
  [
    () => Queue.fromTerm(ex`{[], [1 | 2]}`),
    "malformed_structure",
    "Queue.fromTerm: the term must be",
  ],
  [() => Queue.from("ab"), "bad_argument", "Queue.from: the items must be"],
  [() => Queue.from().get(), "empty_collection", "Queue.get: the queue is empty"],
  [() => Queue.from([1]).split(2), "out_of_bounds", "Queue.split: the count, 2, is more than"],
  [() => Queue.from([1]).join([2]), "bad_argument", "Queue.join: the argument must be a Queue"],
  [() => Queue.from([undefined]), "not_a_term", "Queue.from: an item cannot be undefined"],
  [() => Queue.from().in(undefined), "not_a_term", "Queue.in: an item cannot be undefined"],
  [() => Queue.from().inR(undefined), "not_a_term", "Queue.inR: an item cannot be undefined"],
  [() => Queue.from([1]).filter(() => [undefined]), "not_a_term", "Queue.filter: an item"],
  [() => Queue.from([1]).filtermap(() => [true]), "not_a_term", "Queue.filtermap: an item"],
  [() => Queue.from([1]).filter(() => 1), "bad_argument", "Queue.filter: the callback's result"],
  [
    () => Queue.from([1]).filtermap(() => [1, 1]),
    "bad_argument",
    "Queue.filtermap: the callback's result",
  ],
  [() => Queue.from([1]).some(() => 1), "bad_argument", "Queue.some: the predicate's result"],
  [
    () => Proplists.getValue(atom("a"), []),
    "bad_argument",
    "Proplists.getValue: the list must be an array, not :a",
  ],
  [() => Proplists.has([], {}), "not_a_term", "Proplists.has: a key cannot be compared"],
  [() => Proplists.expand([], [1]), "bad_argument", "Proplists.expand: a rule must be a tuple"],
  [() => Proplists.toMap([], [["sort", []]]), "bad_argument", "Proplists.toMap: a stage must be"],
  [
    () => Proplists.fromMap(new Map()),
    "bad_argument",
    "Proplists.fromMap: the argument must be a TermMap",
  ],
])("refusal %#: $2", (use, code, text) => {
  const error = thrown(use);
  expect([error.code, error.message]).toEqual([code, expect.stringContaining(text)]);
});
