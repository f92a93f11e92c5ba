import { assertListLength } from "../../structures/progression.js";
import { assertFunction, integerArgument, termArgument, wrongKind } from "../../terms/arguments.js";
import { compareKnown } from "../../terms/order.js";
import type { Term, TermLike } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { type Tag, tagName } from "../common/names.js";
import { append, type ElementOf, type Enumerable, elementsOf, listOf } from "./enumerable.js";
import type { Reply } from "./reduce.js";
import { within } from "./slice.js";

/**
 * Cuts the elements into lists of `count`, each starting `step` elements after the one before.
 * `step` is `count` unless given. The first list that falls short is the last. It is filled up from
 * `leftover` if that is given, or dropped if that is `"discard"`.
 *
 * @example
 * Enum.chunkEvery([1, 2, 3], 2); // => [[1, 2], [3]]
 * Enum.chunkEvery([1, 2, 3], 2, 1, "discard"); // => [[1, 2], [2, 3]]
 */
export function chunkEvery<E>(
  enumerable: Enumerable<E>,
  count: number | bigint,
  step?: number | bigint,
  leftover?: Tag<"discard">,
): ElementOf<E>[][];
export function chunkEvery<E, Padding>(
  enumerable: Enumerable<E>,
  count: number | bigint,
  step: number | bigint,
  leftover: Enumerable<Padding>,
): (ElementOf<E> | ElementOf<Padding>)[][];
export function chunkEvery(
  enumerable: unknown,
  count: number | bigint,
  step: number | bigint = count,
  leftover: unknown = [],
): unknown[][] {
  const caller = "Enum.chunkEvery";
  const size = integerArgument(caller, "the count", count, 1);
  const stride = Number(integerArgument(caller, "the step", step, 1));
  const list = listOf(caller, enumerable);
  const length = Number(size);
  // Chunks that overlap can hold many times as many elements as the list.
  if (stride < length && length <= list.length) {
    const full = Math.floor((list.length - length) / stride) + 1;
    assertListLength(caller, "the chunks together", full * length);
  }
  const chunks: unknown[][] = [];
  let start = 0;
  for (; start + length <= list.length; start += stride) {
    chunks.push(list.slice(start, start + length));
  }
  if (start < list.length && tagName(leftover) !== "discard") {
    const missing = size - BigInt(list.length - start);
    const padding = within(caller, leftover, { start: 0n, end: missing }, "the leftover");
    chunks.push(append(list.slice(start), padding));
  }
  return chunks;
}

/**
 * Cuts the elements into lists, starting a new one wherever the result of `keyOf` changes. Results
 * are matched strictly, so `1` is not `1.0`.
 *
 * @example
 * Enum.chunkBy([1, 3, 2, 5], (n) => n % 2); // => [[1, 3], [2], [5]]
 */
export function chunkBy<E>(
  enumerable: Enumerable<E>,
  keyOf: (element: ElementOf<E>) => TermLike,
): ElementOf<E>[][] {
  return runsOf("Enum.chunkBy", enumerable, keyOf);
}

/** `chunkBy`, on behalf of any function. */
export function runsOf<E>(
  caller: string,
  enumerable: Enumerable<E>,
  keyOf: (element: ElementOf<E>) => unknown,
): ElementOf<E>[][] {
  assertFunction(keyOf, "the callback", caller);
  const runs: ElementOf<E>[][] = [];
  let previous: Term | undefined;
  for (const element of listOf(caller, enumerable)) {
    const key = termArgument(caller, "an element or its key", keyOf(element));
    if (previous !== undefined && compareKnown(previous, key) === 0) runs.at(-1)!.push(element);
    else runs.push([element]);
    previous = key;
  }
  return runs;
}

/**
 * Cuts the elements into chunks by a rule of your own. `step` returns `["cont", acc]` to go on,
 * `["cont", chunk, acc]` to emit a chunk, or `["halt", acc]` to read no further. At the end
 * `finish` gets `acc`, and may emit one more in the same way. A tuple serves in place of an array.
 *
 * @example
 * Enum.chunkWhile(
 *   [1, 2, 3],
 *   0,
 *   (n, sum) => (sum + n >= 3 ? ["cont", sum + n, 0] : ["cont", sum + n]),
 *   (sum) => ["cont", sum],
 * ); // => [3, 3]
 */
export function chunkWhile<E, Acc, Chunk>(
  enumerable: Enumerable<E>,
  initial: Acc,
  step: (
    element: ElementOf<E>,
    acc: Acc,
  ) => Reply<readonly [Tag<"cont">, Chunk, Acc]> | Reply<readonly [Tag<"cont" | "halt">, Acc]>,
  finish: (
    acc: Acc,
  ) => Reply<readonly [Tag<"cont">, Chunk, unknown]> | Reply<readonly [Tag<"cont">, unknown]>,
): Chunk[] {
  const caller = "Enum.chunkWhile";
  assertFunction(step, "the callback", caller);
  assertFunction(finish, "the last callback", caller);
  const chunks: Chunk[] = [];
  let acc = initial;
  /** Takes in a callback's reply, and says whether to go on. */
  const obey = (reply: unknown, mayHalt: boolean): boolean => {
    const parts = reply instanceof Tuple ? reply.elements : Array.isArray(reply) ? reply : [];
    const tag = tagName(parts[0]);
    const halts = mayHalt && tag === "halt" && parts.length === 2;
    if (!halts && (tag !== "cont" || (parts.length !== 2 && parts.length !== 3))) {
      const wanted = `{:cont, acc}${mayHalt ? ", {:halt, acc}" : ""} or {:cont, chunk, acc}`;
      throw wrongKind(caller, "the callback's result", wanted, reply);
    }
    if (parts.length === 3) chunks.push(parts[1]);
    acc = parts.at(-1);
    return !halts;
  };
  for (const element of elementsOf(caller, enumerable)) if (!obey(step(element, acc), true)) break;
  obey(finish(acc), false);
  return chunks;
}
