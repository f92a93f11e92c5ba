import type { CostLimits } from "../../base/budget.js";
import type { Properties } from "../../base/properties.js";
import { FLOAT_WIDTH } from "../../base/wire-bytes.js";
import { convertSurface, type KeyStyle } from "../../convert/from-js.js";
import { definedValues, keysOf } from "../../convert/object-map.js";
import { foreignTerm, Refusal, refuseNonTerm } from "../../convert/refusal.js";
import { Atom } from "../../terms/atom.js";
import { Float } from "../../terms/float.js";
import { isForeignTerm } from "../../terms/foreign-term.js";
import type { LocalFun } from "../../terms/funs.js";
import type { ImproperList } from "../../terms/improper-list.js";
import { isBytes, isInstance } from "../../terms/kind.js";
import { type Entries, pickEntries, sortEntries } from "../../terms/map/entries.js";
import { type MapLayout, Shape } from "../../terms/map/shape.js";
import { TermMap } from "../../terms/map/term-map.js";
import { keyStep } from "../../terms/paths.js";
import { MAX_SMALL_SIZE } from "../../terms/sizes.js";
import type { Term, TermInstance } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import * as tags from "../tags.js";
import { layoutOfShape, PLACE_BITS, PLACE_MASK } from "./layout.js";
import * as leaf from "./leaves.js";
import { nameRoot } from "./name-tree.js";
import {
  putFloat,
  putInt32,
  writeBigInteger,
  writeFloatText,
  writeInteger,
  writeNumbers,
} from "./numbers.js";
import { type Output, putHeader } from "./output.js";
import { type PausedWrite, Steps } from "./steps.js";

/** How many containers deep the encoder recurses before it unwinds the call stack. */
const RECURSION_DEPTH = 64;
/** One call may add this many names to the tree, which bounds its work on names that never repeat. */
const MAX_NEW_NAMES = 256;
/** From this many elements, a list is first given to `writeNumbers`, whose loop is faster. */
const NUMBER_RUN_FROM = 16;
const EMPTY_LIST: readonly never[] = [];

/** Where what was written ends, or `PAUSED`. */
type End = number;
const PAUSED = -1;

export interface EncodeSettings extends Pick<CostLimits, "maxMemory"> {
  readonly minorVersion: leaf.MinorVersion;
  readonly deterministic: boolean;
  readonly keys: KeyStyle;
}

/**
 * Writes one term. Each `#write` method takes the position `at` which to write and returns where it
 * ended, since a position that stays in a register is faster than the output's field. That field is
 * set only for the rarer values, and for a pause.
 *
 * A method pauses on a value that it refuses, or because it got too deep. Each container on the way
 * out then leaves a step, from which `Steps` either makes the error's path or goes on with an empty
 * call stack. The decoder pauses in the same way, and `read/decoder.ts` has a worked example.
 */
export class Encoder {
  readonly #output: Output;
  readonly #settings: EncodeSettings;
  readonly #version: leaf.MinorVersion;
  #steps: Steps | undefined;
  #newNamesLeft = MAX_NEW_NAMES;

  constructor(output: Output, settings: EncodeSettings) {
    this.#output = output;
    this.#settings = settings;
    this.#version = settings.minorVersion;
  }

  /** Writes `value` at the position `at`, and returns where it ends. Throws `EncodeError`. */
  put(value: unknown, at: number): number {
    const end = this.#write(value, at, 0);
    if (end !== PAUSED) return end;
    this.#steps!.run(this.#settings);
    return this.#output.pos;
  }

  /** Leaves a step, which is to go on with `write` if there is anything left to write. */
  #later(step: Omit<PausedWrite, "resume">, write?: (at: number) => End): End {
    const output = this.#output;
    const resume = (): void => {
      const end = write!(output.pos);
      if (end !== PAUSED) output.pos = end;
    };
    this.#steps ??= new Steps();
    this.#steps.paused.push({ within: step.within, place: step.place, resume: write && resume });
    return PAUSED;
  }

  #refuse(refusal: unknown): End {
    if (!(refusal instanceof Refusal)) throw refusal;
    this.#steps ??= new Steps();
    this.#steps.refusal = refusal;
    return PAUSED;
  }

  #writeLater(value: unknown): End {
    return this.#later({}, (at) => this.#write(value, at, 0));
  }

  /** The output, moved to `at`, for the functions that write at its position. */
  #outputAt(at: number): Output {
    this.#output.pos = at;
    return this.#output;
  }

  #write(value: unknown, at: number, depth: number): End {
    const output = this.#output;
    if (typeof value === "number") {
      if ((value | 0) === value) return putInt32(output.viewAt(at), at, value);
      return this.#writeNumber(value, at);
    }
    if (typeof value === "string") {
      const end = output.putText(at, value);
      return end < 0 ? this.#refuse(refuseNonTerm(value)) : end;
    }
    return this.#writeOtherType(value, output.viewAt(at), at, depth + 1);
  }

  /** This is apart from `#write`, so that V8 finds that small enough to inline into each loop. */
  #writeOtherType(value: unknown, view: DataView, at: number, depth: number): End {
    const isModern = this.#version === 2;
    if (value === null || value === true || value === false) {
      return isModern ? leaf.putLiteral(view, at, value) : this.#writeOtherPrimitive(value, at);
    }
    if (typeof value !== "object") return this.#writeOtherPrimitive(value, at);
    if (value instanceof Atom) {
      const { wire } = value;
      return wire !== undefined && isModern ? wire.write(view, at) : this.#writeRare(value, at, 0);
    }
    if (depth > RECURSION_DEPTH && !(value instanceof Float)) {
      this.#output.pos = at;
      return this.#writeLater(value);
    }
    if (Array.isArray(value)) return this.#writeList(value, at, depth);
    if (value instanceof TermMap) return this.#writeMap(value, at, depth);
    if (!isInstance(value)) {
      const isPlain = isModern && isPlainData(value);
      return isPlain ? this.#writePlain(value, at, depth) : this.#writeOther(value, at, depth);
    }
    if (value instanceof Tuple) return this.#writeTuple(value.elements, at, depth);
    if (value instanceof Float) return this.#writeFloat(value.value, at);
    return this.#writeRare(value, at, depth);
  }

  #writeNumber(value: number, at: number): End {
    if (!Number.isFinite(value)) return this.#refuse(refuseNonTerm(value));
    if (!Number.isSafeInteger(value)) return this.#writeFloat(value, at);
    writeInteger(this.#outputAt(at), value);
    return this.#output.pos;
  }

  #writeFloat(value: number, at: number): End {
    if (this.#version !== 0) return putFloat(this.#output.viewAt(at), at, value);
    writeFloatText(this.#outputAt(at), value);
    return this.#output.pos;
  }

  #writeOtherPrimitive(value: unknown, at: number): End {
    const output = this.#outputAt(at);
    if (typeof value === "bigint") {
      if (writeBigInteger(output, value)) return output.pos;
      return this.#refuse(
        new Refusal("too_large", "the integer is larger than the BEAM's largest"),
      );
    }
    if (value !== null && typeof value !== "boolean") return this.#refuse(refuseNonTerm(value));
    leaf.writeName(output, String(value ?? "nil"), this.#version);
    return output.pos;
  }

  #writeRare(term: TermInstance, at: number, depth: number): End {
    const output = this.#outputAt(at);
    const version = this.#version;
    if (term.termType === "improperList") return this.#writeImproperList(term, at, depth);
    if (term.termType === "localFun") return this.#writeLocalFun(term, depth);
    if (term.termType === "nativeRecord") {
      leaf.writeRecordDefinition(output, term, version);
      return this.#writeItems(term.values, 0, term.values.length, output.pos, depth);
    }
    if (term.termType === "atom") leaf.writeAtom(output, term, version);
    else if (term.termType === "bitstring") leaf.writeBitstring(output, term);
    else if (term.termType === "pid") leaf.writePid(output, term, version);
    else if (term.termType === "port") leaf.writePort(output, term, version);
    else if (term.termType === "reference") leaf.writeReference(output, term, version);
    else if (term.termType === "externalFun") leaf.writeExternalFun(output, term, version);
    return output.pos;
  }

  /** `count` is the length that was announced, which a getter could since have changed. */
  #writeItems(items: Items, from: number, count: number, start: number, depth: number): End {
    let at = start;
    for (let i = from; i < count; i++) {
      at = this.#write(items[i], at, depth);
      if (at === PAUSED) return this.#writeItemsLater(items, i, count);
    }
    return at;
  }

  #writeItemsLater(items: Items, index: number, count: number): End {
    const step = { within: items, place: () => index };
    return this.#later(step, (at) => this.#writeItems(items, index + 1, count, at, 0));
  }

  #writeTuple(elements: Items, at: number, depth: number): End {
    const start = leaf.putTupleHeader(this.#output.view, at, elements.length);
    return this.#writeItems(elements, 0, elements.length, start, depth);
  }

  #writeList(list: Items, start: number, depth: number): End {
    const output = this.#output;
    const count = list.length;
    let at = start;
    if (count > 0) {
      if (leaf.writeByteList(this.#outputAt(at), list, count)) return output.pos;
      output.pos = putHeader(output.view, at, tags.LIST_EXT, count);
      const isRun = count >= NUMBER_RUN_FROM && this.#version !== 0;
      const from = isRun ? writeNumbers(output, list, count) : 0;
      at = this.#writeItems(list, from, count, output.pos, depth);
      if (at === PAUSED) return this.#writeLater(EMPTY_LIST);
    }
    output.viewAt(at).setUint8(at, tags.NIL_EXT);
    return at + 1;
  }

  #writeImproperList({ elements, tail }: ImproperList, at: number, depth: number): End {
    const writeTail = (from: number, level = 0): End => {
      const end = this.#write(tail, from, level);
      return end === PAUSED ? this.#later({ place: () => "tail" }) : end;
    };
    const start = putHeader(this.#output.view, at, tags.LIST_EXT, elements.length);
    const end = this.#writeItems(elements, 0, elements.length, start, depth);
    return end === PAUSED ? this.#later({}, writeTail) : writeTail(end, depth);
  }

  #writeLocalFun(fun: LocalFun, depth: number): End {
    const close = leaf.writeFunCode(this.#output, fun, this.#version);
    const end = this.#writeItems(fun.freeVars, 0, fun.freeVars.length, this.#output.pos, depth);
    return end === PAUSED ? this.#later({}, close) : close(end);
  }

  #writeMap(map: TermMap<unknown, unknown>, at: number, depth: number): End {
    const { store } = map;
    const { deterministic } = this.#settings;
    if (!(store instanceof Shape)) {
      return this.#writeAllEntries(deterministic ? store.ordered() : store.unordered(), at, depth);
    }
    const layout = this.#version === 2 ? layoutOfShape(store, deterministic) : undefined;
    if (layout !== undefined) return this.#writeLayout(layout, map.smallValues, at, depth);
    const entries = map.ordered() as Entries;
    const order = deterministic ? undefined : store.wireOrder;
    return this.#writeAllEntries(order ? pickEntries(entries, order) : entries, at, depth);
  }

  /** Writes a small map whose values are `items`. */
  #writeLayout(layout: MapLayout, items: Items, start: number, depth: number): End {
    const output = this.#output;
    const { steps, floats } = layout;
    let at = putHeader(output.view, start, tags.MAP_EXT, steps.length);
    for (let i = 0, next = 0; i < steps.length; i++) {
      const step = steps[i]!;
      const keyEnd = at + (step >> PLACE_BITS);
      const { view } = output;
      // Few and wide stores, since each has a check of its own.
      do {
        view.setFloat64(at, floats[next++]!, true);
        at += FLOAT_WIDTH;
      } while (at < keyEnd);
      at = this.#write(items[step & PLACE_MASK], keyEnd, depth);
      if (at === PAUSED) return this.#writeLayoutLater(layout, items, i);
    }
    return at;
  }

  #writeLayoutLater({ keys, steps }: MapLayout, items: Items, index: number): End {
    const values = steps.map((step) => items[step & PLACE_MASK]);
    return this.#writeEntriesLater({ keys, values }, 2 * index + 1);
  }

  #writeAllEntries(entries: Entries, at: number, depth: number): End {
    const start = putHeader(this.#output.view, at, tags.MAP_EXT, entries.keys.length);
    return this.#writeEntries(entries, 0, start, depth);
  }

  /** Writes from the slot `from` on. Key i is slot 2i, and its value 2i + 1. */
  #writeEntries(entries: Entries, from: number, start: number, depth: number): End {
    const { keys, values } = entries;
    let at = start;
    for (let slot = from; slot < 2 * keys.length; slot++) {
      at = this.#write((slot & 1) === 0 ? keys[slot >>> 1] : values[slot >>> 1], at, depth);
      if (at === PAUSED) return this.#writeEntriesLater(entries, slot);
    }
    return at;
  }

  #writeEntriesLater(entries: Entries, slot: number): End {
    const step = { place: () => keyStep(entries.keys[slot >>> 1]) };
    return this.#later(step, (at) => this.#writeEntries(entries, slot + 1, at, 0));
  }

  /** Writes a plain object as its map would be written. `name-tree.ts` has a worked example. */
  #writePlain(object: Properties, at: number, depth: number): End {
    const names = Object.keys(object);
    const values = definedValues(object, names);
    const layout = this.#layoutOf(names);
    const end =
      layout === undefined
        ? this.#writeProperties(object, names, values, at, depth)
        : this.#writeLayout(layout, values, at, depth);
    return end === PAUSED ? this.#later({ within: object }) : end;
  }

  /** The layout for these names, if the tree has them all. If not, it learns one more. */
  #layoutOf(names: readonly string[]): MapLayout | undefined {
    if (names.length > MAX_SMALL_SIZE) return undefined;
    let node = nameRoot(this.#settings.keys);
    for (let i = 0; i < names.length; i++) {
      const next = node.next(names[i]!);
      if (next === undefined) {
        if (this.#newNamesLeft > 0 && node.add(names[i]!)) this.#newNamesLeft--;
        return undefined;
      }
      node = next;
    }
    return node.layout(names);
  }

  /** Writes an object whose names the tree does not have. Those of a small one are sorted each time. */
  #writeProperties(
    object: Properties,
    names: readonly string[],
    values: Items,
    at: number,
    depth: number,
  ): End {
    const isForeign = names.includes("termType") && isForeignTerm(object, object.termType);
    if (isForeign) return this.#refuse(foreignTerm());
    const { keys: style, deterministic } = this.#settings;
    let keys: readonly Term[];
    try {
      // Text is checked as it is written.
      keys = style === "string" ? names : keysOf(names, style);
    } catch (error) {
      return this.#refuse(error);
    }
    // An object's names are distinct, so no key can repeat.
    const isInKeyOrder = deterministic || keys.length <= MAX_SMALL_SIZE;
    const entries = isInKeyOrder ? sortEntries({ keys, values }) : { keys, values };
    return style === "string"
      ? this.#writeTextKeyed(entries, at, depth)
      : this.#writeAllEntries(entries, at, depth);
  }

  /** As `#writeAllEntries`, for keys that are all strings, which need not be asked their type. */
  #writeTextKeyed(entries: Entries, start: number, depth: number): End {
    const output = this.#output;
    const { keys, values } = entries;
    let at = putHeader(output.view, start, tags.MAP_EXT, keys.length);
    for (let i = 0; i < keys.length; i++) {
      const keyEnd = output.putText(at, keys[i] as string);
      // The general loop refuses a key that has a lone surrogate.
      if (keyEnd < 0) return this.#writeEntries(entries, 2 * i, at, depth);
      at = this.#write(values[i], keyEnd, depth);
      if (at === PAUSED) return this.#writeEntriesLater(entries, 2 * i + 1);
    }
    return at;
  }

  /** Writes bytes, or an object that stands for a term. */
  #writeOther(value: object, at: number, depth: number): End {
    if (isBytes(value)) {
      leaf.writeBytes(this.#outputAt(at), value);
      return this.#output.pos;
    }
    let converted: unknown;
    try {
      converted = convertSurface(value, this.#settings.keys);
    } catch (error) {
      return this.#refuse(error);
    }
    const end = this.#write(converted, at, depth);
    return end === PAUSED ? this.#later({ within: value }) : end;
  }
}

type Items = readonly unknown[];

/**
 * Whether `value` is an object literal that stands for nothing but its properties. It reads no
 * property by name: for an object whose names are new, V8 takes a slow path to find one absent.
 */
function isPlainData(value: object): value is Properties {
  return Object.getPrototypeOf(value) === Object.prototype && !Object.hasOwn(value, "toTerm");
}
