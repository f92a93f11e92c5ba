// From what a function asks of an argument to the type that callers are held to.

import {
  ANYTHING,
  type Field,
  leaf,
  listOf,
  type ObjectType,
  TERM,
  type Type,
  tupleOf,
} from "../../model.js";
import { unionOf } from "../../unions.js";
import type { Project } from "../project.js";
import { schemasWith } from "../rules/ecto/candidates.js";
import { TypeWriter } from "../to-type.js";
import { fits, join } from "../values/join.js";
import {
  atoms,
  FALSY,
  isFullyTyped,
  onlyInteger,
  onlyText,
  type Shape,
  struct,
  type Value,
  withoutAtoms,
} from "../values/value.js";
import {
  both,
  type Demand,
  isPattern,
  type Keyed,
  type Option,
  type Trait,
  UNUSED,
  type Wanted,
} from "./demand.js";
import { Solver } from "./solve.js";

/** What a struct's own module puts in each of the fields that it gives no type. */
export type Constructed = (shape: Shape) => ReadonlyMap<string, Value>;

const ANY_MAP: Type = { kind: "map", key: TERM, value: TERM };

export class ArgumentWriter {
  readonly #project: Project;
  readonly #writer: TypeWriter;
  readonly #constructed: Constructed;

  constructor(project: Project, constructed: Constructed) {
    this.#project = project;
    this.#writer = new TypeWriter(project);
    this.#constructed = constructed;
  }

  /** Why each part that takes anything is not known. */
  get losses(): Set<string> {
    return this.#writer.losses;
  }

  write(demand: Demand): Type {
    const any = demand.find((option) => option.kind === "any");
    const members = demand.flatMap((option) => (option.kind === "one" ? [option.member] : []));
    const others = demand.filter((option) => option.kind !== "one" && option !== any);
    // Where the code only asks whether a value is truthy, `true` stands for every such value.
    if (any?.escapes === false && others.length === 0 && areFalsy(members)) {
      return unionOf([leaf("boolean"), leaf("nil")]);
    }
    // Nor does any other term do more than `nil` in a clause that ignores it. `s.anything` would refuse a row.
    if (any?.escapes === false && others.some(isRow)) {
      return unionOf([this.write(demand.filter((option) => option !== any)), leaf("nil")]);
    }
    // Nor does any other term do more than a list that lacks the options.
    if (
      any?.escapes === false &&
      members.length === 0 &&
      others.length > 0 &&
      others.every(isKeywordList)
    ) {
      return this.write(others.map(withNoneRequired));
    }
    if (any !== undefined) {
      return this.#lost(
        any.escapes ? "it goes where inference cannot follow it" : "the code takes any term",
      );
    }
    const hasPlainValue = others.length > 0 || members.some(({ kind }) => kind !== "atom");
    return unionOf([
      ...others.map((option) => this.#option(option)),
      ...this.#members(members, hasPlainValue),
    ]);
  }

  #lost(cause: string, type: Type = ANYTHING): Type {
    this.losses.add(cause);
    return type;
  }

  #members(members: Value, hasPlainValue: boolean): Type[] {
    // `if name do` lets `false` through beside `nil`, which no caller means to pass for a name.
    const isFalseIdle = hasPlainValue && areFalsy(members.filter(({ kind }) => kind === "atom"));
    const meant = isFalseIdle ? withoutAtoms(members, "false") : members;
    const general = meant.filter(
      (member) => member.kind !== "scalar" || member.constant === undefined,
    );
    if (general.some(({ kind }) => kind === "scalar"))
      return [this.#writer.write(join(...meant.map((member) => [member])))];
    return [...literalTypes(meant), this.#writer.write(general)];
  }

  #option(option: Option): Type {
    switch (option.kind) {
      case "tuple":
        return tupleOf(...option.parts.map((part) => this.write(part)));
      case "list":
        return option.parts[0]!.length === 0
          ? leaf("emptyList")
          : listOf(this.write(option.parts[0]!));
      case "set":
        return { kind: "mapSet", inner: this.write(option.parts[0]!) };
      case "struct":
        return this.#struct(option.shape, option.fields);
      case "keyed":
        return this.#keyed(option);
      default:
        return this.write([option]);
    }
  }

  #struct(shape: Shape, asked: ReadonlyMap<string, Demand>): Type {
    const { layout } = shape;
    if (layout?.isTyped !== false || layout.type.kind !== "reference")
      return this.#writer.write(struct(shape));
    const constructed = this.#constructed(shape);
    const fields = [...layout.fields.keys()].flatMap((name): Field[] => {
      const known = constructed.get(name);
      const demand = asked.get(name) ?? UNUSED;
      const type = this.write(
        known === undefined ? demand : both(demand, new Solver().demandOf(known, "should")),
      );
      return isFullyTyped(type) ? [{ name, type, isHidden: layout.hidden.includes(name) }] : [];
    });
    return fields.length === 0 ? layout.type : { kind: "extension", base: layout.type, fields };
  }

  #keyed(keyed: Keyed): Type {
    const { containers, entries, traits } = keyed;
    const has = (trait: Trait): boolean => traits.includes(trait);
    const needsAtoms = [...entries.values()].some(({ needsAtom }) => needsAtom);
    if (has("integer") || (has("string") && needsAtoms))
      return this.#lost("it is a map whose keys an object cannot spell");
    if (has("string") || (has("cast") && !has("atom"))) return this.#attributes(keyed);
    if (entries.size === 0) return has("atom") ? this.#lost(NO_KEYS) : this.#lost(NO_KEYS, ANY_MAP);
    // Other keys would have to be sent as atoms, and a request's body must not make atoms.
    if (has("open"))
      return this.#lost("it has atom keys, and goes where inference cannot follow it");
    if (has("cast")) return { ...this.#object(withEnumsAsAtoms(keyed)), others: "reject" };
    if (containers.includes("keyword"))
      return { ...this.#object(keyed), isKeyword: true, others: "reject" };
    return this.#someFields(keyed);
  }

  #object({ entries }: Keyed): ObjectType {
    const fields = [...entries].map(([name, { demand, isRequired }]) => ({
      name,
      type: this.write(demand),
      isOptional: !isRequired,
    }));
    return { kind: "object", fields };
  }

  /** Only what is cast is known to be all that matters. Code that reads one key may be passed many. */
  #attributes(keyed: Keyed): Type {
    const { entries, traits } = keyed;
    if (entries.size === 0 && !traits.includes("cast")) return this.#lost(NO_KEYS, ANY_MAP);
    const isOpen = traits.includes("open") || traits.includes("read");
    return { ...this.#object(keyed), keys: "string", others: isOpen ? "params" : "reject" };
  }

  /** Of `user.id` only the id is sent, so that any row with such a field will do. */
  #someFields(keyed: Keyed): Type {
    const { fields } = this.#object(keyed);
    // A row's atom or date is text in JavaScript, and would be sent as text where no type says otherwise.
    // So a row is sent whole, by its own schema, and of any other object each field must be given as it is.
    if (!fields.every(({ type }) => isFullyTyped(type)))
      return unionOf([...this.#rowsWith(fields), { kind: "object", fields, others: "reject" }]);
    const isPatternOnly = ({ name }: Field): boolean =>
      keyed.entries.get(name)!.demand.every(isPattern);
    // Nearly every field of a row can be `null`, and the row should still compile.
    const nullable = (field: Field): Field =>
      isPatternOnly(field) ? field : { ...field, type: unionOf([field.type, leaf("nil")]) };
    return { kind: "object", fields: fields.map(nullable), others: "strip" };
  }

  #rowsWith(fields: readonly Field[]): Type[] {
    const names = atoms(...fields.filter((field) => !field.isOptional).map(({ name }) => name));
    const modules = schemasWith(this.#project, names, () => true);
    return modules.map((module) => this.#writer.write(struct(this.#project.shape(module))));
  }
}

const NO_KEYS = "it is a map of which no key is known";

function isRow(option: Option): boolean {
  return option.kind === "struct" && Boolean(option.shape.layout?.ecto);
}

function isKeywordList(option: Option): option is Option & Keyed {
  return option.kind === "keyed" && !option.containers.includes("map");
}

function withEach<T extends Keyed>(keyed: T, change: (wanted: Wanted) => Wanted): T {
  const entries = [...keyed.entries].map(([name, wanted]) => [name, change(wanted)] as const);
  return { ...keyed, entries: new Map(entries) };
}

function withNoneRequired(keyed: Option & Keyed): Option {
  return withEach(keyed, (wanted) => ({ ...wanted, isRequired: false }));
}

/** Ecto casts an enum from either, but code that reads `attrs[:status]` compares it with an atom. */
function withEnumsAsAtoms(keyed: Keyed): Keyed {
  return withEach(keyed, (wanted) => ({ ...wanted, demand: wanted.demand.map(enumAsAtom) }));
}

/** A constant text that no pattern asks for is a value of an enum that is cast. */
function enumAsAtom(option: Option): Option {
  if (option.kind === "list")
    return { ...option, parts: option.parts.map((part) => part.map(enumAsAtom)) };
  if (option.kind !== "one" || option.strength !== "should") return option;
  const name = onlyText([option.member]);
  return name === undefined ? option : { ...option, member: atoms(name)[0]! };
}

/** Whether the members are just `false` and `nil`. */
function areFalsy(members: Value): boolean {
  return fits(members, FALSY) && fits(FALSY, members);
}

/** The types of the constant texts and integers. A result's type would have any text or integer. */
function literalTypes(members: Value): Type[] {
  const names = members.flatMap((member) => onlyText([member]) ?? []);
  const integers = members.flatMap((member) => onlyInteger([member]) ?? []).map(BigInt);
  const ranges = integers.map((one): Type => ({ kind: "integer", min: one, max: one }));
  return names.length === 0 ? ranges : [{ kind: "atoms", names, isText: true }, ...ranges];
}
