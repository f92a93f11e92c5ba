// A value that remembers how it was put together, so that it can shrink without leaving its schema.

import type { Arbitrary, Value } from "fast-check";

/** How a value is made of its parts. */
export interface Recipe<T> {
  /** Gives `undefined` if these parts make no valid value. */
  build(values: readonly never[]): T | undefined;
  /** Simpler values, other than those that shrinking a part gives. The simplest come first. */
  simpler?(drawn: Drawn<T>): Iterable<Drawn<T> | undefined>;
  /** Values of the same origin can stand for each other, as a subtree can for its tree. */
  readonly origin?: object | undefined;
  /** Whether it takes any number of parts. */
  readonly isSequence?: boolean;
}

export interface Drawn<T = unknown> {
  readonly value: T;
  readonly parts: readonly Drawn[];
  readonly recipe: Recipe<T>;
}

export function assemble<T>(recipe: Recipe<T>, parts: readonly Drawn[]): Drawn<T> | undefined {
  const value = recipe.build(parts.map((part) => part.value as never));
  return value === undefined ? undefined : { value, parts, recipe };
}

/** A value that has no parts. */
export function leaf<T>(value: T, shrink: (value: T) => Iterable<T> = () => []): Drawn<T> {
  function* simpler(): Generator<Drawn<T>> {
    for (const other of shrink(value)) yield leaf(other, shrink);
  }
  return { value, parts: [], recipe: { build: () => value, simpler } };
}

/** What a user's arbitrary generated, as `convert` presents it. */
export function generated<T, U>(
  arbitrary: Arbitrary<T>,
  { value_, context }: Value<T>,
  convert: (value: T) => U,
): Drawn<U> {
  const value = convert(value_);
  function* simpler(): Generator<Drawn<U>> {
    for (const other of arbitrary.shrink(value_, context))
      yield generated(arbitrary, other, convert);
  }
  return { value, parts: [], recipe: { build: () => value, simpler } };
}

/** A value of parts that always make one. */
export function compound<T>(parts: readonly Drawn[], build: (values: never[]) => T): Drawn<T> {
  return assemble({ build }, parts)!;
}

/** The same value, as one of its own that has `drawn` for its one part and may shrink to `simplest`. */
export function wrapped(drawn: Drawn, simplest?: Drawn): Drawn {
  return assemble({ build: ([value]) => value, simpler: () => [simplest] }, [drawn])!;
}

/** A value of any number of parts from `min`, which also shrinks by losing some. */
export function sequence<T>(
  parts: readonly Drawn[],
  build: (values: never[]) => T,
  min = 0,
): Drawn<T> {
  function* simpler({ parts, recipe }: Drawn<T>): Generator<Drawn<T> | undefined> {
    for (let run = parts.length - min; run > 0; run >>= 1) {
      for (let start = 0; start + run <= parts.length; start += run) {
        yield assemble(recipe, parts.toSpliced(start, run));
      }
    }
  }
  return assemble({ build, simpler, isSequence: true }, parts)!;
}

/** Simpler values, the biggest simplification first. Shrinking those again comes to an end. */
export function* shrinkDrawn<T>(whole: Drawn<T>): Generator<Drawn<T>> {
  yield* shrinkEach(whole, shrinkShape);
  for (const group of shrinkRepeated(whole)) yield* group;
  yield* shrinkEach(whole, shrinkLeaf);
}

/** A fault that needs a tie goes away if one side shrinks, so each repeated part shrinks everywhere. */
export function* shrinkRepeated<T>(whole: Drawn<T>): Generator<Iterable<Drawn<T>>> {
  function* everywhere(part: Drawn): Generator<Drawn<T>> {
    for (const simpler of shrinkDrawn(part)) {
      const changed = replaced(whole, part, simpler);
      if (changed !== undefined) yield changed as Drawn<T>;
    }
  }
  for (const part of repeatedParts(whole)) yield everywhere(part);
}

type Shrink = (drawn: Drawn) => Iterable<Drawn | undefined>;

/** The whole, with what `shrink` gives in place of itself or of any one part at any depth. */
function* shrinkEach<T>(whole: Drawn<T>, shrink: Shrink): Generator<Drawn<T>> {
  for (const simpler of shrink(whole)) if (simpler !== undefined) yield simpler as Drawn<T>;
  for (const [i, part] of whole.parts.entries()) {
    const withPart = (other: Drawn): Drawn<T> | undefined =>
      assemble(whole.recipe, whole.parts.with(i, other));
    for (const simpler of shrinkEach(part, shrink)) {
      const changed = withPart(simpler);
      if (changed !== undefined) {
        yield changed;
        continue;
      }
      // A codec for even numbers may refuse every half of one, and yet take what those shrink to.
      for (const simplest of shrinkEach(simpler, shrink)) {
        const accepted = withPart(simplest);
        if (accepted !== undefined) yield accepted;
      }
    }
  }
}

function* shrinkShape(drawn: Drawn): Generator<Drawn | undefined> {
  if (drawn.parts.length === 0) return;
  const { origin, simpler } = drawn.recipe;
  if (origin !== undefined) {
    for (const part of allParts(drawn)) if (part.recipe.origin === origin) yield part;
  }
  yield* simpler?.(drawn) ?? [];
}

function shrinkLeaf(drawn: Drawn): Iterable<Drawn | undefined> {
  return (drawn.parts.length === 0 && drawn.recipe.simpler?.(drawn)) || [];
}

export function* allParts({ parts }: Drawn): Generator<Drawn> {
  for (const part of parts) {
    yield part;
    yield* allParts(part);
  }
}

/** The parts that occur more than once, other than as parts of such a part. */
function repeatedParts(whole: Drawn): Set<Drawn> {
  const [seen, repeated] = [new Set<Drawn>(), new Set<Drawn>()];
  const visit = (part: Drawn): void => {
    if (seen.has(part)) repeated.add(part);
    else for (const inner of part.parts) visit(inner);
    seen.add(part);
  };
  visit(whole);
  return repeated;
}

function replaced(whole: Drawn, old: Drawn, simpler: Drawn): Drawn | undefined {
  if (whole === old) return simpler;
  const parts = whole.parts.map((part) => replaced(part, old, simpler));
  if (parts.every((part, i) => part === whole.parts[i])) return whole;
  return parts.includes(undefined) ? undefined : assemble(whole.recipe, parts as Drawn[]);
}
