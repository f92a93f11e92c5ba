import { encode as pack } from "@msgpack/msgpack";
import { Budget, type CostLimits } from "../../base/budget.js";
import { ArgumentError, EncodeError } from "../../base/errors.js";
import { NUMBER_BYTES, SLOT_BYTES } from "../../base/heap-sizes.js";
import { fromJS } from "../../convert/from-js.js";
import { type Leaves, MAX_PLAIN_DEPTH, plainView } from "../../convert/to-js.js";
import { oneOf } from "../../terms/arguments.js";
import { show } from "../../terms/print/flat.js";
import { exactView, MAX_NATIVE_DEPTH } from "./exact-view.js";
import { type FormOptions, formOf } from "./form.js";
import { timestampOf } from "./timestamp.js";

/** How `toMsgpack` writes a value, and limits on what it may cost. */
export interface ToMsgpackOptions extends FormOptions, CostLimits {
  /** Writes a `Date` or a DateTime as MessagePack's timestamp, as Msgpax does, and not as text. */
  readonly timestamps?: boolean | undefined;
}

/**
 * Writes a term, or anything that `fromJS` takes, as MessagePack. The plain form is the view that
 * `toJS` gives. The `exact` form loses nothing. Throws `EncodeError`, with the path.
 *
 * @example
 * toMsgpack(tuple(atom("ok"), 1)); // => Uint8Array.of(0x92, 0xa2, 0x6f, 0x6b, 1)
 * fromMsgpack(toMsgpack(float(2), { exact: true }), { exact: true }); // => float(2)
 */
export function toMsgpack(value: unknown, options?: ToMsgpackOptions): Uint8Array<ArrayBuffer> {
  const { exact, extensionType } = formOf(options);
  const timestamps = oneOf("timestamps", options?.timestamps, [true, false]) ?? false;
  if (exact && timestamps) {
    throw new ArgumentError(
      "timestamps would drop the zone and precision that exact is meant to keep",
    );
  }
  const budget = new Budget(options);
  const term = fromJS(value);
  const leaves = plainLeaves(budget, timestamps);
  const packed = exact
    ? pack(exactView(term, extensionType, budget), { maxDepth: MAX_NATIVE_DEPTH })
    : pack(plainView(term, leaves, budget), { useBigInt64: true, maxDepth: MAX_PLAIN_DEPTH + 1 });
  // `pack` returns a view of a larger buffer.
  return packed.slice();
}

function plainLeaves(budget: Budget, timestamps: boolean): Leaves {
  return {
    integer(value) {
      // With `useBigInt64`, a number of more than 32 bits would be written as a float.
      if (value >= -(2 ** 31) && value < 2 ** 32) return value;
      if (value < -(2n ** 63n) || value >= 2n ** 64n) {
        const reason = `${show(value)} does not fit in 64 bits; the option exact keeps it`;
        throw new EncodeError("integer_too_large", reason);
      }
      budget.spend(NUMBER_BYTES + SLOT_BYTES);
      return BigInt(value);
    },
    float: (value) => value,
    bytes: (value) => value,
    dateTime: timestamps ? timestampOf : undefined,
  };
}
