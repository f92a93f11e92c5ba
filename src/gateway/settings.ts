// What a module's `__gateway__/0` says.

import { BeamTermsError } from "../base/errors.js";
import { isKeyword } from "../structures/keyword/entries.js";
import { atom, atomName } from "../terms/atom.js";
import { isAtom } from "../terms/guards.js";
import { pairElements } from "../terms/kind.js";
import { TermMap } from "../terms/map/term-map.js";
import { show } from "../terms/print/flat.js";
import type { AnyAtom, Term } from "../terms/term.js";
import { moduleLabel } from "../typegen/names.js";
import type { ModuleFacts, Reflection } from "../typegen/reflection.js";

export interface Settings {
  /** The fields that cross, by their struct's module. */
  readonly fields: ReadonlyMap<string, readonly string[]>;
  /** The name of the type of each stream's messages, by the name of its function. */
  readonly streams: ReadonlyMap<string, string>;
}

const FUNCTION = "__gateway__";

/** Reports a fault in the settings. */
type Refuse = (reason: string) => never;

export async function settingsOf(
  module: string,
  facts: ModuleFacts,
  reflection: Reflection,
): Promise<Settings> {
  const refuse: Refuse = (reason) => {
    throw new BeamTermsError("bad_gateway", `${moduleLabel(module)}.${FUNCTION}/0: ${reason}`);
  };
  const isDefined = facts.exports.some(({ name, arity }) => name === FUNCTION && arity === 0);
  const answer = isDefined
    ? await reflection.beam.call(":erlang.apply", [atom(module), atom(FUNCTION), []])
    : [];
  const {
    fields = [],
    streams = [],
    ...others
  } = Object.fromEntries(entries(answer, "its result", refuse));
  for (const key of Object.keys(others))
    refuse(`it has the key ${show(atom(key))}, where it may have :fields and :streams`);
  const settings: Settings = {
    fields: new Map(
      entries(fields, ":fields", refuse).map(([struct, list]) => [
        struct,
        names(struct, list, refuse),
      ]),
    ),
    streams: new Map(
      entries(streams, ":streams", refuse).map(([name, type]) => [
        name,
        typeName(name, type, facts, refuse),
      ]),
    ),
  };
  for (const [struct, listed] of settings.fields)
    checkFields(struct, listed, await reflection.describe(struct), refuse);
  return settings;
}

/** The entries of a keyword list or of a map with atom keys. */
function entries(term: Term, what: string, refuse: Refuse): [string, Term][] {
  const pairs =
    term instanceof TermMap
      ? [...(term as TermMap)]
      : isKeyword(term)
        ? term.map((pair) => pairElements(pair)!)
        : undefined;
  if (!pairs?.every(([key]) => isAtom(key))) {
    refuse(`${what} must be a keyword list or a map with atom keys, not ${show(term)}`);
  }
  const named = pairs.map(([key, value]): [string, Term] => [
    atomName(key as AnyAtom),
    value as Term,
  ]);
  const twice = repeated(named.map(([name]) => name));
  return twice === undefined ? named : refuse(`${what} has ${show(atom(twice))} twice`);
}

function names(struct: string, list: Term, refuse: Refuse): string[] {
  const what = `the fields of ${moduleLabel(struct)}`;
  if (!Array.isArray(list) || !list.every(isAtom))
    refuse(`${what} must be a list of atoms, not ${show(list)}`);
  const all = list.map(atomName);
  const twice = repeated(all);
  return twice === undefined ? all : refuse(`${what} have ${show(atom(twice))} twice`);
}

function repeated(all: readonly string[]): string | undefined {
  return all.find((name, i) => all.indexOf(name) !== i);
}

function typeName(
  stream: string,
  type: Term,
  { exports, types }: ModuleFacts,
  refuse: Refuse,
): string {
  if (!exports.some(({ name, isHidden }) => name === stream && !isHidden)) {
    refuse(`the stream ${show(atom(stream))} is not one of its exposed functions`);
  }
  const found = types.find(
    ({ name, parameters }) => atom(name) === type && parameters.length === 0,
  );
  return (
    found?.name ??
    refuse(
      `the stream ${show(atom(stream))} must name one of its @types that has no parameters, not ${show(type)}`,
    )
  );
}

/** A slip is reported even in a struct that no function gives yet. */
function checkFields(
  module: string,
  listed: readonly string[],
  facts: ModuleFacts | string,
  refuse: Refuse,
): void {
  const label = moduleLabel(module);
  if (typeof facts === "string" || facts.struct === null)
    refuse(`${label} is not a struct that can be read`);
  const { fields } = facts.struct;
  for (const name of listed) {
    if (!fields.some((field) => field.name === name))
      refuse(`${label} has no field ${show(atom(name))}`);
  }
}
