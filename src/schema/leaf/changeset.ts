// Reads an `Ecto.Changeset` as the errors that a form shows. The other fields of a changeset hold
// the user's raw input, including passwords, and a row that may not be valid yet. So the struct is
// kept hidden on the value, and no schema reads those fields.

import { claimText } from "../../base/collisions.js";
import { ENTRY_BYTES, PUSHED_ARRAY_BYTES, STRING_BYTES } from "../../base/heap-sizes.js";
import { defineOwn } from "../../base/properties.js";
import { claimProperty } from "../../convert/property-names.js";
import { structString } from "../../convert/struct-text.js";
import { isKeyword } from "../../structures/keyword/entries.js";
import { atom, atomName, STRUCT_KEY } from "../../terms/atom.js";
import { isAtom, isBinary, isMap, isNumber, isStruct } from "../../terms/guards.js";
import { hideStructs } from "../../terms/hidden-structs.js";
import { pairElements } from "../../terms/kind.js";
import { mapOfOrdered, TermMap } from "../../terms/map/term-map.js";
import { printFlat, show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import { ATTEMPT_COST, type Context } from "../context.js";
import { isRecord } from "../converter.js";
import { type Description, once } from "../description.js";
import { headsOf } from "../direct/heads.js";
import { claim, Failure, MISMATCH } from "../failure.js";
import { KEPT_BYTES } from "../read.js";
import { KEPT, type Kept, keep } from "../unknown-fields.js";
import { recordType } from "../value-types.js";
import { jsonLeaf } from "./json.js";
import type { Leaf } from "./leaf.js";
import { readString } from "./scalars.js";
import { BOOLEAN } from "./table.js";

/**
 * The visible part of an `Ecto.Changeset`. The whole struct is kept hidden on the object, and is
 * written back unchanged.
 */
export interface Changeset extends Kept {
  /** Whether the changeset has no errors. */
  readonly valid: boolean;
  /** The messages for each field that has errors, by a path such as `"lines.1.quantity"`. */
  readonly errors: { [path: string]: string[] };
}

type Errors = Changeset["errors"];

const MODULE = "Elixir.Ecto.Changeset";
const BLANK = /%\{(\w+)\}/g;

const MALFORMED = /* @__PURE__ */ new Failure("its valid?, errors or changes are malformed");
const LOST = /* @__PURE__ */ claim("JSON and structuredClone lose the rest of a changeset");
const EDITED = /* @__PURE__ */ claim("a changeset goes back as it came, so it cannot be edited");

export function changesetLeaf(data: Description): Leaf<"changeset"> {
  // The lookup waits for the first use, when the schema that a `lazy` refers to exists.
  const modules = once(() => dataModules(data));
  return {
    kind: "leaf",
    name: "changeset",
    settings: { data },
    read: (input, context) => readChangeset(input, modules(), context),
    write: (input, context) => writeChangeset(input, modules(), context),
    expected(reads) {
      const noun = reads ? "an Ecto.Changeset struct" : "a changeset";
      return modules().length === 0 ? noun : `${noun} of ${modules().map(show).join(" or ")}`;
    },
    valueTypes: () => [
      recordType([
        { name: "valid", value: BOOLEAN },
        { name: "errors", value: jsonLeaf(true) },
      ]),
    ],
    heads: () => [{ container: "map", name: atom(MODULE) }],
    takesObjects: true,
  };
}

/**
 * The modules of the structs that `data` accepts. The list is empty if `data` accepts other maps
 * too.
 */
export function dataModules(data: Description): Term[] {
  const names = headsOf(data).flatMap(({ container, name }) => (container === "map" ? [name] : []));
  return names.every((name) => name !== undefined) ? names : [];
}

function readChangeset(input: unknown, modules: readonly Term[], context: Context): unknown {
  const shown = summaryOf(input, modules, context);
  if (shown instanceof Failure) return shown;
  context.spend(KEPT_BYTES);
  keep(shown, copyOf(input as TermMap));
  return shown;
}

function writeChangeset(input: unknown, modules: readonly Term[], context: Context): unknown {
  if (!isRecord(input) || typeof input.valid !== "boolean" || !isRecord(input.errors)) {
    return MISMATCH;
  }
  const kept = (input as Kept)[KEPT];
  if (kept === undefined) return LOST;
  const shown = summaryOf(kept, modules, context);
  if (shown instanceof Failure) return shown;
  const isSame = shown.valid === input.valid && haveSameErrors(shown.errors, input.errors);
  return isSame ? copyOf(kept as TermMap) : EDITED;
}

/** `keep` changes how a map prints, so the kept map must not be one that the caller also holds. */
function copyOf(changeset: TermMap): TermMap {
  return mapOfOrdered(changeset.ordered());
}

function haveSameErrors(errors: Errors, given: Record<string, unknown>): boolean {
  const isGiven = ([path, messages]: [string, string[]]): boolean => {
    const others = given[path];
    return (
      Array.isArray(others) &&
      others.length === messages.length &&
      messages.every((message, i) => message === others[i])
    );
  };
  const entries = Object.entries(errors);
  return entries.length === Object.keys(given).length && entries.every(isGiven);
}

function summaryOf(
  input: unknown,
  modules: readonly Term[],
  context: Context,
): Changeset | Failure {
  if (!isStruct(input, MODULE)) return MISMATCH;
  const data = input.fetch(atom("data"));
  const module = data instanceof TermMap ? data.get(STRUCT_KEY) : null;
  if (modules.length > 0 && !modules.includes(module)) {
    return new Failure(module === null ? "its data is no struct" : `its data is a ${show(module)}`);
  }
  const valid = input.fetch(atom("valid?"));
  const errors: Errors = {};
  const isSound = typeof valid === "boolean" && collectErrors(input, "", errors, context);
  return isSound ? { valid, errors } : MALFORMED;
}

/**
 * Adds the errors of a changeset, and of the child changesets in its `changes`, to `errors`. Each
 * path starts with `prefix`. Returns false if any of the changesets is malformed.
 */
function collectErrors(
  changeset: TermMap,
  prefix: string,
  errors: Errors,
  context: Context,
): boolean {
  const own = changeset.fetch(atom("errors"));
  const changes = changeset.fetch(atom("changes"));
  if (!Array.isArray(own) || !(changes instanceof TermMap)) return false;
  const pathTo = (key: Term): string => {
    context.spend(prefix.length);
    return prefix + textOf(key, context);
  };
  for (const error of own) {
    const [field, detail] = pairElements(error) ?? [];
    const message = messageOf(detail, context);
    if (message === undefined) return false;
    addError(errors, pathTo(field!), message, context);
  }
  for (const [field, change] of changes) {
    const children = Array.isArray(change) ? change : [change];
    context.waste(ATTEMPT_COST * (1 + children.length));
    for (const [i, child] of children.entries()) {
      if (!isStruct(child, MODULE)) continue;
      const path = Array.isArray(change) ? `${pathTo(field)}.${i}.` : `${pathTo(field)}.`;
      if (!collectErrors(child, path, errors, context)) return false;
    }
  }
  return true;
}

function addError(errors: Errors, path: string, message: string, context: Context): void {
  context.spend(ENTRY_BYTES + PUSHED_ARRAY_BYTES + STRING_BYTES + message.length);
  claimText(context.budget, path);
  if (Object.hasOwn(errors, path)) errors[path]!.push(message);
  else defineOwn(errors, path, [message]);
}

/**
 * Fills in the message of an error such as `{"must be greater than %{number}", number: 0}`. A
 * placeholder that has no matching option is left unchanged.
 */
function messageOf(detail: Term | undefined, context: Context): string | undefined {
  const [binary, options] = pairElements(detail) ?? [];
  const template = readString(binary, context);
  if (typeof template !== "string" || !isKeyword(options)) return undefined;
  return template.replace(BLANK, (blank, name: string) => {
    context.waste(ATTEMPT_COST * options.length);
    const option = options.find(({ elements }) => atomName(elements[0]) === name);
    return option === undefined ? blank : textOf(option.elements[1], context);
  });
}

/**
 * Converts a scalar as Elixir's `to_string` does. Prints any other term as `inspect` does, but with
 * the fields of structs hidden.
 */
function textOf(term: Term, context: Context): string {
  const { budget } = context;
  if (term === null) return "";
  if (isAtom(term) || isNumber(term) || isBinary(term)) return claimProperty(term, budget);
  const text = (isMap(term) && structString(term, budget)) || printFlat(hideStructs(term, budget));
  context.spend(text.length);
  return text;
}
