import { Budget } from "../../base/budget.js";
import { binaryBytes } from "../../base/utf8.js";
import { wrongKind } from "../../terms/arguments.js";
import type { Bits } from "../../terms/binaries.js";
import { isBytes, termTypeOf } from "../../terms/kind.js";
import type { Term } from "../../terms/term.js";
import { BitBuffer } from "../../text/bit-buffer.js";
import { binaryOf } from "../kernel/to-string.js";
import { assertByteSize } from "../string/limits.js";
import { type ElementOf, type Enumerable, listOf } from "./enumerable.js";
import { mapped } from "./transform.js";

/** Text, unless a part may be bytes, which need not be UTF-8. */
type Joined<Part> = [Extract<Part, Uint8Array>] extends [never] ? string : string | Uint8Array;

/**
 * Joins the elements into text, each as `Kernel.toString` writes it. `joiner` goes between each
 * two, and is `""` unless given.
 *
 * @example
 * Enum.join([1, float(2), null, atom("a")], "-"); // => "1-2.0--a"
 */
export function join<E, Joiner extends string | Uint8Array = string>(
  enumerable: Enumerable<E>,
  joiner?: Joiner,
): Joined<ElementOf<E> | NoInfer<Joiner>> {
  return joined("Enum.join", "an element", listOf("Enum.join", enumerable), joiner) as string;
}

/** Joins what `change` gives for each element into text, as `join` does. */
export function mapJoin<E, U extends Term>(
  enumerable: Enumerable<E>,
  change: (element: ElementOf<E>) => U,
): Joined<U>;
export function mapJoin<E, Joiner extends string | Uint8Array, U extends Term>(
  enumerable: Enumerable<E>,
  joiner: Joiner,
  change: (element: ElementOf<E>) => U,
): Joined<U | Joiner>;
export function mapJoin(enumerable: unknown, ...rest: unknown[]): Term {
  const [joiner, change] = rest.length < 2 ? ["", rest[0]] : rest;
  const parts = mapped("Enum.mapJoin", enumerable, change as () => unknown);
  return joined("Enum.mapJoin", "the callback's result", parts, joiner);
}

function joined(
  caller: string,
  role: string,
  parts: readonly unknown[],
  joiner: unknown = "",
): Term {
  if (termTypeOf(joiner) !== "binary") throw wrongKind(caller, "the joiner", "a binary", joiner);
  const binaries = Array.from(parts, (part) => binaryOf(caller, role, part));
  return concatBits(caller, binaries, joiner as Bits);
}

/** The fewest bytes that a part can have. Each unit of a string stands for at least one. */
function leastSize(part: Bits): number {
  return typeof part === "string" || isBytes(part) ? part.length : Math.floor(part.bitLength / 8);
}

/** The bits of all the parts, with `joiner` between each two, spelled as `decode` would. */
export function concatBits(caller: string, parts: readonly Bits[], joiner: Bits = ""): Term {
  const size = parts.reduce((sum, part) => sum + leastSize(part), 0);
  assertByteSize(caller, size + (parts.length - 1) * leastSize(joiner));
  if (typeof joiner === "string" && parts.every((part) => typeof part === "string")) {
    return parts.join(joiner);
  }
  const buffer = new BitBuffer(new Budget(undefined));
  for (const part of parts.flatMap((one, i) => (i === 0 ? [one] : [joiner, one]))) {
    if (typeof part === "string" || isBytes(part)) buffer.pushAll(binaryBytes(part));
    else {
      const lastBits = part.bitLength % 8;
      buffer.pushAll(part.bytes.subarray(0, -1));
      buffer.push(part.bytes.at(-1)! >> (8 - lastBits), lastBits);
    }
  }
  return buffer.take();
}
