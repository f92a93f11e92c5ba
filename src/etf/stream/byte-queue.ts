const MIN_CAPACITY = 4096;
/** An empty queue gives up a buffer larger than this. */
const MAX_IDLE_CAPACITY = 2 ** 20;

/** Bytes that have arrived and are not yet used, in one piece. Each is moved O(1) times. */
export class ByteQueue {
  #buffer = new Uint8Array(0);
  #start = 0;
  #end = 0;
  /** How many bytes have been dropped, and so the stream offset of the first one here. */
  offset = 0;

  get length(): number {
    return this.#end - this.#start;
  }

  /** A view that lasts until the next `append`. */
  get bytes(): Uint8Array {
    return this.#buffer.subarray(this.#start, this.#end);
  }

  append(chunk: Uint8Array): void {
    if (chunk.length === 0) return;
    if (this.#end + chunk.length > this.#buffer.length) this.#makeRoom(this.length + chunk.length);
    this.#buffer.set(chunk, this.#end);
    this.#end += chunk.length;
  }

  drop(count: number): void {
    this.#start += count;
    this.offset += count;
    if (this.length > 0) return;
    this.#start = 0;
    this.#end = 0;
    if (this.#buffer.length > MAX_IDLE_CAPACITY) this.#buffer = new Uint8Array(0);
  }

  /**
   * Leaves at least as much free room as it moves bytes, so that moving takes linear time in all.
   */
  #makeRoom(needed: number): void {
    const { bytes } = this;
    const capacity = Math.max(needed + bytes.length, MIN_CAPACITY);
    if (capacity <= this.#buffer.length) this.#buffer.copyWithin(0, this.#start, this.#end);
    else {
      this.#buffer = new Uint8Array(capacity);
      this.#buffer.set(bytes);
    }
    this.#start = 0;
    this.#end = bytes.length;
  }
}
