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

/** A term and the clauses so far, whose handlers give a `Result`. Made by `match`. */
export interface Match<Result> {
  /** A new match, with one more clause. Nothing is tried yet. */
  on<T, Next>(schema: Schema<T>, handler: (value: T) => Next): Match<Result | Next>;
  /** Runs the handler of the first clause that fits, or else `fallback`. */
  otherwise<Last>(fallback: (term: Term) => Last): Result | Last;
  /** Runs the handler of the first clause that fits. Throws `SchemaError` if none does. */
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
 * with `on`, and end with `orThrow` or `otherwise`. Exceeding one of the `limits` throws
 * `SchemaError`, even if a later clause would fit.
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

/** How many parts of a term may come before the one that shows which package made it. */
const PARTS_LOOKED_AT = 32;

/** A term from a second copy of the package would fit no clause, and so reach `otherwise` unnoticed. */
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

/** The value or the `Failure`. As in a union, a schema that does not fit gives its memory back. */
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

/** It does not show the variable's term, which may be a struct's field. */
function explain({ text, variable }: NearMiss): string {
  return `in ${text}, ${variable.step} must be ${expectedText(variable.expected, "read")}`;
}
