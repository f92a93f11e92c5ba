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
 * A set of terms, as Elixir's `MapSet`. It is immutable: every update returns a new set. Elements
 * are matched strictly (`1` is not `1.0`), and iteration is in key order, the order of
 * `compareStrict`. The type parameter defaults to `Term`, and is not inferred. A method that takes
 * another set throws `ArgumentError` for anything but a `MapSet`.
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

  /**
   * A set of `elements`, without duplicates. They can be any iterable but a string, and `from()` is
   * the empty set. Unlike Elixir's `MapSet.new`, it takes no transforming function.
   */
  static from<T = Term>(elements: Iterable<NoInfer<KeyLike<T>>> = []): MapSet<T> {
    return new MapSet(TermMap.fromKeys<T, Term>(itemsOf(elements, "elements"), PRESENT));
  }

  /**
   * Reads the struct that `decode` returns for a `MapSet`. Any other term throws `ArgumentError`
   * (`malformed_structure`). Older Elixir releases add a `version` field, which `fromTerm` accepts
   * and `toTerm` never writes.
   *
   * The struct's `map` field has each element as a key, with the value `[]`. A struct with any
   * other value there equals no set in Elixir. So `fromTerm` and `s.mapSet` refuse it, and `toJS`
   * converts it as an ordinary struct.
   *
   * @example
   * MapSet.fromTerm(ex`MapSet.new([:a])`).has(atom("a")); // => true
   */
  static fromTerm(term: Term): MapSet {
    const members = isMap(term) ? readMapSet(term) : undefined;
    if (members === undefined) throw new ArgumentError(whyNoMapSet(term), "malformed_structure");
    return new MapSet(members);
  }

  /** The number of elements. */
  get size(): number {
    return this.members.size;
  }

  /** Whether the set has no elements. */
  isEmpty(): boolean {
    return this.members.isEmpty();
  }

  /** Whether the set has an element that is strictly equal to `element`. */
  has(element: KeyLike<T>): boolean {
    return this.members.has(element);
  }

  /** The set with `element` added. Adding a present element changes nothing. */
  put(element: KeyLike<T>): MapSet<T> {
    return new MapSet(this.members.put(element, PRESENT));
  }

  /** The set without `element`. Removing an absent element changes nothing. */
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

  /** The elements of this set that `other` lacks. */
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

  /** Whether `other` has every element of this set. True if this set is empty. */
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

  /** Two sets: the elements that pass `test`, and the elements that fail it. */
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

  /** The set as Elixir's `MapSet` struct. `encode` and `fromJS` call this method for you. */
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
