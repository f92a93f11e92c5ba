import { withDefaults } from "../../elixir-structs/defaults.js";
import { atomName, STRUCT_KEY } from "../../terms/atom.js";
import { ExternalFun, MAX_ARITY } from "../../terms/funs.js";
import { isAtom, isBitstring, isFloat } from "../../terms/guards.js";
import { INSTANCE_BYTES } from "../../terms/sizes.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import { BitBuilder, MAX_UNIT, readSpecifier, type Segment } from "../bits.js";
import {
  checkedInteger,
  readCount,
  readDecimalNumber,
  readDigits,
  readSigned,
} from "../numbers.js";
import { type Language, type Source, shownName } from "../source.js";
import { NAME, readAlias, readKey, readName } from "./atoms.js";
import { readCharacter, readSigil, readString } from "./strings.js";
import { constructorOf, range, readAngled } from "./structs.js";

export const ELIXIR: Language = {
  readTerm: readElixir,
  endTerm,
  // To Elixir `#PID<0.1.0>` is a comment, but whoever pasted it meant a value. So it is with a native
  // record, which Elixir 1.20 prints as Erlang does: `#module:name{…}`.
  comment:
    /#(?![A-Z][\w.]*<|(?:[a-zß-ÿ][\w@À-ÿ]*|'[^'\n]*'):(?:[a-zß-ÿ][\w@À-ÿ]*|'[^'\n]*')\{)[^\n]*/y,
  printWhole: "inspect(term, limit: :infinity, printable_limit: :infinity)",
};

const CALL_NAME = /\.[a-z_]\w*[?!]?/y;
export const RANGE_DOTS = /\.\.(?!\.)/y;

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
  if (term !== undefined) return source.terms.struct(term);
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
      return source.terms.struct(readAngled(source));
    default:
      if (next === "." && source.match(RANGE_DOTS)) return source.terms.struct(range(0, -1, 1)!);
      return readNamed(source);
  }
}

export function readNumber(source: Source): Term {
  const start = source.at;
  const prefix = source.text[source.at] === "0" ? source.match(/0[xob]/y) : undefined;
  if (prefix === undefined) return readDecimalNumber(source);
  const base = prefix === "0x" ? 16 : prefix === "0o" ? 8 : 2;
  return checkedInteger(source, readDigits(source, base), base, start);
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
    source.terms.push(pairs.keys, key);
    source.terms.push(pairs.values, readElixir(source));
    if (!source.nextItem(close)) return pairs;
  }
  throw source.expected("a key, because keyword pairs come last");
}

/** The list of `elements` and then the pairs. */
function keywordList(source: Source, { keys, values }: Pairs, elements: Term[] = []): Term[] {
  keys.forEach((key, i) => {
    source.terms.push(elements, source.terms.pair(key, values[i] as Term));
  });
  return source.terms.list(elements);
}

function readTuple(source: Source): Term {
  const start = source.at++;
  const elements: Term[] = [];
  for (let more = source.firstItem("}"); more; more = source.nextItem("}")) {
    const key = readKey(source);
    if (key === undefined) {
      source.terms.push(elements, readElixir(source));
    } else if (elements.length === 0) {
      throw source.error('expected "%{" for a map or "[" for a keyword list', start);
    } else {
      source.terms.push(elements, keywordList(source, readKeywords(source, key, "}")));
      break;
    }
  }
  return source.terms.tuple(elements);
}

/** A tail that is a list adds to the same `elements`, which saves copying them at each level. */
function readList(source: Source, elements: Term[]): Term {
  source.at++;
  for (let more = source.firstItem("]"); more; more = source.nextItem("]")) {
    const key = readKey(source);
    if (key !== undefined) return keywordList(source, readKeywords(source, key, "]"), elements);
    source.terms.push(elements, readElixir(source));
    if (source.eat("|")) {
      const list =
        source.peek() === "["
          ? readList(source, elements)
          : source.terms.cons(elements, readElixir(source));
      source.close("]");
      return list;
    }
  }
  return source.terms.list(elements);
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
    const key = module === undefined ? readElixir(source) : readAtom(source, "a field");
    source.terms.push(entries.keys, key);
    source.expect("=>");
    source.terms.push(entries.values, readElixir(source));
  }
  if (module === undefined) return source.terms.map(entries);
  entries.keys.push(STRUCT_KEY);
  entries.values.push(module);
  const written = source.terms.map(entries);
  const filled = withDefaults(module, written);
  return filled === written ? written : source.terms.struct(filled);
}

function readBitstring(source: Source): Term {
  if (!source.eat("<<")) throw source.expected("a term");
  const builder = new BitBuilder(source);
  for (let more = source.firstItem(">>"); more; more = source.nextItem(">>")) {
    const isString = source.peek() === '"';
    const segment: Segment = { start: source.at };
    const value = readOperand(source);
    if (source.eat("::")) readSpecifiers(source, segment);
    addSegment(builder, value, segment, isString);
  }
  return builder.finish();
}

/** Gives a segment the type of its value, if it names none. `isString` says that it is `"…"`. */
function addSegment(builder: BitBuilder, value: Term, segment: Segment, isString: boolean): void {
  if (isString && typeof value === "string" && segment.type?.startsWith("utf")) {
    builder.addEach(value, segment);
  } else {
    segment.type ??= isBitstring(value) ? "bitstring" : isFloat(value) ? "float" : "integer";
    builder.add(value, segment);
  }
}

/** Reads what follows a segment's `::`. */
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
  source.budget.spend(INSTANCE_BYTES);
  return new ExternalFun(atomName(module), atomName(name), arity);
}

/** Reads an atom, a constructor's call or a template's value. */
function readNamed(source: Source): Term {
  const start = source.at;
  const value = source.hole();
  if (value !== undefined) return value;
  const module = readAtom(source, "a term");
  if (source.text[source.at] !== "." || source.match(CALL_NAME) === undefined) return module;
  const name = source.text.slice(start, source.at);
  const known = constructorOf(source, name, start);
  source.expect("(");
  const term = known.build(readArguments(source), source, start);
  if (term !== undefined) return source.terms.struct(term);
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
    source.terms.push(terms, readElixir(source));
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
