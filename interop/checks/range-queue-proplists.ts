import { atom, float, Proplists, Queue, Range, TermMap, tuple } from "beamterms";
import { arbitraryInteger } from "beamterms/testing";
import fc from "fast-check";
import { fun, SUBJECT, sequenceCheck, VALUE } from "../sequences.js";
import { asClass, type Call, callsCheck, camelCase, rangeOf } from "../stdlib.js";

const listOf = (item, maxLength) => fc.array(item, { maxLength, size: "max" });
const between = (min, max) => fc.integer({ min, max });

const BOUND = between(-12, 12);
const STEP = fc.constantFrom(1, 1, -1, 2, -2, 3, -3, 4, 6, -6);
const SMALL = rangeOf(BOUND, STEP).map(asClass);
const ANY = fc.oneof(
  SMALL,
  rangeOf(
    arbitraryInteger(),
    arbitraryInteger().filter((n) => n !== 0),
  ).map(asClass),
);
const ODD = fc.oneof(BOUND, arbitraryInteger(), fc.constantFrom(0, float(1), null));
/** Elixir 1.19 finds `1..1//-2` disjoint from itself, which later releases correct. */
const SOUND = SMALL.filter(
  ({ elements: [, range] }) =>
    range.field("first") !== range.field("last") || range.field("step") > 0,
);

export const RANGE_CALLS: Call[] = [
  ["Range.new", "from", [ODD, ODD]],
  ["Range.new", "from", [ODD, ODD, ODD]],
  ["Range.size", "size", [ANY]],
  ["Range.to_list", "toList", [SMALL]],
  ["Range.shift", "shift", [ANY, ODD]],
  ["Range.split", "split", [SMALL, BOUND]],
  ["Range.split", "split", [ANY, ODD]],
  ["Range.disjoint?", "isDisjoint", [SOUND, SOUND]],
  ["Enum.member?", "has", [ANY, ODD]],
  ["Enum.empty?", "isEmpty", [ANY]],
  ["Kernel.inspect", "toString", [ANY]],
];

const method =
  (name) =>
  (range, ...args) =>
    range[name](...args);
const RANGE = {
  ...Object.fromEntries(RANGE_CALLS.map(([, name]) => [name, method(name)])),
  from: Range.from,
  size: (range) => range.size,
  split: (range, count) => tuple(...range.split(count)),
};

const ITEM = fc.oneof(between(0, 9), fc.constantFrom(float(1), atom("a"), null, [1]));
const aQueue = fc.tuple(listOf(ITEM, 5), listOf(ITEM, 5)).map((lists) => tuple(...lists));
/** `:queue` takes the queue last. */
const last = (name, ours, ...args) => [
  name,
  [...args, SUBJECT],
  (queue, ...given) => queue[ours](...given),
];
const same = (name, ...args) => last(name, camelCase(name), ...args);
const valued = (item) => (item === undefined ? atom("empty") : tuple(atom("value"), item));
const out = (queue, taken) => [valued(taken?.[0]), taken?.[1] ?? queue];
const IS_INTEGER = fun("is_integer");

const FLAG = fc.constantFrom(atom("a"), atom("b"), atom("c"), null);
const NAME = fc.oneof(FLAG, FLAG, fc.constantFrom(1, float(1), "a", tuple(atom("a"))));
const SETTING = fc.oneof(fc.boolean(), VALUE, fc.constant([1, [2]]));
const pairOf = (first, second) => fc.tuple(first, second).map((pair) => tuple(...pair));
const PROPERTY = fc.oneof(
  FLAG,
  pairOf(NAME, SETTING),
  pairOf(FLAG, fc.boolean()),
  fc.tuple(NAME, listOf(SETTING, 2)).map(([key, rest]) => tuple(key, ...rest)),
  fc.constantFrom(tuple(), 7, [atom("a")]),
);
/** Without a tuple or an atom beside it, an array would be read as a schema's tuple. */
const isTerms = (list) => !list.some(Array.isArray) || list.some((item) => item?.termType);
const aProplist = listOf(PROPERTY, 8).filter(isTerms);
const RENAMES = listOf(pairOf(NAME, NAME), 3);
const EXPANSIONS = listOf(pairOf(fc.oneof(FLAG, PROPERTY), fc.oneof(listOf(PROPERTY, 2), FLAG)), 4);
const STAGES = listOf(
  fc.oneof(
    pairOf(fc.constantFrom(atom("aliases"), atom("negations")), RENAMES),
    pairOf(fc.constant(atom("expand")), EXPANSIONS),
  ),
  3,
);
/** A function of `:proplists`, with `SUBJECT` among its arguments. */
const proplists = (name, ...args) => [name, args, Proplists[camelCase(name)]];

export default [
  callsCheck({
    name: "range",
    owner: "Range",
    functions: RANGE,
    calls: RANGE_CALLS,
    runs: 8000,
    recorded: 300,
  }),
  sequenceCheck({
    name: "collection-queue",
    module: "queue",
    start: aQueue,
    fromTerm: Queue.fromTerm,
    runs: 600,
    reads: [
      ...["get", "get_r", "is_empty", "to_list"].map((name) => same(name)),
      last("head", "get"),
      last("last", "getR"),
      last("daeh", "getR"),
      last("member", "has", ITEM),
      last("any", "some", IS_INTEGER),
      last("all", "every", IS_INTEGER),
      ["len", [], (queue) => queue.size],
      ["is_queue", [], (queue) => Queue.isQueue(queue.toTerm())],
      ["peek", [], (queue) => valued(queue.peek())],
      ["peek_r", [], (queue) => valued(queue.peekR())],
      [
        "fold",
        [fun("cons"), fc.constant([]), SUBJECT],
        (queue, step, initial) => queue.fold(initial, step),
      ],
    ],
    updates: [
      ...["in", "in", "in_r", "delete", "delete_r"].map((name) => same(name, ITEM)),
      ...["drop", "drop_r", "reverse"].map((name) => same(name)),
      ...["delete_with", "delete_with_r"].map((name) => same(name, IS_INTEGER)),
      last("cons", "inR", ITEM),
      last("tail", "drop"),
      last("init", "dropR"),
      last("liat", "dropR"),
      same("filter", fun("is_integer", "wrap", "repeat_atoms")),
      same("filtermap", fun("wrap_atoms")),
      ["snoc", [ITEM], (queue, item) => queue.in(item)],
      ["join", [aQueue], (queue, other) => queue.join(Queue.fromTerm(other))],
    ],
    takes: [
      ["out", [], (queue) => out(queue, queue.out())],
      ["out_r", [], (queue) => out(queue, queue.outR())],
      same("split", between(-1, 6)),
    ],
  }),
  {
    name: "collection-queue-from-list",
    runtime: "erlang",
    call: ":queue.from_list",
    inputs: Array.from({ length: 8 }, (_, length) => [Array.from({ length }, (_, i) => i)]),
    ours: Queue.from,
    runs: 8,
    recorded: 8,
  },
  sequenceCheck({
    name: "collection-proplists",
    module: "proplists",
    start: aProplist,
    fromTerm: (list) => list,
    runs: 400,
    reads: [
      ...["append_values", "get_all_values", "get_bool", "get_value", "lookup_all", "delete"].map(
        (name) => proplists(name, NAME, SUBJECT),
      ),
      ["is_defined", [NAME, SUBJECT], Proplists.has],
      ["lookup", [NAME, SUBJECT], (list, key) => Proplists.lookup(list, key) ?? atom("none")],
      ["split", [SUBJECT, listOf(NAME, 3)], (list, keys) => tuple(...Proplists.split(list, keys))],
      proplists("get_value", NAME, SUBJECT, VALUE),
      ...["get_keys", "to_map", "compact", "unfold"].map((name) => proplists(name, SUBJECT)),
      proplists("to_map", SUBJECT, STAGES),
      proplists("normalize", SUBJECT, STAGES),
      proplists("expand", EXPANSIONS, SUBJECT),
      proplists("substitute_aliases", RENAMES, SUBJECT),
      proplists("substitute_negations", RENAMES, SUBJECT),
    ],
    updates: [],
    takes: [],
  }),
  {
    name: "collection-proplists-property",
    runtime: "erlang",
    call: ":proplists.property",
    inputs: fc.oneof(fc.tuple(PROPERTY).filter(isTerms), fc.tuple(NAME, SETTING)),
    ours: Proplists.property,
    runs: 300,
    recorded: 40,
  },
  {
    name: "collection-proplists-from-map",
    runtime: "erlang",
    call: ":proplists.from_map",
    inputs: fc.tuple(
      listOf(fc.tuple(between(0, 9), SETTING), 5).map((pairs) => TermMap.from(pairs)),
    ),
    ours: Proplists.fromMap,
    runs: 50,
    recorded: 10,
  },
];
