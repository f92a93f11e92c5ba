import { atomName } from "./atom.js";
import { isAtom } from "./guards.js";
import { show } from "./print/flat.js";

/** A map key as a step of an error's path: an atom by its name, a number or text as it is. */
export function keyStep(key: unknown): string | number {
  if (typeof key === "string" || typeof key === "number") return key;
  return isAtom(key) ? atomName(key) : show(key);
}
