import { BeamTermsError } from "../../base/errors.js";

/** Less than this is quick to read, however far it was compressed. */
const UNCHECKED_BYTES = 4_194_304;
/** Deflate reaches 1,032 on one repeated byte, and real data seldom a tenth of that. */
const DEFAULT_MAX_RATIO = 100;

/**
 * Throws if `given` bytes of input have inflated to far more. The limits on one term do not bound
 * the time for an input that holds thousands of them, or for text, which is slower to read.
 */
export function checkExpansion(
  inflated: number,
  given: number,
  maxRatio = DEFAULT_MAX_RATIO,
): void {
  if (inflated <= UNCHECKED_BYTES || inflated <= maxRatio * given) return;
  const reason = `the input inflates to more than ${maxRatio} times its size`;
  throw new BeamTermsError("too_large", `${reason}; raise the limit with --max-ratio`);
}
