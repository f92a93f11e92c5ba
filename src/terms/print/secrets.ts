// A request's parameters are a plain map, and options are a keyword list, so no struct says which of
// them are secret. Errors go by the keys' names instead, as Phoenix's log does.

import { atomNameOf, pairElements, termTypeOf } from "../kind.js";
import type { TermMap } from "../map/term-map.js";
import type { Tuple } from "../tuple.js";

const SECRET_NAME = /password|secret|token/i;
const FILTERED = "[FILTERED]";
const SPACE = 32;

function isSecret(key: unknown, value: unknown): boolean {
  const name = typeof key === "string" ? key : atomNameOf(key);
  return SECRET_NAME.test(name ?? "") && (termTypeOf(value) === "binary" || isCharlist(value));
}

function isSecretPair(element: unknown): element is Tuple {
  const pair = pairElements(element);
  return pair !== undefined && isSecret(pair[0], pair[1]);
}

function isCharlist(value: unknown): boolean {
  const isCharacter = (code: unknown): boolean => Number.isInteger(code) && Number(code) >= SPACE;
  return Array.isArray(value) && value.length > 0 && value.every(isCharacter);
}

/** Replaces each text whose key names a secret with `"[FILTERED]"`. */
export const SECRET_FILTER = {
  map(map: TermMap): TermMap {
    const { keys, values } = map.unordered();
    if (!keys.some((key, i) => isSecret(key, values[i]))) return map;
    return map.mapValues((key, value) => (isSecret(key, value) ? FILTERED : value));
  },

  /** The keys of a list are those of the pairs in it. */
  list<T>(list: readonly T[]): readonly (T | Tuple)[] {
    if (!list.some(isSecretPair)) return list;
    return list.map((element) => (isSecretPair(element) ? element.withValue(FILTERED) : element));
  },
};
