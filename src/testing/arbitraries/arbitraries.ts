import { Arbitrary, type Random, type Stream, stream, Value } from "fast-check";
import { ArgumentError } from "../../base/errors.js";
import { unsignedArgument } from "../../terms/arguments.js";
import { nameArgument } from "../../terms/atom.js";
import type { Bitstring } from "../../terms/bitstring.js";
import type { Float } from "../../terms/float.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { show } from "../../terms/print/flat.js";
import type { AnyAtom, Term, TermType } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";
import { TermGenerator, USUAL_TYPES, Vocabulary, WEIGHTS } from "./generate.js";
import { Rng } from "./rng.js";
import { drawText } from "./scalars.js";
import { shrinkTerm, shrinkWithinType } from "./shrink.js";

/** Narrows the terms that an arbitrary generates. */
export interface TermOptions {
  /**
   * The types to generate at every depth, by the names that `typeOf` returns. The default is every
   * type but `"nativeRecord"`, which needs OTP 29.
   */
  readonly types?: readonly TermType[];
  /** How many levels of containers a term may have. The default is 3. */
  readonly maxDepth?: number;
  /** The only atoms to use. Shrinking prefers the earlier ones. */
  readonly atoms?: readonly (string | AnyAtom)[];
}

const DEFAULT_DEPTH = 3;
const MAX_DEPTH = 100;

class TermArbitrary<T extends Term> extends Arbitrary<T> {
  readonly #draw: (rng: Rng) => Term;
  readonly #shrink: (term: Term) => Iterable<Term>;

  constructor(draw: (rng: Rng) => Term, shrink: (term: Term) => Iterable<Term>) {
    super();
    this.#draw = draw;
    this.#shrink = shrink;
  }

  generate(random: Random): Value<T> {
    return new Value(this.#draw(new Rng(random)) as T, undefined);
  }

  /** Refuses to shrink values that it did not generate, which may hold what the options exclude. */
  canShrinkWithoutContext(_value: unknown): _value is T {
    return false;
  }

  shrink(term: T): Stream<Value<T>> {
    const simpler = this.#shrink(term)[Symbol.iterator]() as IterableIterator<T>;
    return stream(simpler).map((value) => new Value(value, undefined));
  }
}

function vocabularyOf({ types, atoms }: TermOptions): Vocabulary {
  const known = Object.keys(WEIGHTS) as TermType[];
  const chosen = types ?? USUAL_TYPES;
  if (!Array.isArray(chosen) || chosen.length === 0 || !chosen.every((t) => known.includes(t))) {
    throw new ArgumentError(`types must list some of ${known.join(", ")}; got ${show(types)}`);
  }
  if (
    chosen.includes("improperList") &&
    chosen.every((t) => t === "improperList" || t === "list")
  ) {
    throw new ArgumentError("types must include something for an improper list to end in");
  }
  if (atoms !== undefined && (!Array.isArray(atoms) || atoms.length === 0)) {
    throw new ArgumentError(`atoms must list at least one atom, not ${show(atoms)}`);
  }
  return new Vocabulary(chosen, atoms?.map(nameArgument));
}

function depthOf({ maxDepth = DEFAULT_DEPTH }: TermOptions): number {
  return unsignedArgument(maxDepth, MAX_DEPTH, "maxDepth");
}

/**
 * Any term, represented as `decode` would return it. The terms favour values that JavaScript and
 * the BEAM treat differently: 2^53, whole floats, `-0.0`, characters past U+FFFF, bytes that are
 * nearly UTF-8, and maps of around 32 keys, where the BEAM changes how it stores a map. A term
 * shrinks to its parts as well as to simpler terms of its type.
 */
export function arbitraryTerm(options: TermOptions = {}): Arbitrary<Term> {
  const vocabulary = vocabularyOf(options);
  const depth = depthOf(options);
  return new TermArbitrary(
    (rng) => new TermGenerator(rng, vocabulary).any(depth),
    (term) => shrinkTerm(term, vocabulary),
  );
}

/** Terms of one type, whose parts follow `options`. */
function ofType<T extends Term>(type: TermType, options: TermOptions = {}): Arbitrary<T> {
  const vocabulary = vocabularyOf(options);
  const depth = depthOf(options);
  return new TermArbitrary(
    (rng) => new TermGenerator(rng, vocabulary).of(type, depth),
    (term) => shrinkWithinType(term, vocabulary),
  );
}

/** Integers, often near 2^31, 2^32, 2^53 and 2^64. An integer past 2^53 is a `bigint`. */
export function arbitraryInteger(): Arbitrary<number | bigint> {
  return ofType("integer");
}

/** Floats, often whole, and now and then `-0.0`, subnormal or huge. */
export function arbitraryFloat(): Arbitrary<Float> {
  return ofType("float");
}

/** Atoms, `true`, `false` and `nil` among them. */
export function arbitraryAtom(options: Pick<TermOptions, "atoms"> = {}): Arbitrary<AnyAtom> {
  return ofType("atom", options);
}

/** Binaries of valid UTF-8, rich in astral, combining, invisible and control characters. */
export function arbitraryText(): Arbitrary<string> {
  const vocabulary = vocabularyOf({});
  return new TermArbitrary(drawText, (text) => shrinkWithinType(text, vocabulary));
}

/** Binaries: text, raw bytes, and bytes that are nearly UTF-8. */
export function arbitraryBinary(): Arbitrary<string | Uint8Array> {
  return ofType("binary");
}

/** Bits that do not fill a whole number of bytes. */
export function arbitraryBitstring(): Arbitrary<Bitstring> {
  return ofType("bitstring");
}

/** Proper lists, charlists and keyword lists among them. `types` applies to the elements. */
export function arbitraryList(options?: TermOptions): Arbitrary<readonly Term[]> {
  return ofType("list", options);
}

/** Tuples. `types` applies to the elements. */
export function arbitraryTuple(options?: TermOptions): Arbitrary<Tuple> {
  return ofType("tuple", options);
}

/** Maps, some on either side of 32 keys. `types` applies to the keys and values. */
export function arbitraryMap(options?: TermOptions): Arbitrary<TermMap> {
  return ofType("map", options);
}
