// The costliest term of a kind is the largest that is not refused, so sizes follow the limits.
import { type DecodeOptions, decode } from "beamterms";
import { Budget } from "../../src/base/budget.js";
import { decodeWhole } from "../../src/etf/decode.js";
import { decodeSettings } from "../../src/etf/options.js";
import type { Kind } from "./terms.js";
import { join } from "./wire.js";

const samples = new Map<Kind, { count: number; bytes: number }>();

/** What `decode` accounts for a small term of the kind. Atoms count only when first met. */
export function sampleOf(kind: Kind) {
  if (!samples.has(kind)) {
    const count = Math.ceil(kind.most / 200);
    const budget = new Budget(undefined);
    decodeWhole(join(131, kind.make(count)), decodeSettings(undefined), budget);
    samples.set(kind, { count, bytes: budget.spent });
  }
  return samples.get(kind)!;
}

/** About the largest count whose term is accounted at under `maxMemory`. */
export function countFor(kind: Kind, maxMemory: number) {
  const { count, bytes } = sampleOf(kind);
  return Math.min(kind.most, Math.floor((0.97 * maxMemory * count) / bytes));
}

/** The largest count that `decode` takes under `limits`, to within 2%; or 1 if it takes none. */
export function largestCount(kind: Kind, limits: DecodeOptions) {
  const fits = (count: number) => {
    try {
      decode(join(131, kind.make(count)), limits);
      return count <= kind.most;
    } catch {
      return false;
    }
  };
  let low = 1;
  while (fits(2 * low)) low *= 2;
  for (let step = low >>> 1; step > low / 50; step >>>= 1) if (fits(low + step)) low += step;
  return low;
}
