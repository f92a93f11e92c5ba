import {
  Access,
  atom,
  getAndUpdateIn,
  getIn,
  isMap,
  isProperList,
  isTuple,
  Keyword,
  POP,
  popIn,
  putIn,
  struct,
  type Term,
  TermMap,
  tuple,
  updateIn,
} from "beamterms";
import fc from "fast-check";
import type { Check } from "../check.js";
import { since120 } from "../elixir-version.js";
import { chooser } from "../nearby.js";
import { attempt } from "../sequences.js";

const [a, b] = [atom("a"), atom("b")];
const few = (item) => fc.array(item, { maxLength: 4 });

/** On 1.20 a keyword list has each key once, which is where the two releases agree. */
const keywordPairs = (pair) =>
  since120("repeated keys dropped")
    ? fc.uniqueArray(pair, { maxLength: 2, selector: ({ elements: [key] }) => key })
    : few(pair);

/** With one atom key at most, a small map's own order is key order. */
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 3, depthSize: "large" },
    fc.constantFrom(1, "x", null, false),
    few(tie("data")),
    few(tie("data")).map((items) => tuple(...items)),
    keywordPairs(fc.tuple(fc.constantFrom(a, b), tie("data")).map((pair) => tuple(...pair))),
    few(fc.tuple(fc.constantFrom(a, "a", 0), tie("data"))).map((pairs) => TermMap.from(pairs)),
    tie("data").map((value) => struct("NoAccess", { a: value })),
  ),
}));

const step = (name: string, ...args: Term[]) => tuple(atom(name), ...args);

/** A path whose steps mostly suit the data that they meet. */
function pathInto(root: Term, numbers: number[]): Term[] {
  const choose = chooser(numbers);
  const index = () => choose(0, 0, 1, 2, -1, -3);
  const key = () => choose(a, a, a, b, "a", 0);
  const forLists = () => [
    step(choose("at", "at!"), index()),
    step(choose("all", "filter", "find")),
    step("slice", index(), index(), choose(1, 1, 2)),
  ];
  const forKeywords = () => [step("plain", choose(a, b)), step("plain", a), step("values")];
  const forMaps = () => [
    step(choose("plain", "plain", "key", "key!"), key()),
    step("key", key(), []),
    step("values"),
  ];
  const forTuples = () => [step("elem", choose(0, 0, 1, 2))];
  const path: Term[] = [];
  for (let here: unknown = root, left = choose(1, 2, 2, 3); left > 0; left--) {
    const forThisList = Keyword.isKeyword(here) ? forKeywords : forLists;
    const fitting = isProperList(here) ? forThisList : isTuple(here) ? forTuples : forMaps;
    const any = choose(forLists, forKeywords, forMaps, forTuples);
    path.push(choose(...choose(fitting, fitting, fitting, fitting, any)()));
    const reached = attempt("Elixir.", () => getIn(root, path.map(accessorOf))).elements[1];
    const fansOut = /all|filter|slice|values/.test(String(path.at(-1).elements[0]));
    here = fansOut && isProperList(reached) ? reached[0] : reached;
  }
  return path;
}

function accessorOf({ elements: [{ name }, ...args] }) {
  if (name === "plain") return args[0];
  return Access[name.replace("!", "OrThrow")](...(/filter|find/.test(name) ? [isMap] : args));
}

function nested(root: Term, steps) {
  const path = steps.map(accessorOf);
  return [
    () => getIn(root, path),
    () => putIn(root, path, atom("new")),
    () => updateIn(root, path, (value) => [value]),
    () => tuple(...getAndUpdateIn(root, path, (value) => [value, [value]])),
    () => tuple(...getAndUpdateIn(root, path, () => POP)),
    () => tuple(...popIn(root, path)),
  ].map((work) => attempt("Elixir.", work));
}

/**
 * Whether a step takes a list for a schema's value, where Elixir sees only a list. Those readings
 * are held to these results in test/structures/pairs.test.ts.
 */
function readsAsPlain(root: Term, steps): boolean {
  return steps.some(({ elements: [{ name }, key] }, depth) => {
    const met: unknown[] = [];
    const before = steps.slice(0, depth).map(accessorOf);
    const note = (_, value) => [met.push(value), value];
    attempt("Elixir.", () => getIn(root, [...before, note]));
    attempt("Elixir.", () => getAndUpdateIn(root, [...before, note], () => POP));
    return met.filter(Array.isArray).some((list) => {
      if (name === "elem" || (name === "plain" && key === "a")) return true;
      const hasPair = list.some((item) => Array.isArray(item) && item.length === 2);
      return hasPair && (name === "plain" || name === "values");
    });
  });
}

const numbers = fc.array(fc.noBias(fc.nat(9999)), { minLength: 37, maxLength: 37 });

export default [
  {
    name: "access",
    runtime: "elixir",
    call: "ElixirJudge.nested",
    inputs: fc
      .tuple(data, numbers)
      .map(([root, choices]) => [root, pathInto(root, choices)])
      .filter(([root, steps]) => !readsAsPlain(root, steps)),
    ours: nested,
    runs: 30_000,
    recorded: 300,
  },
] satisfies Check[];
