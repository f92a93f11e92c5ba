import { Arbitrary, type Random, type Stream, stream, Value } from "fast-check";
import { ArgumentError } from "../../base/errors.js";
import type { Description } from "../../schema/description.js";
import { originalOf } from "../../schema/direct/engine.js";
import { naming } from "../../schema/error.js";
import { descriptionOf, type Schema } from "../../schema/schema.js";
import { assertFields, itemsOf } from "../../terms/arguments.js";
import { show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import { type Drawn, shrinkDrawn } from "../arbitraries/drawn.js";
import { Rng } from "../arbitraries/rng.js";
import { Hints } from "../hints/hints.js";
import { Drawer } from "./drawer.js";
import type { Generator, Plan } from "./plan.js";

/** How values are generated from schemas. */
export interface DrawOptions {
  /**
   * Pairs of a schema and an arbitrary of its values. The arbitrary is used wherever that schema
   * occurs. A `codec` that refuses most values needs such a pair.
   */
  readonly generators?: Iterable<readonly [schema: Schema<unknown>, values: Arbitrary<unknown>]>;
}

/** An arbitrary whose values remember how they were drawn, and shrink by that. */
class DrawnArbitrary<T> extends Arbitrary<T> {
  readonly #draw: (rng: Rng) => Drawn<Term>;
  readonly #present: (term: Term) => T;

  constructor(draw: (rng: Rng) => Drawn<Term>, present: (term: Term) => T) {
    super();
    this.#draw = draw;
    this.#present = present;
  }

  generate(random: Random): Value<T> {
    return this.#valueOf(this.#draw(new Rng(random)));
  }

  canShrinkWithoutContext(_value: unknown): _value is T {
    return false;
  }

  shrink(_value: T, context: unknown): Stream<Value<T>> {
    const simpler = context === undefined ? [].values() : shrinkDrawn(context as Drawn<Term>);
    return stream<Drawn<Term>>(simpler).map((drawn) => this.#valueOf(drawn));
  }

  #valueOf(drawn: Drawn<Term>): Value<T> {
    return new Value(this.#present(drawn.value), drawn);
  }
}

/**
 * Returns an arbitrary of a schema's valid values. The values favour edge cases: bounds, 2^53,
 * round numbers, whole floats, characters past U+FFFF, the ends of months, empty lists, and parts
 * of one value that are equal or nearly equal. Ordinary words and numbers occur too. A value has at
 * most about 150 nested parts. Values shrink within the schema, and a recursive value shrinks to
 * its subtrees.
 *
 * A `codec` gets its values by passing random values of its inner schema to its `decode`. If
 * `decode` accepts fewer than one in twenty, generating throws an `ArgumentError` with the code
 * `generator_needed` and the codec's path. Give that codec an arbitrary in `generators`.
 *
 * @example
 * const months = arbitraryOf(s.list(s.integerIn({ min: 1, max: 12 })));
 * fc.sample(months, 100).flat().every((month) => month >= 1 && month <= 12); // => true
 */
export function arbitraryOf<T>(schema: Schema<T>, options: DrawOptions = {}): Arbitrary<T> {
  const description = descriptionOf(schema, "the argument of arbitraryOf");
  const plan = planOf(options);
  return new DrawnArbitrary(
    (rng) => new Drawer(rng, plan).draw(description, "the schema"),
    (term) => schema.fromTerm(term),
  );
}

export function planOf(options: DrawOptions): Plan {
  assertFields(options);
  const generators = new Map<Description, Generator>();
  for (const pair of itemsOf(options.generators ?? [], "generators")) {
    const [schema, arbitrary] = Array.isArray(pair) ? pair : [];
    if (!isArbitrary(arbitrary)) {
      throw new ArgumentError(`each of generators must be [schema, arbitrary], not ${show(pair)}`);
    }
    const description = originalOf(descriptionOf(schema, "the first of a pair in generators"));
    generators.set(description, { arbitrary, toTerm: (value) => generatedTerm(schema!, value) });
  }
  return { generators, probed: new WeakSet(), hints: new Hints() };
}

export function isArbitrary(candidate: unknown): candidate is Arbitrary<unknown> {
  return typeof (candidate as Arbitrary<unknown> | undefined)?.generate === "function";
}

function generatedTerm(schema: Schema<unknown>, value: unknown): Term {
  return naming(
    () => "a value from the option generators",
    () => schema.toTerm(value),
  );
}
