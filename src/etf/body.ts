import { Budget, TERM_SHARE } from "../base/budget.js";
import type { Term } from "../terms/term.js";
import type { Tuple } from "../terms/tuple.js";
import { inflateTerm } from "./compression.js";
import { readBody, readInflated, trailingBytes } from "./decode.js";
import { notEtf } from "./envelope.js";
import { checkInputSize, type DecodeSettings } from "./options.js";
import { arrayBytes, assertGaveUp, enter, readPart } from "./read/direct.js";
import { Input } from "./read/input.js";
import { COMPRESSED, VERSION } from "./tags.js";

/**
 * A direct read of ordinary data spends up to about this much for each byte. A large input that
 * would then pass the limit is not tried, as giving up late would take most of the time again.
 */
const SPENT_A_BYTE = 16;
const LARGE_BYTES = 2_097_152;
/** A direct read starts by spending this, for what cold caches would cost the decoder. */
const COLD_START_BYTES = 16_384;
/** The tag and the arity. */
const SMALL_TUPLE_HEADER_BYTES = 2;

/** The bytes of exactly one term, inflated once for both ways of reading them. */
export class Body {
  readonly #bytes: Uint8Array;
  readonly #isInflated: boolean;
  readonly #settings: DecodeSettings;
  readonly #skipped: number;
  /** The input of the direct read, if one was tried. */
  #tried: Input | undefined;

  /**
   * Throws what `decode` would, for a fault outside the term itself.
   *
   * A reply comes as the last element of a tuple, such as `{ref, :return, value}`. A caller that has
   * found the bytes to be such a small tuple gives the count of the elements before the last as
   * `skipped`. Both ways of reading then give that last element, and the limits count all of them.
   */
  constructor(bytes: Uint8Array, settings: DecodeSettings, skipped = 0) {
    checkInputSize(bytes, settings);
    if (bytes[0] !== VERSION) throw notEtf(bytes);
    this.#settings = settings;
    this.#skipped = skipped;
    this.#isInflated = bytes[1] === COMPRESSED;
    const inflated = this.#isInflated ? inflateTerm(bytes, settings) : undefined;
    if (inflated && inflated.used < bytes.length) throw trailingBytes(bytes, inflated.used);
    this.#bytes = inflated === undefined ? bytes : inflated.body;
  }

  /** What `read` makes of all the bytes, or `undefined` if it gives up; see `read/direct.ts`. */
  tryRead(budget: Budget, read: (input: Input, depth: number) => unknown): unknown {
    const { length } = this.#bytes;
    const { binaries, maxMemory } = this.#settings;
    // Text that is kept as bytes costs a term more than a direct read would count.
    if (binaries !== "auto") return undefined;
    // The read stands for decoding too, so it must keep within the lower of the two limits.
    if (maxMemory !== undefined && maxMemory < budget.limit) budget.spend(budget.limit - maxMemory);
    if (length > LARGE_BYTES && length * SPENT_A_BYTE > budget.limit - budget.spent)
      return undefined;
    try {
      budget.spend(COLD_START_BYTES);
      const input = new Input(this.#bytes, this.#isInflated ? 0 : 1, this.#settings, budget);
      this.#tried = input;
      const value = read(input, this.#skipped === 0 ? 0 : openTuple(input, this.#skipped));
      return input.pos === input.end && input.isIntact ? value : undefined;
    } catch (error) {
      assertGaveUp(error);
      return undefined;
    }
  }

  term(): Term {
    const budget = new Budget(this.#settings, TERM_SHARE);
    // The decoder will not find these atoms new, but they are this call's all the same.
    budget.spend(this.#tried?.atomBytes ?? 0);
    const whole = this.#isInflated
      ? readInflated(this.#bytes, this.#settings, true, budget)
      : readBody(this.#bytes, 1, this.#settings, true, budget).term;
    return this.#skipped === 0 ? whole : ((whole as Tuple).elements[this.#skipped] as Term);
  }
}

/** Steps into a small tuple and over its first elements, and gives the depth inside it. */
function openTuple(input: Input, skipped: number): number {
  input.take(SMALL_TUPLE_HEADER_BYTES);
  enter(input, 0, skipped + 1, arrayBytes(skipped + 1));
  for (let i = 0; i < skipped; i++) readPart(input, 1);
  return 1;
}
