import type { Term } from "../terms/term.js";

/**
 * What reading a token or a cookie gives. `"missing"` is for `null` and `undefined`, `"expired"`
 * for one that is authentic but too old, and `"invalid"` for all else.
 */
export type TokenResult<Value = Term> =
  | {
      /** It is authentic, and has not expired. */
      readonly ok: true;
      /** The data that it holds. */
      readonly value: Value;
    }
  | {
      /** It was refused. */
      readonly ok: false;
      /** Why it was refused. */
      readonly error: "missing" | "invalid" | "expired";
    };

export function refused(error: "missing" | "invalid" | "expired"): TokenResult<never> {
  return { ok: false, error };
}
