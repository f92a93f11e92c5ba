// The table that makes equal atoms one object. An atom may leave it only once nothing refers to it:
// otherwise its name would get a second object, and `===` would give a wrong answer with no error.

import { isIndex } from "../base/properties.js";

/**
 * Deno hashes a string of digits by its value, so a sender could choose such names that collide.
 * They get a prefix that no name has, since it is a lone surrogate.
 */
function keyOf(name: string): string {
  return isIndex(name) ? `\ud800${name}` : name;
}

/** Values by name. */
export interface AtomTable<T> {
  get(name: string): T | undefined;
  add(name: string, value: T): void;
  /** The bytes held by entries that can never be freed. */
  readonly permanentBytes: number;
}

export function atomTable<T extends object>(): AtomTable<T> {
  const canForget = typeof WeakRef === "function" && typeof FinalizationRegistry === "function";
  return canForget ? new WeakTable() : new PermanentTable();
}

class WeakTable<T extends object> implements AtomTable<T> {
  readonly permanentBytes = 0;
  readonly #entries = new Map<string, WeakRef<T>>();
  readonly #sweeper = new FinalizationRegistry<string>((name) => {
    // The name may have been added again since its old value was collected.
    if (this.get(name) === undefined) this.#entries.delete(keyOf(name));
  });

  get(name: string): T | undefined {
    return this.#entries.get(keyOf(name))?.deref();
  }

  add(name: string, value: T): void {
    this.#entries.set(keyOf(name), new WeakRef(value));
    this.#sweeper.register(value, name);
  }
}

/** An atom with its entry, and one UTF-16 unit of its name. Both count its encoded bytes too. */
const BYTES_PER_ATOM = 256;
const BYTES_PER_UNIT = 8;

/**
 * For workerd before 2025-05-05, which has no weak references. Nothing there can tell that an atom
 * is unused, so every atom stays, as on the BEAM, and `atom.ts` refuses new ones past a limit.
 */
class PermanentTable<T> implements AtomTable<T> {
  permanentBytes = 0;
  readonly #entries = new Map<string, T>();

  get(name: string): T | undefined {
    return this.#entries.get(keyOf(name));
  }

  add(name: string, value: T): void {
    this.#entries.set(keyOf(name), value);
    this.permanentBytes += BYTES_PER_ATOM + BYTES_PER_UNIT * name.length;
  }
}
