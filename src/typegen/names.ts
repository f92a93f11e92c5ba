// Turns the BEAM's names into names for TypeScript and for messages. The section "Names" of
// docs/types-from-elixir.md states the rules.

import { atom } from "../terms/atom.js";
import { printFlat } from "../terms/print/flat.js";
import type { Api, Declaration } from "./model.js";

const ELIXIR_PREFIX = "Elixir.";

/** ECMAScript's capitalised globals, and the TypeScript types that code relies on most. */
const GLOBALS = new Set(
  `AggregateError Array ArrayBuffer AsyncDisposableStack Atomics BigInt BigInt64Array BigUint64Array
  Boolean DataView Date DisposableStack Error EvalError FinalizationRegistry Float16Array
  Float32Array Float64Array Function Infinity Int16Array Int32Array Int8Array Intl Iterator JSON Map
  Math NaN Number Object Promise Proxy RangeError ReferenceError Reflect RegExp Set
  SharedArrayBuffer String SuppressedError Symbol SyntaxError Temporal TypeError URIError
  Uint16Array Uint32Array Uint8Array Uint8ClampedArray WeakMap WeakRef WeakSet
  NoInfer Record`.split(/\s+/),
);

/** Names that a parameter cannot have: reserved words, and names that the generated file uses. */
const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new
  null package private protected public return static super switch this throw true try typeof
  undefined var void while with yield beam s self`.split(/\s+/),
);

/** `Shop.Order` for an Elixir module, and otherwise the atom's name, as `s.struct` takes it. */
export function structName(module: string): string {
  const isAlias = /^Elixir\.(?!Elixir(\.|$))[A-Z]/.test(module);
  return isAlias ? module.slice(ELIXIR_PREFIX.length) : module;
}

/** A module as Elixir writes it: `Shop.Order` or `:calendar`. */
export function moduleLabel(module: string): string {
  return printFlat(atom(module));
}

export function typeLabel(module: string, name: string, arity: number): string {
  return `${moduleLabel(module)}.${name}${arity === 0 ? "()" : `/${arity}`}`;
}

export function declarationLabel({ module, name, isRecord, parameters }: Declaration): string {
  return isRecord
    ? `#${name}{} of ${moduleLabel(module)}`
    : typeLabel(module, name, parameters.length);
}

/** Compares by UTF-16 units, so that the order is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/**
 * Orders declarations by module. Within a module the order is `t`, other types, records and
 * inferred types, each by name and arity.
 */
export function compareDeclarations(a: Declaration, b: Declaration): number {
  const rank = ({ name, isRecord, isInferred }: Declaration): number =>
    isInferred ? 3 : isRecord ? 2 : name === "t" ? 0 : 1;
  return (
    compareText(a.module, b.module) ||
    rank(a) - rank(b) ||
    compareText(a.name, b.name) ||
    a.parameters.length - b.parameters.length
  );
}

/**
 * The characters that a name may have: ASCII letters and digits, and the letters of the most used
 * scripts. JavaScript allows more, but a compiler may know an older Unicode than this runtime does.
 */
const WORD = /[\dA-Za-zÀ-ÖØ-öø-ɏΆΈ-ΊΌΎ-ΡΣ-ώЀ-џぁ-ゖァ-ヺー一-龥가-힣]+/g;

/** `line_total` as `LineTotal`. */
export function pascalCase(name: string): string {
  return (name.match(WORD) ?? []).map((word) => word[0]!.toUpperCase() + word.slice(1)).join("");
}

function camelCase(name: string): string {
  const pascal = pascalCase(name);
  return pascal.charAt(0).toLowerCase() + pascal.slice(1);
}

/** Makes `names` distinct: a name's second use gets `_2`, its third `_3`, and so on. */
export function numbered(names: readonly string[]): string[] {
  const wanted = new Set(names);
  const taken = new Set<string>();
  return names.map((name) => {
    let free = name;
    for (let n = 2; taken.has(free) || (free !== name && wanted.has(free)); n++)
      free = `${name}_${n}`;
    taken.add(free);
    return free;
  });
}

/** `name`, with a numeric suffix if `taken` already has that name. */
export function freeName(name: string, taken: readonly string[]): string {
  return numbered([...taken, name]).at(-1)!;
}

function moduleWords(module: string, prefixes: readonly string[]): string {
  if (!module.startsWith(ELIXIR_PREFIX)) return `Erl${pascalCase(module)}`;
  const name = module.slice(ELIXIR_PREFIX.length);
  const lengths = prefixes.map((prefix) => (name.startsWith(`${prefix}.`) ? prefix.length : 0));
  return pascalCase(name.slice(Math.max(0, ...lengths)));
}

/**
 * Makes a name start with a capital or `_`, so that it cannot be a reserved word or collide with a
 * parameter. A global's name gets the suffix `Type`.
 */
function exportable(name: string): string {
  if (GLOBALS.has(name)) return `${name}Type`;
  return /^\p{Lu}/u.test(name) ? name : `_${name}`;
}

/** The exported name of each declaration and API. `prefixes` are dropped from modules' names. */
export function exportedNames(
  declarations: readonly Declaration[],
  apis: readonly Api[],
  prefixes: readonly string[],
): Map<Declaration | Api, string> {
  const isMain = ({ name, isRecord }: Declaration): boolean => name === "t" && !isRecord;
  // Where `Shop.Order.item` and `Shop.OrderItem.t` collide, the module keeps the plain name.
  const sorted = declarations.toSorted(
    (a, b) => Number(isMain(b)) - Number(isMain(a)) || compareDeclarations(a, b),
  );
  // Inferred types come last, so that they never take a name from the project's own declarations.
  const owners = [
    ...sorted.filter(({ isInferred }) => !isInferred),
    ...apis,
    ...sorted.filter(({ isInferred }) => isInferred),
  ];
  const wanted = owners.map((owner) => {
    if ("kind" in owner) return moduleWords(owner.module, prefixes) + owner.kind;
    const { module, name, isRecord, parameters } = owner;
    const suffix = isRecord ? "Record" : parameters.length > 0 ? "Of" : "";
    return moduleWords(module, prefixes) + (isMain(owner) ? "" : pascalCase(name)) + suffix;
  });
  const names = numbered(wanted.map(exportable));
  return new Map(owners.map((owner, i) => [owner, names[i]!]));
}

/** `line_total` is `lineTotal`, `empty?` is `isEmpty` and `get!` is `getOrThrow`. */
export function functionName(name: string): string {
  // An operator or a name such as `__info__` stays as it is.
  if (!/^\p{L}/u.test(name) || pascalCase(name) === "") return name;
  if (name.endsWith("?")) return `is${pascalCase(name.replace(/^is_/, ""))}`;
  return camelCase(name) + (name.endsWith("!") ? "OrThrow" : "");
}

/** The parameter name for an Elixir argument's name, or `undefined` if no valid name results. */
export function argumentName(name: string): string | undefined {
  const value = camelCase(name);
  if (!/^\p{L}/u.test(value)) return undefined;
  return RESERVED.has(value) ? `${value}_` : value;
}

/**
 * The names of a type's parameters, as values and as types. No type name shadows a name in
 * `exported`.
 */
export function parameterNames(
  parameters: readonly string[],
  exported: ReadonlySet<string>,
): { value: string; type: string }[] {
  const words = parameters.map((name) => {
    const pascal = pascalCase(name);
    return /^[A-Z][A-Za-z\d]*$/.test(pascal) ? pascal : "T";
  });
  return numbered(words).map((word) => {
    const value = word[0]!.toLowerCase() + word.slice(1);
    const isTaken = exported.has(word) || GLOBALS.has(word);
    return { value: RESERVED.has(value) ? `${value}_` : value, type: isTaken ? `${word}_` : word };
  });
}
