import { atom } from "../terms/atom.js";
import { isAtom } from "../terms/guards.js";
import { keyStep } from "../terms/paths.js";
import type { AnyAtom, Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";
import { Fields, isRecord, type ObjectOf, type Shape } from "./fields.js";
import { MISMATCH, Miss } from "./miss.js";
import { type Schema, schema } from "./schema.js";
import { type Run, side } from "./side.js";
import {
  FOREIGN_KEPT,
  KEPT,
  type Keeping,
  type Kept,
  rejectUnknown,
  type Unknown,
  unknownOption,
  writeFields,
} from "./unknown-fields.js";

type Pair = Tuple<readonly [AnyAtom, Term]>;

/**
 * A keyword list, as an object. The first pair with a key gives its field, and later ones count as
 * unknown. Fields are written in the order of `shape`, and kept pairs after them.
 *
 * @example
 * s.keyword({ limit: s.integer }).fromTerm(keyword({ limit: 5, other: 1 })); // => { limit: 5 }
 */
export function keyword<S extends Shape, Mode extends Unknown = "strip">(
  shape: S,
  options?: { readonly unknown?: Mode },
): Schema<Keeping<ObjectOf<S>, NoInfer<Mode>>> {
  const fields = new Fields(shape);
  const mode = unknownOption(options, "strip");
  const keys = fields.names.map((name) => atom(name));

  const read = (input: unknown, run: Run): unknown => {
    if (!isKeywordList(input)) return MISMATCH;
    const row: (Term | undefined)[] = keys.map(() => undefined);
    const rest: Pair[] = [];
    for (const pair of input) {
      const at = keys.indexOf(pair.elements[0]);
      if (at !== -1 && row[at] === undefined) row[at] = pair.elements[1];
      else rest.push(pair);
    }
    const object = fields.read(row, {}, run);
    if (mode === "reject") {
      return rejectUnknown(
        object,
        rest.map(({ elements: [key, value] }) => [keyStep(key), value]),
      );
    }
    if (mode === "keep" && rest.length > 0 && !(object instanceof Miss))
      (object as Kept)[KEPT] = rest;
    return object;
  };

  const write = (input: unknown, run: Run): unknown => {
    if (!isRecord(input)) return MISMATCH;
    const kept = (mode === "keep" ? (input as Kept)[KEPT] : undefined) ?? [];
    if (!isKeywordList(kept)) return FOREIGN_KEPT;
    const row = writeFields(fields, input, mode, run);
    if (row instanceof Miss) return row;
    const pairs = keys.flatMap((key, i) =>
      row[i] === undefined ? [] : [new Tuple([key, row[i]])],
    );
    // A later pair would stand in for a field that has been removed.
    const removed = keys.filter((_, i) => row[i] === undefined);
    return [...pairs, ...kept.filter((pair) => !removed.includes(pair.elements[0]))];
  };

  return schema(
    side(fields.describe("a keyword list"), read),
    side(fields.describe("an object"), write),
  );
}

function isKeywordList(input: unknown): input is readonly Pair[] {
  // Unlike `every`, `findIndex` visits the holes of an array.
  return Array.isArray(input) && input.findIndex((pair) => !isPair(pair)) === -1;
}

function isPair(pair: unknown): boolean {
  return pair instanceof Tuple && pair.elements.length === 2 && isAtom(pair.elements[0]);
}
