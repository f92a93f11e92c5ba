import { ArgumentError } from "./errors.js";
import { show } from "./print/flat.js";

/** Returns an option's value if it is absent or one of `allowed`, and otherwise throws. */
export function oneOf<const T>(
  option: string,
  value: T | undefined,
  allowed: readonly T[],
): T | undefined {
  if (value === undefined || allowed.includes(value)) return value;
  const choices = allowed.map(show).join(", ");
  throw new ArgumentError(`${option} must be one of ${choices}, not ${show(value)}`);
}
