// Reading a list's bytes into an array. Generated readers of lists have only the loop of their own.

import { arrayBytes, enter, giveUp } from "../../etf/read/direct.js";
import type { Input } from "../../etf/read/input.js";
import { NUMBER_RUN_FROM, type readNumbers } from "../../etf/read/numbers.js";
import { LIST_EXT, NIL_EXT } from "../../etf/tags.js";
import type { Reader } from "./engine.js";

/** `readRun` reads the first elements of a list by itself, and gives their count. */
export function listReader(element: Reader, viaTerm: Reader, readRun?: typeof readNumbers): Reader {
  return (input, depth, context) => {
    const items = openList(input, depth);
    if (items === undefined) return viaTerm(input, depth, context);
    const from = readRun === undefined ? 0 : readRun(input, items);
    for (let i = from; i < items.length; i++) items[i] = element(input, depth + 1, context);
    return closeList(input, items);
  };
}

/**
 * Steps over a list's header, and gives an array with room for its elements. For any other part it
 * stays, and gives `undefined`.
 */
export function openList(input: Input, depth: number): unknown[] | undefined {
  const start = input.pos;
  const tag = input.u8();
  const count = tag === LIST_EXT ? input.u32() : 0;
  if (count === 0) {
    // An empty list is only its end, which `closeList` steps over.
    input.pos = start;
    if (tag !== NIL_EXT) return undefined;
    input.budget.spend(arrayBytes(0));
    return [];
  }
  enter(input, depth, count, arrayBytes(count));
  // V8 inlines an allocation only at a place that has never made a large array.
  return count < NUMBER_RUN_FROM ? new Array<unknown>(count) : longArray(count);
}

function longArray(length: number): unknown[] {
  return new Array<unknown>(length);
}

/** Steps over the end of a proper list, and gives its `items`. */
export function closeList(input: Input, items: unknown[]): unknown[] {
  return input.u8() === NIL_EXT ? items : giveUp();
}
