import { atomName } from "../../terms/atom.js";
import { ExternalFun, MAX_ARITY } from "../../terms/funs.js";
import { isAtom } from "../../terms/guards.js";
import { INSTANCE_BYTES } from "../../terms/sizes.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import { BitBuilder, MAX_UNIT, readSpecifier, type Segment } from "../bits.js";
import { readCount, readSigned } from "../numbers.js";
import { type Language, SEND_AS_ETF, type Source, shownName } from "../source.js";
import { isReserved, isVariable, WORD } from "./names.js";
import { readCharacter, readNumber, readQuotedName, readSigil, readStrings } from "./tokens.js";

export const ERLANG: Language = {
  readTerm: readErlang,
  endTerm,
  // Erlang takes a no-break space, which text copied from a web page often has, for a blank.
  comment: /%[^\n]*|\u00a0/y,
  printWhole: 'io:format("~tp~n", [Term]), or rp(Term) in the shell',
};

/** Reads the dot that ends a term. `parse` does without it at the end of the text. */
function endTerm(source: Source): void {
  if (source.peek() === "" || source.match(/\.(?=[\s%]|$)/y) !== undefined) return;
  throw source.expected('"." or the end of the text');
}

/** Reads one Erlang literal. */
function readErlang(source: Source): Term {
  const next = source.peek();
  if (next >= "0" && next <= "9") return readNumber(source);
  switch (next) {
    case "{":
      return readTuple(source);
    case "[":
      return readList(source, []);
    case "#":
      return readMap(source);
    case "<":
      return readBitstring(source);
    case '"':
      return source.terms.charlist(readStrings(source));
    case "~":
      return readSigil(source);
    case "-":
    case "+":
      return readSigned(source, readErlang);
    case "(":
      return source.parenthesized(readErlang);
    case "$": {
      const value = source.hole();
      return value === undefined ? readCharacter(source) : value;
    }
    default:
      return readNamed(source);
  }
}

function readTuple(source: Source): Term {
  source.at++;
  const elements: Term[] = [];
  for (let more = source.firstItem("}"); more; more = source.nextItem("}")) {
    source.terms.push(elements, readErlang(source));
  }
  return source.terms.tuple(elements);
}

/**
 * Reads a list, appending to `elements`. A tail that is itself a list appends to the same array, so
 * `[1 | [2 | [3]]]` is not copied at each level.
 */
function readList(source: Source, elements: Term[]): Term {
  source.at++;
  for (let more = source.firstItem("]"); more; more = source.nextItem("]")) {
    source.terms.push(elements, readErlang(source));
    if (source.eat("|")) {
      const list =
        source.peek() === "["
          ? readList(source, elements)
          : source.terms.cons(elements, readErlang(source));
      source.close("]");
      return list;
    }
  }
  return source.terms.list(elements);
}

function readMap(source: Source): Term {
  const start = source.at++;
  if (!source.eat("{")) {
    const opaque = source.match(/(Ref|Port|Fun)(?=<)/y);
    if (opaque !== undefined) throw source.notALiteral(`#${opaque}<…>`, start, SEND_AS_ETF);
    if (source.look(/[a-z']/y) === undefined) throw source.expected('"{"');
    throw source.notALiteral("a record, without its definition,", start);
  }
  const keys: Term[] = [];
  const values: Term[] = [];
  for (let more = source.firstItem("}"); more; more = source.nextItem("}")) {
    source.terms.push(keys, readErlang(source));
    source.expect("=>");
    source.terms.push(values, readErlang(source));
  }
  return source.terms.map({ keys, values });
}

function readBitstring(source: Source): Term {
  if (!source.eat("<<")) {
    if (source.look(/<\d+\.\d+\.\d+>/y) === undefined) throw source.expected("a term");
    throw source.notALiteral("a pid", source.at, SEND_AS_ETF);
  }
  const builder = new BitBuilder(source);
  for (let more = source.firstItem(">>"); more; more = source.nextItem(">>")) {
    const isString = source.peek() === '"';
    const segment: Segment = { start: source.at };
    const value = isString ? readStrings(source) : readErlang(source);
    if (source.eat(":")) segment.size = readCount(source, readErlang, "a size");
    if (source.eat("/")) readSpecifiers(source, segment);
    if (isString) builder.addEach(value as string, segment);
    else builder.add(value, segment);
  }
  return builder.finish();
}

function readSpecifiers(source: Source, segment: Segment): void {
  do {
    if (source.eat("unit")) {
      source.expect(":");
      segment.unit = readCount(source, readErlang, "a unit", 1, MAX_UNIT);
    } else {
      readSpecifier(source, segment);
    }
  } while (source.eat("-"));
}

/** Reads an atom or an external fun, and refuses the code that starts like them. */
function readNamed(source: Source): Term {
  const start = source.at;
  if (source.sees("fun") && source.look(WORD) === "fun") return readFun(source);
  const name = readAtom(source, "a term");
  const next = source.peek();
  if (next === "(" || (next === ":" && source.look(/:['a-z]/y) !== undefined)) {
    throw source.notALiteral("a call", start);
  }
  return name;
}

function readAtom(source: Source, role: string): AnyAtom {
  const isQuoted = source.peek() === "'";
  const start = source.at;
  if (isQuoted) return source.atom(readQuotedName(source), start);
  const value = source.hole();
  if (isAtom(value)) return value;
  if (value !== undefined) throw source.error(`expected ${role}`, start);
  const word = source.match(WORD);
  if (word === undefined) throw source.expected(role);
  if (isReserved(word)) {
    throw source.error(`expected ${role}, found the reserved word ${word}`, start);
  }
  return source.bareAtom(word, start, nameOfWord);
}

function nameOfWord(word: string, source: Source, start: number): string {
  if (!isVariable(word)) return word;
  throw source.notALiteral(`the variable ${shownName(word)}`, start, "quote it to make an atom");
}

function readFun(source: Source): Term {
  const start = source.at;
  source.at += "fun".length;
  const module = source.peek() === "(" ? undefined : readAtom(source, "a module's name");
  if (module === undefined || !source.eat(":")) {
    throw source.notALiteral("a fun other than fun Module:Name/Arity", start);
  }
  const name = readAtom(source, "a function's name");
  source.expect("/");
  const arity = readCount(source, readErlang, "an arity", 0, MAX_ARITY);
  source.budget.spend(INSTANCE_BYTES);
  return new ExternalFun(atomName(module), atomName(name), arity);
}
