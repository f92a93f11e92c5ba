// Where the plain form departs from what `toJS` gives: MessagePack tells a float from an integer,
// has no integer past 64 bits, and has a timestamp.

import type { Budget } from "../../base/budget.js";
import { EncodeError } from "../../base/errors.js";
import { ARRAY_BYTES, ENTRY_BYTES } from "../../base/heap-sizes.js";
import type { Leaves } from "../../convert/to-js.js";
import { Float } from "../../terms/float.js";
import { isFloat } from "../../terms/guards.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { erlangFloat } from "../../terms/print/numbers.js";
import { FLOAT_BYTES } from "../../terms/sizes.js";
import { timestampOf } from "./timestamp.js";

export function plainLeaves(budget: Budget, timestamps: boolean): Leaves {
  return {
    integer(value) {
      if (typeof value === "number" || (value >= -(2n ** 63n) && value < 2n ** 64n)) return value;
      const reason = "the integer does not fit in 64 bits; the option exact keeps it";
      throw new EncodeError("integer_too_large", reason);
    },
    float(value) {
      if (!Number.isSafeInteger(value)) return value;
      budget.spend(FLOAT_BYTES);
      return new Float(value);
    },
    bytes: (value) => value,
    map: (plain, map) => withFloatKeys(plain, map, budget),
    dateTime: timestamps ? timestampOf : undefined,
  };
}

/** An object has only text as keys, so a map with float keys becomes a `Map` that has them back. */
function withFloatKeys(plain: unknown, map: TermMap, budget: Budget): unknown {
  const floats = map.unordered().keys.filter(isFloat);
  if (floats.length === 0) return plain;
  budget.spend(ARRAY_BYTES + ENTRY_BYTES * (map.size + floats.length));
  const byName = new Map(floats.map((key) => [erlangFloat(Number(key)), key]));
  return new Map(Object.entries(plain!).map(([name, value]) => [byName.get(name) ?? name, value]));
}
