// No codec runs while bytes are being read, because the message may yet prove damaged, and because
// its fields arrive in the sender's order. A reader returns a `Deferred` in place of a codec's
// value, and so does the reader of each enclosing container. Once all the bytes are read, `settle`
// runs the codecs in the order of the schema.

import { OBJECT_BYTES, SLOT_BYTES } from "../../base/heap-sizes.js";
import type { Properties } from "../../base/properties.js";
import { giveUp } from "../../etf/read/direct.js";
import type { Context } from "../context.js";
import type { Convert } from "../converter.js";
import { childrenOf, type Description } from "../description.js";
import { Failure } from "../failure.js";
import type { Reader } from "./engine.js";

const DEFERRED_BYTES = OBJECT_BYTES + 4 * SLOT_BYTES;

export class Deferred {
  /** The argument for `#finish`, or another `Deferred` that settles to the argument. */
  readonly #input: unknown;
  readonly #finish: Convert;
  /** The context's `depth` and `unions` at the time of reading, on which the limits depend. */
  readonly #depth: number;
  readonly #unions: number;

  constructor(input: unknown, finish: Convert, context: Context) {
    context.spend(DEFERRED_BYTES);
    context.deferred++;
    this.#input = input;
    this.#finish = finish;
    this.#depth = context.depth;
    this.#unions = context.unions;
  }

  settle(context: Context): unknown {
    const input = this.#input instanceof Deferred ? this.#input.settle(context) : this.#input;
    context.depth = this.#depth;
    context.unions = this.#unions;
    return orGiveUp(this.#finish(input, context));
  }
}

export function orGiveUp(output: unknown): unknown {
  return output instanceof Failure ? giveUp() : output;
}

/**
 * Wraps the reader of an array, or of an object with the properties `names`. If any of the
 * container's parts is deferred, the new reader defers the container too.
 */
export function holding(read: Reader, names?: readonly string[]): Reader {
  const settleParts: Convert = (holder, context) => {
    const parts = holder as Properties;
    for (const name of names ?? (holder as unknown[]).keys()) {
      const part = parts[name];
      if (!(part instanceof Deferred)) continue;
      // The property is already an own property, so assignment is safe even for `__proto__`.
      parts[name] = part.settle(context);
      if (names !== undefined && parts[name] === undefined) delete parts[name];
    }
    return holder;
  };
  return (input, depth, context) => {
    const before = context.deferred;
    const holder = read(input, depth, context);
    return context.deferred === before ? holder : new Deferred(holder, settleParts, context);
  };
}

const verdicts = /* @__PURE__ */ new WeakMap<Description, boolean>();

/** Whether a schema may run a codec. A `lazy` schema is not followed, and is assumed to run one. */
export function mayRunCodec(description: Description): boolean {
  let verdict = verdicts.get(description);
  if (verdict === undefined) {
    const { kind } = description;
    verdict = kind === "codec" || kind === "lazy" || childrenOf(description).some(mayRunCodec);
    verdicts.set(description, verdict);
  }
  return verdict;
}
