// `Version.parse_requirement!("~> 1.2")`. The struct holds its text, and that text's tokens.

import { buildRequirement } from "../../elixir-structs/build.js";
import { atom } from "../../terms/atom.js";
import type { TermMap } from "../../terms/map/term-map.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { checkedInteger } from "../numbers.js";
import type { Source } from "../source.js";

/** The most heap that the tokens take for one character of the text. */
const BYTES_A_CHARACTER = 64;

/** One comparison: its operator, its version, and the word that joins it to the next. */
const CLAUSE = / *(?:([<>=!]=|~>|[<>!]) *)?([\w.+-]+)(?: +(and|or) | *$)/y;
const VERSION = /^(\d+)\.(\d+)(?:\.(\d+))?(?:-([\da-z.-]+))?(?:\+([\da-z.-]+))?$/i;
const DIGITS = /^\d+$/;
const LEADING_ZERO = /^0\d+$/;

export function newRequirement(
  terms: readonly Term[],
  source: Source,
  start: number,
): TermMap | undefined {
  const [text] = terms;
  if (typeof text !== "string" || terms.length > 1) return undefined;
  source.budget.spend(BYTES_A_CHARACTER * text.length);
  const integerOf = (digits: string): Term => checkedInteger(source, digits, 10, start);
  const tokens: Term[] = [];
  CLAUSE.lastIndex = 0;
  for (let match = CLAUSE.exec(text); match !== null; match = CLAUSE.exec(text)) {
    const [, operator = "==", versionText, conjunction] = match;
    const version = versionOf(versionText!, operator === "~>", integerOf);
    if (version === undefined) return undefined;
    tokens.push(atom(operator === "!" ? "!=" : operator), version);
    if (conjunction === undefined) return buildRequirement(text, tokens);
    tokens.push(atom(conjunction));
  }
  return undefined;
}

/** `{major, minor, patch, pre, build}`. Only an approximate version may leave out its patch. */
function versionOf(
  text: string,
  isApproximate: boolean,
  integerOf: (digits: string) => Term,
): Term | undefined {
  const match = VERSION.exec(text);
  if (match === null || (match[3] === undefined && !isApproximate)) return undefined;
  const numbers: (string | undefined)[] = match.slice(1, 4);
  const pre = match[4]?.split(".") ?? [];
  const build = match[5]?.split(".") ?? [];
  if (pre.includes("") || build.includes("")) return undefined;
  if ([...numbers, ...pre].some((part) => LEADING_ZERO.test(part ?? ""))) return undefined;
  return new Tuple([
    ...numbers.map((part) => (part === undefined ? null : integerOf(part))),
    pre.map((part) => (DIGITS.test(part) ? integerOf(part) : part)),
    build,
  ]);
}
