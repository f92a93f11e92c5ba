// What inference knows of an expression. A `Value` is a union, and holds every term that the
// expression can give. It may hold more, and never less. The empty union never returns.

import { atomName } from "../../../terms/atom.js";
import { isAtom, isFloat, isInteger } from "../../../terms/guards.js";
import type { Term } from "../../../terms/term.js";
import type { LeafName } from "../../leaves.js";
import { allIn, type IntegerType, SAFE_INTEGER, type Type } from "../../model.js";
import type { EctoFacts } from "../../reflection.js";
import type { Input } from "./input.js";

export type Value = readonly Member[];

export type Member =
  | Unknown
  | AtomMember
  | Scalar
  | TupleMember
  | ListMember
  | SetMember
  | MapMember
  | StructMember
  | Fun
  | Input;

/** Any term at all. */
export interface Unknown {
  readonly kind: "unknown";
  /** Where inference lost track, for `--verbose`. */
  readonly cause: string;
}

/** One atom, such as `:ok`, `nil` or a module's name. */
interface AtomMember {
  readonly kind: "atom";
  readonly name: string;
}

/** A term of a type that has no parts, such as a string, an integer or a date. */
export interface Scalar {
  readonly kind: "scalar";
  readonly type: IntegerType | Extract<Type, { kind: "leaf" }>;
  /** Its exact string or integer, if that is known. */
  readonly constant?: string | number;
}

interface Container {
  /** How many members are inside it, at any depth. */
  readonly weight: number;
  /** Whether it is only data, with no argument of the first pass and no function inside it. */
  readonly isData: boolean;
  /** The declared type that it was made from, and is printed as. A changed copy has none. */
  readonly declared?: Type;
}

export interface TupleMember extends Container {
  readonly kind: "tuple";
  readonly elements: readonly Value[];
}

/** A proper list: all of `items`, and then any number of `rest`. */
export interface ListMember extends Container {
  readonly kind: "list";
  readonly items: readonly Value[];
  readonly rest: Value;
}

interface SetMember extends Container {
  readonly kind: "set";
  readonly element: Value;
}

/** A constant key as text: `:name` for an atom, `"name` for a string and `#7` for an integer. */
export type Key = string;

export interface Entry {
  readonly value: Value;
  readonly isOptional: boolean;
}

/** The keys and the values that a map has beside its entries. Both are empty if it has no others. */
export interface Others {
  readonly key: Value;
  readonly value: Value;
  /** The arguments that the other keys came from, if the map is a changed copy of some. */
  readonly sources?: Value;
  /** The keys of those arguments that the copy surely lacks. */
  readonly dropped?: readonly Key[];
}

export interface MapMember extends Container {
  readonly kind: "map";
  readonly entries: ReadonlyMap<Key, Entry>;
  readonly others: Others;
}

export interface StructMember extends Container {
  readonly kind: "struct";
  readonly shape: Shape;
  /** The fields of which more, or something else, is known than their declared type says. */
  readonly fields: ReadonlyMap<string, Value>;
}

/** A struct's module. There is one `Shape` for each, and the module is read on first use. */
export interface Shape {
  readonly module: string;
  /** `undefined` if the module cannot be read, or if its type `t` is not its struct. */
  readonly layout: Layout | undefined;
}

export interface Layout {
  /** What stands for the struct in the generated file, which is nearly always its type `t`. */
  readonly type: Type;
  /** Every field but `__struct__`, with its declared value. */
  readonly fields: ReadonlyMap<string, Value>;
  readonly defaults: ReadonlyMap<string, Term>;
  readonly hidden: readonly string[];
  /** Whether the module has a `@type t` or is an Ecto schema. */
  readonly isTyped: boolean;
  readonly ecto: EctoFacts | null;
  /** Whether `Enum` surely raises on it. */
  readonly isNoEnumerable?: boolean;
}

/** A function whose code is known. */
export interface Fun {
  readonly kind: "fun";
  readonly arity: number;
  readonly apply: (args: readonly Value[]) => Value;
}

export const NOTHING: Value = [];
export const NO_OTHERS: Others = { key: NOTHING, value: NOTHING };

export function unknown(cause: string): Value {
  return [{ kind: "unknown", cause }];
}

export function atoms(...names: string[]): Value {
  return names.map((name) => ({ kind: "atom", name }));
}

export function scalar(name: LeafName): Value {
  return [{ kind: "scalar", type: { kind: "leaf", name } }];
}

export const NIL: Value = atoms("nil");
export const TRUE: Value = atoms("true");
export const FALSE: Value = atoms("false");
export const BOOLEAN: Value = [...TRUE, ...FALSE];
export const FALSY: Value = [...FALSE, ...NIL];
export const ANY_ATOM: Value = scalar("atom");
export const STRING: Value = scalar("string");
export const BINARY: Value = scalar("binary");
export const FLOAT: Value = scalar("float");
export const INTEGER: Value = [{ kind: "scalar", type: { kind: "integer" } }];
/** An integer that a JavaScript number holds, as a length or a count does. */
export const COUNT: Value = [{ kind: "scalar", type: SAFE_INTEGER }];
export const NUMBER: Value = [...INTEGER, ...FLOAT];

const TEXT: Scalar["type"] = { kind: "leaf", name: "string" };

/** The value of an atom, a number or a binary. */
export function constant(term: Term): Value {
  if (isAtom(term)) return atoms(atomName(term));
  if (typeof term === "string") return [{ kind: "scalar", type: TEXT, constant: term }];
  if (isFloat(term)) return FLOAT;
  if (!isInteger(term)) return term instanceof Uint8Array ? BINARY : unknown("a constant");
  return Number.isSafeInteger(term)
    ? [{ kind: "scalar", type: SAFE_INTEGER, constant: Number(term) }]
    : INTEGER;
}

/** The `weight` and `isData` of a container that holds these values. */
export function measure(values: Iterable<Value>): Pick<Container, "weight" | "isData"> {
  let weight = 0;
  let areData = true;
  for (const value of values) {
    for (const member of value) {
      weight += "weight" in member ? 1 + member.weight : 1;
      areData &&= isData(member);
    }
  }
  return { weight, isData: areData };
}

export function isData(member: Member): boolean {
  return "isData" in member ? member.isData : member.kind !== "input" && member.kind !== "fun";
}

export function isNothing(value: Value): boolean {
  return value.length === 0;
}

/** The member of a union that has exactly one. */
export function onlyMember(value: Value): Member | undefined {
  return value.length === 1 ? value[0] : undefined;
}

/** The declared type that a container was made from, unless the container has been changed since. */
export function declaredTypeOf(member: Member): Type | undefined {
  return "declared" in member ? member.declared : undefined;
}

export function tuple(...elements: Value[]): Value {
  if (elements.some(isNothing)) return NOTHING;
  return [{ kind: "tuple", elements, ...measure(elements) }];
}

/** A tuple that starts with an atom, such as `{:ok, value}`. */
export function tagged(tag: string, ...elements: Value[]): Value {
  return tuple(atoms(tag), ...elements);
}

export function list(items: readonly Value[], rest: Value = NOTHING): Value {
  if (items.some(isNothing)) return NOTHING;
  return [{ kind: "list", items, rest, ...measure([rest, ...items]) }];
}

/** A list of any length. */
export function listOf(element: Value): Value {
  return list([], element);
}

export function setOf(element: Value): Value {
  return [{ kind: "set", element, ...measure([element]) }];
}

export function map(entries: ReadonlyMap<Key, Entry>, others: Others = NO_OTHERS): Value {
  return [mapMember(entries, others)];
}

export function mapMember(entries: ReadonlyMap<Key, Entry>, others: Others = NO_OTHERS): MapMember {
  const values = [others.key, others.value, sourcesOf(others)];
  for (const { value } of entries.values()) values.push(value);
  return { kind: "map", entries, others, ...measure(values) };
}

/** The arguments of the first pass that a map is a changed copy of. */
export function sourcesOf(others: Others): Value {
  return others.sources ?? NOTHING;
}

export function struct(shape: Shape, fields: Iterable<readonly [string, Value]> = []): Value {
  const known = new Map(fields);
  if ([...known.values()].some(isNothing)) return NOTHING;
  return [{ kind: "struct", shape, fields: known, ...measure(known.values()) }];
}

/** What a struct holds in a field. It is `NOTHING` if the struct has no such field. */
export function fieldOf({ shape, fields }: StructMember, name: string): Value {
  if (name === "__struct__") return atoms(shape.module);
  const known = fields.get(name);
  if (known !== undefined) return known;
  const { layout } = shape;
  if (layout === undefined) return unknown(`the field ${name} of a struct that cannot be read`);
  return layout.fields.get(name) ?? NOTHING;
}

/** A copy of a struct with some fields replaced. */
export function withFields(
  { shape, fields }: StructMember,
  changes: Iterable<readonly [string, Value]>,
): Value {
  return struct(shape, [...fields, ...changes]);
}

export function atomKey(name: string): Key {
  return `:${name}`;
}

export function textKey(text: string): Key {
  return `"${text}`;
}

/** The key of a member that is a constant atom, string or integer. */
export function keyOf(member: Member): Key | undefined {
  if (member.kind === "atom") return atomKey(member.name);
  if (member.kind !== "scalar" || member.constant === undefined) return undefined;
  return typeof member.constant === "string" ? textKey(member.constant) : `#${member.constant}`;
}

export function isAtomKey(key: Key): boolean {
  return key[0] === ":";
}

export function isTextKey(key: Key): boolean {
  return key[0] === '"';
}

function isIntegerKey(key: Key): boolean {
  return key[0] === "#";
}

/** The atom's name, the string or the integer's digits, without the sign of the key's kind. */
export function nameOfKey(key: Key): string {
  return key.slice(1);
}

export function valueOfKey(key: Key): Value {
  const name = nameOfKey(key);
  if (isAtomKey(key)) return atoms(name);
  return constant(isIntegerKey(key) ? Number(name) : name);
}

/** The key of the one constant that `value` is. */
export function onlyKey(value: Value): Key | undefined {
  const member = onlyMember(value);
  return member && keyOf(member);
}

/** The name of the one atom that `value` is. */
export function onlyAtom(value: Value | undefined): string | undefined {
  const member = value && onlyMember(value);
  return member?.kind === "atom" ? member.name : undefined;
}

/** The one integer that `value` is. */
export function onlyInteger(value: Value): number | undefined {
  const key = onlyKey(value);
  return key !== undefined && isIntegerKey(key) ? Number(nameOfKey(key)) : undefined;
}

/** The one string that `value` is. */
export function onlyText(value: Value): string | undefined {
  const key = onlyKey(value);
  return key !== undefined && isTextKey(key) ? nameOfKey(key) : undefined;
}

export function hasAtom(value: Value, name: string): boolean {
  return value.some((member) => member.kind === "atom" && member.name === name);
}

export function withoutAtoms(value: Value, ...names: string[]): Value {
  return value.filter((member) => member.kind !== "atom" || !names.includes(member.name));
}

export function isStructOf<Module extends string>(
  member: Member,
  module: Module,
): member is StructMember & { readonly shape: { readonly module: Module } } {
  return member.kind === "struct" && member.shape.module === module;
}

/** The values directly inside a member. */
export function valuesIn(member: Member): readonly Value[] {
  switch (member.kind) {
    case "tuple":
      return member.elements;
    case "list":
      return [...member.items, member.rest];
    case "set":
      return [member.element];
    case "struct":
      return [...member.fields.values()];
    case "map": {
      const { entries, others } = member;
      const named = [...entries.values()].map((entry) => entry.value);
      return [...named, others.key, others.value, sourcesOf(others)];
    }
    default:
      return [];
  }
}

/** Whether no part of a value is unknown. */
export function isKnown(value: Value): boolean {
  return value.every((member) => {
    const declared = declaredTypeOf(member);
    if (declared !== undefined) return isFullyTyped(declared);
    return member.kind !== "unknown" && valuesIn(member).every(isKnown);
  });
}

/** Whether no part of a type is any term. A declared type counts as known, whatever is inside it. */
export function isFullyTyped(type: Type): boolean {
  return !allIn(type).some(
    ({ kind }) => kind === "term" || kind === "fallback" || kind === "anything",
  );
}
