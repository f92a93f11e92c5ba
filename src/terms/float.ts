import { ArgumentError } from "../base/errors.js";
import { show } from "./print/flat.js";
import { TermObject } from "./term-object.js";

/** A float, boxed so that `20.0` does not come back as the integer `20`. Made by `float`. */
export class Float extends TermObject {
  static readonly #nominal: undefined;
  readonly termType = "float" as const;
  // Declared only: a field that starts as `undefined` would stop V8 from treating it as a double.
  declare readonly value: number;

  /** @internal */
  constructor(value: number) {
    super();
    this.value = value;
  }

  override valueOf(): number {
    return this.value;
  }

  override toString(): string {
    return String(this.value);
  }

  toJSON(): number {
    return this.value;
  }
}

/**
 * A float, even if the number is whole.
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
