import { keep, measure } from "./peers/measure.js";
import { shuffled } from "./random.js";

/**
 * One thing to time. A function's promise is awaited. With `prepare`, each call gets an input of its
 * own, made outside the timing.
 */
export type Entrant = (() => unknown) | { prepare: () => unknown; run: (input: never) => unknown };

/** Entrants by row, then by column. */
export type Field = Record<string, Record<string, Entrant>>;

/** Nanoseconds for one call, by row, then by column. */
export type Times = Record<string, Record<string, number>>;

export const ROUNDS = 9;
const NANOSECONDS_A_TURN = 60e6;

/**
 * Times a whole field in one process. In each round every entrant gets a turn, so that none is timed
 * by a JIT that saw one input only, and a slow spell of the machine falls on all alike. The order
 * changes each round, or one entrant would always collect the garbage of the same other. A turn's time
 * is a mean, so garbage collection counts; the result is the median of the rounds.
 */
export async function race(field: Field, rounds = ROUNDS, warmUpRounds = 2): Promise<Times> {
  const turns = mapField(field, (): number[] => []);
  for (let round = -warmUpRounds; round < rounds; round++) {
    for (const [row, entrants] of Object.entries(field)) {
      for (const [column, entrant] of shuffled(Object.entries(entrants), 7919 * (round + 99))) {
        const time = await turn(entrant);
        if (round >= 0) turns[row][column].push(time);
      }
    }
  }
  return mapField(turns, median);
}

async function turn(entrant: Entrant): Promise<number> {
  function* subject() {
    yield typeof entrant === "function"
      ? () => kept(entrant())
      : { 0: entrant.prepare, bench: (input) => keep(entrant.run(input)) };
  }
  const { avg } = await measure(subject, {
    // A forced collection would shrink the heap and discard compiled code, as no service does.
    gc: false,
    min_cpu_time: NANOSECONDS_A_TURN,
    min_samples: 1,
    // Otherwise the slowest samples, in which the collector ran, are dropped.
    samples_threshold: Number.POSITIVE_INFINITY,
  });
  return avg;
}

/** mitata awaits a promise only if it is returned. */
function kept(result: unknown): unknown {
  keep(result);
  return result;
}

function mapField<From, To>(
  field: Record<string, Record<string, From>>,
  change: (cell: From) => To,
): Record<string, Record<string, To>> {
  return mapValues(field, (row) => mapValues(row, change));
}

export function mapValues<From, To>(
  record: Record<string, From>,
  change: (value: From, name: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, v]) => [name, change(v, name)]));
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values: readonly number[]): number {
  return values.reduce((product, value) => product * value, 1) ** (1 / values.length);
}
