// Calls of Enum, Kernel and Range, made here and by beam/stdlib_judge.exs.
import {
  ArgumentError,
  atom,
  float,
  fromJS,
  isStruct,
  isTagged,
  MapSet,
  phash2,
  Range,
  strictEqual,
  type Term,
  TermMap,
  tuple,
} from "beamterms";
import fc from "fast-check";
import type { Check } from "./check.js";

const rank = (term) => phash2(term, 4);
const byRank =
  (...choices) =>
  (term) =>
    choices[rank(term)];
const [CONT, HALT] = [atom("cont"), atom("halt")];
const ONE_TWO = Range.from(1, 2);

const CALLBACKS = {
  often: (x) => rank(x) > 0,
  seldom: (x) => rank(x) === 0,
  itself: (x) => x,
  rank,
  tied: byRank(1, float(1), 2, 0.5),
  falsy: byRank(null, false, null, 0),
  wrap: (x) => [x],
  entry: (x) => tuple(rank(x), x),
  several: (x) => byRank([], [x, [x]], ONE_TWO, TermMap.from([[x, 1]]))(x),
  fallback: () => atom("fallback"),
  pair: (a, b) => tuple(a, b),
  triple: (a, b, c) => tuple(a, b, c),
  swap: (a, b) => tuple(b, a),
  until: (x, acc) => tuple(rank(x) === 0 ? HALT : CONT, [x, ...acc]),
  emit: (x, acc) => tuple(byRank(HALT, [], [x, acc], ONE_TWO)(x), x),
  flush: (acc) => (acc.length === 0 ? tuple(CONT, []) : tuple(CONT, acc, [])),
  gather(x, acc) {
    const more = tuple(CONT, [x, ...acc]);
    return byRank(tuple(HALT, acc), tuple(CONT, [x, ...acc], []), more, more)(x);
  },
};

const marked = (mark) => (term) => tuple(atom(mark), term);

/** An argument that is one of these callbacks. */
export const fun = (...names: (keyof typeof CALLBACKS)[]) =>
  fc.constantFrom(...names.map((name) => marked("$fun")(atom(name))));
/** A list that can be read only once, and counts what is read. */
export const asStream = marked("$stream");
/** A struct that our side gets as an instance of its class. */
export const asClass = marked("$class");
/** A list of arguments of these kinds. */
export const asEach = marked("$each");
/** A sorter with many ties: a module there, and a comparator here. */
export const BY_RANK = atom("Elixir.StdlibJudge");

function argumentOf(term, counter) {
  if (term === BY_RANK) return (a, b) => rank(a) - rank(b);
  const inner = term?.elements?.[1];
  if (isTagged(term, "$fun")) return CALLBACKS[inner.name];
  if (isTagged(term, "$each")) return inner.map((one) => argumentOf(one, counter));
  if (isTagged(term, "$class")) return (isStruct(inner, "Range") ? Range : MapSet).fromTerm(inner);
  return isTagged(term, "$stream") ? stream(inner, counter) : term;
}

function* stream(list, counter) {
  for (const element of list) {
    counter.reads++;
    yield element;
  }
}

/** An Elixir function with its module, such as `Enum.take`; our name for it; and its arguments. */
export type Call = [elixir: string, ours: string, args: fc.Arbitrary<Term>[]];

export interface Calls extends Pick<Check, "name" | "runs" | "recorded"> {
  /** What our errors start with, and what has our functions. */
  readonly owner: string;
  readonly functions: object;
  readonly calls: readonly Call[];
  readonly equal?: (ours: Term, theirs: Term) => boolean;
}

/** We must give Elixir's result, read no more of a stream, and raise with the function's name. */
export function callsCheck({
  owner,
  functions,
  calls,
  equal = strictEqual,
  ...rest
}: Calls): Check {
  const draws = calls.map(([elixir, , args]) => {
    const [module, name] = elixir.split(".");
    return fc.tuple(
      fc.constant(atom(`Elixir.${module}`)),
      fc.constant(atom(name)),
      fc.tuple(...args),
    );
  });
  function ours(module, name, args) {
    const [, ourName] = calls.find(([elixir]) => `Elixir.${elixir}` === `${module}.${name}`);
    const counter = { reads: 0 };
    try {
      const result = functions[ourName](...args.map((arg) => argumentOf(arg, counter)));
      return tuple(fromJS(result), counter.reads);
    } catch (error) {
      if (error instanceof ArgumentError && error.message.startsWith(`${owner}.${ourName}: `))
        throw error;
      return tuple(`the wrong error: ${error}`, 0);
    }
  }
  return {
    ...rest,
    runtime: "elixir",
    call: "StdlibJudge.call",
    inputs: fc.noBias(fc.oneof(...draws)),
    ours,
    equal: ({ elements: [a, readsA] }, { elements: [b, readsB] }) =>
      equal(a, b) && readsA <= readsB,
  };
}

export const camelCase = (name: string) =>
  name.replace(/_(.)/g, (_, c) => c.toUpperCase()).replace("!", "OrThrow");

export const rangeOf = (bound: fc.Arbitrary<Term>, step: fc.Arbitrary<Term>) =>
  fc.tuple(bound, bound, step).map((parts) => Range.from(...parts).toTerm());

export const orAsClass = (struct: fc.Arbitrary<Term>) => fc.oneof(struct, struct.map(asClass));
