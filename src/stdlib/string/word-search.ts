// Finds words in a text by the rule of `:binary.match`: the leftmost match, and of those that start
// there the longest.

import { unitAt } from "../../base/utf8.js";

/** The indexes at which a match starts and ends. */
export type Span = readonly [start: number, end: number];

/** The matches of words that are not empty, from left to right and with no overlap. */
export function wordSpans(text: string, words: readonly string[]): Iterable<Span> {
  const fitting = words.filter((word) => word.length <= text.length);
  if (fitting.length === 0) return [];
  return fitting.length === 1 ? spansOfOne(text, fitting[0]!) : spansOfMany(text, fitting);
}

function* spansOfOne(text: string, word: string): Generator<Span> {
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + word.length)) {
    yield [at, at + word.length];
  }
}

/**
 * A state of Aho and Corasick's automaton, which here reads backward. It stands for a text that some
 * word ends with. Reading backward tells at once which is the longest word that starts at a place,
 * so the time is linear however the words overlap.
 */
interface State {
  /** The state for this text with one more unit before it. */
  readonly longer: Map<number, State>;
  /** The state for the longest start of this text that has one. */
  fallback: State | undefined;
  /** The length of the longest word that this text starts with, or 0. */
  wordLength: number;
}

function newState(): State {
  return { longer: new Map(), fallback: undefined, wordLength: 0 };
}

function step(root: State, from: State | undefined, unit: number): State {
  for (let state = from; state !== undefined; state = state.fallback) {
    const next = state.longer.get(unit);
    if (next !== undefined) return next;
  }
  return root;
}

function automatonOf(words: readonly string[]): State {
  const root = newState();
  for (const word of words) {
    let state = root;
    for (let i = word.length - 1; i >= 0; i--) {
      const unit = unitAt(word, i);
      if (!state.longer.has(unit)) state.longer.set(unit, newState());
      state = state.longer.get(unit)!;
    }
    state.wordLength = word.length;
  }
  // Shorter texts come first, as a state's fallback is one of those.
  const queue = [root];
  for (const state of queue) {
    for (const [unit, next] of state.longer) {
      next.fallback = step(root, state.fallback, unit);
      next.wordLength ||= next.fallback.wordLength;
      queue.push(next);
    }
  }
  return root;
}

/** The text is read a block at a time, so that an early match costs little. */
const MIN_BLOCK = 1024;

function* spansOfMany(text: string, words: readonly string[]): Generator<Span> {
  const root = automatonOf(words);
  const block = words.reduce((most, word) => Math.max(most, word.length), MIN_BLOCK);
  const lengths = new Uint32Array(Math.min(2 * block, text.length));
  for (let at = 0; at < text.length; ) {
    const start = at;
    let state = root;
    // A word that starts in this block can end in the next.
    for (let i = Math.min(start + 2 * block, text.length) - 1; i >= start; i--) {
      state = step(root, state, unitAt(text, i));
      lengths[i - start] = state.wordLength;
    }
    while (at < Math.min(start + block, text.length)) {
      const length = lengths[at - start]!;
      if (length > 0) yield [at, at + length];
      at += length || 1;
    }
  }
}
