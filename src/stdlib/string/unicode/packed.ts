// Reads the two formats of the tables. Each number in them is in base 36.

const RADIX = 36;

/** One more than the last code point. */
export const CODE_POINTS = 0x110000;

function numbersIn(text: string, separator: string): number[] {
  return text.split(separator).map((digits) => Number.parseInt(digits, RADIX));
}

/**
 * Writes `value` at each code point of some runs. Those are alternating counts of the code points
 * to skip and to take.
 */
export function fillRuns(table: Uint8Array, runs: string, value: number): void {
  let code = 0;
  numbersIn(runs, " ").forEach((count, i) => {
    if (i % 2 === 1) table.fill(value, code, code + count);
    code += count;
  });
}

/**
 * Reads mappings from code points to text. Commas divide them into series, each of which is
 * `gap:count:stride` and then the code points of its first text. The series starts `gap` after the
 * start of the one before, and has `count` members, or one if that is left out. From one member to
 * the next, both the code point and the first of its text grow by `stride`.
 */
export function readMappings(packed: string): Map<number, string> {
  const mappings = new Map<number, string>();
  let first = 0;
  for (const series of packed.split(",")) {
    const space = series.indexOf(" ");
    const [gap, count = 1, stride = 1] = numbersIn(series.slice(0, space), ":");
    const [target, ...rest] = numbersIn(series.slice(space + 1), " ");
    first += gap!;
    for (let offset = 0; offset < count * stride; offset += stride) {
      mappings.set(first + offset, String.fromCodePoint(target! + offset, ...rest));
    }
  }
  return mappings;
}

/** A function that gives what `make` made at the first call, so that importing builds no table. */
export function lazily<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}
