// What a module's `__gateway__/0` says.

import { BeamTermsError } from "../base/errors.js";
import { isKeyword } from "../structures/keyword/entries.js";
import { atom, atomName } from "../terms/atom.js";
import { isAtom, isMap } from "../terms/guards.js";
import { pairElements } from "../terms/kind.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { moduleLabel } from "../typegen/names.js";
import type { ExportFacts, ModuleFacts, Reflection } from "../typegen/reflection.js";

export interface Settings {
  /** The fields that cross, by their struct's module. */
  readonly fields: ReadonlyMap<string, readonly string[]>;
  /** The name of the type of each stream's messages, by the name of its function. */
  readonly streams: ReadonlyMap<string, string>;
}

const FUNCTION = "__gateway__";

export function isExposed({ name, isHidden }: ExportFacts): boolean {
  return !isHidden && !name.startsWith("_");
}

export async function settingsOf(
  module: string,
  facts: ModuleFacts,
  reflection: Reflection,
): Promise<Settings> {
  const isDefined = facts.exports.some(({ name, arity }) => name === FUNCTION && arity === 0);
  const answer = isDefined
    ? await reflection.beam.call(":erlang.apply", [atom(module), atom(FUNCTION), []])
    : [];
  return new SettingsReader(module, facts, reflection).read(answer);
}

class SettingsReader {
  readonly #module: string;
  readonly #facts: ModuleFacts;
  readonly #reflection: Reflection;

  constructor(module: string, facts: ModuleFacts, reflection: Reflection) {
    this.#module = module;
    this.#facts = facts;
    this.#reflection = reflection;
  }

  async read(answer: Term): Promise<Settings> {
    const fields = new Map<string, string[]>();
    const streams = new Map<string, string>();
    for (const [key, value] of this.#entries(answer, "its result")) {
      if (key === "fields") {
        for (const [struct, list] of this.#entries(value, ":fields")) {
          fields.set(struct, await this.#fields(struct, list));
        }
      } else if (key === "streams") {
        for (const [name, type] of this.#entries(value, ":streams")) {
          streams.set(name, this.#messageType(name, type));
        }
      } else {
        this.#refuse(`it has the key ${showAtom(key)}, where it may have :fields and :streams`);
      }
    }
    return { fields, streams };
  }

  /** The entries of a keyword list or of a map with atom keys. */
  #entries(term: Term, what: string): Entry[] {
    const entries =
      entriesOf(term) ??
      this.#refuse(`${what} must be a keyword list or a map with atom keys, not ${show(term)}`);
    const twice = repeated(entries.map(([name]) => name));
    return twice === undefined ? entries : this.#refuse(`${what} has ${showAtom(twice)} twice`);
  }

  /** A slip is reported even in a struct that no function gives yet. */
  async #fields(module: string, list: Term): Promise<string[]> {
    const label = moduleLabel(module);
    if (!Array.isArray(list) || !list.every(isAtom)) {
      this.#refuse(`the fields of ${label} must be a list of atoms, not ${show(list)}`);
    }
    const names = list.map(atomName);
    const twice = repeated(names);
    if (twice !== undefined) this.#refuse(`the fields of ${label} have ${showAtom(twice)} twice`);
    const facts = await this.#reflection.describe(module);
    if (typeof facts === "string" || facts.struct === null) {
      this.#refuse(`${label} is not a struct that can be read`);
    }
    const { fields } = facts.struct;
    const unknown = names.find((name) => !fields.some((field) => field.name === name));
    if (unknown !== undefined) this.#refuse(`${label} has no field ${showAtom(unknown)}`);
    return names;
  }

  #messageType(name: string, type: Term): string {
    const { exports, types } = this.#facts;
    const stream = `the stream ${showAtom(name)}`;
    if (!exports.some((one) => one.name === name && isExposed(one))) {
      this.#refuse(`${stream} is not one of its exposed functions`);
    }
    const found = types.find((one) => atom(one.name) === type && one.parameters.length === 0);
    if (found !== undefined) return found.name;
    this.#refuse(`${stream} must name one of its @types that has no parameters, not ${show(type)}`);
  }

  #refuse(reason: string): never {
    const place = `${moduleLabel(this.#module)}.${FUNCTION}/0`;
    throw new BeamTermsError("bad_gateway", `${place}: ${reason}`);
  }
}

type Entry = [name: string, value: Term];

function entriesOf(term: Term): Entry[] | undefined {
  const entries: Entry[] = [];
  const pairs = pairsOf(term);
  for (const [key, value] of pairs ?? []) if (isAtom(key)) entries.push([atomName(key), value]);
  return entries.length === pairs?.length ? entries : undefined;
}

function pairsOf(term: Term): (readonly [Term, Term])[] | undefined {
  if (isMap(term)) return [...term];
  return isKeyword(term) ? term.map((pair) => pairElements(pair) as [Term, Term]) : undefined;
}

function repeated(all: readonly string[]): string | undefined {
  return all.find((name, i) => all.indexOf(name) !== i);
}

function showAtom(name: string): string {
  return show(atom(name));
}
