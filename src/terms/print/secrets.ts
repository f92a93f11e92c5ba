// A request's parameters are a plain map, so no struct says which of them are secret. Errors go by
// the keys' names instead, as Phoenix's log does.

import { atomNameOf, termTypeOf } from "../kind.js";
import type { TermMap } from "../map/term-map.js";

const SECRET_NAME = /password|secret|token/i;

function isSecret(key: unknown, value: unknown): boolean {
  const name = typeof key === "string" ? key : atomNameOf(key);
  return termTypeOf(value) === "binary" && SECRET_NAME.test(name ?? "");
}

/** `map` with `"[FILTERED]"` in place of each binary whose key names a secret. */
export function filterSecrets(map: TermMap): TermMap {
  const { keys, values } = map.unordered();
  if (!keys.some((key, i) => isSecret(key, values[i]))) return map;
  return map.mapValues((key, value) => (isSecret(key, value) ? "[FILTERED]" : value));
}
