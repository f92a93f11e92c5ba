/** One direction of a schema: from terms to JavaScript values, or back. */
export interface Side {
  /** What it takes, in words. A function, because a recursive schema cannot say until it is used. */
  readonly expected: () => string;
  /** The converted value, or a `Miss`. */
  readonly convert: (input: unknown, run: Run) => unknown;
  /** Whether it takes only fixed values, and so may be what tells a union's members apart. */
  readonly isTag: boolean;
}

export type Direction = "read" | "write";

/** The state of one call of a schema's method. */
export class Run {
  /** Whether the input comes straight from `decode`, and so is a term all the way down. */
  readonly decoded: boolean;
  /** How many `lazy` schemas are open. */
  depth = 0;
  /** How many unions are open. */
  unions = 0;
  /** What each `lazy` side made of each input while a union was open. */
  memos: Map<Side, Map<unknown, unknown>> | undefined = undefined;

  constructor(decoded: boolean) {
    this.decoded = decoded;
  }
}

export function side(
  expected: string | (() => string),
  convert: Side["convert"],
  isTag = false,
): Side {
  return { expected: typeof expected === "string" ? () => expected : expected, convert, isTag };
}
