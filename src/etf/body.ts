import { Budget, TERM_SHARE } from "../base/budget.js";
import type { Term } from "../terms/term.js";
import { inflateTerm } from "./compression.js";
import { readBody, readInflated, trailingBytes } from "./decode.js";
import { notEtf } from "./envelope.js";
import { checkInputSize, type DecodeSettings } from "./options.js";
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

/** The bytes of exactly one term, inflated once for both ways of reading them. */
export class Body {
  readonly #bytes: Uint8Array;
  readonly #isInflated: boolean;
  readonly #settings: DecodeSettings;
  /** The input of the direct read, if one was tried. */
  #tried: Input | undefined;

  /** Throws what `decode` would, for a fault outside the term itself. */
  constructor(bytes: Uint8Array, settings: DecodeSettings) {
    checkInputSize(bytes, settings);
    if (bytes[0] !== VERSION) throw notEtf(bytes);
    this.#settings = settings;
    this.#isInflated = bytes[1] === COMPRESSED;
    const inflated = this.#isInflated ? inflateTerm(bytes, settings) : undefined;
    if (inflated && inflated.used < bytes.length) throw trailingBytes(bytes, inflated.used);
    this.#bytes = inflated === undefined ? bytes : inflated.body;
  }

  /** What `read` makes of all the bytes, or `undefined` if it gives up; see `read/direct.ts`. */
  tryRead(budget: Budget, read: (input: Input) => unknown): unknown {
    const { length } = this.#bytes;
    if (length > LARGE_BYTES && length * SPENT_A_BYTE > budget.limit) return undefined;
    // Text that is kept as bytes costs a term more than a direct read would count.
    if (this.#settings.binaries !== "auto") return undefined;
    try {
      budget.spend(COLD_START_BYTES);
      const input = new Input(this.#bytes, this.#isInflated ? 0 : 1, this.#settings, budget);
      this.#tried = input;
      const value = read(input);
      return input.pos === input.end && input.isIntact ? value : undefined;
    } catch {
      // Reading by way of terms meets any real fault again, and reports it.
      return undefined;
    }
  }

  term(): Term {
    const budget = new Budget(this.#settings, TERM_SHARE);
    // The decoder will not find these atoms new, but they are this call's all the same.
    budget.spend(this.#tried?.atomBytes ?? 0);
    if (this.#isInflated) return readInflated(this.#bytes, this.#settings, true, budget);
    return readBody(this.#bytes, 1, this.#settings, true, budget).term;
  }
}
