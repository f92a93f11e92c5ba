import { Pid, Reference } from "../../terms/identifiers.js";

const PID_IDS = 2 ** 32;
/** A reference's first word has 18 bits on the BEAM. */
const FIRST_WORDS = 2 ** 18;
const WORDS = 2 ** 32;

/** Makes a node's pids and references by counting, and tells its own from all others. */
export class Identity {
  readonly name: string;
  readonly #creation: number;
  #count = 0;

  constructor(name: string, creation: number) {
    this.name = name;
    this.#creation = creation;
  }

  /** A number that is given only once. */
  next(): number {
    return ++this.#count;
  }

  newPid(): Pid {
    const number = this.next();
    return new Pid(this.name, number % PID_IDS, Math.floor(number / PID_IDS), this.#creation);
  }

  newReference(): Reference {
    const number = this.next();
    const rest = Math.floor(number / FIRST_WORDS);
    const words = [number % FIRST_WORDS, rest % WORDS, Math.floor(rest / WORDS)];
    return new Reference(this.name, this.#creation, words);
  }

  /** The number from which one of ours was made. It is 0, which none has, for another node's. */
  numberOf(identifier: Pid | Reference): number {
    if (identifier.creation !== this.#creation || identifier.node !== this.name) return 0;
    if (identifier instanceof Pid) return identifier.id + identifier.serial * PID_IDS;
    const [first = 0, second = 0, third = 0] = identifier.id;
    return first + (second + third * WORDS) * FIRST_WORDS;
  }
}

/**
 * A key that is equal for equal pids or references, of any node. Each call that we serve needs two,
 * so a word becomes two characters, which is much quicker than writing its digits.
 */
export function keyOf(identifier: Pid | Reference): string {
  const words = identifier instanceof Pid ? [identifier.id, identifier.serial] : identifier.id;
  const { creation, node } = identifier;
  const codes = [words.length, creation >>> 16, creation & 0xffff];
  for (const word of words) codes.push(word >>> 16, word & 0xffff);
  return String.fromCharCode(...codes) + node;
}
