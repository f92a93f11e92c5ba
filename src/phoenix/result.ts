import type { Term } from "../terms/term.js";

/**
 * The result of reading a token or a cookie. The error is `"missing"` for `null` and `undefined`,
 * `"expired"` for an authentic token that is too old, and `"invalid"` for any other failure,
 * including an empty string.
 */
export type TokenResult<Value = Term> =
  | {
      /** The token is authentic, and has not expired. */
      readonly ok: true;
      /** The token's data. */
      readonly value: Value;
    }
  | {
      /** The token was refused. */
      readonly ok: false;
      /** Why the token was refused. */
      readonly error: "missing" | "invalid" | "expired";
    };

export function refused(error: "missing" | "invalid" | "expired"): TokenResult<never> {
  return { ok: false, error };
}
