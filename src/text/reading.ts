// What every reader of a text does before and after its grammar.

import { Budget, type CostLimits, isOverBudget, TERM_SHARE } from "../base/budget.js";
import { parseError } from "./parse-error.js";
import { type Language, Source } from "./source.js";
import { dropEach } from "./text-builder.js";

export type Reader<Result> = (source: Source, language: Language) => Result;

const BEYOND_LATIN_1 = /[\u0100-\uffff]/;

/** A text that is no template, with a budget of its own. */
export function sourceOf(text: string, language: Language, limits?: CostLimits): Source {
  const budget = new Budget(limits, TERM_SHARE);
  return new Source(plainText(text, budget), language, new Map(), budget);
}

/** Removes a byte order mark, and turns CRLF into LF. */
function plainText(text: string, budget: Budget): string {
  try {
    // The text counts, because the strings of the result are views of it and keep it alive.
    budget.spend((BEYOND_LATIN_1.test(text) ? 2 : 1) * text.length);
    return dropEach(text.replace(/^\ufeff/, ""), "\r\n", budget);
  } catch (error) {
    throw isOverBudget(error) ? parseError(text, 0, error.message, error.code) : error;
  }
}

/** Runs `reader`, and turns a limit that it passes into a `ParseError` with the place. */
export function read<Result>(source: Source, language: Language, reader: Reader<Result>): Result {
  const { text } = source;
  if (!text.isWellFormed()) {
    throw source.error("expected a character, found a lone surrogate", text.search(/\p{Cs}/u));
  }
  try {
    return reader(source, language);
  } catch (error) {
    if (isOverBudget(error)) throw source.error(error.message, source.at, error.code);
    if (!(error instanceof RangeError)) throw error;
    throw source.error(`the text is too large to read (${error.message})`, source.at, "too_large");
  }
}
