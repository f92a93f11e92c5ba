// The grammar of Elixir's patterns. Numbers, atoms, strings and sigils are read as `parse` reads
// them. Containers have rules of their own here, since they hold patterns and not terms.

import { ENTRY_BYTES } from "../../../base/heap-sizes.js";
import { atomName, STRUCT_KEY } from "../../../terms/atom.js";
import { isAtom } from "../../../terms/guards.js";
import { EMPTY_MAP } from "../../../terms/map/term-map.js";
import { show } from "../../../terms/print/flat.js";
import type { AnyAtom, Term } from "../../../terms/term.js";
import { readSigned } from "../../numbers.js";
import { read, sourceOf } from "../../reading.js";
import { type Source, shownName } from "../../source.js";
import { NAME, readAlias, readKey, readName } from "../atoms.js";
import { ELIXIR, RANGE_DOTS, readNumber } from "../read.js";
import { readCharacter, readSigil, readString } from "../strings.js";
import { range } from "../structs.js";
import { joinBinaries } from "./binary.js";
import { readBitstringPattern } from "./bitstring.js";
import {
  joinLists,
  keyOf,
  PART_BYTES,
  type Pattern,
  patternOf,
  rangeOf,
  type Variable,
  withTail,
} from "./tree.js";
import { Variables } from "./variables.js";

export interface ParsedPattern {
  readonly root: Pattern;
  readonly variables: ReadonlyMap<string, Variable>;
  /** The names of the pins that it has. */
  readonly pins: ReadonlySet<string>;
  /** The text that the variables' offsets count in, which has no CRLF. */
  readonly text: string;
}

/** Reads an Elixir pattern, given the term of each pin. Throws `ParseError`. */
export function parsePattern(text: string, pins: ReadonlyMap<string, Term>): ParsedPattern {
  return read(sourceOf(text, ELIXIR), ELIXIR, (source) => {
    const variables = new Variables(source, pins);
    const root = new PatternReader(source, variables).pattern();
    if (source.peek() !== "") throw source.expected("the end of the pattern");
    return { root, variables: variables.byName, pins: variables.usedPins, text: source.text };
  });
}

const MATCH_OPERATOR = /=(?![=>~])/y;
const GUARD = /when(?![\w?!])/y;
/** What makes the name before it a call. */
const CALL = /\(|\.[a-z_(]\w*[?!]?/y;

/** Takes a map's key, whose text is at `start`, and reads its value. */
type ReadValue = (key: Term, start: number) => void;

class PatternReader {
  readonly #source: Source;
  readonly #variables: Variables;

  constructor(source: Source, variables: Variables) {
    this.#source = source;
    this.#variables = variables;
  }

  /** Reads a whole pattern. Of its operators, `=` binds the least tightly. */
  pattern(): Pattern {
    const source = this.#source;
    const start = this.#start();
    const first = this.#operand();
    const left = this.#eat(RANGE_DOTS) ? this.#range(first, start) : this.#joined(first, start);
    if (this.#eat(MATCH_OPERATOR)) {
      source.enter();
      const right = this.#variables.onRightSide(start, () => this.pattern());
      source.leave();
      return { kind: "both", left, right };
    }
    if (source.look(GUARD) === undefined) return left;
    throw this.#unsupported("a guard", source.at, "give the variable a narrower schema");
  }

  /** Reads what follows the `..` of a range. */
  #range(first: Pattern, start: number): Pattern {
    const parts = [first, this.#operand()];
    if (this.#source.eat("//")) parts.push(this.#operand());
    return rangeOf(this.#source, parts, start);
  }

  /** Reads any `<>` or `++` after `left`. Both group to the right. */
  #joined(left: Pattern, start: number): Pattern {
    const source = this.#source;
    const join = source.eat("<>") ? joinBinaries : source.eat("++") ? joinLists : undefined;
    if (join === undefined) return left;
    source.enter();
    const rightStart = this.#start();
    const right = this.#joined(this.#operand(), rightStart);
    source.leave();
    return join(source, left, right, start);
  }

  #operand(): Pattern {
    const source = this.#source;
    source.budget.spend(PART_BYTES);
    switch (source.peek()) {
      case "{":
        return this.#tuple();
      case "[":
        return this.#list();
      case "%":
        return this.#map();
      case "(":
        return source.parenthesized(() => this.pattern());
      case "<":
        return this.#bitstring();
      case "^":
        return this.#pin();
      case "&":
        throw this.#unsupported("a capture", source.at);
      case "@":
        throw this.#unsupported("a module attribute", source.at);
      default: {
        const literal = this.#literal();
        return literal === undefined ? this.#named("a pattern") : patternOf(source, literal);
      }
    }
  }

  /** Reads a literal other than an atom or a container, if one is next. */
  #literal(): Term | undefined {
    const source = this.#source;
    const next = source.peek();
    if (startsNumber(next)) return readUnsigned(source);
    if (next === "-" || next === "+") return readSigned(source, readUnsigned);
    if (next === '"' || next === "'") return readString(source);
    if (next === "~") return readSigil(source);
    return source.match(RANGE_DOTS) === undefined ? undefined : range(0, -1, 1);
  }

  #bitstring(): Pattern {
    const readValue = (): Pattern => {
      const start = this.#start();
      return this.#joined(this.#operand(), start);
    };
    return readBitstringPattern(this.#source, this.#variables, readValue, () => this.#operand());
  }

  #pin(): Pattern {
    const source = this.#source;
    const start = source.at++;
    source.peek();
    const name = source.match(NAME);
    if (name === undefined) throw source.expected("a variable after ^");
    return this.#variables.pin(name, start);
  }

  /** Reads an atom or a variable. */
  #named(role: string): Pattern {
    const source = this.#source;
    const start = this.#start();
    const written = source.eat(":") ? readName(source) : readAlias(source);
    if (written === undefined && source.look(NAME) === undefined) throw source.expected(role);
    const name = written === undefined ? readName(source) : written;
    const call = source.look(CALL);
    if (call !== undefined) {
      const called = source.text.slice(start, source.at) + call.replace("(", "");
      throw this.#unsupported(`a call of ${shownName(called)}`, start);
    }
    const isVariable = written === undefined && name !== null && typeof name !== "boolean";
    return isVariable ? this.#variables.use(atomName(name), start) : patternOf(source, name);
  }

  #tuple(): Pattern {
    const source = this.#source;
    const start = source.at++;
    const elements: Pattern[] = [];
    for (let more = source.firstItem("}"); more; more = source.nextItem("}")) {
      const pairs = this.#keywordList("}");
      if (pairs === undefined) {
        elements.push(this.pattern());
      } else if (elements.length === 0) {
        throw source.error('expected "%{" for a map or "[" for a keyword list', start);
      } else {
        elements.push({ kind: "list", elements: pairs, tail: undefined });
        break;
      }
    }
    return { kind: "tuple", elements };
  }

  #list(): Pattern {
    const source = this.#source;
    source.at++;
    const elements: Pattern[] = [];
    for (let more = source.firstItem("]"); more; more = source.nextItem("]")) {
      const pairs = this.#keywordList("]");
      if (pairs) return { kind: "list", elements: elements.concat(pairs), tail: undefined };
      elements.push(this.pattern());
      if (source.eat("|")) {
        const tail = this.pattern();
        source.eat(",");
        source.close("]");
        return withTail(source, elements, tail);
      }
    }
    return { kind: "list", elements, tail: undefined };
  }

  /** Reads `key: pattern` pairs through `close` as tuples, if such a key is next. */
  #keywordList(close: string): Pattern[] | undefined {
    const pairs: Pattern[] = [];
    const found = this.#keywords(close, (key) => {
      this.#source.budget.spend(PART_BYTES);
      pairs.push({ kind: "tuple", elements: [patternOf(this.#source, key), this.pattern()] });
    });
    return found ? pairs : undefined;
  }

  /** Reads `key: pattern` pairs through `close`. Returns false if no such key is next. */
  #keywords(close: string, readValue: ReadValue): boolean {
    const source = this.#source;
    let start = this.#start();
    let key: AnyAtom | undefined = readKey(source);
    if (key === undefined) return false;
    for (; key !== undefined; key = readKey(source)) {
      readValue(key, start);
      if (!source.nextItem(close)) return true;
      start = this.#start();
    }
    throw source.expected("a key, because keyword pairs come last");
  }

  #map(): Pattern {
    const source = this.#source;
    source.at++;
    const name = source.peek() === "{" ? undefined : this.#structName();
    source.expect("{");
    const keys: Term[] = name ? [STRUCT_KEY] : [];
    const values: Pattern[] = name ? [name] : [];
    let seen = name ? EMPTY_MAP.put(STRUCT_KEY, true) : EMPTY_MAP;
    const readAnyValue = (key: Term): void => {
      source.budget.spend(ENTRY_BYTES);
      keys.push(key);
      values.push(this.pattern());
    };
    const readValue: ReadValue = (key, start) => {
      if (seen.has(key)) throw source.error(`the key ${show(key)} is in the map twice`, start);
      seen = seen.put(key, true);
      readAnyValue(key);
    };
    for (let more = source.firstItem("}"); more; more = source.nextItem("}")) {
      if (this.#keywords("}", readValue)) break;
      const start = source.at;
      const written = this.pattern();
      if (source.sees("|")) throw this.#unsupported("a map update", start);
      const key = keyOf(source, written, start);
      if (name?.kind === "literal" && !isAtom(key)) {
        throw source.error(`a struct's field is an atom, not ${show(key)}`, start);
      }
      source.expect("=>");
      // A pin may happen to equal another key, which is no mistake in the text.
      if (written.kind === "pin") readAnyValue(key);
      else readValue(key, start);
    }
    return { kind: "map", keys, values, isStruct: name !== undefined };
  }

  #structName(): Pattern {
    return this.#source.sees("^") ? this.#pin() : this.#named(`"{" or a struct's name`);
  }

  /** The offset of the next token. */
  #start(): number {
    this.#source.peek();
    return this.#source.at;
  }

  #eat(token: RegExp): boolean {
    this.#source.peek();
    return this.#source.match(token) !== undefined;
  }

  /** The error for what would have to be evaluated. */
  #unsupported(what: string, start: number, advice = ""): Error {
    const reason = `a pattern cannot hold ${what}${advice && `; ${advice}`}`;
    return this.#source.error(reason, start, "not_a_literal");
  }
}

function startsNumber(character: string): boolean {
  return character === "?" || (character >= "0" && character <= "9");
}

/** Reads a number without a sign. In a pattern Elixir takes one sign at most, and `-(1)`. */
function readUnsigned(source: Source): Term {
  const next = source.peek();
  if (next === "(") return source.parenthesized(readUnsigned);
  if (!startsNumber(next)) throw source.expected("a number after the sign");
  return next === "?" ? readCharacter(source) : readNumber(source);
}
