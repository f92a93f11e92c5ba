import { compare, compareStrict, equal, Float, strictEqual, type Term } from "beamterms";
import { arbitraryTerm, type TermOptions } from "beamterms/testing";
import fc from "fast-check";
import { everyPart } from "../../src/terms/parts.js";
import type { Check } from "../check.js";
import { chooser, nearby } from "../nearby.js";

/** A fifth of the pairs are unrelated; the others differ by up to two small changes. */
function pairs(options: TermOptions) {
  const numbers = fc.array(fc.noBias(fc.nat(9999)), { minLength: 11, maxLength: 11 });
  return fc
    .tuple(arbitraryTerm(options), arbitraryTerm({ ...options, maxDepth: 1 }), numbers)
    .map(([term, other, choices]): Term[] => {
      const choose = chooser(choices);
      const near = (to: Term) => nearby(to, other, choose);
      const second = choose(
        near,
        near,
        near,
        (to) => near(near(to)),
        () => other,
      )(term);
      return choose([term, second], [second, term]);
    });
}

/** OTP 25 and 26 hold `-0.0` to be identical to `0.0`. */
function hasNoNegativeZero(term: Term): boolean {
  return everyPart(term, (part) => !(part instanceof Float && Object.is(part.value, -0)));
}

const order = {
  runtime: "erlang",
  call: ":order_judge.relate",
  ours: (a: Term, b: Term) => [compare(a, b), compareStrict(a, b), equal(a, b), strictEqual(a, b)],
} as const;

export default [
  {
    ...order,
    name: "order",
    inputs: pairs({}).filter(hasNoNegativeZero),
    runs: 100_000,
    recorded: 200,
  },
  {
    ...order,
    name: "order-signed-zeros",
    inputs: pairs({ types: ["integer", "float", "tuple", "list", "map"], maxDepth: 2 }).filter(
      (pair) => !hasNoNegativeZero(pair),
    ),
    runs: 5000,
    recorded: 40,
    minOtp: 27,
  },
  {
    ...order,
    name: "order-native-records",
    inputs: pairs({ types: ["integer", "float", "tuple", "map", "nativeRecord"], maxDepth: 2 }),
    runs: 20_000,
    recorded: 60,
    minOtp: 29,
  },
] satisfies Check[];
