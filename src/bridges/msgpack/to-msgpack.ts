import { Budget, type CostLimits } from "../../base/budget.js";
import { ArgumentError } from "../../base/errors.js";
import { fromJS } from "../../convert/from-js.js";
import { plainView } from "../../convert/to-js.js";
import { oneOf } from "../../terms/arguments.js";
import { exactView } from "./exact-view.js";
import { type FormOptions, formOf } from "./form.js";
import { plainLeaves } from "./plain-leaves.js";
import { writeView } from "./writer.js";

/** How `toMsgpack` writes a value, and limits on the cost. */
export interface ToMsgpackOptions extends FormOptions, CostLimits {
  /**
   * Writes a `Date` or a DateTime as MessagePack's timestamp instead of ISO 8601 text. The Elixir
   * library Msgpax reads a timestamp as a DateTime. A timestamp keeps the instant to the
   * microsecond but drops the time zone, so this option cannot be combined with `exact`.
   */
  readonly timestamps?: boolean | undefined;
}

/**
 * Writes a term, or any value that `fromJS` takes, as MessagePack. Throws `EncodeError`, with the
 * path, for a value that cannot be written.
 *
 * The default, plain form converts the term as `toJS` does. A float is written as a MessagePack
 * float even if it is whole, and even as a map's key. Every other key becomes text. An integer that
 * does not fit in 64 bits throws. The option `exact` preserves every term instead.
 *
 * @example
 * toMsgpack(tuple(atom("ok"), 1)); // => Uint8Array.of(0x92, 0xa2, 0x6f, 0x6b, 1)
 * fromMsgpack(toMsgpack(atom("ok"), { exact: true }), { exact: true }); // => atom("ok")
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
  return writeView(
    exact
      ? exactView(term, extensionType, budget)
      : plainView(term, plainLeaves(budget, timestamps), budget),
  );
}
