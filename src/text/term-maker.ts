// Makes the containers and atoms that a parser reads, and counts the heap that each takes.

import type { Budget } from "../base/budget.js";
import { ARRAY_BYTES, GROWING_SLOT_BYTES, SLOT_BYTES } from "../base/heap-sizes.js";
import { atom, atomsInterned } from "../terms/atom.js";
import { cons, ImproperList } from "../terms/improper-list.js";
import type { Entries } from "../terms/map/entries.js";
import { EMPTY_MAP, mapOfAny, type TermMap } from "../terms/map/term-map.js";
import { INSTANCE_BYTES, NEW_ATOM_BYTES } from "../terms/sizes.js";
import type { AnyAtom, Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";

/** A small map, without its keys and values. Its shape is taken to be its own. */
const MAP_BYTES = 2 * (INSTANCE_BYTES + ARRAY_BYTES) + 3 * SLOT_BYTES;
/** A map of more keys than this takes an index, and a second copy of each entry. */
const LARGE_MAP_SIZE = 32;
const LARGE_ENTRY_BYTES = 48;

/** An array up to this long is copied once it is complete, to drop the room that pushing left. */
const SHORT_ARRAY = 64;
/** V8 aborts the process when an array grows a little past this, whatever the heap's limit. */
const MAX_ARRAY = 100_000_000;

export class TermMaker {
  readonly #budget: Budget;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  /** Adds an item to an array that is still being read. */
  push(items: Term[], item: Term): void {
    if (items.length >= MAX_ARRAY) throw new RangeError(`more than ${MAX_ARRAY} elements`);
    this.#budget.spend(items.length < SHORT_ARRAY ? SLOT_BYTES : GROWING_SLOT_BYTES);
    items.push(item);
  }

  /** The list of the items that `push` added. */
  list(items: Term[]): Term[] {
    this.#budget.spend(ARRAY_BYTES);
    return items.length > 0 && items.length <= SHORT_ARRAY ? items.slice() : items;
  }

  /** `[...items | tail]`. */
  cons(items: Term[], tail: Term): Term {
    // A tail that is a list is copied, and brackets around it could have that done at every level.
    const rest = tail instanceof ImproperList ? tail.elements : tail;
    if (Array.isArray(rest)) this.#budget.spend(SLOT_BYTES * (items.length + rest.length));
    this.#budget.spend(INSTANCE_BYTES);
    return cons(this.list(items), tail);
  }

  tuple(items: Term[]): Tuple {
    this.#budget.spend(INSTANCE_BYTES);
    return new Tuple(this.list(items));
  }

  pair(key: Term, value: Term): Tuple {
    this.#budget.spend(INSTANCE_BYTES + ARRAY_BYTES + 2 * SLOT_BYTES);
    return new Tuple([key, value]);
  }

  charlist(text: string): Term[] {
    const codes: Term[] = [];
    for (let at = 0; at < text.length; at++) {
      const code = text.codePointAt(at)!;
      this.push(codes, code);
      if (code > 0xffff) at++;
    }
    return this.list(codes);
  }

  atom(name: string): AnyAtom {
    const before = atomsInterned();
    const term = atom(name);
    if (atomsInterned() > before) this.#budget.spend(NEW_ATOM_BYTES + 2 * name.length);
    return term;
  }

  /** Equal keys keep their last value. */
  map(entries: Entries): TermMap {
    const size = entries.keys.length;
    if (size === 0) return EMPTY_MAP;
    this.#budget.spend(MAP_BYTES + (size > LARGE_MAP_SIZE ? LARGE_ENTRY_BYTES * size : 0));
    return mapOfAny(entries);
  }

  /** Counts a struct that a builder has made. */
  struct(struct: TermMap): TermMap {
    this.#budget.spend(MAP_BYTES + SLOT_BYTES * struct.size);
    return struct;
  }
}
