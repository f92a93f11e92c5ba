import { type Budget, isOverBudget } from "../base/budget.js";
import type { ParseCode } from "../base/error-codes.js";
import type { ParseError } from "../base/errors.js";
import {
  ENTRY_BYTES,
  GROWING_SLOT_BYTES,
  NUMBER_BYTES,
  PUSHED_ARRAY_BYTES,
  STRING_BYTES,
} from "../base/heap-sizes.js";
import { fitsBeam, MAX_INTEGER_BYTES, narrowInteger } from "../base/integer.js";
import { unitAt } from "../base/utf8.js";
import { atom, atomNameFault, atomsInterned } from "../terms/atom.js";
import { float } from "../terms/float.js";
import { mapOfAny } from "../terms/map/term-map.js";
import { MAX_TEXT_DEPTH } from "../terms/print/printer.js";
import * as sizes from "../terms/sizes.js";
import type { Term } from "../terms/term.js";
import { parseError, visible } from "./parse-error.js";

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/y;
const FRACTION_OR_EXPONENT = /[.eE]/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: a JSON string has them only as escapes
const UNESCAPED_RUN = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const NOT_FINITE = /^(?:NaN|[-+]?Infinity)\b/;
/** Enough for `-Infinity` and the character after it. */
const MISTAKE_CHARACTERS = 10;
/** This many digits are exact in a `number`. */
const SAFE_DIGITS = 15;
const MAX_INTEGER_DIGITS = Math.ceil(8 * MAX_INTEGER_BYTES * Math.log10(2));
const [TAB, LINE_FEED, RETURN, SPACE] = [9, 10, 13, 32];

/** How an object becomes a map. */
export interface ObjectStyle {
  readonly keys: "string" | "atom";
  /** Which value a repeated key keeps: the first, as in Elixir, or the last, as in JavaScript. */
  readonly repeated: "first" | "last";
}

/**
 * Reads JSON straight to terms. `1.0` stays a float, and big integers keep every digit.
 * `JSON.parse` does neither, and counts no memory.
 */
export class JsonReader {
  readonly #text: string;
  readonly #style: ObjectStyle;
  readonly #budget: Budget;
  readonly #end: number;
  #at: number;

  /** It reads the part of `text` from `start` to `end`, which is the end of a line. */
  constructor(text: string, style: ObjectStyle, budget: Budget, start = 0, end = text.length) {
    this.#text = text;
    this.#style = style;
    this.#budget = budget;
    this.#at = start;
    this.#end = end;
  }

  run(): Term {
    try {
      const term = this.#value(0);
      if (this.#peek() !== "") throw this.#expected("nothing more after a JSON value");
      return term;
    } catch (error) {
      throw isOverBudget(error) ? this.#error(error.message, error.code) : error;
    }
  }

  /** Reads a value that lies inside `depth` containers. */
  #value(depth: number): Term {
    this.#budget.spend(GROWING_SLOT_BYTES);
    switch (this.#peek()) {
      case "[":
        return this.#array(depth + 1);
      case "{":
        return this.#object(depth + 1);
      case '"':
        return this.#string();
      case "t":
        return this.#keyword(true);
      case "f":
        return this.#keyword(false);
      case "n":
        return this.#keyword(null);
      default:
        return this.#number();
    }
  }

  #array(depth: number): Term[] {
    const isEmpty = !this.#firstItem("]", depth);
    this.#budget.spend(isEmpty ? sizes.EMPTY_LIST_BYTES : PUSHED_ARRAY_BYTES);
    const elements: Term[] = [];
    for (let more = !isEmpty; more; more = this.#nextItem("]")) elements.push(this.#value(depth));
    return elements;
  }

  #object(depth: number): Term {
    this.#budget.spend(sizes.SMALL_MAP_BYTES + sizes.SHAPE_BYTES);
    const keys: Term[] = [];
    const values: Term[] = [];
    for (let more = this.#firstItem("}", depth); more; more = this.#nextItem("}")) {
      this.#budget.spend(ENTRY_BYTES / 2);
      keys.push(this.#key());
      if (!this.#eat(":")) throw this.#expected("a colon");
      values.push(this.#value(depth));
    }
    if (this.#style.repeated === "last") return mapOfAny({ keys, values });
    return mapOfAny({ keys: keys.reverse(), values: values.reverse() });
  }

  /** Steps into a container, and says whether it has any items. */
  #firstItem(close: string, depth: number): boolean {
    if (depth > MAX_TEXT_DEPTH) {
      throw this.#error(`the JSON is nested more than ${MAX_TEXT_DEPTH} deep`, "too_deep");
    }
    this.#at++;
    return !this.#eat(close);
  }

  #nextItem(close: string): boolean {
    if (this.#eat(",")) return true;
    if (this.#eat(close)) return false;
    throw this.#expected(`a comma or ${close}`);
  }

  #key(): Term {
    if (this.#peek() !== '"') throw this.#expected("a key in double quotes");
    const start = this.#at;
    const name = this.#string();
    if (this.#style.keys === "string") return name;
    const fault = atomNameFault(name);
    if (fault !== undefined) throw this.#error(fault, "too_large", start);
    const atomsBefore = atomsInterned();
    const key = atom(name);
    if (atomsInterned() > atomsBefore) this.#budget.spend(sizes.NEW_ATOM_BYTES);
    return key;
  }

  #string(): string {
    const text = this.#text;
    const start = this.#at++;
    let hasEscapes = false;
    for (this.#skip(UNESCAPED_RUN); text[this.#at] !== '"'; this.#skip(UNESCAPED_RUN)) {
      if (text[this.#at] !== "\\") throw this.#expected("the string's closing quote");
      if (!this.#skip(ESCAPE)) throw this.#error("JSON has no such escape");
      hasEscapes = true;
    }
    const end = ++this.#at;
    // A slice shares the text's memory, and a string with escapes is a copy.
    this.#budget.spend(STRING_BYTES + (hasEscapes ? 2 * (end - start) : 0));
    if (!hasEscapes) return text.slice(start + 1, end - 1);
    const value: string = JSON.parse(text.slice(start, end));
    if (value.isWellFormed()) return value;
    throw this.#error("the string has a lone surrogate, which UTF-8 cannot hold", undefined, start);
  }

  #number(): Term {
    const start = this.#at;
    if (start >= this.#end || !this.#skip(NUMBER)) throw this.#expected("a JSON value");
    const digits = this.#text.slice(start, this.#at);
    if (FRACTION_OR_EXPONENT.test(digits)) {
      this.#budget.spend(sizes.FLOAT_BYTES);
      const value = Number(digits);
      if (Number.isFinite(value)) return float(value);
      throw this.#error("the number is too large for a finite float", "too_large", start);
    }
    // Adding zero makes the integer 0 of -0.
    if (digits.length <= SAFE_DIGITS) return Number(digits) + 0;
    this.#budget.spend(NUMBER_BYTES + digits.length);
    if (digits.replace("-", "").length <= MAX_INTEGER_DIGITS) {
      this.#budget.spendDigits(digits.length);
      const value = BigInt(digits);
      if (fitsBeam(value)) return narrowInteger(value);
    }
    throw this.#error(`an integer has at most ${8 * MAX_INTEGER_BYTES} bits`, "too_large", start);
  }

  #keyword(value: boolean | null): Term {
    const word = String(value);
    if (!this.#text.startsWith(word, this.#at)) throw this.#expected("a JSON value");
    this.#at += word.length;
    return value;
  }

  /** Skips white space, and returns the next character, or `""` at the end. */
  #peek(): string {
    for (; this.#at < this.#end; this.#at++) {
      const unit = unitAt(this.#text, this.#at);
      if (unit !== SPACE && unit !== LINE_FEED && unit !== TAB && unit !== RETURN) {
        return String.fromCharCode(unit);
      }
    }
    return "";
  }

  #eat(character: string): boolean {
    if (this.#peek() !== character) return false;
    this.#at++;
    return true;
  }

  /** Steps over what the sticky `pattern` matches, and says whether it did. */
  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    if (!pattern.test(this.#text)) return false;
    this.#at = pattern.lastIndex;
    return true;
  }

  #expected(what: string): ParseError {
    const next = this.#at < this.#end ? this.#text.codePointAt(this.#at)! : undefined;
    const found =
      next === undefined || next === LINE_FEED
        ? "the end of the line"
        : JSON.stringify(visible(String.fromCodePoint(next)));
    return this.#error(this.#commonMistake() ?? `expected ${what}, found ${found}`);
  }

  /** The cause of a fault here, if it is something that JavaScript or Python would have taken. */
  #commonMistake(): string | undefined {
    const rest = this.#text.slice(this.#at, Math.min(this.#at + MISTAKE_CHARACTERS, this.#end));
    const word = NOT_FINITE.exec(rest)?.[0];
    if (word !== undefined) return `${word} is not JSON, and the BEAM has no such float`;
    if (/^\/[/*]|^#(?!\{)/.test(rest)) return "JSON has no comments";
    if (rest.startsWith("'")) return "JSON's strings are in double quotes, not single ones";
    if (rest.trimEnd() === ",") return "JSON allows no trailing comma after a value";
    if (!/^[}\]]/.test(rest) || !this.#text.slice(0, this.#at).trimEnd().endsWith(",")) return;
    return `JSON allows no trailing comma before ${rest[0]}`;
  }

  #error(reason: string, code: ParseCode = "bad_syntax", at = this.#at): ParseError {
    return parseError(this.#text, at, reason, code);
  }
}
