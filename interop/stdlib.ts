// Calls of the standard library, made here and by beam/stdlib_judge.exs or beam/callback_judge.erl.
import {
  ArgumentError,
  atom,
  fromJS,
  isStruct,
  isTagged,
  KeyError,
  MapSet,
  Range,
  strictEqual,
  type Term,
  tuple,
} from "beamterms";
import fc from "fast-check";
import { CALLBACKS, rank } from "./callbacks.js";
import type { Check } from "./check.js";

const marked = (mark) => (term) => tuple(atom(mark), term);

/** An argument that is one of these callbacks. */
export const fun = (...names: (keyof typeof CALLBACKS)[]) =>
  fc.constantFrom(...names.map((name) => marked("$fun")(atom(name))));
/** As `fun`, for a sort, whose order of comparisons `tracedCheck` must not judge. */
export const untracedFun = (...names: (keyof typeof CALLBACKS)[]) =>
  fun(...names).map(marked("$untraced"));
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
  if (inner === BY_RANK) return tuple(term.elements[0], { compare: argumentOf(inner, counter) });
  if (isTagged(term, "$fun")) return CALLBACKS[inner.name];
  if (isTagged(term, "$each")) return inner.map((one) => argumentOf(one, counter));
  if (isTagged(term, "$class")) return (isStruct(inner, "Range") ? Range : MapSet).fromTerm(inner);
  return isTagged(term, "$stream") ? stream(inner, counter) : term;
}

function tracedArgumentOf(term, calls) {
  if (isTagged(term, "$untraced")) return argumentOf(term.elements[1], undefined);
  const argument = argumentOf(term, undefined);
  if (!isTagged(term, "$fun")) return argument;
  return (...args) => {
    calls.push(args);
    return argument(...args);
  };
}

function* stream(list, counter) {
  for (const element of list) {
    counter.reads++;
    yield element;
  }
}

/**
 * A function with its module, such as `Enum.take` or `lists.nth`; our name for it; and its
 * arguments.
 */
export type Call = [original: string, ours: string, args: fc.Arbitrary<Term>[]];

export interface Calls extends Pick<Check, "name" | "runs" | "recorded" | "minOtp"> {
  /** What our errors start with, and what has our functions. */
  readonly owner: string;
  readonly functions: object;
  readonly calls: readonly Call[];
  readonly equal?: (ours: Term, theirs: Term) => boolean;
}

const isElixir = (original: string) => /^[A-Z]/.test(original);

/** How a call is watched: what stands for each argument, and what that has seen by the end. */
type Watch = () => { argumentOf: (term: Term) => unknown; seen: () => unknown };

/** The inputs of a check, and its side here, which gives `{result, seen}` as the judges do. */
function watchedCalls({ owner, functions, calls }: Calls, watch: Watch) {
  const qualified = (original: string) => (isElixir(original) ? `Elixir.${original}` : original);
  const draws = calls.map(([original, , args]) => {
    const [, module, name] = /^(.+)\.(.+)$/.exec(qualified(original));
    return fc.tuple(fc.constant(atom(module)), fc.constant(atom(name)), fc.tuple(...args));
  });
  function ours(module, name, args) {
    const [, ourName] = calls.find(([original]) => qualified(original) === `${module}.${name}`);
    const { argumentOf, seen } = watch();
    try {
      return tuple(fromJS(functions[ourName](...args.map(argumentOf))), seen());
    } catch (error) {
      const isOurs = error instanceof ArgumentError || error instanceof KeyError;
      if (isOurs && error.message.startsWith(`${owner}.${ourName}: `)) throw error;
      return tuple(`the wrong error: ${error}`, 0);
    }
  }
  return { inputs: fc.noBias(fc.oneof(...draws)), ours };
}

/** We must give Elixir's result, read no more of a stream, and raise with the function's name. */
export function callsCheck(options: Calls): Check {
  const { owner, functions, calls, equal = strictEqual, ...rest } = options;
  return {
    ...rest,
    ...watchedCalls(options, () => {
      const counter = { reads: 0 };
      return { argumentOf: (term) => argumentOf(term, counter), seen: () => counter.reads };
    }),
    runtime: "elixir",
    call: "StdlibJudge.call",
    equal: ({ elements: [a, readsA] }, { elements: [b, readsB] }) =>
      equal(a, b) && readsA <= readsB,
  };
}

/**
 * As `callsCheck`, but we must also make the same calls of callbacks, in the same order unless
 * `equal` lets that pass. It needs no Elixir for Erlang's functions.
 */
export function tracedCheck(options: Calls): Check {
  const { owner, functions, calls, equal = strictEqual, ...rest } = options;
  return {
    ...rest,
    ...watchedCalls(options, () => {
      const made = [];
      return { argumentOf: (term) => tracedArgumentOf(term, made), seen: () => made };
    }),
    runtime: isElixir(owner) ? "elixir" : "erlang",
    call: ":callback_judge.call",
    equal: ({ elements: [a, callsA] }, { elements: [b, callsB] }) =>
      equal(a, b) && equal(callsA, callsB),
  };
}

export const camelCase = (name: string) =>
  name.replace(/_(.)/g, (_, c) => c.toUpperCase()).replace("!", "OrThrow");

export const rangeOf = (bound: fc.Arbitrary<Term>, step: fc.Arbitrary<Term>) =>
  fc.tuple(bound, bound, step).map((parts) => Range.from(...parts).toTerm());

export const orAsClass = (struct: fc.Arbitrary<Term>) => fc.oneof(struct, struct.map(asClass));
