// No codec runs while bytes are read: the message may yet prove damaged, and its fields come in the
// sender's order. A reader leaves a `Deferred` in place of the codec's value, and so does each
// container around it. Once all is read, `settle` runs the codecs, in the order of the schema.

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
  /** What `#finish` takes, or another `Deferred` that gives it. */
  readonly #input: unknown;
  readonly #finish: Convert;
  /** How many `lazy` schemas and unions were open, on which the limits depend. */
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

/** The reader of an array, or of an object with these `names`, whose parts may be deferred. */
export function holding(read: Reader, names?: readonly string[]): Reader {
  const settleParts: Convert = (holder, context) => {
    const parts = holder as Properties;
    for (const name of names ?? (holder as unknown[]).keys()) {
      const part = parts[name];
      if (!(part instanceof Deferred)) continue;
      // It is an own property by now, so assigning is safe whatever its name.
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

/** Whether a schema may run a codec. What a `lazy` stands for is not known, and so it may. */
export function mayRunCodec(description: Description): boolean {
  let verdict = verdicts.get(description);
  if (verdict === undefined) {
    const { kind } = description;
    verdict = kind === "codec" || kind === "lazy" || childrenOf(description).some(mayRunCodec);
    verdicts.set(description, verdict);
  }
  return verdict;
}
