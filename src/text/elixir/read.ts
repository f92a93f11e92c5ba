import { atomName, STRUCT_KEY } from "../../terms/atom.js";
import { ExternalFun, MAX_ARITY } from "../../terms/funs.js";
import { isAtom, isBitstring, isFloat } from "../../terms/guards.js";
import { cons } from "../../terms/improper-list.js";
import { mapOfAny } from "../../terms/map/term-map.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { BitBuilder, MAX_UNIT, readSpecifier, type Segment } from "../bits.js";
import {
  checkedInteger,
  readCount,
  readDecimalNumber,
  readDigits,
  readSigned,
} from "../numbers.js";
import { type Language, SEND_AS_ETF, type Source, shownName } from "../source.js";
import { NAME, readAlias, readKey, readName } from "./atoms.js";
import { OLD_DECIMAL, readOldDecimal } from "./decimal.js";
import { readCharacter, readSigil, readString } from "./strings.js";
import { constructorOf, range, withDefaults } from "./structs.js";

export const ELIXIR: Language = {
  readTerm: readElixir,
  endTerm,
  // To Elixir `#PID<0.1.0>` is a comment, but whoever pasted it meant a value.
  comment: /#(?![A-Z][\w.]*<)[^\n]*/y,
  printWhole: "inspect(term, limit: :infinity, printable_limit: :infinity)",
};

const RANGE_DOTS = /\.\.(?!\.)/y;

/** Checks that a term is the last thing on its line. */
function endTerm(source: Source): void {
  if (source.peek() === "") return;
  let before = source.at - 1;
  while (source.text[before] === " " || source.text[before] === "\t") before--;
  if (source.text[before] !== "\n") throw source.expected("the end of the text");
}

/** Reads one Elixir literal. */
function readElixir(source: Source): Term {
  source.peek();
  const start = source.at;
  const first = readOperand(source);
  if (source.peek() !== "." || source.match(RANGE_DOTS) === undefined) return first;
  const term = range(
    first,
    readOperand(source),
    source.eat("//") ? readOperand(source) : undefined,
  );
  if (term !== undefined) return term;
  throw source.error("expected a range of integers, with a step other than 0", start);
}

function readOperand(source: Source): Term {
  const next = source.peek();
  if (next >= "0" && next <= "9") return readNumber(source);
  switch (next) {
    case "{":
      return readTuple(source);
    case "[":
      return readList(source, []);
    case "%":
      return readMap(source);
    case "<":
      return readBitstring(source);
    case '"':
    case "'":
      return readString(source);
    case "~":
      return readSigil(source);
    case "?":
      return readCharacter(source);
    case "&":
      return readCapture(source);
    case "-":
    case "+":
      return readSigned(source, readOperand);
    case "(":
      return source.parenthesized(readElixir);
    case "#":
      if (source.sees(OLD_DECIMAL)) return readOldDecimal(source);
      throw opaqueError(source);
    default:
      return source.match(RANGE_DOTS) ? range(0, -1, 1)! : readNamed(source);
  }
}

function readNumber(source: Source): Term {
  const start = source.at;
  const prefix = source.match(/0[xob]/y);
  if (prefix === undefined) return readDecimalNumber(source);
  const base = prefix === "0x" ? 16 : prefix === "0o" ? 8 : 2;
  return checkedInteger(source, readDigits(source, base), base, start);
}

function opaqueError(source: Source): Error {
  const name = source.look(/[^<]*/y)!;
  const isStruct = !/^#(PID|Port|Reference|Function|NativeRecord)$/.test(name);
  const advice = isStruct ? "print it with structs: false" : SEND_AS_ETF;
  return source.notALiteral(`${shownName(name)}<…>`, source.at, advice);
}

interface Pairs {
  readonly keys: Term[];
  readonly values: Term[];
}

/** Reads `key: value` pairs through `close`, given the first key. Nothing else can follow them. */
function readKeywords(
  source: Source,
  first: AnyAtom,
  close: string,
  pairs: Pairs = { keys: [], values: [] },
): Pairs {
  for (let key: AnyAtom | undefined = first; key !== undefined; key = readKey(source)) {
    pairs.keys.push(key);
    pairs.values.push(readElixir(source));
    if (!source.nextItem(close)) return pairs;
  }
  throw source.expected("a key, because keyword pairs come last");
}

function keywordList({ keys, values }: Pairs): Term[] {
  return keys.map((key, i) => new Tuple([key, values[i] as Term]));
}

function readTuple(source: Source): Term {
  const start = source.at++;
  const elements: Term[] = [];
  for (let more = source.firstItem("}"); more; more = source.nextItem("}")) {
    const key = readKey(source);
    if (key === undefined) {
      elements.push(readElixir(source));
    } else if (elements.length === 0) {
      throw source.error('expected "%{" for a map or "[" for a keyword list', start);
    } else {
      elements.push(keywordList(readKeywords(source, key, "}")));
      break;
    }
  }
  return new Tuple(elements);
}

/** A tail that is a list adds to the same `elements`, which saves copying them at each level. */
function readList(source: Source, elements: Term[]): Term {
  source.at++;
  for (let more = source.firstItem("]"); more; more = source.nextItem("]")) {
    const key = readKey(source);
    if (key !== undefined) return elements.concat(keywordList(readKeywords(source, key, "]")));
    elements.push(readElixir(source));
    if (source.eat("|")) {
      const list =
        source.peek() === "[" ? readList(source, elements) : cons(elements, readElixir(source));
      source.close("]");
      return list;
    }
  }
  return elements;
}

function readMap(source: Source): Term {
  source.at++;
  const module = source.peek() === "{" ? undefined : readAtom(source, `"{" or a struct's name`);
  source.expect("{");
  const entries: Pairs = { keys: [], values: [] };
  for (let more = source.firstItem("}"); more; more = source.nextItem("}")) {
    const name = readKey(source);
    if (name !== undefined) {
      readKeywords(source, name, "}", entries);
      break;
    }
    entries.keys.push(module === undefined ? readElixir(source) : readAtom(source, "a field"));
    source.expect("=>");
    entries.values.push(readElixir(source));
  }
  if (module === undefined) return mapOfAny(entries);
  entries.keys.push(STRUCT_KEY);
  entries.values.push(module);
  return withDefaults(module, mapOfAny(entries));
}

function readBitstring(source: Source): Term {
  if (!source.eat("<<")) throw source.expected("a term");
  const builder = new BitBuilder(source);
  for (let more = source.firstItem(">>"); more; more = source.nextItem(">>")) {
    const isString = source.peek() === '"';
    const segment: Segment = { start: source.at };
    const value = readOperand(source);
    if (source.eat("::")) readSpecifiers(source, segment);
    if (isString && typeof value === "string" && segment.type?.startsWith("utf")) {
      builder.addEach(value, segment);
    } else {
      segment.type ??= isBitstring(value) ? "bitstring" : isFloat(value) ? "float" : "integer";
      builder.add(value, segment);
    }
  }
  return builder.finish();
}

function readSpecifiers(source: Source, segment: Segment): void {
  do {
    if (source.eat("unit")) {
      segment.unit = readCount(source, readOperand, "a unit", 1, MAX_UNIT);
    } else if (source.eat("size") || source.look(/[\d($]/y) !== undefined) {
      segment.size = readCount(source, readOperand, "a size");
      if (source.eat("*")) segment.unit = readCount(source, readOperand, "a unit", 1, MAX_UNIT);
    } else {
      readSpecifier(source, segment);
      source.eat("()");
    }
  } while (source.eat("-"));
}

/** Reads `&Module.name/1`. */
function readCapture(source: Source): Term {
  const start = source.at++;
  const refusal = (): Error => source.notALiteral("a capture other than &Module.name/arity", start);
  source.peek();
  if (source.look(/[:A-Z$]|(nil|true|false)\./y) === undefined) throw refusal();
  const module = readAtom(source, "a module's name");
  source.expect(".");
  const name = readName(source);
  if (!source.eat("/")) throw refusal();
  const arity = readCount(source, readOperand, "an arity", 0, MAX_ARITY);
  return new ExternalFun(atomName(module), atomName(name), arity);
}

/** Reads an atom, a constructor's call or a template's value. */
function readNamed(source: Source): Term {
  const start = source.at;
  const value = source.hole();
  if (value !== undefined) return value;
  const module = readAtom(source, "a term");
  if (source.match(/\.[a-z_]\w*[?!]?/y) === undefined) return module;
  const name = source.text.slice(start, source.at);
  const known = constructorOf(name);
  if (known === undefined) throw source.notALiteral(`a call of ${shownName(name)}`, start);
  source.expect("(");
  const term = known.build(readArguments(source), source, start);
  if (term !== undefined) return term;
  throw source.error(`expected valid arguments, as in ${name}(${known.example})`, start);
}

function readArguments(source: Source): Term[] {
  // The list of a set counts as its level, as it does when it is printed.
  if (source.peek() === "[") {
    const list = readList(source, []);
    source.expect(")");
    return [list];
  }
  const terms: Term[] = [];
  for (let more = source.firstItem(")"); more; more = source.nextItem(")")) {
    terms.push(readElixir(source));
  }
  return terms;
}

/** Reads an atom in any of its forms, and refuses the code that starts like one. */
function readAtom(source: Source, role: string): AnyAtom {
  if (source.eat(":")) return readName(source);
  const start = source.at;
  const value = readAlias(source) ?? source.hole();
  if (isAtom(value)) return value;
  if (value !== undefined) throw source.error(`expected ${role}`, start);
  if (source.look(/@[a-z_]/y)) throw source.notALiteral("a module attribute", start);
  const word = source.look(/[\p{L}_]/uy) && source.match(NAME);
  if (word === undefined) throw source.expected(role);
  if (word === "nil" || word === "true" || word === "false") return source.atom(word, start);
  const name = shownName(word);
  if (word === "fn") throw source.notALiteral("an anonymous function", start);
  if (source.sees("(")) throw source.notALiteral(`a call of ${name}`, start);
  throw source.notALiteral(`the variable ${name}`, start, `in Elixir an atom is written :${name}`);
}
