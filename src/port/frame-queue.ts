import { Fifo } from "../base/fifo.js";

/** Requests that wait for a handler, in order. They stay as bytes, which is their smallest form. */
export class FrameQueue {
  readonly #frames = new Fifo<Uint8Array>();
  #bytes = 0;

  get length(): number {
    return this.#frames.length;
  }

  get bytes(): number {
    return this.#bytes;
  }

  /** Adds a copy of `frame`. */
  push(frame: Uint8Array): void {
    this.#frames.push(frame.slice());
    this.#bytes += frame.length;
  }

  /** Removes the oldest frame, of which there must be one. */
  shift(): Uint8Array {
    const frame = this.#frames.shift();
    this.#bytes -= frame.length;
    return frame;
  }
}
