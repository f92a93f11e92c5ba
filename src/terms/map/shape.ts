import { STRUCT_KEY } from "../atom.js";
import type { Term } from "../term.js";
import { searchKeys } from "./entries.js";

/** How to write the small maps that have the same keys. It is all in the order of writing. */
export interface MapLayout {
  readonly keys: readonly Term[];
  /** For each key, the position of its value among those of a map, and above that its length. */
  readonly steps: readonly number[];
  /** The keys as OTP 26+ writes them, eight bytes to a float, each padded with zeros. */
  readonly floats: readonly number[];
}

/** The keys of a small map. Maps with the same keys can share one, and hold only their values. */
export class Shape {
  /** In key order. */
  readonly keys: readonly Term[];
  /** For each place on the wire, the key's index; `undefined` if they arrived in key order. */
  readonly wireOrder: readonly number[] | undefined;
  /** How its maps are written by default, and in key order. The encoder keeps these here. */
  layout: MapLayout | undefined = undefined;
  sortedLayout: MapLayout | undefined = undefined;
  /** How often the encoder has met this shape without having its layout. */
  encodings = 0;
  /**
   * What `console.log` hides of its maps: all their contents (see `hideContents`), or a struct's
   * fields (see `hideStructs`). One mark here is far cheaper than one on each map.
   */
  hides: "nothing" | "contents" | "fields" = "nothing";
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

  /** The same keys, for structs whose fields are hidden. All such structs share the result. */
  hidingFields(): Shape {
    if (this.hides === "fields") return this;
    let twin = HIDING_TWINS.get(this);
    if (twin === undefined) {
      twin = new Shape(this.keys, this.wireOrder);
      twin.hides = "fields";
      HIDING_TWINS.set(this, twin);
    }
    return twin;
  }
}

const HIDING_TWINS = /* @__PURE__ */ new WeakMap<Shape, Shape>();
