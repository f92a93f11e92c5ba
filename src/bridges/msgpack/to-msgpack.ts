import { Budget, type CostLimits } from "../../base/budget.js";
import { ArgumentError } from "../../base/errors.js";
import { fromJS } from "../../convert/from-js.js";
import { plainView } from "../../convert/to-js.js";
import { oneOf } from "../../terms/arguments.js";
import { exactView } from "./exact-view.js";
import { type FormOptions, formOf } from "./form.js";
import { plainLeaves } from "./plain-leaves.js";
import { writeView } from "./writer.js";

/** How `toMsgpack` writes a value, and limits on what it may cost. */
export interface ToMsgpackOptions extends FormOptions, CostLimits {
  /** Writes a `Date` or a DateTime as MessagePack's timestamp, as Msgpax does, and not as text. */
  readonly timestamps?: boolean | undefined;
}

/**
 * Writes a term, or anything that `fromJS` takes, as MessagePack. The plain form is the view that
 * `toJS` gives, in which a float stays a float. The `exact` form loses nothing. Throws
 * `EncodeError`, with the path.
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
