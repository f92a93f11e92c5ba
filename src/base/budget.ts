// A few bytes of input can stand for gigabytes of heap or minutes of work, and a process that runs
// out of heap is aborted, with no error to catch. So each call that decodes, converts, prints or
// parses counts what it is about to use against a `Budget`, and stops with an error first.

import type { BudgetCode } from "./error-codes.js";
import { ArgumentError } from "./errors.js";
import { heapLimit } from "./platform.js";

/** Limits on what one call may cost. Each is a whole number or `Infinity`. */
export interface CostLimits {
  /** The most bytes of heap that the result may take. The default is a share of the heap's limit. */
  readonly maxMemory?: number | undefined;
  /** The most digits, in all, of huge integers that become text. The default is 3 million. */
  readonly maxDigits?: number | undefined;
  /** The most comparisons between keys that hash alike. The default is 50 million. */
  readonly maxCollisions?: number | undefined;
}

/**
 * The shares of the heap that one call may take. A term stays in memory while it is converted or
 * printed, and the two shares together must leave room for the program and the garbage collector.
 */
export const TERM_SHARE = 0.45;
export const RESULT_SHARE = 0.3;

/**
 * No handler of a port or a node starts while the requests of the running ones take this share. The
 * next request may take `TERM_SHARE` more, which still leaves room for the handlers' own work.
 */
export const RUNNING_SHARE = 0.15;

/** The heap's limit is taken to be this where the runtime does not tell it. */
const ASSUMED_HEAP_BYTES = 2_147_483_648;

/** This share of the heap's limit, in bytes. */
export function heapShare(share: number): number {
  return Math.floor(share * (heapLimit() ?? ASSUMED_HEAP_BYTES));
}

/** Asking for the heap's limit loads a module, so a call that stays below this does not ask. */
const FIRST_PORTION = 1_048_576;
/** `#portion` stays below this, so that V8 keeps it as a small integer. */
const MAX_PORTION = 536_870_912;

const DEFAULT_MAX_DIGITS = 3_000_000;
const DEFAULT_MAX_COLLISIONS = 50_000_000;
/** An integer of up to 8,192 bits may be a key or a signature, of which a term can have many. */
const MAX_ORDINARY_DIGITS = 2500;
/**
 * Converting one still takes quadratic time, which is charged as memory so that it has a bound. At
 * this rate a byte stands for about ten nanoseconds.
 */
const DIGIT_PAIRS_PER_BYTE = 512;
const DIGITS_PER_HEX_DIGIT = 1.2042;

/** What one call has left of its `CostLimits`. Passing one throws an `ArgumentError`. */
export class Budget {
  readonly #limits: CostLimits | undefined;
  readonly #share: number;
  /** How many bytes `spend` may take before it has to look at the limit again. */
  #portion = 0;
  /** The bytes of all the portions so far. */
  #granted = 0;
  #digits = 0;
  #collisions = 0;

  /** `limits` may be any value, since `list.map(toJS)` passes an index in place of the options. */
  constructor(limits: CostLimits | number | undefined, share: number = RESULT_SHARE) {
    this.#limits = typeof limits === "object" && limits !== null ? checked(limits) : undefined;
    this.#share = share;
    this.#portion = Math.min(this.#limits?.maxMemory ?? FIRST_PORTION, FIRST_PORTION) | 0;
    this.#granted = this.#portion;
  }

  /** The bytes of heap that have been accounted for. */
  get spent(): number {
    return this.#granted - this.#portion;
  }

  /** The most bytes that may be spent. Asking may load a module; see `FIRST_PORTION`. */
  get limit(): number {
    return this.#limits?.maxMemory ?? heapShare(this.#share);
  }

  /** Accounts for `bytes` of heap, before they are allocated. */
  spend(bytes: number): void {
    if (bytes > this.#portion) this.#spendBeyondPortion(bytes);
    else this.#portion -= bytes;
  }

  /**
   * Gives back `bytes` that were spent. Spending their negative could spend -0, after which V8 would
   * keep the count of every budget as a float.
   */
  refund(bytes: number): void {
    this.#portion += bytes;
  }

  #spendBeyondPortion(bytes: number): void {
    const { limit } = this;
    const spent = this.spent + bytes;
    if (spent > limit) throw exceeded("the memory for the result, in bytes,", limit, "maxMemory");
    this.#portion = Math.min(limit - spent, MAX_PORTION) | 0;
    this.#granted = spent + this.#portion;
  }

  /** Accounts for the time that an integer of `count` digits takes to become text, or the reverse. */
  spendDigits(count: number): void {
    if (count > MAX_ORDINARY_DIGITS) this.#spendHugeDigits(count);
    else this.spend(Math.floor((count * count) / DIGIT_PAIRS_PER_BYTE));
  }

  #spendHugeDigits(count: number): void {
    this.#digits += count;
    const limit = this.#limits?.maxDigits ?? DEFAULT_MAX_DIGITS;
    if (this.#digits > limit) {
      throw exceeded("the number of digits in huge integers", limit, "maxDigits");
    }
  }

  /** An integer's decimal text, with its time accounted for. The caller accounts for its memory. */
  decimal(integer: number | bigint): string {
    if (typeof integer === "bigint" && BigInt.asIntN(128, integer) !== integer) {
      // Unlike decimal text, hex takes linear time.
      this.spendDigits(Math.floor(integer.toString(16).length * DIGITS_PER_HEX_DIGIT));
    }
    return String(integer);
  }

  /** Accounts for `count` comparisons in a native hash table; see `collisions.ts`. */
  spendCollisions(count: number): void {
    this.#collisions += count;
    const limit = this.#limits?.maxCollisions ?? DEFAULT_MAX_COLLISIONS;
    if (this.#collisions > limit) {
      throw exceeded("the number of collisions between keys", limit, "maxCollisions");
    }
  }
}

const CODES = {
  maxMemory: "too_much_memory",
  maxDigits: "too_many_digits",
  maxCollisions: "too_many_collisions",
} as const;

/** Whether a `Budget` threw `error`. A caller throws it again as its own class, with the place. */
export function isOverBudget(error: unknown): error is ArgumentError & { code: BudgetCode } {
  return error instanceof ArgumentError && Object.values<string>(CODES).includes(error.code);
}

function exceeded(excess: string, limit: number, name: keyof CostLimits): ArgumentError {
  const reason = `${excess} exceeds the limit of ${limit}; raise it with ${name}`;
  return new ArgumentError(reason, CODES[name]);
}

function checked(limits: CostLimits): CostLimits {
  checkLimit("maxMemory", limits.maxMemory);
  checkLimit("maxDigits", limits.maxDigits);
  checkLimit("maxCollisions", limits.maxCollisions);
  return limits;
}

/** Returns an option that is absent, a whole number or `Infinity`, and otherwise throws. */
export function checkLimit(name: string, value: number | undefined): number | undefined {
  if (value === undefined || value === null) return undefined;
  if (value === Number.POSITIVE_INFINITY || (Number.isInteger(value) && value >= 0)) return value;
  const given = typeof value === "number" ? value : `a value of type ${typeof value}`;
  throw new ArgumentError(`${name} must be a whole number or Infinity, not ${given}`);
}
