import { ArgumentError } from "../base/errors.js";
import { show } from "./print/flat.js";
import { TermObject } from "./term-object.js";

/** A float, boxed so that `20.0` does not come back as the integer `20`. Made by `float`. */
export class Float extends TermObject {
  static readonly #nominal: undefined;
  /** Tells the term classes apart, as in a `switch`. */
  readonly termType = "float" as const;
  // Declared only: a field that starts as `undefined` would stop V8 from treating it as a double.
  /** The number, which is always finite. */
  declare readonly value: number;

  /** @internal */
  constructor(value: number) {
    super();
    this.value = value;
  }

  /** The number, so that `Number(float(2))` is 2. */
  override valueOf(): number {
    return this.value;
  }

  /** The number as JavaScript writes it: `"2"`, where `inspect` gives `"2.0"`. */
  override toString(): string {
    return String(this.value);
  }

  /** What `JSON.stringify` writes: the number. */
  toJSON(): number {
    return this.value;
  }
}

/**
 * A float, even if the number is whole. A plain `2` would be an integer to the BEAM. Throws
 * `ArgumentError` for `NaN` and the infinities, which the BEAM does not have.
 *
 * @example
 * inspect(float(2)); // => "2.0"
 * float(2).value; // => 2
 */
export function float(value: number): Float {
  if (!Number.isFinite(value)) {
    throw new ArgumentError(`a float must be a finite number, not ${show(value)}`, "not_a_term");
  }
  return new Float(value);
}
