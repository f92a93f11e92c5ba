// From what modules say to the model, following their references into other modules.

import { atomName, moduleAtom } from "../terms/atom.js";
import { cutCircles } from "./circles.js";
import { withColumns } from "./columns.js";
import type { EctoContext } from "./ecto.js";
import { mapOf } from "./keys.js";
import { CHANGESET, changesetOf, correctedType, knownType } from "./known-types.js";
import {
  atomType,
  type Declaration,
  type Field,
  fallback,
  leaf,
  type Signature,
  TERM,
  type Type,
  tupleOf,
  withSize,
} from "./model.js";
import { moduleLabel, structName, typeLabel } from "./names.js";
import type {
  Absence,
  Clause,
  FunctionFacts,
  ModuleFacts,
  Named,
  Pair,
  Reflection,
  Spec,
} from "./reflection.js";
import { aliasOfRecord, isBareStruct, structIn, typesWithStruct } from "./specs.js";
import { isProperty, structType } from "./structs.js";
import { unionOf } from "./unions.js";

/** Where a spec stands. */
interface Scope {
  readonly module: string;
  readonly facts: ModuleFacts;
  /** The parameters of the type that is being defined. */
  readonly parameters: readonly string[];
  /** What `when` says of a function's variables. */
  readonly bounds: readonly Named<Spec>[];
  /** The bounds and records that are being written out in place, which must not recur. */
  readonly open: readonly Named<unknown>[];
}

export const ABSENCES: Record<Absence, string> = {
  missing: "was not found",
  no_debug_info: "has no debug information",
  unreadable: "cannot be read",
  not_understood: "cannot be understood",
};

export class Translator {
  readonly #reflection: Reflection;
  readonly #ecto: EctoContext;
  readonly #declared = new Map<string, Declaration>();
  readonly #pending: (() => Promise<void>)[] = [];
  /** How many of the declarations have been given out. */
  #finished = 0;

  constructor(reflection: Reflection, opensEnums: boolean) {
    this.#reflection = reflection;
    this.#ecto = { structOf: (module) => this.namedType(module), opensEnums };
  }

  /** Declares a module's public types, and its struct. */
  addTypes(module: string, facts: ModuleFacts): void {
    for (const { name, parameters, isPublic } of typesWithStruct(module, facts)) {
      if (isPublic) this.#declareType(scopeOf(module, facts), name, parameters.length);
    }
  }

  /** A spec with several clauses takes and gives what any of them does. */
  async signature(module: string, facts: ModuleFacts, spec: FunctionFacts): Promise<Signature> {
    const across = async (pick: (clause: Clause) => Spec): Promise<Type> => {
      const types = spec.clauses.map((clause) =>
        this.#type(pick(clause), { ...scopeOf(module, facts), bounds: clause.bounds }),
      );
      return unionOf(await Promise.all(types));
    };
    const args = spec.clauses[0]!.args.map((_, i) => across((clause) => clause.args[i]!));
    const [result, ...types] = await Promise.all([across((clause) => clause.result), ...args]);
    return { args: types, result, doc: spec.doc };
  }

  /** The type `t` of a module, or another that has no parameters. */
  namedType(module: string, name = "t"): Promise<Type> {
    return this.#named(module, name, []);
  }

  /**
   * Translates all that has been declared since the last call, and what that refers to. They come in
   * no fixed order.
   */
  async declarations(): Promise<Declaration[]> {
    while (this.#pending.length > 0) await Promise.all(this.#pending.splice(0).map((job) => job()));
    const added = [...this.#declared.values()].slice(this.#finished);
    this.#finished = this.#declared.size;
    // These steps follow references, and so need every body.
    cutCircles(added);
    const bodies = added.map(({ body }) => withColumns(body));
    for (const [i, declaration] of added.entries()) declaration.body = bodies[i]!;
    return added;
  }

  #declare(head: Omit<Declaration, "body">, define: () => Promise<Type>): Declaration {
    const key = JSON.stringify([head.module, head.name, head.isRecord, head.parameters.length]);
    const known = this.#declared.get(key);
    if (known !== undefined) return known;
    const declaration = { ...head, body: TERM };
    this.#declared.set(key, declaration);
    this.#pending.push(async () => {
      declaration.body = await define();
    });
    return declaration;
  }

  #declareType({ module, facts }: Scope, name: string, arity: number): Declaration | undefined {
    const found = typesWithStruct(module, facts).find(
      (type) => type.name === name && type.parameters.length === arity,
    );
    if (found === undefined) return undefined;
    const { parameters, body } = found;
    const scope = { ...scopeOf(module, facts), parameters };
    const doc = found.doc ?? (name === "t" ? summaryOf(facts) : null);
    return this.#declare({ module, name, isRecord: false, parameters, doc }, async () => {
      const own = parameters.map((_, position): Type => ({ kind: "parameter", position }));
      const known = knownType(module, name, own);
      if (known !== undefined) return known;
      // Elsewhere this struct or record would be a reference to the type that is defined here.
      if (name === "t" && structIn(body) === module && body.form === "map") {
        return this.#struct(module, body.pairs, scope);
      }
      if (body.form === "record" && aliasOfRecord(facts, body.name) === found) {
        return this.#recordFields(body.name, [], scope);
      }
      return this.#type(body, scope);
    });
  }

  #types(specs: readonly Spec[], scope: Scope): Promise<Type[]> {
    return Promise.all(specs.map((spec) => this.#type(spec, scope)));
  }

  async #type(spec: Spec, scope: Scope): Promise<Type> {
    switch (spec.form) {
      case "atom":
        return atomType(spec.name);
      case "range":
        return { kind: "integer", min: BigInt(spec.min), max: BigInt(spec.max) };
      case "binary": {
        const size = { min: spec.bytes, max: spec.mayBeLonger ? undefined : spec.bytes };
        return withSize(leaf("binary"), size.min === 0 && spec.mayBeLonger ? undefined : size);
      }
      case "variable":
        return this.#variable(spec.name, scope);
      case "union":
        return unionOf(await this.#types(spec.parts, scope));
      case "tuple":
        return tupleOf(...(await this.#types(spec.parts, scope)));
      case "map":
        return this.#map(spec, scope);
      case "record":
        return this.#record(spec.name, spec.fields, scope);
      case "named":
        return (
          correctedType(scope.module, spec.module, spec.name) ??
          this.#named(spec.module, spec.name, await this.#types(spec.args, scope))
        );
    }
  }

  async #variable(name: string, scope: Scope): Promise<Type> {
    const position = name === "_" ? -1 : scope.parameters.indexOf(name);
    if (position !== -1) return { kind: "parameter", position };
    const bound = scope.bounds.find((bound) => bound.name === name);
    if (bound === undefined) return TERM;
    if (scope.open.includes(bound)) return fallback("term", `the recursive variable ${name}`);
    return this.#type(bound.type, { ...scope, open: [...scope.open, bound] });
  }

  async #named(module: string, name: string, args: readonly Type[]): Promise<Type> {
    const known = knownType(module, name, args);
    if (known !== undefined) return known;
    const facts = await this.#reflection.describe(module);
    const label = typeLabel(module, name, args.length);
    if (typeof facts === "string") {
      return fallback("term", `${label}, as ${moduleLabel(module)} ${ABSENCES[facts]}`);
    }
    const target = this.#declareType(scopeOf(module, facts), name, args.length);
    if (target === undefined) return fallback("term", `${label}, which is not defined`);
    return { kind: "reference", target, args };
  }

  async #map(spec: Spec & { form: "map" }, scope: Scope): Promise<Type> {
    const { pairs } = spec;
    const module = structIn(spec);
    if (module !== undefined && atomName(moduleAtom(structName(module))) === module) {
      const isReference = isBareStruct(spec) && (await this.#isAllOfItsType(module));
      return isReference ? this.#named(module, "t", []) : this.#struct(module, pairs, scope);
    }
    // Beside keys that are named, any others travel as kept fields.
    const fields = await this.#fields(pairs, scope);
    if (fields.length > 0 || pairs.length === 0) return { kind: "object", fields };
    const [keys, values] = [pairs.map(({ key }) => key), pairs.map(({ value }) => value)];
    const key = unionOf(await this.#types(keys, scope));
    return mapOf(key, unionOf(await this.#types(values, scope)));
  }

  /** Whether `%Module{}` means `Module.t()`. It does not if `t` narrows the fields of a plain struct. */
  async #isAllOfItsType(module: string): Promise<boolean> {
    if (knownType(module, "t", []) !== undefined) return true;
    const facts = await this.#reflection.describe(module);
    if (typeof facts === "string") return false;
    const t = typesWithStruct(module, facts).find(
      ({ name, parameters }) => name === "t" && parameters.length === 0,
    );
    if (t === undefined || structIn(t.body) !== module) return false;
    return facts.ecto !== null || isBareStruct(t.body);
  }

  /** The pairs whose key is one atom. Of two with the same key, the first counts. */
  async #fields(pairs: readonly Pair[], scope: Scope): Promise<Field[]> {
    const fields = new Map<string, Field>();
    for (const { key, value, isRequired } of pairs) {
      if (key.form !== "atom" || fields.has(key.name)) continue;
      const type = await this.#type(value, scope);
      fields.set(key.name, { name: key.name, type, isOptional: !isRequired });
    }
    return [...fields.values()];
  }

  async #struct(module: string, pairs: readonly Pair[], scope: Scope): Promise<Type> {
    const only = (keeps: (name: string) => boolean): Promise<Field[]> =>
      this.#fields(
        pairs.filter(({ key }) => key.form === "atom" && keeps(key.name)),
        scope,
      );
    if (module === CHANGESET) return changesetOf((await only((name) => name === "data"))[0]?.type);
    const facts = await this.#reflection.describe(module);
    // Without its module, nothing says which of its fields must stay hidden.
    if (typeof facts === "string") {
      const label = moduleLabel(module);
      return fallback("term", `%${label}{}, as ${label} ${ABSENCES[facts]}`);
    }
    return structType(module, await only((name) => isProperty(name, facts)), facts, this.#ecto);
  }

  async #record(name: string, given: readonly Named<Spec>[], scope: Scope): Promise<Type> {
    const { module, facts, open } = scope;
    if (!facts.records.some((record) => record.name === name))
      return knownType("erlang", "record", [])!;
    if (given.length > 0 && !open.includes(given[0]!)) {
      return this.#recordFields(name, given, { ...scope, open: [...open, given[0]!] });
    }
    const alias = aliasOfRecord(facts, name);
    if (alias !== undefined) return this.#named(module, alias.name, []);
    const head = { module, name, isRecord: true, parameters: [], doc: null };
    const target = this.#declare(head, () => this.#recordFields(name, [], scopeOf(module, facts)));
    return { kind: "reference", target, args: [] };
  }

  async #recordFields(tag: string, given: readonly Named<Spec>[], scope: Scope): Promise<Type> {
    const defined = scope.facts.records.find(({ name }) => name === tag)!.fields;
    const specs = defined.map((field) => given.find(({ name }) => name === field.name) ?? field);
    const types = await this.#types(
      specs.map(({ type }) => type),
      scope,
    );
    // `s.tagged` takes a record with no fields for a bare atom, and has no room for these names.
    if (specs.length === 0 || specs.some(({ name }) => /^(tag|\d+)$/.test(name))) {
      return tupleOf(atomType(tag), ...types);
    }
    return { kind: "record", tag, fields: specs.map(({ name }, i) => ({ name, type: types[i]! })) };
  }
}

function scopeOf(module: string, facts: ModuleFacts): Scope {
  return { module, facts, parameters: [], bounds: [], open: [] };
}

/** The first paragraph of a module's doc. */
export function summaryOf({ doc }: ModuleFacts): string | null {
  return typeof doc === "string" ? doc.trim().split(/\r?\n\s*\n/)[0]! : null;
}
