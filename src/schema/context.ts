import { Budget, type CostLimits, isOverBudget } from "../base/budget.js";
import { ArgumentError } from "../base/errors.js";
import type { Term } from "../terms/term.js";
import type { CodecLog } from "./codec-log.js";
import type { Converter } from "./converter.js";
import type { Marks } from "./description.js";
import type { LastKept } from "./direct/read-object.js";

/** Allocating and dropping this many bytes costs one unit of `Context.waste`. */
const GARBAGE_PER_BYTE = 16;
/** The cost of trying a union's member that allocates nothing, in the unit of `Context.waste`. */
export const ATTEMPT_COST = 8;

/**
 * The cached result of converting one input with the target of a `lazy` schema. `recursion.ts`
 * explains the cache.
 */
export interface Conversion {
  readonly target: Converter;
  readonly input: object;
  output: unknown;
  /**
   * The `Context.loss` of this conversion. Until the conversion finishes, the field holds the
   * context's loss from before the conversion.
   */
  loss: number;
  /** The value of `Context.spent` before the conversion. */
  readonly spent: number;
  /**
   * Whether the union has abandoned the member that used this result, so that another may use it.
   */
  isReusable: boolean;
}

/**
 * Wasted work is charged in batches of at least this size, so a small call needs no second budget.
 */
const WASTE_BATCH = 1024;

const NO_MARKS: readonly never[] = [];

/** The options that a node passes to a write, to learn which strings became atoms. */
export interface Noting extends CostLimits {
  readonly atoms: Set<string>;
}

/** The state of one call of a schema's method. */
export class Context {
  readonly budget: Budget;
  /** The whole term that is being read. In writing, `root` is `undefined`. */
  readonly root: unknown;
  /**
   * Whether `root` and all its parts are valid terms, or `undefined` until that is checked. The
   * result of `decode` is always valid.
   */
  isRootTerm: boolean | undefined;
  /** The bytes charged so far, excluding the bytes that a union must not refund. */
  spent = 0;
  /** How many `lazy` schemas enclose the current position. */
  depth = 0;
  /** How many unions enclose the current position. */
  unions = 0;
  /**
   * In writing, how much of the input the union's current member has dropped. Each property that
   * the member has no field for adds 1. A union prefers the member with the least loss.
   */
  loss = 0;
  /** The marks of each enclosing union that marks its members' values. See `marks.ts`. */
  unionMarks: readonly Marks[] = NO_MARKS;
  /** The cached conversions that the members now being tried are using. */
  conversions: Conversion[] | undefined = undefined;
  /** The cached conversions of abandoned members, by target and then by input. */
  memos: Map<Converter, Map<object, Conversion>> | undefined = undefined;
  /** The heap that `conversions` and `memos` take. */
  memoBytes = 0;
  /**
   * The results of `hideStructs` for large containers, cached during a recursion inside a union.
   */
  hidden: Map<Term, Term> | undefined = undefined;
  /** How many `Deferred` values a direct read has made. See `direct/deferred.ts`. */
  deferred = 0;
  /** The kept fields of the last object that a direct read made. The next object may share them. */
  lastKept: LastKept | undefined = undefined;
  /** The results of codec functions, saved for a second attempt. See `codec-log.ts`. */
  codecs: CodecLog | undefined = undefined;
  /** In writing, collects each string that becomes an atom, if the caller passed a set for them. */
  readonly atoms: Set<string> | undefined;
  readonly #limits: CostLimits | number | undefined;
  /** A separate budget for wasted work, so that such work takes no room from the result. */
  #waste: Budget | undefined = undefined;
  #unpaidWaste = 0;

  constructor(limits: CostLimits | number | undefined, root?: unknown, isRootTerm?: true) {
    this.budget = new Budget(limits);
    this.root = root;
    this.isRootTerm = isRootTerm;
    this.atoms = (limits as Noting | undefined)?.atoms;
    this.#limits = limits;
  }

  /** Charges `bytes` of heap to the budget. Call it before allocating them. */
  spend(bytes: number): void {
    this.budget.spend(bytes);
    this.spent += bytes;
  }

  /** Returns `bytes` that were charged to the budget. */
  refund(bytes: number): void {
    this.budget.refund(bytes);
    this.spent -= bytes;
  }

  /**
   * Refunds the `bytes` of a result that has become garbage, and charges its time as wasted work.
   */
  discard(bytes: number): void {
    if (bytes > 0) this.refund(bytes);
    this.waste(ATTEMPT_COST + (bytes > 0 ? Math.floor(bytes / GARBAGE_PER_BYTE) : 0));
  }

  /**
   * Charges for wasted work: work that adds nothing to the result, and that a hostile input could
   * cause again and again, such as trying a union's member that does not fit. The time is counted
   * as bytes, so that `maxMemory` bounds it. One byte stands for about ten nanoseconds.
   */
  waste(bytes: number): void {
    this.#unpaidWaste += bytes;
    if (this.#unpaidWaste >= WASTE_BATCH) this.#payWaste();
  }

  #payWaste(): void {
    this.#waste ??= new Budget(this.#limits);
    try {
      this.#waste.spend(this.#unpaidWaste);
      this.#unpaidWaste = 0;
    } catch (error) {
      if (!isOverBudget(error)) throw error;
      const counted = "what was checked again, or made for a member that did not fit, counts too";
      throw new ArgumentError(`${error.message}; ${counted}`, error.code);
    }
  }
}
