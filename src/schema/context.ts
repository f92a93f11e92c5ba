import { Budget, type CostLimits, isOverBudget } from "../base/budget.js";
import { ArgumentError } from "../base/errors.js";
import type { Term } from "../terms/term.js";
import type { CodecLog } from "./codec-log.js";
import type { Converter } from "./converter.js";
import type { Marks } from "./description.js";
import type { LastKept } from "./direct/read-object.js";

/**
 * Work that leaves nothing behind, such as a union's member that does not fit, is counted in bytes
 * too, so that `maxMemory` bounds its time. A byte of it stands for about ten nanoseconds, in which
 * this many bytes can be allocated and dropped.
 */
const GARBAGE_PER_BYTE = 16;
/** The time of trying a member that allocates nothing. */
export const ATTEMPT_COST = 8;

/** What the target of a `lazy` made of one input. */
export interface Conversion {
  readonly target: Converter;
  readonly input: object;
  output: unknown;
  /** What it dropped. Until it is finished, this holds the context's `loss` from before it. */
  loss: number;
  /** The context's `spent` from before it. */
  readonly spent: number;
  /** Whether the member that asked for it has been given up, so that another can have it. */
  isSpare: boolean;
}

/** Wasted work goes to its budget in amounts of at least this, so that small calls need none. */
const WASTE_BATCH = 1024;

const NO_MARKS: readonly never[] = [];

/** The options of a write for a node, which must know the names that became atoms. */
export interface Noting extends CostLimits {
  readonly atoms: Set<string>;
}

/** The state of one call of a schema's method. */
export class Context {
  readonly budget: Budget;
  /** The term that is being read. It is `undefined` in writing. */
  readonly root: unknown;
  /** Whether `root` is a term all the way down, once that is known. What `decode` gives is. */
  isRootTerm: boolean | undefined;
  /** The bytes spent so far, less those that a union must not give back. */
  spent = 0;
  /** How many `lazy` schemas are open. */
  depth = 0;
  /** How many unions are open. */
  unions = 0;
  /** In writing, how much of its input the member that is being tried has dropped. */
  loss = 0;
  /** The marks of each open union of look-alikes. */
  rivals: readonly Marks[] = NO_MARKS;
  /** The conversions made for the members that are being tried. */
  conversions: Conversion[] | undefined = undefined;
  /** The conversions of members that were given up, by target and input. */
  memos: Map<Converter, Map<object, Conversion>> | undefined = undefined;
  /** The bytes that those two take. */
  memoBytes = 0;
  /** What hiding structs has made of large containers, in a recursion. */
  hidden: Map<Term, Term> | undefined = undefined;
  /** How many values a direct read has put off; see `direct/deferred.ts`. */
  deferred = 0;
  /** The kept fields of the last object that a direct read made, which the next may have too. */
  lastKept: LastKept | undefined = undefined;
  /** What codecs gave, in a call that may have to start again or has done so. */
  codecs: CodecLog | undefined = undefined;
  /** In writing, where to note each string that becomes an atom, if anyone has asked. */
  readonly atoms: Set<string> | undefined;
  readonly #limits: CostLimits | number | undefined;
  /** A budget of its own, so that wasted work takes no room from the result. */
  #waste: Budget | undefined = undefined;
  #unpaidWaste = 0;

  constructor(limits: CostLimits | number | undefined, root?: unknown, isRootTerm?: true) {
    this.budget = new Budget(limits);
    this.root = root;
    this.isRootTerm = isRootTerm;
    this.atoms = (limits as Noting | undefined)?.atoms;
    this.#limits = limits;
  }

  /** Accounts for `bytes` of heap, before they are allocated. */
  spend(bytes: number): void {
    this.budget.spend(bytes);
    this.spent += bytes;
  }

  /** Gives back `bytes` that were spent. */
  refund(bytes: number): void {
    this.budget.refund(bytes);
    this.spent -= bytes;
  }

  /** Gives back the `bytes` of something that has become garbage, and counts the time it took. */
  discard(bytes: number): void {
    if (bytes > 0) this.refund(bytes);
    this.waste(ATTEMPT_COST + (bytes > 0 ? Math.floor(bytes / GARBAGE_PER_BYTE) : 0));
  }

  /** Accounts for work that adds nothing to the result, and that an input could have repeated. */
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
