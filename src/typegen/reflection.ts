// Asks a BEAM about compiled modules. Its half is priv/beamterms_types.erl. Every name here is the
// text of an atom, so an Elixir module's starts with `Elixir.`.

import type { Beam } from "../beam/beam.js";
import { BeamError } from "../beam/error.js";
import { privFile } from "../beam/launch.js";
import { CodeReader } from "../beam/syntax/reader.js";
import { atom, atomName } from "../terms/atom.js";
import { TermMap } from "../terms/map/term-map.js";
import type { AnyAtom, Term } from "../terms/term.js";

export interface Named<T> {
  readonly name: string;
  readonly type: T;
}

/** A type as a module wrote it. A built-in one is `named`, with the module `erlang`. */
export type Spec =
  | { readonly form: "atom" | "variable"; readonly name: string }
  | { readonly form: "range"; readonly min: number | bigint; readonly max: number | bigint }
  | { readonly form: "binary"; readonly bytes: number; readonly mayBeLonger: boolean }
  | { readonly form: "union" | "tuple"; readonly parts: readonly Spec[] }
  | { readonly form: "map"; readonly pairs: readonly Pair[] }
  | { readonly form: "record"; readonly name: string; readonly fields: readonly Named<Spec>[] }
  | NamedSpec;

export interface NamedSpec {
  readonly form: "named";
  readonly module: string;
  readonly name: string;
  readonly args: readonly Spec[];
}

export interface Pair {
  readonly key: Spec;
  readonly value: Spec;
  readonly isRequired: boolean;
}

/** A doc is bytes if it is not valid UTF-8. */
export type Doc = string | Uint8Array | null;

export interface TypeFacts {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly body: Spec;
  readonly isPublic: boolean;
  readonly doc: Doc;
}

export interface Clause {
  readonly args: readonly Spec[];
  readonly result: Spec;
  /** What `when` says of each variable. */
  readonly bounds: readonly Named<Spec>[];
}

export interface FunctionFacts {
  readonly name: string;
  readonly clauses: readonly Clause[];
  /** Only a callback can be optional. */
  readonly isOptional: boolean;
  readonly doc: Doc;
}

/** A `simple` type is one of Ecto's primitives, or a module. */
export type EctoType =
  | { readonly form: "simple"; readonly name: string }
  | { readonly form: "enum"; readonly names: readonly string[] }
  | { readonly form: "array" | "map"; readonly inner: EctoType }
  | { readonly form: "embed"; readonly module: string; readonly isMany: boolean }
  | {
      readonly form: "association";
      /** It is `null` if a `through:` cannot be followed. */
      readonly module: string | null;
      readonly isMany: boolean;
      readonly isThrough: boolean;
      readonly isManyToMany: boolean;
      /** The owner's field by which rows are matched: for `belongs_to`, the foreign key. */
      readonly ownerKey: string | null;
    };

export interface EctoField extends Named<EctoType> {
  readonly isVirtual: boolean;
}

export interface EctoFacts {
  readonly fields: readonly EctoField[];
  /** Whether the schema has no source, as one from `embedded_schema` has none. */
  readonly isEmbedded: boolean;
  readonly primaryKey: readonly string[];
  /** The keys that get their value when a row is inserted. */
  readonly generated: readonly string[];
}

/** What a field holds in a new struct. */
export interface Default {
  readonly name: string;
  readonly term: Term;
}

export interface StructFacts {
  /** In the order of their definition. */
  readonly fields: readonly Default[];
  /** The fields that are redacted or that `Inspect` leaves out, or `null` if that is not known. */
  readonly hidden: readonly string[] | null;
  /** The fields of its derived JSON encoder, or `null` if it has none. */
  readonly encoded: readonly string[] | null;
}

export interface FunctionName {
  readonly name: string;
  readonly arity: number;
}

export interface ExportFacts extends FunctionName {
  /** The arity of the definition that default arguments lead to. */
  readonly fullArity: number;
  /** The name of each argument, or `null` where the first clause has only a pattern. */
  readonly parameters: readonly (string | null)[];
  readonly doc: Doc;
  /** It has `@doc false`, or no doc and a name that starts with `_`. */
  readonly isHidden: boolean;
}

export interface ModuleFacts {
  readonly doc: Doc;
  readonly types: readonly TypeFacts[];
  readonly records: readonly { readonly name: string; readonly fields: readonly Named<Spec>[] }[];
  /** The exported functions that have a spec, with the arities that their default arguments make. */
  readonly functions: readonly FunctionFacts[];
  readonly callbacks: readonly FunctionFacts[];
  /** The public functions of an Elixir module, by name and arity. Other modules list none. */
  readonly exports: readonly ExportFacts[];
  readonly behaviours: readonly string[];
  /** The callbacks of those behaviours, whether or not the module defines them. */
  readonly behaviourCallbacks: readonly FunctionName[];
  readonly struct: StructFacts | null;
  readonly ecto: EctoFacts | null;
}

/** Why a module has no facts. */
export type Absence = "missing" | "no_debug_info" | "unreadable" | "not_understood";

/** The file that the VM must have loaded. */
export function reflectionSource(): string {
  return privFile("beamterms_types.erl");
}

/** Reading a module is quick, but hundreds are asked for at once. */
const TIMEOUT_MS = 600_000;

export class Reflection {
  /** Reads the bodies of functions from the same VM. */
  readonly code: CodeReader;
  readonly beam: Beam;
  readonly #own = new Set<string>();
  readonly #callbacks = new Map<string, Promise<FunctionName[]>>();
  readonly #asked = new Map<string, Promise<ModuleFacts | Absence>>();

  constructor(beam: Beam) {
    this.beam = beam;
    this.code = new CodeReader(beam);
  }

  /** Every module that `projectModules` or `modulesIn` has listed. */
  get ownModules(): ReadonlySet<string> {
    return this.#own;
  }

  async projectModules(): Promise<string[]> {
    return this.#listed(await this.#call("project_modules"));
  }

  /** The files and folders that Mix says the project is compiled from, as absolute paths. */
  async projectSources(): Promise<string[]> {
    const paths = (await this.#call("project_sources")) as Term[];
    return paths.filter((path) => typeof path === "string");
  }

  async modulesIn(folder: string): Promise<string[]> {
    return this.#listed(await this.#call("modules_in", folder));
  }

  /** Lets modules be found in the packages beside the one whose `ebin` is `folder`. */
  async addNeighbours(folder: string): Promise<void> {
    await this.#call("add_neighbours", folder);
  }

  describe(module: string): Promise<ModuleFacts | Absence> {
    const facts = this.#asked.get(module) ?? this.#describe(module);
    this.#asked.set(module, facts);
    return facts;
  }

  async #describe(module: string): Promise<ModuleFacts | Absence> {
    try {
      const answer = await this.#call("describe", atom(module));
      if (!(answer instanceof TermMap)) return atomName(answer as AnyAtom) as Absence;
      const facts = plain(answer) as Omit<ModuleFacts, "behaviourCallbacks">;
      const callbacks = await Promise.all(facts.behaviours.map((name) => this.#callbacksOf(name)));
      return { ...facts, behaviourCallbacks: callbacks.flat() };
    } catch (error) {
      // The module's code killed the process that asked it, which the BEAM's half cannot catch.
      if (error instanceof BeamError && error.kind === "exit") return "not_understood";
      throw error;
    }
  }

  /** Many modules share a behaviour, so its file is read once. */
  #callbacksOf(behaviour: string): Promise<FunctionName[]> {
    const callbacks =
      this.#callbacks.get(behaviour) ??
      (this.#call("callbacks_of", atom(behaviour)).then(plain) as Promise<FunctionName[]>);
    this.#callbacks.set(behaviour, callbacks);
    return callbacks;
  }

  #listed(answer: Term): string[] {
    const modules = (answer as AnyAtom[]).map(atomName);
    for (const module of modules) this.#own.add(module);
    return modules;
  }

  #call(name: string, ...args: Term[]): Promise<Term> {
    return this.beam.call(`:beamterms_types.${name}`, args, { timeout: TIMEOUT_MS });
  }
}

/** An answer's maps as objects. What lies under the key `term` is the user's, and stays a term. */
function plain(answer: Term): unknown {
  if (Array.isArray(answer)) return answer.map(plain);
  if (!(answer instanceof TermMap)) return answer;
  const entries = [...answer].map(([key, value]) => {
    const name = atomName(key as AnyAtom);
    return [name, name === "term" ? value : plain(value as Term)];
  });
  return Object.fromEntries(entries);
}
