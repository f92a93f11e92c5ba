// What each step of a path finds in a term.

import { showPath } from "../../base/errors.js";
import { counted } from "../../base/messages.js";
import { atom, atomNameFault } from "../../terms/atom.js";
import { isMap, isNativeRecord, isProperList, isTuple } from "../../terms/guards.js";
import { ImproperList } from "../../terms/improper-list.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { strictEqual } from "../../terms/order.js";
import { keyAccessor, keyStep } from "../../terms/paths.js";
import { show, showValue } from "../../terms/print/flat.js";
import { readMapSet } from "../../terms/structs/collections.js";
import type { Term } from "../../terms/term.js";
import type { SelectorStep } from "./path.js";

/** The part that a step other than `[*]` leads to, or `undefined`. */
export function follow(term: Term, step: SelectorStep): Term | undefined {
  if (isMap(term)) return inMap(term, step);
  if (step.kind === "term" && typeof step.term === "number") {
    return elementsOf(term)?.at(step.term);
  }
  if (term instanceof ImproperList) {
    // An error's path says `.tail`.
    return step.kind === "tail" || step.text === ".tail" ? term.tail : undefined;
  }
  if (isNativeRecord(term)) {
    return step.kind === "name" ? term.values[term.fields.indexOf(step.name)] : undefined;
  }
  if (isPair(term)) {
    // The error of `s.result` says `.value` for what `{:ok, …}` holds.
    const isValue = step.text === ".value" && term.elements[0] === atom("ok");
    return isValue ? term.elements[1] : inPairs([term], step);
  }
  return isProperList(term) ? inPairs(term, step) : undefined;
}

/** The keys that a step can mean, the likeliest first. */
function keysOf(step: SelectorStep): readonly Term[] {
  if (step.kind === "name") return [...atomNamed(step.name), step.name];
  if (step.kind !== "term") return [];
  // An error's path writes the atom `:"first name"` as it writes the string.
  return typeof step.term === "string" ? [step.term, ...atomNamed(step.term)] : [step.term];
}

function atomNamed(name: string): Term[] {
  return atomNameFault(name) === undefined ? [atom(name)] : [];
}

function inMap(map: TermMap, step: SelectorStep): Term | undefined {
  for (const key of keysOf(step)) {
    const value = map.fetch(key);
    if (value !== undefined) return value;
  }
  const [key, another] = keysPrintedAs(map, step);
  return key === undefined || another !== undefined ? undefined : map.fetch(key);
}

/**
 * The keys that `diff` or an error would print as this step. Both cut a long key short, a pid has
 * no literal, and an error writes a tuple as `["{1, 2}"]`.
 */
function keysPrintedAs(map: TermMap, step: SelectorStep): Term[] {
  const isText = step.kind === "term" && typeof step.term === "string";
  if (step.kind !== "printed" && !isText) return [];
  const isPrintedSo = (key: Term): boolean =>
    showPath([keyStep(key)]) === `$${step.text}` || (!isText && keyAccessor(key) === step.text);
  return map.unordered().keys.filter(isPrintedSo);
}

/** In a keyword list, or any list of pairs, the value of the first pair that has the key. */
function inPairs(list: readonly Term[], step: SelectorStep): Term | undefined {
  for (const key of keysOf(step)) {
    for (const item of list) {
      if (isPair(item) && strictEqual(item.elements[0], key)) return item.elements[1];
    }
  }
  return undefined;
}

function isPair(term: Term): term is Term & { readonly elements: readonly [Term, Term] } {
  return isTuple(term) && term.elements.length === 2;
}

function elementsOf(term: Term): readonly Term[] | undefined {
  if (isProperList(term)) return term;
  if (isTuple(term) || term instanceof ImproperList) return term.elements;
  return isNativeRecord(term) ? term.values : undefined;
}

/** What `[*]` takes, and how a path names each of those. */
export interface Members {
  readonly terms: readonly Term[];
  readonly stepTo: (index: number) => string;
}

export function membersOf(term: Term): Members | undefined {
  if (!isMap(term)) {
    const terms = elementsOf(term);
    return terms && { terms, stepTo: (index) => `[${index}]` };
  }
  const set = readMapSet(term);
  if (set !== undefined) return { terms: set.ordered().keys, stepTo: () => "[*]" };
  const { keys, values } = term.ordered();
  return {
    terms: values as readonly Term[],
    stepTo: (index) => keyAccessor(keys[index]!, showValue),
  };
}

const KEYS_SHOWN = 12;

/** Says why `step` finds nothing in `term`, and what is there instead. */
export function describeDeadEnd(term: Term, step: SelectorStep): string {
  if (isMap(term)) {
    const alike = keysPrintedAs(term, step).length;
    if (alike > 1) return `has ${alike} keys that print as ${step.text}; write the key in full`;
    const { keys } = term.ordered();
    return `has no ${step.text}; it is a map with ${listed(keys)}`;
  }
  return `has no ${step.text}; it is ${describe(term)}`;
}

function listed(keys: readonly Term[]): string {
  const count = keys.length;
  const shown = keys.slice(0, KEYS_SHOWN).map((key) => showValue(key));
  if (count > KEYS_SHOWN) shown.push("…");
  return `${counted(count, "key")}${count === 0 ? "" : `: ${shown.join(", ")}`}`;
}

function describe(term: Term): string {
  const count = elementsOf(term)?.length;
  if (count === undefined || isNativeRecord(term)) return show(term);
  const kind = isTuple(term) ? "a tuple" : isProperList(term) ? "a list" : "an improper list";
  return `${kind} of ${counted(count, "element")}: ${show(term)}`;
}
