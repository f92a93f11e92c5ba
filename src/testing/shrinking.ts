// The search for a simpler input that still fails, where each try is a call or a run of its own.

import { BeamError } from "../beam/error.js";
import type { Runner } from "./caller.js";

/** Simpler inputs, in groups. The candidates of one group all change the same part. */
export type Candidates<Candidate> = Iterable<Iterable<Candidate>>;

/**
 * Moves to the first candidate that still fails, until none does or `mayTry` says to stop. It gives
 * each failure on the way, with `first` first. After a move it goes on with the same group, since
 * those before it most likely still pass, and starts again only at the end.
 */
export async function shrinkTrail<Found, Candidate>(
  first: Found,
  candidatesFor: (found: Found) => Candidates<Candidate>,
  attempt: (candidate: Candidate) => Promise<Found | undefined>,
  mayTry: (candidate: Candidate, trail: readonly Found[]) => boolean,
): Promise<Found[]> {
  const trail = [first];
  /** Resolves to the group at which the next pass starts, if there is to be one. */
  const pass = async (start: number): Promise<number | undefined> => {
    let place = -1;
    for (const group of candidatesFor(trail.at(-1)!)) {
      if (++place < start) continue;
      for (const candidate of group) {
        if (!mayTry(candidate, trail)) return undefined;
        const found = await attempt(candidate);
        if (found === undefined) continue;
        trail.push(found);
        return place;
      }
    }
    return start === 0 ? undefined : 0;
  };
  try {
    for (let start: number | undefined = 0; start !== undefined; ) start = await pass(start);
  } catch (error) {
    // If a candidate hangs or kills the VM, the failure that has been found is still worth reporting.
    if (!(error instanceof BeamError)) throw error;
  }
  return trail;
}

/** An input on which the BEAM ran out of time or memory. */
export interface Hang<Input> {
  readonly input: Input;
  readonly error: BeamError;
}

export function isHang(error: unknown): error is BeamError {
  return error instanceof BeamError && ["beam_timeout", "beam_killed"].includes(error.code);
}

/** Each candidate that hangs costs a timeout, so shrinking has a short one, and few of them. */
const SHORT_TIMEOUT_MS = 30;
const MAX_HANGS = 100;
const MAX_TRIES = 5000;
const CONFIRMATIONS = 3;

/**
 * The simplest input found that hangs too, and how many steps led to it. What outlasts the short
 * timeout may only be slow, so the result is one that has also failed under the real timeout.
 */
export async function shrinkHang<Input>(
  runner: Runner,
  first: Hang<Input>,
  simpler: (input: Input) => Candidates<Input>,
  attempt: (input: Input, timeout?: number) => Promise<Hang<Input> | undefined>,
): Promise<Hang<Input> & { readonly times: number }> {
  let tries = 0;
  const short = Math.min(SHORT_TIMEOUT_MS, runner.callTimeout());
  const trail = await shrinkTrail(
    first,
    ({ input }) => simpler(input),
    // A busy machine can delay any one call for that long.
    async (input) => (await attempt(input, short)) && attempt(input, short),
    // A user's caller keeps its own time.
    (_, { length }) => runner.kind !== "caller" && length <= MAX_HANGS && tries++ < MAX_TRIES,
  );
  let times = trail.length - 1;
  for (let left = CONFIRMATIONS; left > 0 && times > 0; left--, times >>= 1) {
    const confirmed = await attempt(trail[times]!.input).catch(() => undefined);
    if (confirmed !== undefined) return { ...confirmed, times };
  }
  return { ...first, times: 0 };
}

/** The same error, with further lines. */
export function withLines(error: BeamError, lines: readonly string[]): BeamError {
  return new BeamError(
    error.code,
    error.kind,
    error.reason,
    [error.message, ...lines].join("\n  "),
  );
}

/** Where a generated failure came from, so that it can be found again. */
export function origin(where: string, seed: number | undefined, times: number): string {
  return `found in ${where}${seed === undefined ? "" : ` with seed ${seed}, shrunk ${times} time(s)`}`;
}
