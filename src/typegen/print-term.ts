// A term, such as a field's default, as the expression that makes it.

import { Atom, atomName, moduleAtom, STRUCT_KEY } from "../terms/atom.js";
import { Float } from "../terms/float.js";
import { TermMap } from "../terms/map/term-map.js";
import { strictEqual } from "../terms/order.js";
import { printUnhidden } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";
import { parse } from "../text/parse.js";
import { array, type Code, call, key, object, quote } from "./code.js";
import { structName } from "./names.js";

/** Whether a term can be written in a file. A closure, for one, cannot. */
export function canPrint(term: Term): boolean {
  try {
    return strictEqual(parse(printUnhidden(term)), term);
  } catch {
    return false;
  }
}

/** Whether the expression for a term needs nothing from the package. */
export function isLiteral(term: Term): boolean {
  return Array.isArray(term) ? term.every(isLiteral) : term === null || typeof term !== "object";
}

/** The usual defaults are built, so that the parser stays out of the user's bundle. */
export function printTerm(term: Term): Code {
  if (typeof term === "string") return quote(term);
  if (typeof term === "bigint") return `${term}n`;
  if (term === null || typeof term !== "object") return String(term);
  if (Array.isArray(term)) return array(term.map(printTerm));
  if (term instanceof Atom) return `beam.atom(${quote(term.name)})`;
  if (term instanceof Float) return `beam.float(${Object.is(term.value, -0) ? "-0" : term.value})`;
  if (term instanceof Tuple) return call("beam.tuple", ...(term.elements as Term[]).map(printTerm));
  if (term instanceof TermMap) return printMap(term);
  return `beam.parse(${quote(printUnhidden(term))})`;
}

function printMap(map: TermMap): Code {
  const module = map.fetch(STRUCT_KEY);
  const entries = [...map];
  const hasNames = entries.every(([name]) => name instanceof Atom);
  if (module instanceof Atom && moduleAtom(structName(module.name)) === module && hasNames) {
    const fields = entries
      .filter(([name]) => name !== STRUCT_KEY)
      .map(([name, value]) => [`${key(atomName(name as Atom))}: `, printTerm(value)]);
    return call("beam.struct", quote(structName(module.name)), object(fields));
  }
  const pairs = entries.map((entry) => array(entry.map(printTerm)));
  return pairs.length === 0 ? "beam.TermMap.from()" : call("beam.TermMap.from", array(pairs));
}
