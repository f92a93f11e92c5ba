// The lists that `toJS` can show as something other than an array. `[]` is neither.

import type { Budget } from "../base/budget.js";
import { ENTRY_BYTES, STRING_BYTES } from "../base/heap-sizes.js";
import { isAtom } from "../terms/guards.js";
import { pairElements } from "../terms/kind.js";
import type { Entries } from "../terms/map/entries.js";
import { BELL, isPrintable } from "../terms/print/binaries.js";
import type { Term } from "../terms/term.js";

/** This many codes can be the arguments of one call. */
const CODES_PER_CALL = 4096;

/** The text of a list for which Elixir's `List.ascii_printable?` is true. */
export function charlistText(list: readonly unknown[], budget: Budget): string | undefined {
  if (list.length === 0) return undefined;
  for (let i = 0; i < list.length; i++) if (!isPrintable(list[i], BELL)) return undefined;
  let text = "";
  for (let start = 0; start < list.length; start += CODES_PER_CALL) {
    const codes = list.slice(start, start + CODES_PER_CALL).map(Number);
    budget.spend(2 * STRING_BYTES + codes.length);
    text += String.fromCharCode(...codes);
  }
  return text;
}

/** The keys and values of a keyword list in which no key repeats. */
export function keywordEntries(list: readonly unknown[], budget: Budget): Entries | undefined {
  if (list.length === 0) return undefined;
  for (let i = 0; i < list.length; i++) if (!isAtom(pairElements(list[i])?.[0])) return undefined;
  budget.spend(ENTRY_BYTES * list.length);
  const keys = list.map((pair) => pairElements(pair)![0] as Term);
  if (new Set(keys).size < keys.length) return undefined;
  return { keys, values: list.map((pair) => pairElements(pair)![1]) };
}
