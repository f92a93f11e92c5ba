import { DecodeError, type Path } from "../../base/errors.js";
import { ENTRY_BYTES, GROWING_SLOT_BYTES, PUSHED_ARRAY_BYTES } from "../../base/heap-sizes.js";
import type { KeyStyle } from "../../convert/from-js.js";
import { relocated } from "../../etf/errors.js";
import { limitError } from "../../etf/options.js";
import { accountedAtom } from "../../etf/read/atoms.js";
import type { Input } from "../../etf/read/input.js";
import { atomNameFault } from "../../terms/atom.js";
import { mapOfDistinct } from "../../terms/map/fields.js";
import { EMPTY_MAP, type TermMap } from "../../terms/map/term-map.js";
import { keyStep } from "../../terms/paths.js";
import { show } from "../../terms/print/flat.js";
import { EMPTY_LIST_BYTES, SHAPE_BYTES, SMALL_MAP_BYTES } from "../../terms/sizes.js";
import type { Term } from "../../terms/term.js";
import type { Form } from "./form.js";
import * as formats from "./formats.js";
import { readLeaf } from "./read-leaf.js";

const MAP_BYTES = SMALL_MAP_BYTES + SHAPE_BYTES;

/** An array or a map that is being read. */
interface Frame {
  readonly start: number;
  readonly size: number;
  /** `undefined` for an array. */
  readonly keys: Term[] | undefined;
  readonly values: Term[];
}

/**
 * Reads MessagePack straight to terms, without the call stack.
 *
 * The decoder of @msgpack/msgpack cannot serve: it gives `2.0` as `2`, refuses the key `__proto__`,
 * allocates whatever length the input claims, and does not say where an error is.
 */
export class Reader {
  readonly #input: Input;
  readonly #form: Form;
  readonly #keyStyle: KeyStyle;
  readonly #stack: Frame[] = [];

  constructor(input: Input, form: Form, keyStyle: KeyStyle) {
    this.#input = input;
    this.#form = form;
    this.#keyStyle = keyStyle;
  }

  run(): Term {
    try {
      return this.#readAll();
    } catch (thrown) {
      const error = this.#input.placed(thrown);
      throw error instanceof DecodeError ? relocated(error, error.offset, this.#path()) : error;
    }
  }

  #readAll(): Term {
    for (;;) {
      const start = this.#input.pos;
      let term = this.#begin(start);
      while (term !== undefined) {
        const top = this.#stack.at(-1);
        if (top === undefined) return term;
        term = this.#add(top, term, start);
      }
    }
  }

  /** Reads a leaf or an empty container, or opens a container and returns `undefined`. */
  #begin(start: number): Term | undefined {
    const input = this.#input;
    const format = input.u8();
    if (format >= formats.FIXMAP && format < formats.FIXSTR) {
      return this.#enter(start, format & formats.FIX_SIZE_MASK, format < formats.FIXARRAY);
    }
    switch (format) {
      case formats.ARRAY_16:
      case formats.MAP_16:
        return this.#enter(start, input.u16(), format === formats.MAP_16);
      case formats.ARRAY_32:
      case formats.MAP_32:
        return this.#enter(start, input.u32(), format === formats.MAP_32);
      default:
        return readLeaf(input, format, this.#form);
    }
  }

  #enter(start: number, size: number, isMap: boolean): Term | undefined {
    const { settings, budget } = this.#input;
    if (size === 0) {
      if (isMap) return EMPTY_MAP;
      budget.spend(EMPTY_LIST_BYTES);
      return [];
    }
    if (this.#stack.length >= settings.maxDepth) {
      throw limitError(settings, "maxDepth", start, "the nesting");
    }
    this.#input.claim(isMap ? 2 * size : size);
    budget.spend(
      isMap ? MAP_BYTES + ENTRY_BYTES * size : PUSHED_ARRAY_BYTES + GROWING_SLOT_BYTES * size,
    );
    this.#stack.push({ start, size, keys: isMap ? [] : undefined, values: [] });
    return undefined;
  }

  /** Adds a part to the innermost container, and returns that if it is then complete. */
  #add({ start, size, keys, values }: Frame, part: Term, partStart: number): Term | undefined {
    if (keys?.length === values.length) {
      keys.push(this.#key(part, partStart));
      return undefined;
    }
    if (values.push(part) < size) return undefined;
    this.#stack.pop();
    return keys === undefined ? values : mapOf(keys, values, start);
  }

  #key(key: Term, start: number): Term {
    if (this.#keyStyle === "string" || typeof key !== "string") return key;
    const fault = atomNameFault(key);
    if (fault !== undefined) throw new DecodeError("bad_atom", start, fault);
    return accountedAtom(this.#input, key, start);
  }

  /** The way to the part being read, or to its map if the part is in a key. */
  #path(): Path {
    const path: (string | number)[] = [];
    for (const { keys, values } of this.#stack) {
      if (keys?.length === values.length) break;
      path.push(keys === undefined ? values.length : keyStep(keys.at(-1)));
    }
    return path;
  }
}

function mapOf(keys: Term[], values: Term[], start: number): TermMap {
  const map = mapOfDistinct({ keys, values });
  if (typeof map !== "number") return map;
  throw new DecodeError("duplicate_key", start, `a map has the key ${show(keys[map])} twice`);
}
