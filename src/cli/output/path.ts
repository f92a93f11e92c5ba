import { Atom } from "../../terms/atom.js";
import { show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";

/** A map key in a path, as Elixir reaches it: `.name` for an atom, and otherwise `["name"]`. */
export function keyText(key: Term): string {
  return key instanceof Atom && /^[a-z_]\w*[?!]?$/.test(key.name)
    ? `.${key.name}`
    : `[${show(key)}]`;
}
