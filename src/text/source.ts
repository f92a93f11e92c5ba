import type { Budget } from "../base/budget.js";
import type { ParseCode } from "../base/error-codes.js";
import type { ParseError } from "../base/errors.js";
import { atomNameFault } from "../terms/atom.js";
import { hexCode } from "../terms/print/numbers.js";
import { MAX_TEXT_DEPTH } from "../terms/print/printer.js";
import type { AnyAtom, Term } from "../terms/term.js";
import type { BitBuffer } from "./bit-buffer.js";
import { parseError, visible } from "./parse-error.js";
import { TermMaker } from "./term-maker.js";

/** Elixir or Erlang, as the parser sees it. */
export interface Language {
  readonly readTerm: (source: Source) => Term;
  /** Reads or checks what must follow an outermost term. */
  readonly endTerm: (source: Source) => void;
  /** A sticky pattern that matches a comment, up to the end of its line. */
  readonly comment: RegExp;
  /**
   * The code that prints a term in full, which the error for text cut short with "..." suggests.
   */
  readonly printWhole: string;
}

/**
 * The placeholder for each interpolated value in a template's text. A real `$` is told apart by its
 * offset, which is not among the recorded holes.
 */
export const HOLE = "$";

export const SEND_AS_ETF = "it can travel only as term_to_binary's bytes";
export const PRINT_AS_MAP = "print it with structs: false";

/**
 * The parser allows two more levels than the printer, which does not count the brackets of a leaf
 * such as `NaiveDateTime.new!(…, {0, 0})`.
 */
const MAX_DEPTH = MAX_TEXT_DEPTH + 2;

/** A text repeats few names, and remembering them saves checking each again. */
const MAX_REMEMBERED = 4096;

/** The name of the atom that is written without quotes at `start`. Throws if there is none. */
type NameOf = (written: string, source: Source, start: number) => string;

const ELISION = /(<> *|\+\+ *)?\.\.\./y;
const OPERATOR = /<>|\+\+|--|\|>|[-+*/]/y;
const FOUND = /\w{1,30}|./suy;

/** A text being read, and the place reached in it. */
export class Source {
  readonly text: string;
  readonly budget: Budget;
  readonly terms: TermMaker;
  at = 0;
  /** The sum of the segment sizes read so far, in bits, which bits.ts holds to a limit. */
  sizedBits = 0;
  /** The buffers that no `<<…>>` is using. Making one is slower than reading a short binary. */
  readonly spareBuffers: BitBuffer[] = [];
  readonly #language: Language;
  /** The template's values that have not been read yet, by offset. */
  readonly #holes: Map<number, Term>;
  /** For each way to spell an atom without quotes, the atoms that were read, by their text. */
  readonly #remembered = new Map<NameOf, Map<string, AnyAtom>>();
  #depth = 0;

  constructor(text: string, language: Language, holes: Map<number, Term>, budget: Budget) {
    this.text = text;
    this.budget = budget;
    this.terms = new TermMaker(budget);
    this.#language = language;
    this.#holes = holes;
  }

  /** Moves past blanks and comments, and returns the next character, or "" at the end. */
  peek(): string {
    for (;;) {
      const next = this.text.charAt(this.at);
      if (next === " " || next === "\n" || next === "\t" || next === "\r" || next === "\f") {
        this.at++;
      } else if (
        (next !== "#" && next !== "%" && next !== "\u00a0") ||
        this.match(this.#language.comment) === undefined
      ) {
        return next;
      }
    }
  }

  /** Whether `token` is right here. */
  sees(token: string): boolean {
    return this.text.startsWith(token, this.at);
  }

  /** Takes `token` if it is next, after any blanks. */
  eat(token: string): boolean {
    if (this.peek() !== token[0] || (token.length > 1 && !this.sees(token))) return false;
    this.at += token.length;
    return true;
  }

  expect(token: string): void {
    if (!this.eat(token)) throw this.expected(`"${token}"`);
  }

  /** What the sticky `pattern` matches right here, without taking it. */
  look(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    return pattern.test(this.text) ? this.text.slice(this.at, pattern.lastIndex) : undefined;
  }

  /** Takes what the sticky `pattern` matches right here. */
  match(pattern: RegExp): string | undefined {
    const found = this.look(pattern);
    if (found !== undefined) this.at += found.length;
    return found;
  }

  /** Takes one character, whatever it is. */
  character(): string {
    const code = this.text.codePointAt(this.at);
    if (code === undefined) throw this.expected("a character");
    const character = String.fromCodePoint(code);
    this.at += character.length;
    return character;
  }

  /** Takes the template's value that is here, if one is. */
  hole(): Term | undefined {
    if (this.#holes.size === 0) return undefined;
    const value = this.#holes.get(this.at);
    if (this.#holes.delete(this.at)) this.at += HOLE.length;
    return value;
  }

  /** Throws if a template's value was passed over, as part of a string for instance. */
  assertHolesRead(): void {
    const [offset] = this.#holes.keys();
    if (offset === undefined) return;
    const reason = "an interpolated value is a whole term, and cannot be part of a string";
    throw this.error(`${reason}, an atom or a comment`, offset);
  }

  enter(): void {
    if (++this.#depth <= MAX_DEPTH) return;
    throw this.error(`the text is nested more than ${MAX_TEXT_DEPTH} deep`, this.at, "too_deep");
  }

  leave(): void {
    this.#depth--;
  }

  /** Ends a level with its closing bracket. */
  close(bracket: string): void {
    this.expect(bracket);
    this.leave();
  }

  /** Reads a term in parentheses, the first of which is next. */
  parenthesized<T>(readTerm: (source: Source) => T): T {
    this.at++;
    this.enter();
    const term = readTerm(this);
    this.close(")");
    return term;
  }

  /**
   * Call after an opening bracket. Consumes `close` and returns false if the container is empty,
   * and otherwise enters a level of nesting.
   */
  firstItem(close: string): boolean {
    if (this.eat(close)) return false;
    this.enter();
    return true;
  }

  /**
   * Call after an item. Consumes a comma, `close` or both, and returns whether another item
   * follows.
   */
  nextItem(close: string): boolean {
    const hasComma = this.eat(",");
    if (this.eat(close)) {
      this.leave();
      return false;
    }
    if (!hasComma) throw this.expected(`"," or "${close}"`);
    return true;
  }

  atom(name: string, start: number): AnyAtom {
    const fault = atomNameFault(name);
    if (fault !== undefined) throw this.error(fault, start);
    return this.terms.atom(name);
  }

  /** The atom whose text has just been taken, from `start` on. */
  bareAtom(written: string, start: number, nameOf: NameOf): AnyAtom {
    let atoms = this.#remembered.get(nameOf);
    if (atoms === undefined) {
      atoms = new Map();
      this.#remembered.set(nameOf, atoms);
    }
    const known = atoms.get(written);
    if (known !== undefined) return known;
    const term = this.atom(nameOf(written, this, start), start);
    if (atoms.size < MAX_REMEMBERED) atoms.set(written, term);
    return term;
  }

  /** The error "expected `what`, found …" for the current position. */
  expected(what: string): ParseError {
    if (this.look(ELISION) !== undefined) {
      const reason = 'the text was cut short with "..." when it was printed';
      const advice = `print it whole with ${this.#language.printWhole}`;
      return this.error(`${reason}; ${advice}`, this.at, "cut_short");
    }
    const operator = this.look(OPERATOR);
    const found = operator ? `the operator ${operator}, and nothing is evaluated` : this.#found();
    return this.error(`expected ${what}, found ${found}`);
  }

  #found(): string {
    if (this.#holes.has(this.at)) return "an interpolated value";
    const found = this.look(FOUND);
    if (found === undefined) return "the end of the text";
    if (found === "\n") return "the end of the line";
    if (/^[ -~]+$/.test(found)) return found === '"' ? "a quotation mark" : `"${found}"`;
    return `U+${hexCode(found, 4)}`;
  }

  /**
   * The error for text that is not a literal: code that would have to run, or a printed value such
   * as a pid, whose text leaves information out.
   */
  notALiteral(what: string, start: number, advice = ""): ParseError {
    const reason = `${what} cannot be rebuilt from text${advice && `; ${advice}`}`;
    return this.error(reason, start, "not_a_literal");
  }

  /** An error that gives the line and column of `offset`, and shows the line. */
  error(reason: string, offset = this.at, code: ParseCode = "bad_syntax"): ParseError {
    return parseError(this.text, offset, reason, code);
  }
}

const NAME_LENGTH_SHOWN = 60;

/** A name from the text, short and safe enough for a message. */
export function shownName(name: string): string {
  return visible(name.length > NAME_LENGTH_SHOWN ? `${name.slice(0, NAME_LENGTH_SHOWN)}…` : name);
}
