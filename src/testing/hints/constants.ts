// The term that an expression stands for, as far as that shows without running anything.

import { BeamTermsError } from "../../base/errors.js";
import { argsOf, type Call, type Form, pairsIn, type Syntax } from "../../beam/syntax/tree.js";
import { atom, STRUCT_KEY } from "../../terms/atom.js";
import { charlist } from "../../terms/builders.js";
import { Float } from "../../terms/float.js";
import { isFloat, isInteger, isMap } from "../../terms/guards.js";
import { TermMap } from "../../terms/map/term-map.js";
import { everyPart } from "../../terms/parts.js";
import { printUnhidden } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { parse } from "../../text/parse.js";

/** Stands for a part whose value only running it would tell. */
export const UNKNOWN: Term = /* @__PURE__ */ atom("$beamterms_unknown");

export function isKnown(term: Term): boolean {
  return everyPart(term, (part) => part !== UNKNOWN);
}

/** `other` gives the value of each variable, and of each call that is no way to write a literal. */
export function constantOf(node: Syntax, other: (node: Syntax) => Term = () => UNKNOWN): Term {
  const inner = (part: Syntax): Term => constantOf(part, other);
  if (node.kind === "literal") return node.value;
  if (node.kind === "form") return containerOf(node, inner, other);
  const spelled = node.kind === "call" ? spelledBy(node, inner) : undefined;
  return spelled ?? other(node);
}

type Evaluate = (node: Syntax) => Term;

function containerOf(node: Form, inner: Evaluate, other: Evaluate): Term {
  const { name, args } = node;
  if (name === "[]" && !argsOf(args.at(-1), "|")) return args.map(inner);
  if (name === "{}") return new Tuple(args.map(inner));
  if (name === "%{}" && pairsIn(node).length === args.length) {
    const pairs = pairsIn(node).map(([key, value]): [Term, Term] => [inner(key), inner(value)]);
    return TermMap.from(pairs.filter(([key]) => isKnown(key)));
  }
  if (name === "%") {
    const [module, fields] = args.map(inner);
    return isMap(fields) && module !== UNKNOWN ? fields.put(STRUCT_KEY, module as Term) : UNKNOWN;
  }
  return other(node);
}

/** The functions whose calls `inspect` writes, and which `parse` therefore reads. */
const PRINTED_CALLS = ["Elixir.MapSet.new", "Elixir.Decimal.new"];

/** Elixir writes some literals as calls: `-1`, `1..3`, `~D[2024-02-29]` and `MapSet.new([1])`. */
function spelledBy({ module, name, args }: Call, inner: Evaluate): Term | undefined {
  const texts = (): string[] => args.map((arg) => printUnhidden(inner(arg)));
  if (name === "-" && args.length === 1) return negated(inner(args[0]!));
  if (name.startsWith("sigil_")) return sigilOf(name.slice("sigil_".length), args, inner);
  if (name === ".." || name === "..//") {
    const [first, last, step] = texts();
    return parsed(`${first}..${last}${step === undefined ? "" : `//${step}`}`);
  }
  if (!PRINTED_CALLS.includes(`${module}.${name}`)) return undefined;
  if (!args.every((arg) => isKnown(inner(arg)))) return undefined;
  return parsed(`${module!.slice("Elixir.".length)}.new(${texts().join(", ")})`);
}

function negated(number: Term): Term | undefined {
  if (isFloat(number)) return new Float(-Number(number));
  return isInteger(number) ? -number || 0 : undefined;
}

function sigilOf(
  letter: string,
  [body, flags]: readonly Syntax[],
  inner: Evaluate,
): Term | undefined {
  const [text, ...interpolated] = (argsOf(body, "<<>>") ?? []).map(inner);
  if (typeof text !== "string" || interpolated.length > 0) return undefined;
  if (letter === "s" || letter === "S") return text;
  if (letter === "c" || letter === "C") return charlist(text);
  if (letter !== "w" && letter !== "W") return parsed(`~${letter}[${text}]`);
  const words = text.split(/\s+/).filter((word) => word !== "");
  const areAtoms = String(inner(flags!)) === String(charlist("a"));
  return areAtoms ? words.map((word) => atom(word)) : words;
}

function parsed(text: string): Term | undefined {
  try {
    return parse(text);
  } catch (error) {
    if (error instanceof BeamTermsError) return undefined;
    throw error;
  }
}
