// Where upstream takes an atom from a fixed set, such as `:desc`, a caller may give its name.

import { wrongKind } from "../../terms/arguments.js";
import type { Atom } from "../../terms/atom.js";
import { atomNameOf } from "../../terms/kind.js";

/** An atom that tells a function what to do, or its name. */
export type Tag<Name extends string> = Name | Atom<Name>;

/** The name of an atom, or a string as it is. */
export function tagName(tag: unknown): unknown {
  return atomNameOf(tag) ?? tag;
}

/** Which of `names` an argument is, as an atom or as a string. Anything else throws. */
export function choiceOf<const Name extends string>(
  caller: string,
  role: string,
  tag: unknown,
  names: readonly Name[],
): Name {
  const name = tagName(tag) as Name;
  if (names.includes(name)) return name;
  throw wrongKind(caller, role, `one of ${names.map((one) => `"${one}"`).join(", ")}`, tag);
}
