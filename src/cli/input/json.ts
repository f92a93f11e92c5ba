import { parse } from "lossless-json";
import { BeamTermsError } from "../../base/errors.js";
import { narrowInteger } from "../../base/integer.js";
import type { KeyStyle } from "../../convert/from-js.js";
import { atom } from "../../terms/atom.js";
import { Float, float } from "../../terms/float.js";
import { typeOf } from "../../terms/kind.js";
import { TermMap } from "../../terms/map/term-map.js";
import { MAX_TEXT_DEPTH } from "../../terms/print/printer.js";
import type { Term } from "../../terms/term.js";
import { parseError } from "../../text/parse-error.js";

/**
 * Reads the JSON between `start` and `end` of `text` as a term. `1.0` stays a float, and big
 * integers keep every digit.
 */
export function readJson(text: string, keys: KeyStyle, start = 0, end = text.length): Term {
  try {
    const options = {
      parseNumber,
      onDuplicateKey: ({ newValue }: { newValue: unknown }) => newValue,
    };
    return termOf(parse(text.slice(start, end), undefined, options), keys, 0);
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep();
    const found = error instanceof SyntaxError && /^(.*) at position (\d+)$/s.exec(error.message);
    throw found ? parseError(text, start + Number(found[2]), found[1]!, "bad_syntax") : error;
  }
}

/** One term for each line that is not blank. */
export function readJsonLines(text: string, keys: KeyStyle): Term[] {
  return Array.from(text.matchAll(/\S[^\n]*/g), ({ index, 0: line }) =>
    readJson(text, keys, index, index + line.length),
  );
}

function parseNumber(text: string): Term {
  return /[.e]/i.test(text) ? float(Number(text)) : narrowInteger(BigInt(text));
}

/**
 * Converts parsed JSON to a term. `fromJS` cannot do it: it refuses an object whose `termType`
 * names a term class, taking it for a clone of a term.
 */
function termOf(value: unknown, keys: KeyStyle, depth: number): Term {
  // `typeOf` throws for a string with a lone surrogate, which JSON allows and UTF-8 does not.
  if (typeof value === "string") typeOf(value);
  if (typeof value !== "object" || value === null || value instanceof Float) return value as Term;
  if (depth === MAX_TEXT_DEPTH) throw tooDeep();
  if (Array.isArray(value)) return value.map((item) => termOf(item, keys, depth + 1));
  return TermMap.from(
    Object.entries(value).map(([name, item]) => [
      keys === "atom" ? atom(name) : name,
      termOf(item, keys, depth + 1),
    ]),
  );
}

function tooDeep(): BeamTermsError {
  return new BeamTermsError("too_deep", `the JSON is nested more than ${MAX_TEXT_DEPTH} deep`);
}
