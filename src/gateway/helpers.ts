// The functions that a generated file has for the parts of its results.

import { freeName, pascalCase } from "../typegen/names.js";
import type { Wire } from "./wire.js";

/** A function's name says where its type is used, in at most this many words. */
const MAX_WORDS = 6;
/** A word is cut to this length, so that a name stays within the limit of an atom. */
const MAX_LETTERS = 30;

/** Where a type is used, which names its helper if the type has no name of its own. */
export type Place = readonly string[];

export interface Helper {
  readonly name: string;
  readonly type: Wire;
  /** The words of its name, with which the names of its parts start. */
  readonly words: readonly string[];
}

/** Gives each type that needs a function one of its own, and lists those as they are asked for. */
export class Helpers {
  readonly #byType = new Map<Wire, Helper>();
  readonly #names: string[] = [];
  readonly #spell: (words: readonly string[]) => string;

  /** `spell` makes a name of lower-case words. */
  constructor(spell: (words: readonly string[]) => string) {
    this.#spell = spell;
  }

  nameOf(type: Wire, place: Place): string {
    const known = this.#byType.get(type);
    if (known !== undefined) return known.name;
    const words = (type.kind === "named" ? [type.name] : place).flatMap(wordsOf).slice(-MAX_WORDS);
    const name = freeName(this.#spell(words.length > 0 ? words : ["value"]), this.#names);
    this.#names.push(name);
    this.#byType.set(type, { name, type, words });
    return name;
  }

  /** Also prints the helpers that `print` asks for on the way. */
  printAll<T>(print: (helper: Helper) => T): T[] {
    return Array.from(this.#byType.values(), (helper) => print(helper));
  }
}

function wordsOf(name: string): string[] {
  const words = pascalCase(name).match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? [];
  return words.map((word) => word.toLowerCase().slice(0, MAX_LETTERS));
}
