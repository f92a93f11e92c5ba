import { OPERATOR, QUOTED_OPERATOR, SYNTAX_ATOM } from "../../terms/print/elixir-atoms.js";
import type { AnyAtom } from "../../terms/term.js";
import type { Source } from "../source.js";
import { isBareName, MAX_WRITTEN_NAME } from "./names.js";
import { isQuotedKey, readQuotedAtom } from "./strings.js";

/** Text that could be an unquoted name. It matches too much; `isBareName` does the exact check. */
export const NAME = /[A-Za-z_\xaa-\uffff][\w@\xaa-\uffff]*[?!]?/y;

function anyOf(patterns: readonly RegExp[], after = ""): RegExp {
  return new RegExp(`(?:${patterns.map((pattern) => pattern.source).join("|")})${after}`, "y");
}

const ALIAS = /[A-Z]\w*/y;

const SYMBOLS = [SYNTAX_ATOM, QUOTED_OPERATOR, OPERATOR];
const SYMBOL = /* @__PURE__ */ anyOf(SYMBOLS);
const SYMBOL_KEY = /* @__PURE__ */ anyOf(SYMBOLS, "(?=:\\s)");
const NAME_KEY = /* @__PURE__ */ anyOf([NAME], "(?=:(?!:))");

/** Reads the name of an atom or of a function: quoted, an identifier or an operator. */
export function readName(source: Source): AnyAtom {
  const start = source.at;
  if (source.text[start] === '"' || source.text[start] === "'") return readQuotedAtom(source);
  const name = source.match(NAME);
  if (name !== undefined) return source.bareAtom(name, start, normalName);
  const symbol = source.match(SYMBOL);
  if (symbol === undefined) throw source.expected("the name of an atom");
  return source.atom(symbol, start);
}

/**
 * The name of an unquoted atom. Like Elixir, this normalises it to NFC and reads the micro sign as
 * the Greek letter mu.
 */
function normalName(written: string, source: Source, start: number): string {
  // A huge name is refused for its length, and normalising it could take quadratic time.
  if (written.length > MAX_WRITTEN_NAME || isBareName(written)) return written;
  const name = written.replaceAll("\xb5", "\u03bc").normalize("NFC");
  if (isBareName(name)) return name;
  throw source.error("expected quotes around an atom with these characters", start);
}

/** Reads `name:` or `"name":` if that is next. */
export function readKey(source: Source): AnyAtom | undefined {
  const next = source.peek();
  if (!seesKey(source, next)) return undefined;
  const key = readName(source);
  if (source.match(/:/y) && source.look(/\s/y)) return key;
  throw source.expected("a space after the key's colon");
}

/** It is asked before every element, so the first character decides which test is worth making. */
function seesKey(source: Source, first: string): boolean {
  if ((first >= "0" && first <= "9") || first === "[") return false;
  if (first === '"' || first === "'") return isQuotedKey(source);
  if (first === ":" && source.text[source.at + 1] !== ":") return false;
  const startsName = first >= "A" && !"\\^{|~".includes(first);
  return source.look(startsName ? NAME_KEY : SYMBOL_KEY) !== undefined;
}

/** Reads `MyApp.User` if that is next. */
export function readAlias(source: Source): AnyAtom | undefined {
  const start = source.at;
  if (source.match(ALIAS) === undefined) return undefined;
  while (source.text[source.at] === "." && source.match(/\.[A-Z]\w*/y) !== undefined);
  return source.bareAtom(source.text.slice(start, source.at), start, moduleName);
}

function moduleName(alias: string): string {
  return alias === "Elixir" || alias.startsWith("Elixir.") ? alias : `Elixir.${alias}`;
}
