// Terms of the leaves that are about Ecto. Each goes back exactly as it was drawn.

import { type Description, namesOf } from "../../schema/description.js";
import { dataModules } from "../../schema/leaf/changeset.js";
import { atom, STRUCT_KEY } from "../../terms/atom.js";
import { struct } from "../../terms/builders.js";
import { TermMap } from "../../terms/map/term-map.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { compound, type Drawn, leaf, sequence } from "../arbitraries/drawn.js";
import { type Rng, times } from "../arbitraries/rng.js";
import { drawFloat, drawText } from "../arbitraries/scalars.js";
import { integerBetween, ofItsType, oneOfThese } from "./leaves.js";
import { mapOfEntries } from "./terms.js";

const JSON_DEPTH = 3;
const MAX_LENGTH = 4;

/** JSON as a database returns it, which has binaries for keys and no atom of its own. */
export function json(rng: Rng, onlyObjects: boolean): Drawn {
  return onlyObjects ? jsonObject(rng, JSON_DEPTH) : jsonValue(rng, JSON_DEPTH);
}

function jsonValue(rng: Rng, depth: number): Drawn {
  const choice = rng.between(0, depth === 0 ? 3 : 5);
  if (choice === 0) return oneOfThese(rng, [null, false, true]);
  if (choice === 1) return integerBetween(rng);
  if (choice === 2) return ofItsType(drawText(rng));
  if (choice === 3) {
    // A whole float would go back as an integer.
    const float = drawFloat(rng);
    return leaf(Number.isInteger(Number(float)) ? 0.5 : float);
  }
  if (choice === 4) return jsonObject(rng, depth);
  const elements = times(rng.between(0, MAX_LENGTH), () => jsonValue(rng, depth - 1));
  return sequence(elements, (terms) => terms);
}

function jsonObject(rng: Rng, depth: number): Drawn {
  const entry = (): Drawn =>
    compound([ofItsType(drawText(rng)), jsonValue(rng, depth - 1)], (pair) => pair);
  return sequence(times(rng.between(0, MAX_LENGTH), entry), mapOfEntries);
}

/** A changeset with no changes, for a new row of `data`, and with errors on some of its fields. */
export function changeset(rng: Rng, data: Description): Drawn {
  const row = rowOf(rng, data);
  const names = "fields" in data && data.fields.length > 0 ? namesOf(data.fields) : ["base"];
  const errors = times(rng.between(0, 2), () => error(rng, rng.pick(names)));
  return sequence(errors, (terms) =>
    struct("Ecto.Changeset", {
      action: null,
      changes: TermMap.from(),
      constraints: [],
      data: row,
      empty_values: [],
      errors: terms,
      filters: TermMap.from(),
      params: null,
      prepare: [],
      repo: null,
      repo_opts: [],
      required: [],
      types: TermMap.from(),
      "valid?": terms.length === 0,
      validations: [],
    }),
  );
}

function rowOf(rng: Rng, data: Description): TermMap {
  if (data.kind === "lazy") return rowOf(rng, data.resolve());
  const modules = dataModules(data);
  if (modules.length === 0) return TermMap.from();
  const blank = TermMap.from([[STRUCT_KEY, rng.pick(modules)]]);
  if (data.kind !== "object") return blank;
  const declared = [...data.defaults, ...(data.row?.initial ?? [])];
  return declared.reduce(
    (row, [name, term]) => row.put(atom(name), term),
    TermMap.fromKeys(data.keys, null).merge(blank),
  );
}

function error(rng: Rng, field: string): Drawn {
  const pair = (name: string, value: Term): Term => new Tuple([atom(name), value]);
  if (rng.oneIn(2)) {
    return leaf(pair(field, new Tuple(["can't be blank", [pair("validation", atom("required"))]])));
  }
  return compound([integerBetween(rng)], ([number]) => {
    const options = [pair("validation", atom("number")), pair("number", number!)];
    return pair(field, new Tuple(["must be greater than %{number}", options]));
  });
}
