// What a function asks of an argument: the options of which the argument must be one.

import type { Container, Strength } from "../values/input.js";
import { absorbs, covers, fits } from "../values/join.js";
import { isSurely, leafOf, mayBe } from "../values/kinds.js";
import { FALSY, type Member, type Shape } from "../values/value.js";

export type Demand = readonly Option[];

export type Option = Any | (Form & { readonly strength: Strength });

/** Any term. Another use of the argument can still narrow it. */
export interface Any {
  readonly kind: "any";
  /** Whether it goes where inference cannot follow, rather than not being looked at. */
  readonly escapes: boolean;
}

type Form =
  /** An atom, a scalar, or a map of a declared type. */
  | { readonly kind: "one"; readonly member: Member }
  | { readonly kind: "tuple" | "list" | "set"; readonly parts: readonly Demand[] }
  /** `fields` has those that the struct's module gives no type. */
  | { readonly kind: "struct"; readonly shape: Shape; readonly fields: ReadonlyMap<string, Demand> }
  | Keyed;

/** A map or a keyword list, known by the keys that are read. */
export interface Keyed {
  readonly kind: "keyed";
  readonly containers: readonly Container[];
  readonly entries: ReadonlyMap<string, Wanted>;
  readonly traits: readonly Trait[];
}

/**
 * How a container is used. The first three are the kinds of its keys, `"read"` is any reading other
 * than a changeset's `"cast"`, and `"open"` means that keys which are not named may matter too.
 */
export type Trait = "atom" | "string" | "integer" | "cast" | "read" | "open";

export interface Wanted {
  readonly demand: Demand;
  readonly isRequired: boolean;
  /** Whether the code would miss it under a string, where it reads other keys as strings. */
  readonly needsAtom: boolean;
}

type Formed = Exclude<Option, Any>;

export const UNUSED: Demand = [{ kind: "any", escapes: false }];
export const ESCAPED: Demand = [{ kind: "any", escapes: true }];

/** Options are compared in pairs, and a generated table, such as Unicode's, has thousands. */
const MAX_OPTIONS = 300;
const MAX_PAIRS = 2000;

const RANKS: Record<Strength, number> = { may: 0, should: 1, must: 2 };

/** What satisfies both demands. Where they disagree the stronger wins, and of equals neither does. */
export function both(a: Demand, b: Demand): Demand {
  // What satisfies both satisfies either, so to ask for just one is merely less precise.
  if (a.length * b.length > MAX_PAIRS) return a.length < b.length ? a : b;
  const pairs = a.map((x) => b.map((y) => common(x, y)));
  const met = pairs.flat().filter((option) => option !== undefined);
  const leftOfA = a.filter((_, i) => pairs[i]!.every((option) => option === undefined));
  const leftOfB = b.filter((_, j) => pairs.every((row) => row[j] === undefined));
  const all = [...met, ...stronger(leftOfA, b), ...stronger(leftOfB, a)];
  // That two columns of different types both take `nil` does not make `nil` what callers pass.
  const isDisputed = leftOfA.some(isMeant) && leftOfB.some(isMeant);
  return all.length === 0 || (isDisputed && all.every(isFalsy)) ? ESCAPED : anyOf(all);
}

function isFalsy(option: Option): boolean {
  return option.kind === "one" && fits([option.member], FALSY);
}

/** Whether an option is what the code means to take, though other terms may work too. */
function isMeant(option: Option): boolean {
  return option.kind !== "any" && option.strength === "should" && !isFalsy(option);
}

/** The options that hold in spite of `other`. What `other` saw is then another way to read a map. */
function stronger(options: Demand, other: Demand): Option[] {
  const rankOf = (option: Option): number => (option.kind === "any" ? -1 : RANKS[option.strength]);
  const toBeat = Math.max(...other.map(rankOf));
  const isEnumerated = other.some(({ kind }) => kind === "list");
  return options.flatMap((option) => {
    if (option.kind === "keyed" && isEnumerated) return [opened(option)];
    return rankOf(option) > toBeat ? [option] : [];
  });
}

function opened(option: Keyed & Formed): Option {
  return { ...option, traits: [...option.traits, "open"] };
}

function common(a: Option, b: Option): Option | undefined {
  if (a.kind === "any") return b.kind === "any" ? eitherOf(a, b) : narrowedAny(a, b);
  if (b.kind === "any") return narrowedAny(b, a);
  const form = commonForm(a, b) ?? commonForm(b, a);
  return form && { ...form, strength: strongerOf(a, b) };
}

function strongerOf(a: Formed, b: Formed): Strength {
  return RANKS[a.strength] > RANKS[b.strength] ? a.strength : b.strength;
}

function narrowedAny(any: Any, option: Formed): Option {
  if (!any.escapes) return option;
  if (option.strength === "may") return any;
  return option.kind === "keyed" ? opened(option) : option;
}

/** Each pair of forms that can agree is here in one of its two orders. */
function commonForm(a: Form, b: Form): Form | undefined {
  switch (a.kind) {
    case "one":
      if (leafOf(a.member) === "json") return b;
      if (b.kind === "keyed")
        return mayBe(a.member, "map") && b.containers.includes("map") ? a : undefined;
      if (b.kind !== "one") return undefined;
      if (covers(a.member, b.member)) return b;
      return !covers(b.member, a.member) && areRanges(a.member, b.member) ? a : undefined;
    case "struct":
      if (b.kind === "keyed") return structWithKeys(a, b);
      if (b.kind !== "struct" || b.shape !== a.shape) return undefined;
      return { ...a, fields: zipped(a.fields, b.fields, (x, y) => both(x ?? UNUSED, y ?? UNUSED)) };
    case "keyed":
      return b.kind === "keyed" ? mergedKeyed(a, b, "both") : undefined;
    default: {
      if (b.kind !== a.kind || b.parts.length !== a.parts.length) return undefined;
      if (a.kind === "tuple" && haveOtherTags(a.parts, b.parts)) return undefined;
      // A list with no option for its elements is empty.
      const meet = (x: Demand, y: Demand): Demand => (x.length * y.length === 0 ? [] : both(x, y));
      return { ...a, parts: a.parts.map((part, i) => meet(part, b.parts[i]!)) };
    }
  }
}

function areRanges(...members: Member[]): boolean {
  return isSurely(members, "integer") && !members.some((member) => "constant" in member);
}

function haveOtherTags([a]: readonly Demand[], [b]: readonly Demand[]): boolean {
  const tagOf = ([first, ...others]: Demand = []): string | undefined =>
    first?.kind === "one" && first.member.kind === "atom" && others.length === 0
      ? first.member.name
      : undefined;
  return tagOf(a) !== undefined && tagOf(b) !== undefined && tagOf(a) !== tagOf(b);
}

function structWithKeys(struct: Extract<Form, { kind: "struct" }>, keyed: Keyed): Form | undefined {
  const names = struct.shape.layout?.fields;
  const isMissing = ([name, { isRequired }]: [string, Wanted]): boolean =>
    isRequired && name !== "__struct__" && names?.has(name) === false;
  const isStructLike = keyed.containers.includes("map") && !keyed.traits.includes("string");
  if (!isStructLike || [...keyed.entries].some(isMissing)) return undefined;
  const narrowed = ([name, demand]: [string, Demand]) =>
    [name, both(demand, keyed.entries.get(name)?.demand ?? UNUSED)] as const;
  return { ...struct, fields: new Map([...struct.fields].map(narrowed)) };
}

/** A container that is used in both ways, or in either. */
function mergedKeyed(a: Keyed, b: Keyed, how: "both" | "either"): Keyed | undefined {
  const containers = a.containers.filter((container) => b.containers.includes(container));
  if (containers.length === 0) return undefined;
  const entries = zipped(a.entries, b.entries, how === "both" ? wantedByBoth : wantedByEither);
  return { kind: "keyed", containers, entries, traits: [...new Set([...a.traits, ...b.traits])] };
}

function wantedByBoth(x: Wanted | undefined, y: Wanted | undefined): Wanted {
  if (x === undefined || y === undefined) return (x ?? y)!;
  // One spelling will do for `params[:a] || params["a"]`, but not if the other is required.
  const insists = ({ needsAtom, isRequired }: Wanted): boolean => needsAtom && isRequired;
  return {
    demand: both(x.demand, y.demand),
    isRequired: x.isRequired || y.isRequired,
    needsAtom: (x.needsAtom && y.needsAtom) || insists(x) || insists(y),
  };
}

function wantedByEither(x: Wanted | undefined, y: Wanted | undefined): Wanted {
  if (x !== undefined && y !== undefined) {
    return {
      demand: anyOf([...x.demand, ...y.demand]),
      isRequired: x.isRequired && y.isRequired,
      needsAtom: x.needsAtom && y.needsAtom,
    };
  }
  const only = (x ?? y)!;
  // After a clause for `%{status: :active}`, one for `%{id: id}` takes every other status.
  const isMatched = only.isRequired && only.demand.some(isPattern);
  const demand = isMatched ? anyOf([...only.demand, ...UNUSED]) : only.demand;
  return { ...only, demand, isRequired: false };
}

/** Whether an option comes of a pattern or a guard. */
export function isPattern(option: Option): boolean {
  return option.kind !== "any" && option.strength === "must";
}

function zipped<T>(
  a: ReadonlyMap<string, T>,
  b: ReadonlyMap<string, T>,
  combine: (x: T | undefined, y: T | undefined) => T,
): Map<string, T> {
  const names = new Set([...a.keys(), ...b.keys()]);
  return new Map([...names].map((name) => [name, combine(a.get(name), b.get(name))]));
}

/** The options, with those of one kind made into one. */
export function anyOf(options: Demand): Demand {
  const kept: Option[] = [];
  for (const option of options) {
    const merged = kept.map((earlier) => eitherOf(earlier, option));
    const at = merged.findIndex((one) => one !== undefined);
    if (at === -1) kept.push(option);
    else kept[at] = merged[at]!;
    if (kept.length > MAX_OPTIONS) return ESCAPED;
  }
  return kept;
}

function eitherOf(a: Option, b: Option): Option | undefined {
  if (a.kind === "any" && b.kind === "any") return a.escapes ? a : b;
  if (a.kind === "any" || b.kind === "any") return undefined;
  const form = eitherForm(a, b);
  return form && { ...form, strength: strongerOf(a, b) };
}

function eitherForm(a: Form, b: Form): Form | undefined {
  const either = (x: Demand = UNUSED, y: Demand = UNUSED): Demand => anyOf([...x, ...y]);
  switch (a.kind) {
    case "one":
      if (b.kind !== "one") return undefined;
      if (absorbs(a.member, b.member)) return a;
      return absorbs(b.member, a.member) ? b : undefined;
    case "struct":
      return b.kind === "struct" && b.shape === a.shape
        ? { ...a, fields: zipped(a.fields, b.fields, either) }
        : undefined;
    case "keyed":
      return b.kind === "keyed" ? mergedKeyed(a, b, "either") : undefined;
    default:
      if (b.kind !== a.kind || b.parts.length !== a.parts.length) return undefined;
      if (a.kind === "tuple" && haveOtherTags(a.parts, b.parts)) return undefined;
      return { ...a, parts: a.parts.map((part, i) => either(part, b.parts[i]!)) };
  }
}

/** The demands directly inside an option. */
export function demandsIn(option: Option): readonly Demand[] {
  if (option.kind === "keyed") return [...option.entries.values()].map(({ demand }) => demand);
  if (option.kind === "struct") return [...option.fields.values()];
  return "parts" in option ? option.parts : [];
}

/** A demand that only some branches make cannot rule out what the other branches take. */
export function weakened(demand: Demand): Demand {
  return demand.map((option) =>
    option.kind !== "any" && option.strength === "must"
      ? { ...option, strength: "should" }
      : option,
  );
}
