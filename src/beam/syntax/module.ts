// What a compiled module says of itself, in its debug information and its docs.

import { atom, atomName } from "../../terms/atom.js";
import { isMap, isTagged, isTuple } from "../../terms/guards.js";
import { compareStrict } from "../../terms/order.js";
import type { Term } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";
import { definedClause } from "./elixir.js";
import { fromAbstract } from "./erlang.js";
import { type Call, type Clause, call, form, type Syntax } from "./tree.js";

/** A function of one arity. */
export interface Definition {
  readonly module: string;
  readonly name: string;
  readonly arity: number;
  readonly isPublic: boolean;
  /** They are converted when they are first read, since most of a module is never asked for. */
  readonly clauses: readonly Clause[];
}

/** One clause of a spec, with the variables of its `when` filled in. */
export interface TypeSignature {
  readonly args: readonly Syntax[];
  readonly result: Syntax;
}

export interface TypeDefinition {
  readonly isOpaque: boolean;
  readonly parameters: readonly string[];
  readonly body: Syntax;
}

/** What the chunks of a module's file hold. */
export interface Chunks {
  readonly debugInfo: Term;
  readonly docs: Term;
  readonly loadsNativeCode: boolean;
}

type Attribute = Tuple<readonly [tag: Term, anno: Term, name: never, value: Term]>;

export class ModuleCode {
  /** The name of the module's atom, such as `"Elixir.Enum"`. */
  readonly name: string;
  /** They are sorted, as the docs are, since a compiler does not promise any order. */
  readonly definitions: readonly Definition[];
  /** The text of the module's doc, and of its functions'. */
  readonly docs: readonly string[];
  /** The defaults of all its records' fields, as a function that making any record may call. */
  readonly recordDefaults: Definition;
  /** Whether it calls `erlang:load_nif/2`. */
  readonly loadsNativeCode: boolean;
  readonly #byName: ReadonlyMap<string, Definition>;
  readonly #forms: readonly Term[];

  /** `forms` are in Erlang's abstract format. An Elixir module has only its typespecs there. */
  constructor(
    name: string,
    forms: readonly Term[],
    quoted: readonly Term[],
    { docs, loadsNativeCode }: Chunks,
  ) {
    this.name = name;
    this.loadsNativeCode = loadsNativeCode;
    this.#forms = forms;
    const definitions = [...quoted.map((one) => this.#fromElixir(one)), ...this.#fromErlang()];
    this.definitions = definitions.sort((a, b) =>
      compareStrict([a.name, a.arity], [b.name, b.arity]),
    );
    this.#byName = new Map(this.definitions.map((one) => [`${one.name}/${one.arity}`, one]));
    this.docs = textsOf(docs).sort();
    this.recordDefaults = this.#defined([atom("record"), 0], false, () => {
      const fields = this.#attributes("record").flatMap(
        (record) => (record as Tuple).elements[1] as Tuple[],
      );
      const untyped = fields.map((field) =>
        isTagged(field, "typed_record_field") ? field.elements[1] : field,
      );
      const body = form("__block__", (untyped as Term[]).map(fromAbstract));
      return [{ kind: "clause", patterns: [], guards: [], body }];
    });
  }

  definition(name: string, arity: number): Definition | undefined {
    return this.#byName.get(`${name}/${arity}`);
  }

  spec(name: string, arity: number): TypeSignature[] {
    return this.#attributes("spec").flatMap((spec) => {
      const [key, clauses] = (spec as Tuple<[Tuple, Term[]]>).elements;
      const isWanted = key.elements.at(-2) === atom(name) && key.elements.at(-1) === arity;
      return isWanted ? clauses.map((clause) => signatureOf(fromAbstract(clause) as Call)) : [];
    });
  }

  type(name: string, arity: number): TypeDefinition | undefined {
    for (const kind of ["type", "opaque", "nominal"]) {
      for (const type of this.#attributes(kind)) {
        const [found, body, variables] = (type as Tuple<[Term, Term, Tuple[]]>).elements;
        if (found !== atom(name) || variables.length !== arity) continue;
        const parameters = variables.map(({ elements }) => atomName(elements[2] as never));
        return { isOpaque: kind === "opaque", parameters, body: fromAbstract(body) };
      }
    }
    return undefined;
  }

  #attributes(name: string): Term[] {
    const all = this.#forms.filter((one) => isTagged(one, "attribute", 4)) as Attribute[];
    return all.flatMap(({ elements }) => (elements[2] === atom(name) ? [elements[3]] : []));
  }

  #fromElixir(definition: Term): Definition {
    const [key, kind, , clauses] = (definition as Tuple<[Tuple, Term, Term, Term[]]>).elements;
    return this.#defined(key.elements, kind === atom("def"), () => clauses.map(definedClause));
  }

  #fromErlang(): Definition[] {
    const exported = this.#attributes("export").flat() as Tuple[];
    return this.#forms.flatMap((one) => {
      if (!isTagged(one, "function", 5)) return [];
      const [, , name, arity, clauses] = one.elements;
      const isPublic = exported.some(
        ({ elements }) => elements[0] === name && elements[1] === arity,
      );
      const convert = (): Clause[] => (clauses as Term[]).map(fromAbstract) as Clause[];
      return [this.#defined([name, arity], isPublic, convert)];
    });
  }

  #defined([name, arity]: readonly Term[], isPublic: boolean, convert: () => Clause[]): Definition {
    let clauses: Clause[] | undefined;
    return {
      module: this.name,
      name: atomName(name as never),
      arity: arity as number,
      isPublic,
      get clauses(): Clause[] {
        clauses ??= convert();
        return clauses;
      },
    };
  }
}

/** It gives `undefined` if the debug information has no code. */
export function moduleOf(name: string, chunks: Chunks): ModuleCode | undefined {
  const { debugInfo } = chunks;
  const data = isTagged(debugInfo, "debug_info_v1", 3) ? debugInfo.elements[2] : undefined;
  if (isTagged(data, "elixir_v1", 3)) {
    const [, facts, typespecs] = data.elements;
    const definitions = isMap(facts) ? facts.get(atom("definitions"), []) : [];
    return new ModuleCode(name, typespecs as Term[], definitions as Term[], chunks);
  }
  const forms = isTuple(data) ? data.elements[0] : undefined;
  return Array.isArray(forms) ? new ModuleCode(name, forms, [], chunks) : undefined;
}

/** The English texts of a `docs_v1`, which EEP 48 specifies. */
function textsOf(docs: Term): string[] {
  if (!isTagged(docs, "docs_v1", 7)) return [];
  const entries = (docs.elements[6] as Tuple[]).map(({ elements }) => elements[3]);
  return [docs.elements[4], ...entries]
    .map((doc) => (isMap(doc) ? doc.get("en") : undefined))
    .filter((text) => typeof text === "string");
}

/** A clause is `fun(product(Args), Result)`, or a `bounded_fun` of that and its constraints. */
function signatureOf(clause: Call): TypeSignature {
  const [fun, ...constraints] = (clause.name === "bounded_fun" ? clause.args : [clause]) as Call[];
  const bounds = new Map<string, Syntax>();
  for (const { args } of constraints) {
    const [, variable, type] = args;
    if (variable?.kind === "variable" && type) bounds.set(variable.name, type);
  }
  const [product, result] = (substituted(fun!, bounds) as Call).args;
  return { args: (product as Call).args, result: result! };
}

/** A type with others in the place of its variables. A bound that refers to itself is used once. */
export function substituted(type: Syntax, bounds: ReadonlyMap<string, Syntax>): Syntax {
  if (type.kind === "variable") {
    const bound = bounds.get(type.name);
    const others = new Map([...bounds].filter(([name]) => name !== type.name));
    return bound === undefined ? type : substituted(bound, others);
  }
  if (type.kind !== "call") return type;
  const args = type.args.map((arg) => substituted(arg, bounds));
  return call(type.module, type.name, args);
}
