import { Budget, type CostLimits, isOverBudget } from "../../base/budget.js";
import { WireBytes } from "../../base/wire-bytes.js";
import { convertSurface, type KeyStyle } from "../../convert/from-js.js";
import { cycle, Refusal, refuseNonTerm } from "../../convert/refusal.js";
import { Atom } from "../../terms/atom.js";
import { Float } from "../../terms/float.js";
import type { LocalFun } from "../../terms/funs.js";
import type { ImproperList } from "../../terms/improper-list.js";
import { isBytes, isInstance, MAX_WALK_DEPTH } from "../../terms/kind.js";
import { type Entries, pickEntries } from "../../terms/map/entries.js";
import { Shape } from "../../terms/map/shape.js";
import { TermMap } from "../../terms/map/term-map.js";
import { keyStep } from "../../terms/paths.js";
import type { TermInstance } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import * as tags from "../tags.js";
import * as leaf from "./leaves.js";
import {
  writeBigInteger,
  writeFloat,
  writeFloatText,
  writeInt32,
  writeInteger,
  writeNumbers,
} from "./numbers.js";
import type { Output } from "./output.js";

/** How many containers deep the encoder recurses before it unwinds the call stack. */
const RECURSION_DEPTH = 64;
/** The encoded bytes of a key up to this long are kept with its shape, for the next such map. */
const MAX_KEPT_KEY_LENGTH = 128;
/** From this many elements, a list is first given to `writeNumbers`, whose loop is faster. */
const NUMBER_RUN_FROM = 16;
/** A `Step` with its closures, its entry among the open containers and its part of an error. */
const STEP_BYTES = 320;
const EMPTY_LIST: readonly never[] = [];

export interface EncodeSettings extends Pick<CostLimits, "maxMemory"> {
  readonly minorVersion: leaf.MinorVersion;
  readonly deterministic: boolean;
  readonly keys: KeyStyle;
}

/** The work that a container had left when writing paused. */
interface Step {
  /** Goes on, and returns false if it paused again. */
  readonly resume: () => boolean;
  /** The container itself, if it could contain itself. Meeting it twice shows a cycle. */
  readonly within?: unknown;
  /** The position or key of the child that was being written, for an error's path. */
  readonly place?: () => string | number;
}

/**
 * Writes one term. Each `#write` method returns false if it paused, either on a value that it
 * refuses or because it got too deep. Each container on the way out then leaves a step, from which
 * `run` either makes the error's path or goes on with an empty call stack.
 *
 * The decoder pauses in the same way, and `read/decoder.ts` starts with a worked example.
 */
export class Encoder {
  readonly #output: Output;
  readonly #settings: EncodeSettings;
  readonly #version: leaf.MinorVersion;
  /** The steps of the present pause, innermost first. */
  #paused: Step[] | undefined;
  #refusal: Refusal | undefined;

  constructor(output: Output, settings: EncodeSettings) {
    this.#output = output;
    this.#settings = settings;
    this.#version = settings.minorVersion;
  }

  run(value: unknown): void {
    if (!this.#write(value, 0)) this.#runSteps();
  }

  #runSteps(): void {
    const steps: Step[] = [];
    const open = new Set<unknown>();
    const fail = (refusal: Refusal): Error =>
      refusal.at(steps.flatMap((step) => step.place?.() ?? []));
    const budget = new Budget(this.#settings);
    for (;;) {
      try {
        budget.spend(STEP_BYTES * (this.#paused?.length ?? 0));
      } catch (error) {
        throw isOverBudget(error) ? fail(new Refusal(error.code, error.message)) : error;
      }
      for (let step = this.#paused?.pop(); step !== undefined; step = this.#paused?.pop()) {
        if (open.has(step.within) || open.size > MAX_WALK_DEPTH) throw fail(cycle());
        if (step.within !== undefined) open.add(step.within);
        steps.push(step);
      }
      if (this.#refusal !== undefined) throw fail(this.#refusal);
      const next = steps.pop();
      if (next === undefined) return;
      open.delete(next.within);
      budget.spend(-STEP_BYTES);
      next.resume();
    }
  }

  #pause(step: Step): false {
    this.#paused ??= [];
    this.#paused.push(step);
    return false;
  }

  #refuse(refusal: Refusal): false {
    this.#refusal = refusal;
    return false;
  }

  #writeLater(value: unknown): false {
    return this.#pause({ resume: () => this.#write(value, 0) });
  }

  #write(value: unknown, depth: number): boolean {
    const output = this.#output;
    if (typeof value === "number") {
      if ((value | 0) !== value) return this.#writeNumber(value);
      writeInt32(output, value);
      return true;
    }
    if (typeof value === "string") return output.text(value) || this.#refuse(refuseNonTerm(value));
    if (value === null || typeof value === "boolean") {
      leaf.writeLiteral(output, value, this.#version);
      return true;
    }
    if (typeof value !== "object") return this.#writeOtherPrimitive(value);
    if (value instanceof Atom) leaf.writeAtom(output, value, this.#version);
    else if (value instanceof Float) this.#writeFloat(value.value);
    else if (depth >= RECURSION_DEPTH) return this.#writeLater(value);
    else if (Array.isArray(value)) return this.#writeList(value, depth + 1);
    else if (value instanceof TermMap) return this.#writeMap(value, depth + 1);
    else return this.#writeOtherObject(value, depth + 1);
    return true;
  }

  #writeOtherObject(value: object, depth: number): boolean {
    if (value instanceof Tuple) return this.#writeTuple(value.elements, depth);
    if (isInstance(value)) return this.#writeRare(value, depth);
    if (!isBytes(value)) return this.#writeConverted(value, depth);
    leaf.writeBytes(this.#output, value);
    return true;
  }

  #writeNumber(value: number): boolean {
    if (Number.isSafeInteger(value)) writeInteger(this.#output, value);
    else if (Number.isFinite(value)) this.#writeFloat(value);
    else return this.#refuse(refuseNonTerm(value));
    return true;
  }

  #writeFloat(value: number): void {
    if (this.#version === 0) writeFloatText(this.#output, value);
    else writeFloat(this.#output, value);
  }

  #writeOtherPrimitive(value: unknown): boolean {
    if (typeof value !== "bigint") return this.#refuse(refuseNonTerm(value));
    if (writeBigInteger(this.#output, value)) return true;
    return this.#refuse(new Refusal("too_large", "the integer is larger than the BEAM's largest"));
  }

  #writeRare(term: TermInstance, depth: number): boolean {
    const output = this.#output;
    const version = this.#version;
    if (term.termType === "improperList") return this.#writeImproperList(term, depth);
    if (term.termType === "localFun") return this.#writeLocalFun(term, depth);
    if (term.termType === "nativeRecord") {
      leaf.writeRecordDefinition(output, term, version);
      return this.#writeItems(term.values, 0, term.values.length, depth);
    }
    if (term.termType === "bitstring") leaf.writeBitstring(output, term);
    else if (term.termType === "pid") leaf.writePid(output, term, version);
    else if (term.termType === "port") leaf.writePort(output, term, version);
    else if (term.termType === "reference") leaf.writeReference(output, term, version);
    else if (term.termType === "externalFun") leaf.writeExternalFun(output, term, version);
    return true;
  }

  /** `count` is the length that was announced, which a getter could since have changed. */
  #writeItems(items: readonly unknown[], from: number, count: number, depth: number): boolean {
    for (let i = from; i < count; i++) {
      if (!this.#write(items[i], depth)) return this.#writeItemsLater(items, i, count);
    }
    return true;
  }

  #writeItemsLater(items: readonly unknown[], index: number, count: number): false {
    const resume = (): boolean => this.#writeItems(items, index + 1, count, 0);
    return this.#pause({ resume, within: items, place: () => index });
  }

  #writeTuple(elements: readonly unknown[], depth: number): boolean {
    const arity = elements.length;
    if (arity <= 0xff) this.#output.tagged8(tags.SMALL_TUPLE_EXT, arity);
    else this.#output.tagged32(tags.LARGE_TUPLE_EXT, arity);
    return this.#writeItems(elements, 0, arity, depth);
  }

  #writeList(list: readonly unknown[], depth: number): boolean {
    const output = this.#output;
    const count = list.length;
    if (count > 0) {
      if (leaf.writeByteList(output, list, count)) return true;
      output.tagged32(tags.LIST_EXT, count);
      const from =
        count < NUMBER_RUN_FROM || this.#version === 0 ? 0 : writeNumbers(output, list, count);
      if (!this.#writeItems(list, from, count, depth)) return this.#writeLater(EMPTY_LIST);
    }
    output.u8(tags.NIL_EXT);
    return true;
  }

  #writeImproperList({ elements, tail }: ImproperList, depth: number): boolean {
    this.#output.tagged32(tags.LIST_EXT, elements.length);
    const writeTail = (at: number): boolean =>
      this.#write(tail, at) || this.#pause({ resume: nothingLeft, place: () => "tail" });
    if (this.#writeItems(elements, 0, elements.length, depth)) return writeTail(depth);
    return this.#pause({ resume: () => writeTail(0) });
  }

  #writeLocalFun(fun: LocalFun, depth: number): boolean {
    const setSize = leaf.writeFunCode(this.#output, fun, this.#version);
    const resume = (): boolean => {
      setSize();
      return true;
    };
    return this.#writeItems(fun.freeVars, 0, fun.freeVars.length, depth)
      ? resume()
      : this.#pause({ resume });
  }

  #writeMap(map: TermMap<unknown, unknown>, depth: number): boolean {
    const { store } = map;
    const { deterministic } = this.#settings;
    if (!(store instanceof Shape)) {
      this.#output.tagged32(tags.MAP_EXT, store.size);
      return this.#writeEntries(deterministic ? store.ordered() : store.unordered(), 0, depth);
    }
    const output = this.#output;
    const values = map.smallValues;
    const order = deterministic ? undefined : store.wireOrder;
    const wireKeys = this.#version === 2 ? (store.wireKeys ?? this.#keepKeys(store)) : undefined;
    output.tagged32(tags.MAP_EXT, values.length);
    for (let place = 0; place < values.length; place++) {
      const index = order === undefined ? place : order[place]!;
      const wire = wireKeys?.[index];
      if (wire !== undefined) output.wire(wire);
      else if (!this.#write(store.keys[index], depth))
        return this.#writeSmallMapLater(map, order, 2 * place);
      if (!this.#write(values[index], depth))
        return this.#writeSmallMapLater(map, order, 2 * place + 1);
    }
    return true;
  }

  /** Keeps the bytes of a shape's atom and text keys, from the second time that it is met. */
  #keepKeys(shape: Shape): Shape["wireKeys"] {
    if (!shape.encoded) {
      shape.encoded = true;
      return undefined;
    }
    const output = this.#output;
    const start = output.pos;
    shape.wireKeys = shape.keys.map((key) => {
      const isShortText = typeof key === "string" && key.length <= MAX_KEPT_KEY_LENGTH;
      if (!isShortText && !(key instanceof Atom)) return undefined;
      this.#write(key, 0);
      const end = output.pos;
      output.pos = start;
      return key instanceof Atom ? key.wire : new WireBytes(output.bytes, start, end);
    });
    return shape.wireKeys;
  }

  #writeSmallMapLater(
    map: TermMap<unknown, unknown>,
    order: Shape["wireOrder"],
    slot: number,
  ): false {
    const entries = map.ordered() as Entries;
    return this.#writeEntriesLater(
      order === undefined ? entries : pickEntries(entries, order),
      slot,
    );
  }

  /** Writes from the slot `from` on. Key i is slot 2i, and its value 2i + 1. */
  #writeEntries(entries: Entries, from: number, depth: number): boolean {
    const { keys, values } = entries;
    for (let slot = from; slot < 2 * keys.length; slot++) {
      const part = (slot & 1) === 0 ? keys[slot >>> 1] : values[slot >>> 1];
      if (!this.#write(part, depth)) return this.#writeEntriesLater(entries, slot);
    }
    return true;
  }

  #writeEntriesLater(entries: Entries, slot: number): false {
    const resume = (): boolean => this.#writeEntries(entries, slot + 1, 0);
    return this.#pause({ resume, place: () => keyStep(entries.keys[slot >>> 1]) });
  }

  #writeConverted(value: object, depth: number): boolean {
    let converted: unknown;
    try {
      converted = convertSurface(value, this.#settings.keys);
    } catch (error) {
      if (error instanceof Refusal) return this.#refuse(error);
      throw error;
    }
    return this.#write(converted, depth) || this.#pause({ resume: nothingLeft, within: value });
  }
}

function nothingLeft(): boolean {
  return true;
}
