// The value of a term that reflection gives, such as a field's default.

import { isMap, isTuple } from "../../../terms/guards.js";
import type { Term } from "../../../terms/term.js";
import { join } from "./join.js";
import { EMPTY_MAP } from "./maps.js";
import { constant, listOf, tuple, type Value } from "./value.js";

export function valueOfTerm(term: Term): Value {
  if (Array.isArray(term)) return listOf(join(...term.map(valueOfTerm)));
  if (isTuple(term)) return tuple(...(term.elements as Term[]).map(valueOfTerm));
  return isMap(term) && term.size === 0 ? EMPTY_MAP : constant(term);
}
