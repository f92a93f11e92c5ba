/** Requests that wait for a handler, in order. They stay as bytes, which is their smallest form. */
export class FrameQueue {
  // A queue as two stacks, since `shift` is slow on a long array.
  #arrived: Uint8Array[] = [];
  #due: Uint8Array[] = [];
  #bytes = 0;

  get length(): number {
    return this.#arrived.length + this.#due.length;
  }

  get bytes(): number {
    return this.#bytes;
  }

  /** Adds a copy of `frame`. */
  push(frame: Uint8Array): void {
    this.#arrived.push(frame.slice());
    this.#bytes += frame.length;
  }

  /** Removes the oldest frame, of which there must be one. */
  shift(): Uint8Array {
    if (this.#due.length === 0) [this.#due, this.#arrived] = [this.#arrived.reverse(), []];
    const frame = this.#due.pop()!;
    this.#bytes -= frame.length;
    return frame;
  }
}
