import { hostname } from "node:os";
import { ArgumentError } from "../../base/errors.js";
import { atomName, MAX_ATOM_CHARACTERS } from "../../terms/atom.js";
import { show } from "../../terms/print/flat.js";
import type { AnyAtom } from "../../terms/term.js";

/** Printable ASCII, with one `@` inside it. */
const NODE_NAME = /^[!-?A-~]+@[!-?A-~]+$/;

export function isNodeName(name: string): boolean {
  return name.length <= MAX_ATOM_CHARACTERS && NODE_NAME.test(name);
}

/** This machine's name up to its first dot, which `erl -sname` uses too. */
export function shortHostname(): string {
  return hostname().split(".")[0]!;
}

/** Reads an argument that names a node. A name with no host gets `host`. */
export function nodeName(given: string | AnyAtom, host: string = shortHostname()): string {
  const text = typeof given === "string" ? given : atomName(given);
  const name = text.includes("@") ? text : `${text}@${host}`;
  // These are the marks of an atom that was copied from IEx or from the Erlang shell.
  if (isNodeName(name) && !/^:|["']/.test(name)) return name;
  throw new ArgumentError(
    `expected a node's name such as shop@10.0.0.5, with no colon or quotes, got ${show(given)}`,
  );
}

/** `shop@host` is known to the epmd on `host` by the name `shop`. */
export function splitName(name: string): { readonly alive: string; readonly host: string } {
  const [alive, host] = name.split("@") as [string, string];
  return { alive, host };
}
