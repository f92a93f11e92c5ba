import { ArgumentError } from "../base/errors.js";
import { type AtomOf, atom, moduleAtom, STRUCT_KEY } from "./atom.js";
import { notATerm } from "./kind.js";
import { TermMap } from "./map/term-map.js";
import { show } from "./print/flat.js";
import type { AnyAtom, Term, Widen } from "./term.js";
import { Tuple } from "./tuple.js";

/**
 * The list of a text's code points, which is how Erlang writes a string. Throws `ArgumentError` if
 * the text has a lone surrogate.
 *
 * @example
 * charlist("hé"); // => [104, 233]
 */
export function charlist(text: string): readonly number[] {
  if (typeof text !== "string") throw new ArgumentError(`expected text, got ${show(text)}`);
  if (!text.isWellFormed()) throw notATerm(text);
  return Array.from(text, (character) => character.codePointAt(0)!);
}

type FieldValue<Fields> = Widen<Exclude<Fields[keyof Fields], undefined>>;

type KeywordPair<Fields> = {
  [Name in keyof Fields & string]: Tuple<
    readonly [AtomOf<Name>, Widen<Exclude<Fields[Name], undefined>>]
  >;
}[keyof Fields & string];

/**
 * A keyword list of an object's properties, in their order: an array of `{atom, value}` tuples,
 * which is how Elixir passes options. Properties that are `undefined` are left out.
 *
 * @example
 * inspect(keyword({ b: 1, a: "x" })); // => '[b: 1, a: "x"]'
 */
export function keyword<Fields extends object>(fields: Fields): readonly KeywordPair<Fields>[];
export function keyword(fields: object): readonly unknown[] {
  return atomEntries(fields).map((entry) => new Tuple(entry));
}

/**
 * Builds an Elixir struct: a map with atom keys, whose key `__struct__` holds the module `name`. A
 * capitalised name gets the prefix `Elixir.` if it lacks that prefix. This function does not know
 * the struct's definition or defaults, so pass every field.
 *
 * @example
 * inspect(struct("MyApp.User", { id: 1 })); // => "%MyApp.User{id: 1}"
 */
export function struct<Fields extends object>(
  name: string,
  fields: Fields,
): TermMap<Term, [FieldValue<Fields>] extends [Term] ? Term : unknown>;
export function struct(name: string, fields: object): TermMap<Term, unknown> {
  if (typeof name !== "string") {
    throw new ArgumentError(`a struct's name must be a string, not ${show(name)}`, "bad_atom");
  }
  const entries = atomEntries(fields);
  entries.push([STRUCT_KEY, moduleAtom(name)]);
  return TermMap.from<Term, unknown>(entries);
}

function atomEntries(fields: object): [AnyAtom, unknown][] {
  // An array, a Map or a TermMap has properties too, but not the ones its owner means.
  if (typeof fields !== "object" || fields === null || Symbol.iterator in fields) {
    throw new ArgumentError(`expected an object of fields, got ${show(fields)}`);
  }
  const entries: [AnyAtom, unknown][] = [];
  for (const name of Object.keys(fields)) {
    const value = (fields as Record<string, unknown>)[name];
    if (value !== undefined) entries.push([atom(name), value]);
  }
  return entries;
}
