// What the interpreter reads of the project and its libraries. The interpreter never waits: it asks,
// and for what is not yet read it gets nothing. `load` then reads all of that at once, and the
// functions that missed something are run again.

import type { Definition, ModuleCode } from "../../beam/syntax/module.js";
import { isStruct } from "../../terms/guards.js";
import { roleOf } from "../choice.js";
import { withColumns } from "../columns.js";
import type { Declaration, ExtensionType, Reference, Signature, Type } from "../model.js";
import { compareText, moduleLabel } from "../names.js";
import type { Absence, FunctionFacts, ModuleFacts, Reflection } from "../reflection.js";
import { ABSENCES, type Translator } from "../translate.js";
import { NOT_LOADED } from "../unions.js";
import { NOT_LOADED_MODULE, TypeReader } from "./from-type.js";
import type { RuleBook } from "./interpreter/rule-book.js";
import { STRUCT_LEAVES } from "./values/kinds.js";
import {
  type Layout,
  type Shape,
  scalar,
  setOf,
  struct,
  unknown,
  type Value,
} from "./values/value.js";

/** A spec, as values. */
export interface Specified {
  readonly args: readonly Value[];
  readonly result: Value;
}

/** The second step of a load, which runs once every type that the first step named is translated. */
type Finish<T> = () => T;

export class Project {
  /** How often something that is not yet read has been asked for. */
  misses = 0;
  /** The book gains the rules for a repo or an endpoint when that module is read. */
  readonly book: RuleBook;
  readonly #reflection: Reflection;
  readonly #translator: Translator;
  readonly #own: ReadonlySet<string>;
  readonly #loaded = new Map<string, unknown>();
  readonly #wanted = new Map<string, () => Promise<Finish<unknown>>>();
  readonly #shapes = new Map<string, Shape>();
  readonly #labels = new Map<string, string>();
  readonly #storedRows = new Map<Declaration, Reference>();

  constructor(
    reflection: Reflection,
    translator: Translator,
    own: ReadonlySet<string>,
    book: RuleBook,
  ) {
    this.#reflection = reflection;
    this.#translator = translator;
    this.#own = own;
    this.book = book;
  }

  /** Reads all that has been missed. */
  async load(): Promise<void> {
    const wanted = [...this.#wanted];
    this.#wanted.clear();
    const finishes = await Promise.all(wanted.map(([, start]) => start()));
    await this.#translator.declarations();
    for (const [i, [key]] of wanted.entries()) this.#loaded.set(key, finishes[i]!());
  }

  /** What has been read under a key. If nothing has, this is a miss, and the next `load` runs `start`. */
  #ask<T>(key: string, start: () => Promise<Finish<T>>): T | undefined {
    if (this.#loaded.has(key)) return this.#loaded.get(key) as T;
    this.misses++;
    this.#wanted.set(key, start);
    return undefined;
  }

  #module(module: string): ModuleFacts | Absence | undefined {
    return this.#ask(`module ${module}`, async () => {
      const facts = await this.#reflection.describe(module);
      const role = typeof facts === "string" ? undefined : roleOf(module, facts);
      if (role !== undefined) this.book.addRole(module, role);
      return () => facts;
    });
  }

  facts(module: string): ModuleFacts | undefined {
    const facts = this.#module(module);
    return typeof facts === "string" ? undefined : facts;
  }

  isOwn(module: string): boolean {
    return this.#own.has(module);
  }

  /** The project's own modules, sorted by name. */
  ownModules(): string[] {
    return [...this.#own].sort(compareText);
  }

  /** A module's name as a note spells it. */
  label(module: string): string {
    const label = this.#labels.get(module) ?? moduleLabel(module);
    this.#labels.set(module, label);
    return label;
  }

  /** Why a function of this module has neither a body nor a spec. */
  whyUnread(module: string): string {
    const facts = this.#module(module);
    return typeof facts === "string" ? `whose module ${ABSENCES[facts]}` : "which has no spec";
  }

  /** The body of an Elixir function of the project, or of a dependency if that gives no spec for it. */
  definition(module: string, name: string, arity: number): Definition | undefined {
    const isOwn = this.isOwn(module);
    const ownCode = isOwn ? this.#code(module) : undefined;
    const facts = this.facts(module);
    if (facts === undefined || facts.exports.length === 0) return undefined;
    if (isOwn) return bodyIn(ownCode, name, arity);
    if (this.book.isPrivate(module) || specOf(facts, name, arity) !== undefined) return undefined;
    return bodyIn(this.#code(module), name, arity);
  }

  #code(module: string): ModuleCode | undefined {
    return this.#ask(`code ${module}`, async () => {
      const reader = this.#reflection.code;
      const code = await (this.isOwn(module) ? reader.module(module) : reader.dependency(module));
      return () => code;
    });
  }

  spec(module: string, name: string, arity: number): Specified | undefined {
    const facts = this.facts(module);
    const spec = facts && specOf(facts, name, arity);
    if (facts === undefined || spec === undefined) return undefined;
    return this.#ask(`spec ${arity} ${module} ${name}`, async () => {
      const signature = await this.#translator.signature(module, facts, spec);
      return () => this.#specified(signature, `${this.label(module)}.${name}/${arity}`);
    });
  }

  #specified({ args, result }: Signature, label: string): Specified {
    const read = (type: Type): Value =>
      this.read(withColumns(type), `any term in the spec of ${label}`);
    return { args: args.map(read), result: read(result) };
  }

  /** The value of a type. `cause` is what `--verbose` says of each part of it that is any term. */
  read(type: Type, cause: string): Value {
    return new TypeReader((module) => this.shape(module), cause).read(type);
  }

  /** The one `Shape` of a module. Its layout is asked for again until it has been read. */
  shape(module: string): Shape {
    const known = this.#shapes.get(module);
    if (known !== undefined) return known;
    const layoutOf = (): Layout | undefined => this.#layout(module);
    let layout: Layout | undefined;
    const shape = {
      module,
      get layout(): Layout | undefined {
        layout ??= layoutOf();
        return layout;
      },
    };
    this.#shapes.set(module, shape);
    return shape;
  }

  #layout(module: string): Layout | undefined {
    if (module === NOT_LOADED_MODULE) return NOT_LOADED_LAYOUT;
    if (this.book.isPrivate(module)) return undefined;
    return this.#ask(`struct ${module}`, async () => {
      const facts = await this.#reflection.describe(module);
      if (typeof facts === "string" || facts.struct === null) return () => undefined;
      const type = await this.#translator.namedType(module);
      return () => this.#layoutOf(module, facts, type);
    });
  }

  #layoutOf(module: string, { struct, ecto, types }: ModuleFacts, type: Type): Layout | undefined {
    const body = type.kind === "reference" ? type.target.body : undefined;
    if (body?.kind !== "object" || body.struct !== module) return undefined;
    const defaults = new Map(struct!.fields.map(({ name, term }) => [name, term]));
    const fields = [...defaults].map(([name, term]): [string, Value] => {
      const cause = `the field ${name} of %${this.label(module)}{}, which can hold any term`;
      const declared = body.fields.find((field) => field.name === name)?.type;
      // Only Ecto's own placeholder is known as a struct, so that of a library such as Ash is not.
      const isForeign =
        declared?.kind === "association" && isStruct(term) && !isStruct(term, NOT_LOADED_MODULE);
      return [
        name,
        declared === undefined || isForeign ? unknown(cause) : this.read(declared, cause),
      ];
    });
    const isTyped =
      ecto !== null ||
      types.some(({ name, parameters }) => name === "t" && parameters.length === 0);
    return { type, fields: new Map(fields), defaults, hidden: struct!.hidden ?? [], isTyped, ecto };
  }

  /** Every struct of a module. */
  anyStruct(module: string): Value {
    const leaf = STRUCT_LEAVES.get(module);
    if (leaf !== undefined) return scalar(leaf);
    return module === "Elixir.MapSet"
      ? setOf(unknown("a member of a MapSet"))
      : struct(this.shape(module));
  }

  /** Whether a map with these keys, and with `module` as its `__struct__`, is a whole struct. */
  areFieldsOf(module: string, names: readonly (string | undefined)[]): boolean {
    if (this.book.isPrivate(module)) return true;
    const fields = this.facts(module)?.struct?.fields;
    return fields?.length === names.length && fields.every(({ name }) => names.includes(name));
  }

  /** The named type of a schema's stored rows, which the `body` of the first call defines. */
  storedRow(body: ExtensionType): Reference {
    const { target } = body.base;
    const doc = "A row that is stored, and so has its primary key.";
    const head = { module: target.module, name: "stored", isRecord: false, isInferred: true };
    const stored = this.#storedRows.get(target) ?? {
      kind: "reference",
      target: { ...head, parameters: [], doc, body },
      args: [],
    };
    this.#storedRows.set(target, stored);
    return stored;
  }
}

const NOT_LOADED_LAYOUT: Layout = {
  type: NOT_LOADED,
  fields: new Map(
    ["__field__", "__owner__", "__cardinality__"].map((name) => [name, scalar("atom")]),
  ),
  defaults: new Map(),
  hidden: [],
  isTyped: true,
  isNoEnumerable: true,
  ecto: null,
};

/** Native code can take the place of any function of a module that loads it, whatever its stub does. */
function bodyIn(code: ModuleCode | undefined, name: string, arity: number): Definition | undefined {
  return code?.loadsNativeCode ? undefined : code?.definition(name, arity);
}

function specOf(
  { functions }: ModuleFacts,
  name: string,
  arity: number,
): FunctionFacts | undefined {
  return functions.find((spec) => spec.name === name && spec.clauses[0]!.args.length === arity);
}
