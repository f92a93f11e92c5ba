import { ArgumentError } from "../base/errors.js";
import { buildMapSet } from "../elixir-structs/build.js";
import { itemsOf } from "../terms/arguments.js";
import { isMap } from "../terms/guards.js";
import { TermMap } from "../terms/map/term-map.js";
import { predicate } from "../terms/predicate.js";
import { printFlat, show } from "../terms/print/flat.js";
import { MAP_SET, marksMember, readMapSet } from "../terms/structs/collections.js";
import type { KeyLike, Term } from "../terms/term.js";
import { SelfPrinting } from "../terms/term-object.js";

/** What Elixir stores under each element. */
const PRESENT: Term = [];

/**
 * A set of terms, as Elixir's `MapSet`. It is persistent: every update returns a new set. Elements
 * are matched strictly (`1` is not `1.0`), and iteration is in key order, that of `compareStrict`.
 *
 * @example
 * const odd = MapSet.from([3, 1]);
 * odd.union(MapSet.from([2])).toList(); // => [1, 2, 3]
 * odd.has(float(1)); // => false
 */
export class MapSet<T = Term> extends SelfPrinting {
  /** @internal An own property, so that test frameworks compare sets by their elements. */
  readonly members: TermMap<T, Term>;

  private constructor(members: TermMap<T, Term>) {
    super();
    this.members = members;
  }

  /** @internal A bundler renames a class that refers to itself, and messages show this name. */
  static override get name(): string {
    return "MapSet";
  }

  /** A set of `elements`, each of them once. Without any, it is empty. */
  static from<T = Term>(elements: Iterable<NoInfer<KeyLike<T>>> = []): MapSet<T> {
    return new MapSet(TermMap.fromKeys<T, Term>(itemsOf(elements, "elements"), PRESENT));
  }

  /**
   * Reads a `MapSet` as `decode` gives it, which is as a struct. It takes one with or without the
   * `version` field that older releases wrote, and throws `ArgumentError` for any other term.
   *
   * @example
   * MapSet.fromTerm(ex`MapSet.new([:a])`).has(atom("a")); // => true
   */
  static fromTerm(term: Term): MapSet {
    const members = isMap(term) ? readMapSet(term) : undefined;
    if (members === undefined) throw new ArgumentError(whyNoMapSet(term), "malformed_structure");
    return new MapSet(members);
  }

  /** How many elements it has. */
  get size(): number {
    return this.members.size;
  }

  /** Whether it has no element. */
  isEmpty(): boolean {
    return this.members.isEmpty();
  }

  /** Whether it has an element that is strictly equal to `element`. */
  has(element: KeyLike<T>): boolean {
    return this.members.has(element);
  }

  /** The set with `element`. One that is present changes nothing. */
  put(element: KeyLike<T>): MapSet<T> {
    return new MapSet(this.members.put(element, PRESENT));
  }

  /** The set without `element`. An absent one changes nothing. */
  delete(element: KeyLike<T>): MapSet<T> {
    return new MapSet(this.members.delete(element));
  }

  /** The elements that either set has. */
  union(other: MapSet<T>): MapSet<T> {
    return new MapSet(this.members.merge(membersOf(other)));
  }

  /** The elements that both sets have. */
  intersection(other: MapSet<T>): MapSet<T> {
    return new MapSet(this.members.intersect(membersOf(other)));
  }

  /** The elements that `other` lacks. */
  difference(other: MapSet<T>): MapSet<T> {
    const unwanted = membersOf(other);
    // Only the smaller set is walked.
    if (unwanted.size >= this.size) return this.reject((element) => unwanted.has(element));
    return new MapSet(this.members.drop(unwanted.unordered().keys));
  }

  /** The elements that exactly one of the sets has. */
  symmetricDifference(other: MapSet<T>): MapSet<T> {
    return this.difference(other).union(other.difference(this));
  }

  /** Whether `other` has every element of this set. */
  isSubset(other: MapSet<T>): boolean {
    const theirs = membersOf(other);
    return (
      this.size <= theirs.size && this.members.unordered().keys.every((key) => theirs.has(key))
    );
  }

  /** Whether the sets share no element. */
  isDisjoint(other: MapSet<T>): boolean {
    const theirs = membersOf(other);
    if (theirs.size < this.size) return other.isDisjoint(this);
    return !this.members.unordered().keys.some((key) => theirs.has(key));
  }

  /** Whether both sets have strictly equal elements. */
  equal(other: MapSet<T>): boolean {
    return this.size === membersOf(other).size && this.isSubset(other);
  }

  /** The elements that pass `test`, and those that do not. */
  splitWith(test: (element: T) => boolean): [MapSet<T>, MapSet<T>] {
    const passes = predicate("MapSet.splitWith", test);
    const [passed, failed] = this.members.splitWith((element) => passes(element));
    return [new MapSet(passed), new MapSet(failed)];
  }

  /** The elements that pass `test`. */
  filter(test: (element: T) => boolean): MapSet<T> {
    return this.splitWith(predicate("MapSet.filter", test))[0];
  }

  /** The elements that fail `test`. */
  reject(test: (element: T) => boolean): MapSet<T> {
    return this.splitWith(predicate("MapSet.reject", test))[1];
  }

  /** The elements, in key order. */
  toList(): T[] {
    return this.members.keys();
  }

  /** What `JSON.stringify` writes: the elements, in key order. */
  toJSON(): T[] {
    return this.toList();
  }

  /** The set as the struct that Elixir holds it in. `encode` and `fromJS` call this themselves. */
  toTerm(): TermMap {
    return buildMapSet(this.members as TermMap<unknown, unknown> as TermMap);
  }

  /** The set as Elixir prints it. */
  override toString(): string {
    return printFlat(this.toTerm());
  }

  /** Iterates over the elements, in key order. */
  [Symbol.iterator](): IterableIterator<T> {
    return this.members.ordered().keys[Symbol.iterator]();
  }
}

function membersOf<T>(set: MapSet<T>): TermMap<T, Term> {
  if (set instanceof MapSet) return set.members;
  const advice = "MapSet.from makes one, and MapSet.fromTerm reads Elixir's struct";
  throw new ArgumentError(`expected a MapSet, got ${show(set)}; ${advice}`);
}

function whyNoMapSet(term: Term): string {
  const row = isMap(term) ? MAP_SET.row(term) : undefined;
  if (row === undefined) return `expected a MapSet struct, got ${show(term)}`;
  const [members = null] = row;
  if (!isMap(members)) return `a MapSet's :map must be a map, not ${show(members)}`;
  const { keys, values } = members.unordered();
  const at = values.findIndex((value) => !marksMember(value));
  return `a MapSet holds [] under ${show(keys[at])}, not ${show(values[at])}`;
}
