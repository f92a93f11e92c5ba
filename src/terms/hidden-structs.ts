// A struct's module may keep fields out of logs, with `redact: true` or its own `Inspect`. A term
// does not say which fields those are, so a struct that no schema describes has all of them hidden.

import type { Budget } from "../base/budget.js";
import { ARRAY_BYTES, ENTRY_BYTES, OBJECT_BYTES, SLOT_BYTES } from "../base/heap-sizes.js";
import { LocalFun } from "./funs.js";
import { ImproperList } from "./improper-list.js";
import { isInstance, MAX_WALK_DEPTH, walkTooDeep } from "./kind.js";
import { mapOfDistinct } from "./map/fields.js";
import { Shape } from "./map/shape.js";
import { TermMap } from "./map/term-map.js";
import { NativeRecord } from "./native-record.js";
import { SHAPE_BYTES } from "./sizes.js";
import { isOpaqueStruct } from "./structs/value-struct.js";
import type { Term } from "./term.js";
import { Tuple } from "./tuple.js";

/** How many parts, and how many levels, the first look covers before it leaves it to the walk. */
const GLANCE_PARTS = 4096;
const GLANCE_DEPTH = 32;
/**
 * The walk remembers its result for a container that took this many steps, in case the term holds
 * that container again. Walking a smaller one twice is cheaper than remembering it.
 */
const REMEMBER_FROM = 64;
/** An instance of a term class, or a `Frame`, with an array of its own that is still empty. */
const CONTAINER_BYTES = OBJECT_BYTES + 5 * SLOT_BYTES + ARRAY_BYTES;

/**
 * A strictly equal term in which `console.log`, `String` and `JSON.stringify` show no struct's
 * fields, except those of a date, a Decimal and the like. Only the containers that lead to a struct
 * are copied, so the result is `term` itself if there is nothing to hide. Calls that are given the
 * same `remembered` do not walk a large container again.
 */
export function hideStructs(term: Term, budget: Budget, remembered?: Map<Term, Term>): Term {
  if (remembered !== undefined) return walk(term, budget, remembered);
  return glance(term, GLANCE_PARTS, GLANCE_DEPTH) >= 0 ? term : walk(term, budget, new Map());
}

function needsHiding(term: Term): boolean {
  return term instanceof TermMap && !term.hidesFields() && isOpaqueStruct(term);
}

/**
 * Looks through a small term without building anything. It returns how many of the `allowed` parts
 * are left, or a negative number if the term has a struct to hide or is too large to tell.
 */
function glance(term: Term, allowed: number, depth: number): number {
  if (typeof term !== "object") return allowed;
  if (depth === 0 || needsHiding(term)) return -1;
  if (term instanceof TermMap && term.smallKeys) {
    const left = glance(term.smallKeys, allowed, depth - 1);
    return glance(term.smallValues, left, depth - 1);
  }
  if (term instanceof TermMap && term.size > allowed) return -1;
  const parts = partsOf(term);
  if (parts === undefined) return allowed;
  let left = allowed - parts.length;
  for (let i = 0; i < parts.length && left >= 0; i++) left = glance(parts[i]!, left, depth - 1);
  return left;
}

/** A container whose parts are being visited. */
interface Frame {
  readonly term: Term;
  readonly parts: readonly Term[];
  /** A copy of `parts`, from when the first of them changes. */
  changed: Term[] | undefined;
  next: number;
  /** How many steps it would take to visit the container again. */
  steps: number;
}

function walk(root: Term, budget: Budget, remembered: Map<Term, Term>): Term {
  const outer: Frame[] = [];
  let frame = frameOf(root, partsOf(root) ?? [], budget);
  for (;;) {
    if (frame.next < frame.parts.length) {
      const part = frame.parts[frame.next]!;
      const known = typeof part === "object" ? remembered.get(part) : part;
      const parts = known === undefined ? partsOf(part) : undefined;
      if (parts === undefined) settle(frame, known ?? part, budget);
      else if (outer.push(frame) > MAX_WALK_DEPTH) throw walkTooDeep();
      else frame = frameOf(part, parts, budget);
      continue;
    }
    const result = finish(frame, budget);
    const parent = outer.pop();
    if (parent === undefined) return result;
    if (frame.steps < REMEMBER_FROM) parent.steps += frame.steps;
    else {
      budget.spend(ENTRY_BYTES);
      remembered.set(frame.term, result);
    }
    settle(parent, result, budget);
    frame = parent;
  }
}

function frameOf(term: Term, parts: readonly Term[], budget: Budget): Frame {
  budget.spend(CONTAINER_BYTES);
  return { term, parts, changed: undefined, next: 0, steps: parts.length };
}

/** Records what became of the frame's next part, and moves on. */
function settle(frame: Frame, result: Term, budget: Budget): void {
  const index = frame.next++;
  if (result === frame.parts[index]) return;
  if (frame.changed === undefined) {
    budget.spend(CONTAINER_BYTES + SLOT_BYTES * frame.parts.length);
    frame.changed = frame.parts.slice();
  }
  frame.changed[index] = result;
}

/** The frame's container with its changed parts, and hidden if it is a struct that needs to be. */
function finish({ term, changed }: Frame, budget: Budget): Term {
  budget.refund(CONTAINER_BYTES);
  const copy = changed === undefined ? term : withParts(term, changed, budget);
  if (!(term instanceof TermMap && (term.hidesFields() || needsHiding(term)))) return copy;
  const hidden = (copy as TermMap).withHiddenFields();
  if (hidden !== copy) budget.spend(CONTAINER_BYTES);
  return hidden;
}

/**
 * What a container holds, or `undefined` for any other term. A map gives two lists, its keys and
 * its values, in an order from which `mapWith` makes a map that is encoded as this one is.
 */
function partsOf(term: Term): readonly Term[] | undefined {
  if (!isInstance(term)) return Array.isArray(term) ? term : undefined;
  switch (term.termType) {
    case "tuple":
      return term.elements;
    case "improperList":
      return [term.elements, term.tail];
    case "map": {
      const { keys, values } = term.unordered();
      return [keys, values];
    }
    case "localFun":
      return term.freeVars;
    case "nativeRecord":
      return term.values;
    default:
      return undefined;
  }
}

/** The reverse of `partsOf`. */
function withParts(term: Term, parts: Term[], budget: Budget): Term {
  if (term instanceof Tuple) return new Tuple(parts);
  if (term instanceof ImproperList) return new ImproperList(parts[0] as Term[], parts[1]!);
  if (term instanceof TermMap) return mapWith(term, parts[0] as Term[], parts[1] as Term[], budget);
  if (term instanceof LocalFun) return new LocalFun(term, parts);
  return term instanceof NativeRecord ? new NativeRecord(term, parts) : parts;
}

function mapWith(map: TermMap, keys: Term[], values: Term[], budget: Budget): TermMap {
  const { store } = map;
  if (!(store instanceof Shape)) {
    // A large map gets an index of its keys.
    budget.spend(ENTRY_BYTES * keys.length);
    return mapOfDistinct({ keys, values }) as TermMap;
  }
  if (keys === store.keys) return new TermMap(store, values);
  budget.spend(SHAPE_BYTES);
  return new TermMap(new Shape(keys, store.wireOrder), values);
}
