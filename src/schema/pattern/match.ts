import type { CostLimits } from "../../base/budget.js";
import { assertFunction } from "../../terms/arguments.js";
import { isInstance, refuseSecondCopy } from "../../terms/kind.js";
import { everyPart } from "../../terms/parts.js";
import { show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import { Context } from "../context.js";
import type { Description } from "../description.js";
import { errorOf, NOT_SHOWN, SchemaError } from "../error.js";
import { expectedText } from "../expected.js";
import { type FailedPart, Failure } from "../failure.js";
import { readerOf } from "../read.js";
import { mayHoldSecret } from "../redacted.js";
import { attempt, descriptionOf, type Schema } from "../schema.js";

/** A term and the clauses added so far, whose handlers return a `Result`. Made by `match`. */
export interface Match<Result> {
  /**
   * Returns a new match with one more clause. No clause is tried until `otherwise` or `orThrow`.
   */
  on<T, Next>(schema: Schema<T>, handler: (value: T) => Next): Match<Result | Next>;
  /** Runs the handler of the first clause that fits, or else `fallback`. */
  otherwise<Last>(fallback: (term: Term) => Last): Result | Last;
  /**
   * Runs the handler of the first clause that fits. If no clause fits, throws a `SchemaError` with
   * the code `schema_mismatch`. The message lists what the clauses accept, and shows the term with
   * each struct as `%User{...}`. If a pattern matched but one of its variables did not fit, the
   * message names that variable.
   */
  orThrow(): Result;
}

interface Clause {
  readonly description: Description;
  readonly handler: (value: never) => unknown;
}

/** A pattern that matched, though one of its variables did not fit its schema. */
interface NearMiss {
  readonly text: string;
  readonly variable: FailedPart;
}

/**
 * Chooses a handler by the shape of a term, as Elixir's `case` does. Add a clause for each schema
 * with `on`, and end with `orThrow` or `otherwise`. Clauses after the first that fits are not
 * tried, and an error that a handler throws passes through.
 *
 * The clauses share the `limits`. Exceeding a limit throws `SchemaError`, even if a later clause
 * would fit or the match ends with `otherwise`.
 *
 * @example
 * const text = s.match(ex`{:ok, 7}`)
 *   .on(s.pattern("{:ok, id}", { id: s.integer }), ({ id }) => `user ${id}`)
 *   .on(s.atom("timeout"), () => "try again")
 *   .orThrow();
 * text; // => "user 7"
 */
export function match(term: Term, limits?: CostLimits | number): Match<never> {
  assertOwnCopy(term);
  return withClauses(term, limits, []);
}

/** How many parts of a term are searched for an instance that shows which package made the term. */
const PARTS_LOOKED_AT = 32;

/**
 * Refuses a term from a second copy of the package. Such a term would fit no clause, and so would
 * reach `otherwise` unnoticed.
 */
function assertOwnCopy(term: Term): void {
  let left = PARTS_LOOKED_AT;
  everyPart(term, (part) => !isInstance(part) && !refuseSecondCopy(part) && --left > 0);
}

function withClauses<Result>(
  term: Term,
  limits: CostLimits | number | undefined,
  clauses: readonly Clause[],
): Match<Result> {
  const run = (fallback: (miss: NearMiss | undefined) => unknown): Result =>
    runFirst(clauses, new Context(limits, term), fallback) as Result;
  return {
    on(schema, handler) {
      const description = descriptionOf(schema, "the first argument of on");
      assertFunction(handler);
      return withClauses(term, limits, [...clauses, { description, handler }]);
    },
    otherwise(fallback) {
      assertFunction(fallback);
      return run(() => fallback(term));
    },
    orThrow: () =>
      run((miss) => {
        throw noMatch(term, clauses, miss);
      }),
  };
}

/** Runs the handler of the first clause that the context's root fits, or else `fallback`. */
function runFirst(
  clauses: readonly Clause[],
  context: Context,
  fallback: (miss: NearMiss | undefined) => unknown,
): unknown {
  let miss: NearMiss | undefined;
  for (const { description, handler } of clauses) {
    const value = tryClause(description, context);
    if (!(value instanceof Failure)) return handler(value as never);
    if (value.limit !== undefined) throw errorOf(value, description, context.root, "read");
    const [variable] = value.parts;
    if (description.kind === "pattern" && variable) miss ??= { text: description.text, variable };
  }
  return fallback(miss);
}

/**
 * Returns the clause's value or a `Failure`. As in a union, the memory of a failed attempt stops
 * counting against `maxMemory`.
 */
function tryClause(description: Description, context: Context): unknown {
  const read = (term: unknown): unknown => {
    const value = readerOf(description).convert(term, context);
    if (value instanceof Failure && value.limit === undefined) context.discard(context.spent);
    return value;
  };
  return attempt(read, context.root, context);
}

function noMatch(term: Term, clauses: readonly Clause[], miss: NearMiss | undefined): SchemaError {
  const members = clauses.map(({ description }) => description);
  const expected =
    members.length === 0 ? "a clause to try" : expectedText({ kind: "union", members }, "read");
  const found = members.some(mayHoldSecret) ? NOT_SHOWN : show(term);
  const message = `expected ${expected}, found ${found}${miss ? ` (${explain(miss)})` : ""}`;
  return new SchemaError("schema_mismatch", [{ path: [], expected, found, message }]);
}

/** Says which variable did not fit. The text omits the term, which may be a struct's field. */
function explain({ text, variable }: NearMiss): string {
  return `in ${text}, ${variable.step} must be ${expectedText(variable.expected, "read")}`;
}
