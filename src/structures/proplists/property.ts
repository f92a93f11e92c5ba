// One item of a property list, as a term.

import { isAtom } from "../../terms/guards.js";
import { compareKnown } from "../../terms/order.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import type { Form } from "./form.js";

/** The key of a property, or `undefined` for an item that is none. */
export function keyOf(item: Term): Term | undefined {
  if (item instanceof Tuple) return item.elements[0];
  return isAtom(item) ? item : undefined;
}

export function hasKey(form: Form, key: Term): (item: Term) => boolean {
  return (item) => {
    const found = keyOf(item);
    return found !== undefined && compareKnown(form.comparable(found), key) === 0;
  };
}

/** The value of a pair, alone in an array. Any other tuple has none. */
export function valueIn(found: Tuple | undefined): Term[] {
  return found?.elements.length === 2 ? found.elements.slice(1) : [];
}

export function unfolded(item: Term): Term {
  return isAtom(item) ? new Tuple([item, true]) : item;
}

export function shortened(form: Form, item: Term): Term {
  const key = keyOf(item);
  return item instanceof Tuple && isAtom(key) && form.isTrue(valueIn(item)[0]) ? key : item;
}

export function flattened(items: readonly Term[]): Term[] {
  return items.flatMap((item): readonly Term[] => (Array.isArray(item) ? item : [item]));
}
