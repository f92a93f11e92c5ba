// What the section `growth` times at two sizes, here and on the BEAM.

/** A callback, in JavaScript and as Elixir's source. */
export class Callback {
  constructor(
    readonly ours: (...args: never[]) => unknown,
    readonly elixir: string,
  ) {}
}

export interface GrowthJob {
  /** The function on the BEAM, as in `String.split` or `:lists.seq`. */
  readonly original: string;
  readonly ours: (...args: never[]) => unknown;
  /** Its arguments at a size, which are terms or callbacks. */
  readonly args: (size: number) => unknown[];
  /** The smaller size, if that is not 10,000. */
  readonly size?: number;
  /** Tells two jobs of one function apart, as in "on combining marks". */
  readonly label?: string;
}
