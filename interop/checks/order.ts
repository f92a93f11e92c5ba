import { compare, compareStrict, equal, strictEqual, type Term } from "beamterms";
import { arbitraryTerm, type TermOptions } from "beamterms/testing";
import fc from "fast-check";
import type { Check } from "../check.js";
import { chooser, nearby } from "../nearby.js";
import {
  hasLargeMapOfOpaqueKeys,
  hasNegativeZero,
  hasSealedAtomKeyedMap,
} from "../vm-dependent.js";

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
    })
    .filter((pair) => !hasSealedAtomKeyedMap(pair));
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
    inputs: pairs({}).filter((pair) => !hasNegativeZero(pair) && !hasLargeMapOfOpaqueKeys(pair)),
    runs: 100_000,
    recorded: 200,
  },
  {
    ...order,
    name: "order-opaque-keys",
    inputs: pairs({
      types: ["integer", "pid", "reference", "externalFun", "map"],
      maxDepth: 1,
    }).filter(hasLargeMapOfOpaqueKeys),
    runs: 200,
    recorded: 5,
    minOtp: 27,
  },
  {
    ...order,
    name: "order-signed-zeros",
    inputs: pairs({ types: ["float", "tuple", "map"], maxDepth: 2 }).filter(hasNegativeZero),
    runs: 2000,
    recorded: 30,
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
