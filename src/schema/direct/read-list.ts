// Reads a list's bytes into an array. A generated list reader has its own loop, but shares
// `openList` and `closeList`.

import { arrayBytes, enter, giveUp } from "../../etf/read/direct.js";
import type { Input } from "../../etf/read/input.js";
import { NUMBER_RUN_FROM, type readNumbers } from "../../etf/read/numbers.js";
import { LIST_EXT, NIL_EXT } from "../../etf/tags.js";
import type { Reader } from "./engine.js";

/** `readRun`, if given, reads as many leading elements as it can, and returns their count. */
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
 * Steps over a list's header, and returns an array with room for the elements. If the next part is
 * not an ordinary list, returns `undefined` and leaves the position unchanged.
 */
export function openList(input: Input, depth: number): unknown[] | undefined {
  const start = input.pos;
  const tag = input.u8();
  const count = tag === LIST_EXT ? input.u32() : 0;
  if (count === 0) {
    // An empty list is only a `NIL_EXT`, which `closeList` steps over.
    input.pos = start;
    if (tag !== NIL_EXT) return undefined;
    input.budget.spend(arrayBytes(0));
    return [];
  }
  enter(input, depth, count, arrayBytes(count));
  // V8 inlines an allocation only at a call site that has never made a large array.
  return count < NUMBER_RUN_FROM ? new Array<unknown>(count) : longArray(count);
}

function longArray(length: number): unknown[] {
  return new Array<unknown>(length);
}

/** Steps over the end of a proper list, and returns `items`. Gives up on any other tail. */
export function closeList(input: Input, items: unknown[]): unknown[] {
  return input.u8() === NIL_EXT ? items : giveUp();
}
