// Picks the failure that a union reports when its members refuse the input.

import type { Converter } from "./converter.js";
import { isTag } from "./expected.js";
import type { Failure } from "./failure.js";
import { OTHER_MEMBER } from "./marks.js";

/** The result of trying one member of a union. */
export interface Attempt {
  readonly member: Converter;
  /** The converted value, or a `Failure`. */
  readonly output: unknown;
  /** How much of the input the member dropped. See `Context.loss`. */
  readonly loss: number;
}

/**
 * Among failed attempts, returns the attempt of the member that the input was most likely meant
 * for. That is a member that claims the input, or else the member with the fewest issues among
 * those whose marks and tags matched. Returns `undefined` if no member stands out.
 */
export function likeliest(attempts: readonly Attempt[]): Attempt | undefined {
  if (attempts.length === 1) return attempts[0];
  const failure = ({ output }: Attempt): Failure => output as Failure;
  const claims = attempts.filter((attempt) => failure(attempt).claimsInput);
  if (claims.length > 0) return claims.reduce((a, b) => (b.loss < a.loss ? b : a));
  const unrefused = attempts.filter((attempt) => !isRefusal(failure(attempt)));
  if (unrefused.length <= 1) return unrefused[0] ?? attempts[0];
  const [best, next] = unrefused
    .filter((attempt) => !failure(attempt).parts.some((part) => isTag(part.expected)))
    .sort((a, b) => failure(a).count - failure(b).count);
  return best && next && failure(best).count === failure(next).count ? undefined : best;
}

/** Whether the input, or one of its direct parts, was refused for having another member's mark. */
function isRefusal(failure: Failure): boolean {
  return failure === OTHER_MEMBER || failure.parts.some((part) => part.failure === OTHER_MEMBER);
}
