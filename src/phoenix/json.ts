// A session's payload under a JSON serializer, such as Jason.

import { Budget, TERM_SHARE } from "../base/budget.js";
import { decodeUtf8, encodeUtf8 } from "../base/utf8.js";
import { Refusal, refusalOf } from "../convert/refusal.js";
import { jasonText, structString } from "../convert/struct-text.js";
import { MAX_PLAIN_DEPTH } from "../convert/to-js.js";
import { atomName } from "../terms/atom.js";
import {
  isAtom,
  isBinary,
  isFloat,
  isInteger,
  isMap,
  isNumber,
  isStruct,
} from "../terms/guards.js";
import { typeOf } from "../terms/kind.js";
import type { TermMap } from "../terms/map/term-map.js";
import { erlangFloat } from "../terms/print/numbers.js";
import type { AnyAtom, Term } from "../terms/term.js";
import { JsonReader, type ObjectStyle } from "../text/json.js";

const ELIXIR_OBJECTS: ObjectStyle = { keys: "string", repeated: "first" };

/** Throws `ParseError` for text that is not JSON, and gives `undefined` for what is not text. */
export function parseJson(payload: Uint8Array): Term | undefined {
  const text = decodeUtf8(payload);
  if (text === undefined) return undefined;
  return new JsonReader(text, ELIXIR_OBJECTS, new Budget(undefined, TERM_SHARE)).run();
}

/**
 * JSON as Jason writes it, with `1.0` and big integers kept. Where Jason raises, as for a tuple,
 * this throws `EncodeError`; `toJS` would turn it into something else.
 */
export function writeJson(term: Term): Uint8Array {
  try {
    return encodeUtf8(valueText(term, new Budget(undefined), 0));
  } catch (error) {
    throw refusalOf(error).at([]);
  }
}

function valueText(term: Term, budget: Budget, depth: number): string {
  if (term === null || typeof term === "boolean") return String(term);
  if (isAtom(term) || isBinary(term)) return JSON.stringify(textOf(term));
  if (isInteger(term)) return budget.decimal(term);
  if (isFloat(term)) return erlangFloat(Number(term));
  if (depth >= MAX_PLAIN_DEPTH) {
    throw new Refusal("too_deep", `JSON is nested at most ${MAX_PLAIN_DEPTH} deep`);
  }
  if (Array.isArray(term)) {
    return `[${term.map((item, i) => partText(item, i, budget, depth)).join(",")}]`;
  }
  if (isStruct(term)) return structText(term, budget);
  if (isMap(term)) return objectText(term, budget, depth);
  throw noJson(`a term of type ${typeOf(term)}`);
}

/** The text of the value at `step` of a container. */
function partText(term: Term, step: string | number, budget: Budget, depth: number): string {
  try {
    return valueText(term, budget, depth + 1);
  } catch (error) {
    throw refusalOf(error).under(step);
  }
}

function objectText(map: TermMap, budget: Budget, depth: number): string {
  const names = new Set<string>();
  const members = map.toList().map(([key, value]) => {
    const name = keyText(key, budget);
    if (names.has(name)) {
      throw new Refusal("key_collision", "two keys have the same text in JSON").under(name);
    }
    names.add(name);
    return `${JSON.stringify(name)}:${partText(value, name, budget, depth)}`;
  });
  return `{${members.join(",")}}`;
}

function keyText(key: Term, budget: Budget): string {
  if (isAtom(key) || isBinary(key)) return textOf(key);
  if (isNumber(key)) return valueText(key, budget, 0);
  const text = isStruct(key) ? structString(key, budget) : undefined;
  if (text !== undefined) return text;
  throw noJson(`a key of type ${typeOf(key)}`);
}

function textOf(term: AnyAtom | string | Uint8Array): string {
  if (isAtom(term)) return atomName(term);
  const text = typeof term === "string" ? term : decodeUtf8(term);
  if (text === undefined) throw noJson("a binary that is not UTF-8");
  return text;
}

/**
 * Dates, times and decimals are text, and so is a duration, as in Elixir's own JSON. Other structs
 * have no encoder by default.
 */
function structText(map: TermMap, budget: Budget): string {
  const text = jasonText(map, budget);
  if (text === undefined) throw noJson("this struct");
  return JSON.stringify(text);
}

function noJson(what: string): Refusal {
  return new Refusal("unsupported_term", `the JSON serializer cannot write ${what}`);
}
