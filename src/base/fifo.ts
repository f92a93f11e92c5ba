/** A queue, as two stacks, since `shift` is slow on a long array. */
export class Fifo<T> {
  #arrived: T[] = [];
  #due: T[] = [];

  get length(): number {
    return this.#arrived.length + this.#due.length;
  }

  push(item: T): void {
    this.#arrived.push(item);
  }

  /** Removes the oldest item, of which there must be one. */
  shift(): T {
    if (this.#due.length === 0) {
      const empty = this.#due;
      this.#due = this.#arrived.reverse();
      this.#arrived = empty;
    }
    return this.#due.pop()!;
  }
}
