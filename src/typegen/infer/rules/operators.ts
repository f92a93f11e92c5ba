// Comparisons, logic and arithmetic, which compile to calls of `:erlang`.

import type { Library, Rule } from "../interpreter/context.js";
import type { Strength } from "../values/input.js";
import { escapes, want } from "../values/input.js";
import { fits, join } from "../values/join.js";
import { mayBe } from "../values/kinds.js";
import {
  BOOLEAN,
  constant,
  FLOAT,
  INTEGER,
  isNothing,
  keyOf,
  NOTHING,
  NUMBER,
  onlyInteger,
  STRING,
  type Value,
  withoutAtoms,
} from "../values/value.js";
import { taking } from "./common.js";

export const OPERATORS: Library = {
  rules: {
    erlang: {
      "==/2 /=/2 =:=/2 =/=/2": (_, a, b) => compared(a, b, "may"),
      "</2 >/2 =</2 >=/2": (_, a, b) => compared(a, b, "should"),
      "not/1 and/2 or/2 xor/2": taking(BOOLEAN, BOOLEAN),
      "+/2": arithmetic((a, b) => a + b),
      "-/2": arithmetic((a, b) => a - b),
      "*/2 +/1 -/1 abs/1": arithmetic(),
      "//2": taking(NUMBER, FLOAT),
      "div/2 rem/2 band/2 bor/2 bxor/2 bsl/2 bsr/2 bnot/1": taking(INTEGER, INTEGER),
      "round/1 trunc/1 ceil/1 floor/1": taking(NUMBER, INTEGER),
      "min/2 max/2"(_, a, b) {
        compared(a, b, "should");
        return join(a, b);
      },
    },
  },
};

function compared(a: Value, b: Value, strength: Strength): Value {
  wantLike(a, b, strength);
  wantLike(b, a, strength);
  return BOOLEAN;
}

/** Any terms can be compared, but an argument is most likely of the type of the other side. */
function wantLike(value: Value, other: Value, strength: Strength): void {
  const inputs = value.filter(({ kind }) => kind === "input");
  const type = likelyType(other, strength);
  if (type === undefined) escapes(inputs);
  else want(inputs, type, strength);
}

/** The type that a comparison with `other` suggests. An order (`"should"`) only suggests numbers. */
function likelyType(other: Value, strength: Strength): Value | undefined {
  const present = withoutAtoms(other, "nil");
  if (isNothing(present) || present.some(({ kind }) => kind !== "scalar")) return undefined;
  const isNumber = fits(present, NUMBER);
  if (strength === "should") return isNumber ? NUMBER : undefined;
  const hasConstant = present.some((member) => keyOf(member) !== undefined);
  if (!hasConstant) return other;
  return isNumber ? NUMBER : STRING;
}

/** `fold` gives the result for two constants, which is how Ecto counts the joins of a query. */
function arithmetic(fold?: (a: number, b: number) => number): Rule {
  return (_, ...operands) => {
    for (const operand of operands) want(operand, NUMBER);
    const [a, b] = operands.map(onlyInteger);
    if (fold && a !== undefined && b !== undefined && Number.isSafeInteger(fold(a, b)))
      return constant(fold(a, b));
    const mayBeInteger = operands.every((operand) => operand.some((one) => mayBe(one, "integer")));
    const mayBeFloat = operands.flat().some((one) => mayBe(one, "float"));
    return join(mayBeInteger ? INTEGER : NOTHING, mayBeFloat ? FLOAT : NOTHING);
  };
}
