import {
  assertFunction,
  integerArgument,
  refusal,
  termArgument,
  wrongKind,
} from "../terms/arguments.js";
import { pairElements, refuseSecondCopy } from "../terms/kind.js";
import { compareKnown } from "../terms/order.js";
import { predicate } from "../terms/predicate.js";
import { printFlat } from "../terms/print/flat.js";
import type { KeyLike, Term } from "../terms/term.js";
import { SelfPrinting } from "../terms/term-object.js";
import { Tuple } from "../terms/tuple.js";
import { type FilterMapResult, filterMapper } from "./filter-map.js";
import { itemsIn, push, type Stack, sizeOf, stackOf } from "./stack.js";

/**
 * A first-in, first-out queue that is open at both ends, as Erlang's `:queue`. It is immutable:
 * every update returns a new queue. A method whose name ends in `R` works at the opposite end: `in`
 * adds at the rear, and `inR` at the front. Adding an item takes constant time, and removing an
 * item takes amortised constant time. An item can be any value but `undefined`.
 *
 * @example
 * const jobs = Queue.from(["a", "b"]).in("c");
 * const [first, rest] = jobs.out()!;
 * [first, rest.toList(), jobs.size]; // => ["a", ["b", "c"], 3]
 */
export class Queue<T = Term> extends SelfPrinting {
  // A queue is two stacks, each with one end of the queue on top. Erlang compares queues by those,
  // so each method leaves every item in the stack where `:queue` would. They are own properties,
  // so that test frameworks can tell two queues apart.
  /** @internal */
  readonly rear: Stack<T>;
  /** @internal */
  readonly front: Stack<T>;

  /** @internal */
  constructor(rear: Stack<T>, front: Stack<T>) {
    super();
    this.rear = rear;
    this.front = front;
  }

  /** @internal A bundler renames a class that refers to itself, and messages show this name. */
  static override get name(): string {
    return "Queue";
  }

  /** A queue with the first of `items` at its front. */
  static from<T = Term>(items?: readonly []): Queue<T>;
  static from<T = Term>(items: Iterable<T>): Queue<T>;
  static from<T>(items: Iterable<T> = []): Queue<T> {
    if (typeof items !== "object" || typeof items?.[Symbol.iterator] !== "function") {
      throw wrongKind("Queue.from", "the items", "an array or another iterable", items);
    }
    return fromFront(Array.from(items, (item) => checkedItem("Queue.from", item)));
  }

  /**
   * Reads a queue as the BEAM holds it, a tuple of two lists. Throws `ArgumentError` for any other
   * term.
   *
   * @example
   * Queue.fromTerm(ex`{[4, 3], [1, 2]}`).toList(); // => [1, 2, 3, 4]
   */
  static fromTerm<T = Term>(term: Term): Queue<T> {
    if (!Queue.isQueue(term)) {
      const wanted = "a tuple of two proper lists";
      throw wrongKind("Queue.fromTerm", "the term", wanted, term, "malformed_structure");
    }
    const [rear, front] = (term as Tuple<readonly unknown[]>).elements as [T[], T[]];
    return new Queue(stackOf(rear), stackOf(front));
  }

  /** Whether `term` is a tuple of two lists, which is what `fromTerm` takes. */
  static isQueue(term: Term): boolean {
    return pairElements(term)?.every(Array.isArray) ?? refuseSecondCopy(term);
  }

  /** The number of items. */
  get size(): number {
    return sizeOf(this.rear) + sizeOf(this.front);
  }

  /** Whether the queue has no items. */
  isEmpty(): boolean {
    return this.size === 0;
  }

  /** Whether an item is strictly equal to `item`: `1` is not `1.0`. */
  has(item: KeyLike<T>): boolean {
    return this.some(equalTo("Queue.has", item));
  }

  /** Adds `item` at the rear. */
  in(item: T): Queue<T> {
    return addAtRear(this, checkedItem("Queue.in", item));
  }

  /** Adds `item` at the front. */
  inR(item: T): Queue<T> {
    return addAtRear(this.reverse(), checkedItem("Queue.inR", item)).reverse();
  }

  /** The front item and the queue without that item, or `undefined` if the queue is empty. */
  out(): [T, Queue<T>] | undefined {
    const item = this.peek();
    return item === undefined ? undefined : [item, withoutFront(this)];
  }

  /** The rear item and the queue without that item, or `undefined` if the queue is empty. */
  outR(): [T, Queue<T>] | undefined {
    const taken = this.reverse().out();
    return taken && [taken[0], taken[1].reverse()];
  }

  /** The front item, or `undefined` if the queue is empty. */
  peek(): T | undefined {
    return this.front === null ? itemsIn(this.rear).at(-1) : this.front.top;
  }

  /** The rear item, or `undefined` if the queue is empty. */
  peekR(): T | undefined {
    return this.reverse().peek();
  }

  /** The front item. Throws `ArgumentError` (`empty_collection`) if the queue is empty. */
  get(): T {
    return nonEmpty("Queue.get", this).peek() as T;
  }

  /** The rear item. Throws `ArgumentError` (`empty_collection`) if the queue is empty. */
  getR(): T {
    return nonEmpty("Queue.getR", this).peekR() as T;
  }

  /**
   * The queue without its front item. Throws `ArgumentError` (`empty_collection`) if the queue is
   * empty.
   */
  drop(): Queue<T> {
    return withoutFront(nonEmpty("Queue.drop", this));
  }

  /**
   * The queue without its rear item. Throws `ArgumentError` (`empty_collection`) if the queue is
   * empty.
   */
  dropR(): Queue<T> {
    return withoutFront(nonEmpty("Queue.dropR", this).reverse()).reverse();
  }

  /** The items in the opposite order, in constant time. */
  reverse(): Queue<T> {
    return new Queue(this.front, this.rear);
  }

  /** This queue's items, and then those of `other`. */
  join(other: Queue<T>): Queue<T> {
    if (!(other instanceof Queue)) throw wrongKind("Queue.join", "the argument", "a Queue", other);
    if (other.isEmpty()) return this;
    return this.isEmpty() ? other : new Queue(other.rear, stackOf(this.toList(), other.front));
  }

  /**
   * Two queues: the first `count` items, and the remaining items. Throws `ArgumentError`
   * (`out_of_bounds`) if the queue has fewer than `count` items.
   */
  split(count: number): [Queue<T>, Queue<T>] {
    const at = Number(integerArgument("Queue.split", "the count", count, 0));
    if (at > this.size) {
      const reason = `the count, ${count}, is more than the queue's ${this.size} item(s)`;
      throw refusal("Queue.split", reason, "out_of_bounds");
    }
    const inFront = sizeOf(this.front);
    if (at === 0) return [Queue.from<T>(), this];
    if (at < inFront) return splitFront(this, at);
    if (at === inFront) return [fromFront(itemsIn(this.front)), fromRear(itemsIn(this.rear))];
    if (at === this.size) return [this, Queue.from<T>()];
    const [end, start] = splitFront(this.reverse(), this.size - at);
    return [start.reverse(), end.reverse()];
  }

  /**
   * Filters the items. `callback` returns `true` to keep an item, `false` to drop it, or an array
   * of items to put in its place.
   *
   * @example
   * Queue.from([1, 2, 3]).filter((n) => (n === 1 ? [n, n] : n > 2)).toList(); // => [1, 1, 3]
   */
  filter<U = T>(callback: (item: T) => boolean | readonly U[]): Queue<T | U> {
    assertFunction(callback, "the callback", "Queue.filter");
    return flatMap(this, (item): readonly (T | U)[] => {
      const answer = callback(item);
      if (typeof answer === "boolean") return answer ? [item] : [];
      if (Array.isArray(answer)) return Array.from(answer, (x) => checkedItem("Queue.filter", x));
      throw wrongKind("Queue.filter", "the callback's result", "a boolean or an array", answer);
    });
  }

  /**
   * Filters and maps at once. `callback` returns `true` to keep an item, `false` to drop it, or
   * `[true, replacement]`.
   */
  filtermap<U = T>(callback: (item: T) => FilterMapResult<U>): Queue<T | U> {
    return flatMap(this, filterMapper("Queue.filtermap", callback));
  }

  /** Reduces the items from the front to the rear. */
  fold<Acc>(initial: Acc, step: (acc: Acc, item: T) => Acc): Acc {
    assertFunction(step, "the callback", "Queue.fold");
    return this.toList().reduce((acc, item) => step(acc, item), initial);
  }

  /** Whether an item passes `test`. */
  some(test: (item: T) => boolean): boolean {
    const passes = predicate("Queue.some", test);
    return this.toList().some((item) => passes(item));
  }

  /** Whether all items pass `test`. */
  every(test: (item: T) => boolean): boolean {
    const passes = predicate("Queue.every", test);
    return this.toList().every((item) => passes(item));
  }

  /** Removes the first item that is strictly equal to `item`, if there is one. */
  delete(item: KeyLike<T>): Queue<T> {
    return withoutFirst(this, equalTo("Queue.delete", item));
  }

  /** Removes the last item that is strictly equal to `item`, if there is one. */
  deleteR(item: KeyLike<T>): Queue<T> {
    return withoutFirst(this.reverse(), equalTo("Queue.deleteR", item)).reverse();
  }

  /** Removes the first item that passes `test`, if there is one. */
  deleteWith(test: (item: T) => boolean): Queue<T> {
    return withoutFirst(this, predicate("Queue.deleteWith", test));
  }

  /** Removes the last item that passes `test`, if there is one. */
  deleteWithR(test: (item: T) => boolean): Queue<T> {
    return withoutFirst(this.reverse(), predicate("Queue.deleteWithR", test)).reverse();
  }

  /** The items from the front to the rear. */
  toList(): T[] {
    return itemsIn(this.front).concat(itemsIn(this.rear).reverse());
  }

  /** What `JSON.stringify` writes: the items, from the front. */
  toJSON(): T[] {
    return this.toList();
  }

  /**
   * The queue as Erlang's tuple of two lists: the rear items, newest first, and then the front
   * items. `encode` and `fromJS` call this method for you.
   *
   * The same items can be divided between the lists in several ways, so equal queues can be
   * different terms. Each method divides the items as Erlang does, so the same steps give the same
   * term on both sides.
   */
  toTerm(): Tuple {
    return new Tuple([itemsIn(this.rear), itemsIn(this.front)] as Term[]);
  }

  /** The queue's term, as Elixir prints it. */
  override toString(): string {
    return printFlat(this.toTerm());
  }

  /** Iterates over the items, from the front to the rear. */
  *[Symbol.iterator](): IterableIterator<T> {
    for (let cell = this.front; cell !== null; cell = cell.rest) yield cell.top;
    yield* itemsIn(this.rear).reverse();
  }
}

function checkedItem<T>(caller: string, item: T): T {
  if (item !== undefined) return item;
  throw refusal(caller, "an item cannot be undefined; use null for nil", "not_a_term");
}

function nonEmpty<T>(caller: string, queue: Queue<T>): Queue<T> {
  if (queue.isEmpty()) throw refusal(caller, "the queue is empty", "empty_collection");
  return queue;
}

function equalTo(caller: string, sought: unknown): (item: unknown) => boolean {
  const term = termArgument(caller, "the argument", sought);
  return (item) => compareKnown(termArgument(caller, "an item", item), term) === 0;
}

/** A queue of `items`, front first. Each stack gets half, so that both ends are at hand. */
function fromFront<T>(items: readonly T[]): Queue<T> {
  const half = items.length >> 1;
  return new Queue(stackOf(items.slice(half).reverse()), stackOf(items.slice(0, half)));
}

/** The same for items that come rear first. */
function fromRear<T>(items: readonly T[]): Queue<T> {
  return fromFront(items).reverse();
}

function addAtRear<T>({ rear, front }: Queue<T>, item: T): Queue<T> {
  const movesToFront = front === null && sizeOf(rear) === 1;
  return movesToFront ? new Queue(push(null, item), rear) : new Queue(push(rear, item), front);
}

/** The queue must not be empty. */
function withoutFront<T>({ rear, front }: Queue<T>): Queue<T> {
  if (front !== null) {
    return front.rest === null ? fromRear(itemsIn(rear)) : new Queue(rear, front.rest);
  }
  const items = itemsIn(rear).slice(0, -1);
  return new Queue(stackOf(items.slice(0, 1)), stackOf(items.slice(1).reverse()));
}

/** Splits after `count` items, which is at least one and fewer than the front stack has. */
function splitFront<T>(queue: Queue<T>, count: number): [Queue<T>, Queue<T>] {
  let taken: Stack<T> = null;
  let { top, rest } = queue.front!;
  const first = top;
  for (let i = 1; i < count; i++) {
    ({ top, rest } = rest!);
    taken = push(taken, top);
  }
  return [new Queue(taken, push(null, first)), new Queue(queue.rear, rest)];
}

function flatMap<T, U>(queue: Queue<T>, expand: (item: T) => readonly U[]): Queue<U> {
  const front = itemsIn(queue.front).flatMap(expand);
  const rear = itemsIn(queue.rear).reverse().flatMap(expand).reverse();
  if (rear.length === 0) return fromFront(front);
  return front.length === 0 ? fromRear(rear) : new Queue(stackOf(rear), stackOf(front));
}

function withoutFirst<T>(queue: Queue<T>, test: (item: T) => boolean): Queue<T> {
  const [rear, front] = [itemsIn(queue.rear), itemsIn(queue.front)];
  const inFront = front.findIndex((item) => test(item));
  if (inFront >= 0) {
    if (front.length === 1) return fromRear(rear);
    return new Queue(queue.rear, stackOf(front.toSpliced(inFront, 1)));
  }
  const inRear = rear.findLastIndex((item) => test(item));
  if (inRear < 0) return queue;
  if (rear.length === 1) return fromFront(front);
  return new Queue(stackOf(rear.toSpliced(inRear, 1)), queue.front);
}
