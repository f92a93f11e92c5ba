// A struct's type, from the fields that a spec gives and from what the struct's module says: their
// order and defaults, which of them are hidden, and what Ecto knows of them.

import { atomName, STRUCT_KEY } from "../terms/atom.js";
import { isStruct } from "../terms/guards.js";
import type { AnyAtom, Term } from "../terms/term.js";
import { takingDefault } from "./defaults.js";
import { type EctoContext, ectoField } from "./ecto.js";
import { type Field, fallback, type Row, TERM, type Type } from "./model.js";
import { moduleLabel } from "./names.js";
import { canPrint } from "./print-term.js";
import type { Default, EctoFacts, EctoField, ModuleFacts, StructFacts } from "./reflection.js";
import { NOT_LOADED, unionOf } from "./unions.js";

const META = "__meta__";
const NO_STRUCT: StructFacts = { fields: [], hidden: [], encoded: null };

/** Whether a key of a struct's spec becomes a property. */
export function isProperty(name: string, { ecto }: ModuleFacts): boolean {
  return name !== "__struct__" && (name !== META || ecto === null);
}

export async function structType(
  module: string,
  given: readonly Field[],
  { struct, ecto }: ModuleFacts,
  context: EctoContext,
): Promise<Type> {
  const { fields: all, hidden } = struct ?? NO_STRUCT;
  if (hidden === null) {
    const cause = "its implementation of Inspect cannot be read to find its hidden fields";
    return fallback("term", `%${moduleLabel(module)}{}, as ${cause}`);
  }
  const place = ({ name }: Field): number => all.findIndex((field) => field.name === name);
  const defaults = ecto === null ? [] : all.filter((field) => isFilledIn(field, ecto));
  const complete = async (field: Field): Promise<Field> => {
    const reflected = ecto?.fields.find(({ name }) => name === field.name);
    const term = all[place(field)]?.term ?? null;
    const typed = reflected ? await withEcto(field, reflected, term, context) : field;
    // JSON drops a hidden field. Were it optional, the copy would be written without its value.
    return hidden.includes(field.name) ? { ...typed, isHidden: true, isOptional: false } : typed;
  };
  const fields = await Promise.all(given.toSorted((a, b) => place(a) - place(b)).map(complete));
  return { kind: "object", struct: module, fields, defaults, row: rowOf(all, defaults, ecto) };
}

/** Whether writing supplies this default to a value that lacks the field. */
function isFilledIn({ name, term }: Default, ecto: EctoFacts): boolean {
  const reflected = ecto.fields.find((field) => field.name === name);
  return reflected === undefined ? name === META : isPlaceholder(term, reflected);
}

/** Whether a default stands for a value that is not loaded. Ash puts such in plain fields too. */
function isPlaceholder(term: Term, { type }: EctoField): boolean {
  if (!isStruct(term)) return false;
  const module = atomName(term.fetch(STRUCT_KEY) as AnyAtom);
  return type.form === "association" || module.endsWith(".NotLoaded");
}

async function withEcto(
  field: Field,
  reflected: EctoField,
  term: Term,
  context: EctoContext,
): Promise<Field> {
  const isOptional = isPlaceholder(term, reflected);
  const typed = await withType(field, reflected, isOptional ? undefined : term, context);
  if (!isOptional && reflected.type.form !== "association") return typed;
  const type: Type =
    typed.type.kind === "term"
      ? { kind: "association", inner: TERM }
      : unionOf([typed.type, NOT_LOADED]);
  return { ...typed, type, isOptional };
}

async function withType(
  field: Field,
  reflected: EctoField,
  term: Term | undefined,
  context: EctoContext,
): Promise<Field> {
  // A field that the spec leaves out is `term()` in the compiled type.
  if (field.type.kind === "term") {
    const type = await ectoField(reflected, context);
    return { ...field, type: term === undefined ? type : takingDefault(type, term) };
  }
  // The spec names the structs that it wants, so no others are brought into the file.
  const column = await ectoField(reflected, { ...context, structOf: async () => TERM });
  return { ...field, column };
}

function rowOf(all: readonly Default[], filledIn: readonly Default[], ecto: EctoFacts | null): Row {
  const initial = all.filter(
    (field) => field.term !== null && !filledIn.includes(field) && canPrint(field.term),
  );
  // An embedded schema has no `__meta__` to lose, and its id is its owner's to choose.
  if (ecto === null || !filledIn.some(({ name }) => name === META)) {
    return { primaryKey: [], generated: [], initial };
  }
  return { primaryKey: ecto.primaryKey, generated: ecto.generated, initial };
}
