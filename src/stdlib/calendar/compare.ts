import { atom } from "../../terms/atom.js";
import type { Comparison } from "../common/sorter.js";
import { type Kind, microsecondsOf } from "./moment.js";
import { FIRST_ARGUMENT, partsOf, SECOND_ARGUMENT, twoOfAKind } from "./read.js";

type Order = -1 | 0 | 1;

/** Orders two arguments by the parts that `kind` has. Without a kind, both must be of the same. */
export function order(caller: string, kind: Kind | undefined, a: unknown, b: unknown): Order {
  const [left, right] =
    kind === undefined
      ? twoOfAKind(caller, a, b)
      : [partsOf(caller, kind, a, FIRST_ARGUMENT), partsOf(caller, kind, b, SECOND_ARGUMENT)];
  const difference = microsecondsOf(left) - microsecondsOf(right);
  return difference < 0n ? -1 : difference > 0n ? 1 : 0;
}

export function comparison(sign: Order): Comparison {
  return sign === 0 ? atom("eq") : sign < 0 ? atom("lt") : atom("gt");
}
