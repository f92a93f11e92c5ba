import type { Printer } from "./printer.js";
import { elixirString } from "./quoting.js";

type IsBareName = (name: string) => boolean;

/** Operators, which need no quotes as atoms, keys or function names. Longer ones come first. */
export const OPERATOR =
  /===|!==|&&&|\|\|\||<<<|>>>|<<~|~>>|<~>|\+\+\+|---|<-|\\\\|\|\||&&|==|!=|=~|<=|>=|\|>|<~|~>|\+\+|--|<>|\*\*|[|=<>+\-*/&!^@]/;

/** Syntax that needs no quotes as an atom or a key. */
export const SYNTAX_ATOM = /%\{\}|%|\{\}|<<>>|\.\.\/\/|\.{1,3}|->/;

/** Operators that need quotes as atoms, but not as function names. */
export const QUOTED_OPERATOR = /::|\^\^\^|~~~|<\|>/;

const ALIAS = /^Elixir(\.[A-Z]\w*)*$/;

function isWhole(pattern: RegExp, name: string): boolean {
  return pattern.exec(name)?.[0] === name;
}

/** Whether `name` is an identifier in Latin-1, for which Unicode's tables are not needed. */
export function isLatinName(name: string): boolean {
  return /^[A-Za-z_À-ÖØ-öø-ÿ][\w@À-ÖØ-öø-ÿ]*[?!]?$/.test(name);
}

function isUnquoted(name: string, isBareName: IsBareName): boolean {
  return isBareName(name) || isWhole(OPERATOR, name) || isWhole(SYNTAX_ATOM, name);
}

/** `MyApp.User` for the atom `Elixir.MyApp.User`, or `undefined` if the name is not an alias. */
export function aliasText(name: string): string | undefined {
  return ALIAS.test(name) ? name.replace(/^Elixir\.(?!Elixir(\.|$))/, "") : undefined;
}

export function atomText({ isBareName, budget }: Printer, name: string): string {
  if (name === "nil" || name === "true" || name === "false") return name;
  return aliasText(name) ?? `:${isUnquoted(name, isBareName) ? name : elixirString(name, budget)}`;
}

/** An atom as the key of a keyword list, with its colon. */
export function keyText({ isBareName, budget }: Printer, name: string): string {
  const isBare = name !== "Elixir" && isUnquoted(name, isBareName);
  return `${isBare ? name : elixirString(name, budget)}:`;
}

/** An atom after the dot of `&Module.name/1`. */
export function functionText({ isBareName, budget }: Printer, name: string): string {
  const isIdentifier = isBareName(name) && !/^[\p{Lu}\p{Lt}]|@/u.test(name);
  const isCallable = isIdentifier || isWhole(OPERATOR, name) || isWhole(QUOTED_OPERATOR, name);
  return isCallable ? name : elixirString(name, budget);
}
