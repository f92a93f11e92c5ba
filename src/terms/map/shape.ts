import type { WireBytes } from "../../base/wire-bytes.js";
import { STRUCT_KEY } from "../atom.js";
import type { Term } from "../term.js";
import { searchKeys } from "./entries.js";

/** The most keys that a small map has. The BEAM changes its representation at the same size. */
export const MAX_SMALL_SIZE = 32;

/** The keys of a small map. Maps with the same keys can share one, and hold only their values. */
export class Shape {
  /** In key order. */
  readonly keys: readonly Term[];
  /** For each place on the wire, the key's index; `undefined` if they arrived in key order. */
  readonly wireOrder: readonly number[] | undefined;
  /** The keys as OTP 26+ writes them, in key order, kept here by the encoder. */
  wireKeys: readonly (WireBytes | undefined)[] | undefined = undefined;
  /** Whether the encoder has met this shape. It fills `wireKeys` only at the second meeting. */
  encoded = false;
  /** Whether `console.log` hides its maps. One flag here is far cheaper than one on each map. */
  isHidden = false;
  #hasStructKey: boolean | undefined;

  constructor(keys: readonly Term[], wireOrder?: readonly number[]) {
    this.keys = keys;
    this.wireOrder = wireOrder;
  }

  get hasStructKey(): boolean {
    this.#hasStructKey ??= this.keys.includes(STRUCT_KEY);
    return this.#hasStructKey;
  }

  /** The index of `key`; if it is absent, the bitwise complement of where it would go. */
  search(key: Term): number {
    const keys = this.keys;
    for (let i = 0; i < keys.length; i++) if (keys[i] === key) return i;
    // Containers and other spellings are equal without being identical.
    return searchKeys(keys, key);
  }

  /** The same keys without `wireOrder`, for a changed map, which is written in key order. */
  inKeyOrder(): Shape {
    return this.wireOrder === undefined ? this : new Shape(this.keys);
  }
}
