import type { Budget } from "../base/budget.js";
import { defineOwn, isInherited, type Properties } from "../base/properties.js";
import { STRUCT_KEY } from "../terms/atom.js";
import { KeyCache } from "../terms/map/fields.js";
import type { Term } from "../terms/term.js";
import { objectBytes } from "./object-cost.js";
import { propertyNames } from "./property-names.js";

/** What `toJS` works out once for all the small maps that have the same keys. */
export class KeyFacts {
  readonly #keys: readonly Term[];
  /** The position of `__struct__`, or -1. */
  readonly moduleAt: number;
  /** This and the next two are set by `learnNames`, which needs the budget of a call. */
  names: readonly string[] | undefined = undefined;
  /** Whether a name, such as `__proto__`, is one that plain assignment would get wrong. */
  anyInherited = false;
  objectBytes = 0;

  constructor(keys: readonly Term[]) {
    this.#keys = keys;
    this.moduleAt = keys.indexOf(STRUCT_KEY);
  }

  learnNames(budget: Budget): readonly string[] {
    budget.spend(KEY_FACTS_BYTES);
    const names = propertyNames(this.#keys, budget);
    this.anyInherited = names.some(isInherited);
    this.objectBytes = objectBytes(names);
    this.names = names;
    return names;
  }

  /** The object of `values`, which are in key order, or else at `positions`. It needs `names`. */
  objectOf(
    values: readonly unknown[],
    positions: readonly number[] | undefined,
    budget: Budget,
  ): Properties {
    budget.spend(this.objectBytes);
    const names = this.names!;
    const object: Properties = {};
    for (let i = 0; i < names.length; i++) {
      const value = values[positions === undefined ? i : positions[i]!];
      if (this.anyInherited) defineOwn(object, names[i]!, value);
      else object[names[i]!] = value;
    }
    return object;
  }
}

/** A `KeyFacts` with its entry in the cache, and a hidden class for the objects. */
const KEY_FACTS_BYTES = 320;

export const keyFacts: KeyCache<KeyFacts> = /* @__PURE__ */ new KeyCache(
  (keys) => new KeyFacts(keys),
);
