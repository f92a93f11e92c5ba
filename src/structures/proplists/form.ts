// A schema reads a property list as plain values: a flag as a string, and a tuple as an array. The
// functions of `Proplists` work on terms, so a `Form` reads such a list into terms, and writes each
// result back in the same way.

import { refusal, termArgument, wrongKind } from "../../terms/arguments.js";
import { Atom, atom, atomName, atomNameFault } from "../../terms/atom.js";
import { isAtom, isTuple } from "../../terms/guards.js";
import { atomNameOf } from "../../terms/kind.js";
import { refusePlainObject } from "../../terms/plain-object.js";
import { show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";

/**
 * - `terms`: the list has a tuple or an atom, so its strings are binaries and its arrays are lists.
 * - `arrays`: its tuples are arrays, but their keys are terms, as a schema reads `{term, term}`.
 * - `names`: its tuples are arrays, and a string is a name where it is a flag or a key.
 */
type Spelling = "terms" | "arrays" | "names";

function spellingOf(list: readonly unknown[]): Spelling {
  const isTermOnly = (value: unknown) => isTuple(value) || value instanceof Atom;
  if (list.some(isTermOnly)) return "terms";
  if (list.some((item) => Array.isArray(item) && isTermOnly(item[0]))) return "arrays";
  return list.some((item) => typeof item === "string" || Array.isArray(item)) ? "names" : "terms";
}

/** The flag or the key of an item, as the item spells it. */
function headOf(item: unknown): unknown {
  return Array.isArray(item) ? item[0] : item;
}

/** How one call's list is spelled. */
export class Form {
  readonly caller: string;
  readonly #list: readonly unknown[];
  readonly #spelling: Spelling;
  /** Which of `true`, `false` and `null` the list has as keys, where others may have their names. */
  readonly #unnamed: ReadonlySet<unknown>;

  /** `name` is that of the function which was called. */
  constructor(name: string, list: readonly unknown[]) {
    this.caller = `Proplists.${name}`;
    this.#list = this.checked(list, "the list");
    for (const item of this.#list) refusePlainObject(this.caller, "an item", item);
    this.#spelling = spellingOf(this.#list);
    this.#unnamed = new Set(
      this.#spelling === "names" ? this.#list.map(headOf).filter(isAtom) : [],
    );
  }

  /** A copy of an argument that must be an array. */
  checked(list: unknown, role: string): unknown[] {
    if (Array.isArray(list)) return Array.from(list);
    throw wrongKind(this.caller, role, "an array", list);
  }

  comparable(key: unknown): Term {
    return termArgument(this.caller, "a key", key);
  }

  /** The list as terms, for a call that is about `keys`, or else about every key. */
  items(keys?: readonly Term[]): Term[] {
    if (this.#spelling !== "names") this.#assertNoNames(keys);
    return this.#list.map((item) => this.readItem(item));
  }

  /**
   * Among terms, a string or an array that starts with one may be an item to pass over, or a plain
   * property. So it is refused if the answer would depend on which.
   */
  #assertNoNames(keys?: readonly Term[]): void {
    const names = keys && new Set(keys.map((key) => atomNameOf(key) ?? key));
    const index = this.#list.findIndex((item) => {
      const name = this.#spelling === "terms" ? headOf(item) : item;
      return typeof name === "string" && (names?.has(name) ?? true);
    });
    if (index === -1) return;
    const item = `item ${index} is ${show(this.#list[index])}`;
    throw refusal(this.caller, `the list has tuples or atoms, but ${item}; use one form for all`);
  }

  readItem(item: unknown): Term {
    if (this.#spelling === "terms") return item as Term;
    if (!Array.isArray(item)) return this.#readName(item);
    return new Tuple(item.length === 0 ? [] : item.with(0, this.#readName(item[0])));
  }

  /** A key that the caller has given. */
  readKey(key: unknown): Term {
    const term = this.comparable(this.#readName(key));
    const mayBeAnArray = this.#spelling === "names" && isTuple(term);
    if (mayBeAnArray && this.#list.some((item) => Array.isArray(headOf(item)))) {
      throw wrongKind(this.caller, "a key", "an array, as the list's tuples are", key);
    }
    return term;
  }

  /** A string that no atom can have as its name is a binary. */
  #readName(key: unknown): Term {
    const isName = this.#spelling === "names" && typeof key === "string";
    return isName && atomNameFault(key) === undefined ? atom(key) : (key as Term);
  }

  /** Whether a property's value is `true`. */
  isTrue(value: Term | undefined): boolean {
    if (value !== "true" || this.#spelling !== "names") return value === true;
    throw refusal(this.caller, 'the value "true" may be text or an atom; read it as a boolean');
  }

  writeKey(key: Term): Term {
    const isName = this.#spelling === "names" && isAtom(key) && !this.#unnamed.has(key);
    return isName ? atomName(key) : key;
  }

  writeItem(item: Term): Term {
    if (this.#spelling === "terms") return item;
    if (!isTuple(item)) return this.writeKey(item);
    return item.elements.map((element, index) => (index === 0 ? this.writeKey(element) : element));
  }

  writeItems(items: readonly Term[]): Term[] {
    return items.map((item) => this.writeItem(item));
  }

  /**
   * Refuses a rule in plain values for a list of terms, if it names one of the list's atoms. Read
   * as being about a binary, the rule would do nothing.
   */
  assertRulesFit(rules: readonly unknown[], items: readonly Term[]): void {
    if (this.#spelling === "names") return;
    const names = new Set(items.map((item) => atomNameOf(isTuple(item) ? item.elements[0] : item)));
    for (const rule of rules) {
      const name = Array.isArray(rule) ? headOf(rule[0]) : undefined;
      if (typeof name === "string" && names.has(name)) {
        throw refusal(this.caller, `the list has atoms, so the rule needs atom(${show(name)})`);
      }
    }
  }
}
