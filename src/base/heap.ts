// How much the JavaScript heap can hold. V8 tells only the sum of its two generations, but a result
// lasts, and so must fit in the old one: under `--max-old-space-size=64`, Node 24 reports 256 MiB.

import { attempt, builtin, hostProcess, isWorkerd } from "./host.js";

const MIB = 1_048_576;
/** Cloudflare's limit for each isolate. workerd itself reports none. */
const WORKERD_BYTES = 128 * MIB;
/** The young generation is three semi-spaces. */
const SEMI_SPACES = 3;
/** The largest young generation that Node chooses: 48 MiB in 20 and 22, 192 in 24 and 96 in 26. */
const MAX_NODE_YOUNG_BYTES = 192 * MIB;
/** Where V8 sizes both generations itself, the young one is less than this share of their sum. */
const MAX_YOUNG_SHARE = 1 / 8;
const DENO_YOUNG_BYTES = 96 * MIB;
/** Where Deno's young generation is smaller than that, the old one is at least this share. */
const MIN_OLD_SHARE = 1 / 4;

let known: { readonly limit: number | undefined } | undefined;

/** The most bytes that lasting objects may take in the heap, if the runtime tells it. */
export function heapLimit(): number | undefined {
  known ??= { limit: positive(attempt(askRuntime)) };
  return known.limit;
}

function askRuntime(): number | undefined {
  if (isWorkerd()) return WORKERD_BYTES;
  const versions = hostProcess()?.versions;
  // Bun has no such limit, and reports a figure that follows the memory in use.
  if (versions?.bun !== undefined) return undefined;
  const total = positive(builtin("node:v8")?.getHeapStatistics?.().heap_size_limit);
  if (total === undefined) return chromiumLimit();
  // Deno does not show the flags that it gave to V8.
  if (versions?.deno !== undefined)
    return Math.max(total - DENO_YOUNG_BYTES, total * MIN_OLD_SHARE);
  return nodeLimit(total);
}

function nodeLimit(total: number): number {
  // The flag overrides a worker's `resourceLimits`, which are empty in the main thread.
  const workerMib = builtin("node:worker_threads")?.resourceLimits?.maxOldGenerationSizeMb;
  const stated = positive(flagMib("max-old-space-size")) ?? positive(workerMib);
  if (stated !== undefined && stated * MIB < total) return stated * MIB;
  const young = SEMI_SPACES * MIB * (flagMib("max-semi-space-size") ?? 0);
  return young > 0 && young < total ? total - young : withoutDefaultYoung(total);
}

/** Only Chromium has `performance.memory`, and only in a page. */
function chromiumLimit(): number | undefined {
  const { memory } = globalThis.performance as { memory?: { jsHeapSizeLimit?: number } };
  const total = positive(memory?.jsHeapSizeLimit);
  return total === undefined ? undefined : withoutDefaultYoung(total);
}

function withoutDefaultYoung(total: number): number {
  return total - Math.min(MAX_NODE_YOUNG_BYTES, total * MAX_YOUNG_SHARE);
}

/** A size that Node passed on to V8. The last one counts, and `_` may stand for `-`. */
function flagMib(name: string): number | undefined {
  const { env, execArgv = [] } = hostProcess() ?? {};
  const flags = [...(env?.NODE_OPTIONS ?? "").split(/[\s"]+/), ...execArgv];
  const prefix = `--${name}=`;
  const flag = flags.findLast((given) => given.replaceAll("_", "-").startsWith(prefix));
  return flag === undefined ? undefined : Number(flag.slice(prefix.length));
}

function positive(size: number | undefined): number | undefined {
  return size !== undefined && size >= 1 && Number.isFinite(size) ? Math.floor(size) : undefined;
}
