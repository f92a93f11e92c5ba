import { ExtData, encode as pack } from "@msgpack/msgpack";
import { EncodeError } from "../../base/errors.js";
import { narrowInteger } from "../../base/integer.js";
import { fromJS } from "../../convert/from-js.js";
import { type Leaves, MAX_PLAIN_DEPTH, plainView } from "../../convert/to-js.js";
import { encode } from "../../etf/encode.js";
import { Float } from "../../terms/float.js";
import { isBytes } from "../../terms/kind.js";
import { TermMap } from "../../terms/map/term-map.js";
import { show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import { type FormOptions, formOf } from "./form.js";

export type ToMsgpackOptions = FormOptions;

/**
 * Writes a term, or anything that `fromJS` takes, as MessagePack. The plain form is the view that
 * `toJS` gives. The `exact` form loses nothing. Throws `EncodeError`, with the path.
 *
 * @example
 * toMsgpack(tuple(atom("ok"), 1)); // => Uint8Array.of(0x92, 0xa2, 0x6f, 0x6b, 1)
 * fromMsgpack(toMsgpack(float(2), { exact: true }), { exact: true }); // => float(2)
 */
export function toMsgpack(value: unknown, options?: ToMsgpackOptions): Uint8Array<ArrayBuffer> {
  const { exact, extensionType } = formOf(options);
  const term = fromJS(value);
  const packed = exact
    ? pack(exactView(term, extensionType, 1), { maxDepth: MAX_NATIVE_DEPTH })
    : pack(plainView(term, PLAIN_LEAVES), { useBigInt64: true, maxDepth: MAX_PLAIN_DEPTH + 1 });
  // `pack` returns a view of a larger buffer.
  return packed.slice();
}

const PLAIN_LEAVES: Leaves = {
  integer(value) {
    if (value < -(2n ** 63n) || value >= 2n ** 64n) {
      const reason = `${show(value)} does not fit in 64 bits; the option exact keeps it`;
      throw new EncodeError("integer_too_large", reason);
    }
    // With `useBigInt64`, a number of more than 32 bits would be written as a float.
    return value >= -(2 ** 31) && value < 2 ** 32 ? value : BigInt(value);
  },
  float: (value) => value,
  bytes: (value) => value,
};

/** The default limit of @msgpack/msgpack's encoder, which counts a leaf as a level. */
const MAX_NATIVE_DEPTH = 100;

/**
 * Converts a term to the value that is packed for the exact form. A part is written as ordinary
 * ("native") MessagePack only if it would survive being decoded and encoded again with
 * @msgpack/msgpack's defaults. Any other part becomes an extension that holds its ETF.
 */
function exactView(term: Term, type: number, depth: number): unknown {
  const leaf = nativeLeaf(term);
  if (leaf !== undefined) return leaf;
  if (depth < MAX_NATIVE_DEPTH) {
    const view = (part: Term): unknown => exactView(part, type, depth + 1);
    if (Array.isArray(term)) return term.map(view);
    if (term instanceof TermMap && term.ordered().keys.every(isNativeKey)) {
      return Object.fromEntries(term.toList().map(([key, value]) => [key, view(value)]));
    }
  }
  return new ExtData(type, encode(term, { deterministic: true }));
}

function nativeLeaf(term: Term): unknown {
  if (typeof term === "string") return isNativeText(term) ? term : undefined;
  if (typeof term === "bigint")
    return typeof narrowInteger(term) === "number" ? Number(term) : undefined;
  if (term instanceof Float) return Number.isSafeInteger(term.value) ? undefined : term.value;
  return typeof term !== "object" || term === null || isBytes(term) ? term : undefined;
}

/** Readers that use `TextDecoder` drop a leading byte order mark. */
function isNativeText(text: string): boolean {
  return !text.startsWith("\ufeff");
}

function isNativeKey(key: Term): boolean {
  return typeof key === "string" && key !== "__proto__" && isNativeText(key);
}
