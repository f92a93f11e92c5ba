// Finds words in a text by the rule of `:binary.match`: the leftmost match, and of those that start
// there the longest.

import { unitAt } from "../../base/utf8.js";

/** The indexes at which a match starts and ends. */
export type Span = readonly [start: number, end: number];

/** For a longer word, the time of the engine's `indexOf` can be the product of the two lengths. */
const MAX_SHORT_WORD = 250;

/** The matches of words that are not empty, from left to right and with no overlap. */
export function wordSpans(text: string, words: readonly string[]): Iterable<Span> {
  const fitting = words.filter((word) => word.length <= text.length);
  if (fitting.length === 0) return [];
  const isOneShortWord = fitting.length === 1 && fitting[0]!.length <= MAX_SHORT_WORD;
  return isOneShortWord ? spansOfOne(text, fitting[0]!) : spansOfMany(text, fitting);
}

function* spansOfOne(text: string, word: string): Generator<Span> {
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + word.length)) {
    yield [at, at + word.length];
  }
}

const ROOT = 0;
const NO_UNIT = -1;

/**
 * Aho and Corasick's automaton, which here reads backward. A state is a number, and stands for a text
 * that some word ends with. Reading backward tells at once which is the longest word that starts at a
 * place, so the time is linear however the words overlap.
 */
class Automaton {
  /** For each state, the length of the longest word that its text starts with, or 0. */
  readonly wordLengths: Uint32Array;
  /** For each state, the state for the longest start of its text that has one. */
  readonly #fallbacks: Uint32Array;
  /** For each state, the unit that leads to the next number. Most states have no other way on. */
  readonly #straight: Int32Array;
  /** The other ways on, by state and unit. Each word adds at most one. */
  readonly #branches = new Map<number, Map<number, number>>();
  #last = ROOT;

  constructor(words: readonly string[]) {
    const most = words.reduce((sum, word) => sum + word.length, 1);
    this.wordLengths = new Uint32Array(most);
    this.#fallbacks = new Uint32Array(most);
    this.#straight = new Int32Array(most).fill(NO_UNIT);
    for (const word of words) {
      let state = ROOT;
      for (let i = word.length - 1; i >= 0; i--) {
        const unit = unitAt(word, i);
        state = this.#longer(state, unit) ?? this.#add(state, unit);
      }
      this.wordLengths[state] = word.length;
    }
    this.#findFallbacks();
  }

  /** The state after one more unit has been read. */
  step(from: number, unit: number): number {
    for (let state = from; ; state = this.#fallbacks[state]!) {
      const next = this.#longer(state, unit);
      if (next !== undefined || state === ROOT) return next ?? ROOT;
    }
  }

  /** The state for a state's text with `unit` before it, if there is one. */
  #longer(state: number, unit: number): number | undefined {
    return this.#straight[state] === unit ? state + 1 : this.#branches.get(state)?.get(unit);
  }

  #add(state: number, unit: number): number {
    const next = ++this.#last;
    if (next === state + 1) this.#straight[state] = unit;
    else this.#branches.set(state, (this.#branches.get(state) ?? new Map()).set(unit, next));
    return next;
  }

  /** Shorter texts come first, as a state's fallback is one of those. */
  #findFallbacks(): void {
    const queue = new Uint32Array(this.#last + 1);
    let queued = 1;
    for (const state of queue) {
      const link = (next: number, unit: number): void => {
        const fallback = state === ROOT ? ROOT : this.step(this.#fallbacks[state]!, unit);
        this.#fallbacks[next] = fallback;
        this.wordLengths[next] ||= this.wordLengths[fallback]!;
        queue[queued++] = next;
      };
      if (this.#straight[state] !== NO_UNIT) link(state + 1, this.#straight[state]!);
      this.#branches.get(state)?.forEach(link);
    }
  }
}

/** The text is read a block at a time, so that an early match costs little. */
const MIN_BLOCK = 1024;

function* spansOfMany(text: string, words: readonly string[]): Generator<Span> {
  const automaton = new Automaton(words);
  const block = words.reduce((most, word) => Math.max(most, word.length), MIN_BLOCK);
  const lengths = new Uint32Array(Math.min(2 * block, text.length));
  for (let at = 0; at < text.length; ) {
    const start = at;
    let state = ROOT;
    // A word that starts in this block can end in the next.
    for (let i = Math.min(start + 2 * block, text.length) - 1; i >= start; i--) {
      state = automaton.step(state, unitAt(text, i));
      lengths[i - start] = automaton.wordLengths[state]!;
    }
    while (at < Math.min(start + block, text.length)) {
      const length = lengths[at - start]!;
      if (length > 0) yield [at, at + length];
      at += length || 1;
    }
  }
}
