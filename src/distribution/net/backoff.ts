import { setTimeout } from "node:timers/promises";

const FIRST_DELAY_MS = 50;
const MAX_DELAY_MS = 5000;

/** Waits before trying again, twice as long after each failure. `signal` cuts the wait short. */
export async function backOff(failures: number, signal: AbortSignal): Promise<void> {
  const delay = Math.min(FIRST_DELAY_MS * 2 ** failures, MAX_DELAY_MS);
  await setTimeout(delay, undefined, { signal }).catch(() => {});
}
