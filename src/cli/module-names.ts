// Modules' names, as a command line gives them.

import { ArgumentError } from "../base/errors.js";
import { atomName, moduleAtom } from "../terms/atom.js";
import { isAtom } from "../terms/guards.js";
import { show } from "../terms/print/flat.js";
import { parse } from "../text/parse.js";

/** Reads `Shop.Order`, `:calendar`, `calendar` or Gleam's `shop/order`. */
export function moduleNamed(name: string): string {
  if (!name.startsWith(":")) return atomName(moduleAtom(name.replaceAll("/", "@")));
  const module = parse(name);
  if (isAtom(module)) return atomName(module);
  throw new ArgumentError(`${show(name)} is not the name of a module`);
}

/** Reads a value of `--strip`: `Shop`, `Shop.` or `Elixir.Shop`. */
export function prefixNamed(prefix: string): string {
  return prefix.replace(/^Elixir\.|\.$/g, "");
}
