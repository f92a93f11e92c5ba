// Random sequences of a collection's operations, run here and by beam/sequence_judge.erl.
import {
  atom,
  BeamTermsError,
  float,
  isAtom,
  isInteger,
  isNumber,
  isTagged,
  POP,
  type Term,
  tuple,
} from "beamterms";
import fc from "fast-check";
import type { Check } from "./check.js";

/** Few enough to meet again, and with ties between integers and floats. */
export const KEY: fc.Arbitrary<Term> = fc.noBias(
  fc.oneof(
    { weight: 4, arbitrary: fc.nat(50) },
    { weight: 1, arbitrary: fc.nat(12).map((n) => float(n / 2)) },
    {
      weight: 1,
      arbitrary: fc.constantFrom(atom("a"), null, "a", "é", [], [1], tuple(1), tuple(float(1))),
    },
  ),
);
export const VALUE: fc.Arbitrary<Term> = fc.constantFrom(0, 1, 2, float(1), null, false, "v", []);

const CALLBACKS = {
  lazy: () => atom("lazy"),
  wrap: (value) => [value],
  get_and_wrap: (value) => [value, [value]],
  pop: () => POP,
  bad: () => atom("oops"),
  pair: (a, b) => tuple(a, b),
  triple: (key, a, b) => tuple(key, a, b),
  is_integer: isInteger,
  integer_value: (_, value) => isInteger(value),
  cons: (list, item) => [item, ...list],
  repeat_atoms: (value) => (isAtom(value) ? [value, 1, 2] : isInteger(value) || []),
  wrap_atoms: (value) => (isAtom(value) ? [true, [value]] : isNumber(value)),
};

/** An argument that is one of these callbacks. */
export const fun = (...names: (keyof typeof CALLBACKS)[]): fc.Arbitrary<Term> =>
  fc.constantFrom(...names.map((name) => tuple(atom("$fun"), atom(name))));

/** Where the collection goes among the arguments. It is the first unless this is given. */
export const SUBJECT: fc.Arbitrary<Term> = fc.constant(atom("$subject"));

/** An upstream name, its arguments, and ours, which gets the collection first. */
type Operation = [name: string, args: fc.Arbitrary<Term>[], ours: (...args) => unknown];

interface Collection {
  readonly name: string;
  readonly module: string;
  readonly minOtp?: number;
  readonly runs?: number;
  readonly start: fc.Arbitrary<Term>;
  readonly fromTerm: (term: Term) => unknown;
  /** Operations that leave the collection, that return it, and that end a tuple with it. */
  readonly reads: Operation[];
  readonly updates: Operation[];
  readonly takes: Operation[];
}

/** OTP raises `function_clause` for a missing key, which the judge cannot tell from the rest. */
function errorName(error: unknown, module: string): Term {
  if (!(error instanceof BeamTermsError)) throw error;
  const told = module.startsWith("Elixir.") ? ["key_not_found", "bad_map"] : ["key_exists"];
  return atom(told.includes(error.code) ? error.code : "other");
}

export function attempt(module: string, work: () => unknown) {
  try {
    return tuple(atom("ok"), work());
  } catch (error) {
    return tuple(atom("error"), errorName(error, module));
  }
}

export function sequenceCheck(collection: Collection): Check {
  const { name, module, minOtp, runs = 3000, start, reads, updates, takes } = collection;
  const operations = [...reads, ...updates, ...takes];
  const stepsOf = (group: Operation[], keep: string) =>
    group.map(([upstream, args]) =>
      fc
        .tuple(...(args.includes(SUBJECT) ? args : [SUBJECT, ...args]))
        .map((values) => tuple(atom(upstream), values, atom(keep))),
    );
  const step = fc.oneof(
    ...stepsOf(reads, "none"),
    ...stepsOf(updates, "whole"),
    ...stepsOf(takes, "last"),
  );

  function run(_module: Term, first: Term, steps) {
    let subject = collection.fromTerm(first);
    const outcomes = steps.map(({ elements: [upstream, args, keep] }) => {
      const given = args
        .filter((arg) => arg !== atom("$subject"))
        .map((arg) => (isTagged(arg, "$fun") ? CALLBACKS[String(arg.elements[1])] : arg));
      const [, , ours] = operations.find(
        ([known, kinds]) =>
          known === upstream.name && kinds.filter((k) => k !== SUBJECT).length === given.length,
      );
      return attempt(module, () => {
        const result = ours(subject, ...given);
        if (keep === atom("whole")) subject = result;
        if (keep !== atom("last") || !Array.isArray(result)) return result;
        subject = result.at(-1);
        return tuple(...result);
      });
    });
    // The judge converts all this only now, so a later step that changed an earlier version shows.
    return [...outcomes, subject];
  }

  return {
    name,
    minOtp,
    runtime: module.startsWith("Elixir.") ? "elixir" : "erlang",
    call: ":sequence_judge.run",
    inputs: fc.tuple(
      fc.constant(atom(module)),
      start,
      fc.array(fc.noBias(step), { maxLength: 30, size: "max" }),
    ),
    ours: run,
    runs,
    recorded: 25,
  };
}
