// Matches a pattern against a value: what can match, what can fail, and what the variables then hold.

import { argsOf, atomIn, pairsIn, type Syntax, walk } from "../../../beam/syntax/tree.js";
import { STRUCT_KEY } from "../../../terms/atom.js";
import type { Project } from "../project.js";
import { lose, want } from "../values/input.js";
import { fits, join } from "../values/join.js";
import { kindsOf, mayBe } from "../values/kinds.js";
import { asTuple, prepended } from "../values/lists.js";
import { lookUp, put, REQUIRED } from "../values/maps.js";
import {
  atomKey,
  atoms,
  BINARY,
  constant,
  isNothing,
  type ListMember,
  list,
  type Member,
  NOTHING,
  onlyKey,
  STRING,
  tuple,
  unknown,
  type Value,
} from "../values/value.js";
import { matchedValues, segmentOf } from "./bits.js";
import { about, type Condition } from "./conditions.js";
import { failing, type Scope, satisfying } from "./narrowing.js";
import { passing, type Split, split, type Test } from "./tests.js";

export interface Match extends Split {
  readonly bound: ReadonlyMap<string, Value>;
}

/** Where a match can fail. If it can in one part alone, `no` is what the part at `at` then holds. */
type Failure = "never" | "anywhere" | { readonly at: number; readonly no: Value };

/** The parts of a container, each matched with its pattern. */
interface Parts {
  readonly yes: Value[];
  readonly bound: ReadonlyMap<string, Value>;
  readonly fails: Failure;
}

const NO_BINDINGS: ReadonlyMap<string, Value> = new Map();

export class Matcher {
  readonly #project: Project;
  readonly #scope: Scope;
  readonly #guard: Condition | undefined;

  /** `scope` has the variables that can be pinned. `guard` narrows each variable as it is bound. */
  constructor(project: Project, scope: Scope, guard?: Condition) {
    this.#project = project;
    this.#scope = scope;
    this.#guard = guard;
  }

  match(pattern: Syntax, value: Value): Match {
    if (pattern.kind === "variable") return this.#variable(pattern.name, value);
    const both = argsOf(pattern, "=");
    if (both !== undefined) return this.#both(both, value);
    const matches = value.map((member) => this.#member(pattern, member));
    if (matches.length === 1) return matches[0]!;
    const [yes, no] = [matches.map((match) => match.yes), matches.map((match) => match.no)];
    const bound = joinedBindings(matches);
    return { yes: rejoined(yes, value), no: rejoined(no, value), bound };
  }

  #variable(name: string, value: Value): Match {
    if (name === "_") return { yes: value, no: NOTHING, bound: NO_BINDINGS };
    const condition = this.#guard && about(this.#guard, name);
    const yes = condition ? satisfying(value, name, condition, this.#project) : value;
    const no = condition ? failing(value, name, condition, this.#project) : NOTHING;
    return { yes, no, bound: new Map([[name, yes]]) };
  }

  /** In `%User{} = user` the variable goes second, so that it holds only what the other side takes. */
  #both(sides: readonly Syntax[], value: Value): Match {
    const [left, right] = sides[0]!.kind === "variable" ? sides.toReversed() : sides;
    const first = this.match(left!, value);
    const second = this.match(right!, first.yes);
    const { bound, isRepeated } = allBound([first, second]);
    return { yes: second.yes, no: isRepeated ? value : join(first.no, second.no), bound };
  }

  #member(pattern: Syntax, member: Member): Match {
    if (pattern.kind === "literal") return this.#literal(constant(pattern.value), member);
    if (pattern.kind !== "form") return notUnderstood(pattern, member);
    const { name, args } = pattern;
    switch (name) {
      case "{}":
        return this.#tuple(args, member);
      case "[]":
        return this.#list(args, member);
      case "%{}":
        return this.#map(pairsIn(pattern), member);
      case "%":
        return this.#map([[STRUCT_FIELD, args[0]!], ...pairsIn(args[1])], member);
      case "<<>>":
        return this.#binary(args, member);
      case "^":
        return this.#pin(pattern, member);
      default:
        return notUnderstood(pattern, member);
    }
  }

  /** Any term may equal a pinned variable or differ from it, but an argument is likely of its type. */
  #pin(pattern: Syntax, member: Member): Match {
    const scalars = this.#pinned(pattern).filter(({ kind }) => kind === "scalar");
    want([member], scalars, "may");
    return { yes: [member], no: [member], bound: NO_BINDINGS };
  }

  /** The value of a literal or of `^variable`, which is all that the key of a map pattern can be. */
  #pinned(node: Syntax): Value {
    if (node.kind === "literal") return constant(node.value);
    const [variable] = argsOf(node, "^") ?? [];
    const value = variable?.kind === "variable" ? this.#scope.get(variable.name) : undefined;
    return value ?? unknown("a key");
  }

  #split(member: Member, test: Test): Split {
    if (member.kind !== "input") return split(member, test, this.#project);
    return { yes: member.is(passing(member, test, this.#project)), no: [member] };
  }

  #literal(value: Value, member: Member): Match {
    if (onlyKey(value) !== undefined) {
      return { ...this.#split(member, { constants: value }), bound: NO_BINDINGS };
    }
    // Of a literal such as a float only the kind is known, so another term of that kind can fail.
    const { yes } = this.#split(member, { kinds: kindsOf(value[0]!), value });
    return { yes, no: [member], bound: NO_BINDINGS };
  }

  /** Matches each value with its pattern. It gives `undefined` if some part cannot match. */
  #parts(patterns: readonly Syntax[], values: readonly Value[]): Parts | undefined {
    const matches: Match[] = [];
    for (const [i, pattern] of patterns.entries()) {
      matches.push(this.match(pattern, values[i]!));
      if (isNothing(matches[i]!.yes)) return undefined;
    }
    const { bound, isRepeated } = allBound(matches);
    // The two places of a repeated variable may hold different terms.
    const fails = isRepeated ? "anywhere" : failureOf(matches);
    return { yes: matches.map(({ yes }) => yes), bound, fails };
  }

  #tuple(patterns: readonly Syntax[], member: Member): Match {
    const elements = asTuple(member, patterns.length);
    const parts = elements && this.#parts(patterns, elements);
    if (elements === undefined || parts === undefined) return mismatch(member);
    const { yes, bound, fails } = parts;
    const withPart = (at: number, part: Value): Value => tuple(...elements.with(at, part));
    const no = member.kind === "tuple" ? unmatched(member, fails, withPart) : [member];
    return { yes: tuple(...yes), no, bound };
  }

  #list(all: readonly Syntax[], member: Member): Match {
    const [last, tail] = argsOf(all.at(-1), "|") ?? [];
    const heads = last === undefined ? all : all.with(-1, last);
    if (!mayBe(member, "list")) return mismatch(member);
    const { items, rest } = member.kind === "list" ? member : this.#anyList(member, heads, tail);
    if (tail === undefined && items.length > heads.length) return mismatch(member);
    const values = heads.map((_, i) => items[i] ?? rest);
    // Nothing says that an unknown list is proper.
    const after = member.kind === "unknown" ? rest : list(items.slice(heads.length), rest);
    const parts = this.#parts(tail ? [...heads, tail] : heads, [...values, after]);
    if (parts === undefined) return mismatch(member);
    const isLongEnough = items.length >= heads.length && (tail !== undefined || isNothing(rest));
    const isSure = member.kind === "list" && isLongEnough && parts.fails === "never";
    const yes = tail ? prepended(parts.yes.slice(0, -1), parts.yes.at(-1)!) : list(parts.yes);
    return { yes, no: isSure ? NOTHING : [member], bound: parts.bound };
  }

  /** A member that is not known to be a list, as the list that this pattern takes it for. */
  #anyList(
    member: Member,
    heads: readonly Syntax[],
    tail: Syntax | undefined,
  ): Pick<ListMember, "items" | "rest"> {
    if (member.kind !== "input") return { items: [], rest: [member] };
    // `[audit: data]` takes options, of which there is just the one.
    const option = heads.length === 1 && tail === undefined ? keywordIn(heads[0]!) : undefined;
    if (option !== undefined) {
      const value = member.read(atomKey(option), "required", ["keyword"]);
      return { items: [tuple(atoms(option), value)], rest: NOTHING };
    }
    const items = heads.map(() => member.part());
    // Where no pattern singles the head out, `[head | tail]` stands for a list of like elements.
    const isAlike =
      heads.length === 1 && heads[0]!.kind === "variable" && this.#guard === undefined;
    let rest = NOTHING;
    if (tail !== undefined) rest = isAlike ? items[0]! : member.part();
    member.is(list(items, rest));
    return { items, rest };
  }

  #map(pairs: readonly (readonly [Syntax, Syntax])[], member: Member): Match {
    const named = pairs.find(([key, value]) => atomIn(key) === "__struct__" && atomIn(value));
    const maps = this.#split(member, named ? { module: atomIn(named[1])! } : { kinds: ["map"] });
    if (isNothing(maps.yes)) return mismatch(member);
    const fields = pairs.filter((pair) => pair !== named);
    const keys = fields.map(([key]) => this.#pinned(key));
    const entries = keys.map((key) => lookUp(maps.yes, key, REQUIRED));
    const parts = this.#parts(
      fields.map(([, value]) => value),
      entries.map(({ value }) => value),
    );
    if (parts === undefined) return mismatch(member);
    /** A map with what is left of its part at `i`, where the match has made that part narrower. */
    const narrow = (whole: Value, i: number, part: Value): Value =>
      isNarrowable(whole) && onlyKey(keys[i]!) && part !== entries[i]!.value
        ? put(whole, keys[i]!, part)
        : whole;
    const yes = parts.yes.reduce((whole: Value, part, i) => narrow(whole, i, part), maps.yes);
    const hasAllKeys = isNothing(maps.no) && entries.every((entry) => !entry.isOptional);
    const withPart = (at: number, part: Value): Value => narrow([member], at, part);
    const no = hasAllKeys ? unmatched(member, parts.fails, withPart) : [member];
    return { yes, no, bound: parts.bound };
  }

  #binary(nodes: readonly Syntax[], member: Member): Match {
    if (!mayBe(member, "binary")) return mismatch(member);
    const segments = nodes.map(segmentOf);
    const isAligned = segments.every((segment) => segment.isAligned);
    const yes = isAligned
      ? this.#split(member, { kinds: ["binary"], value: BINARY }).yes
      : lose(member, "bits");
    const values = matchedValues(segments, fits([member], STRING));
    // A literal can be written in ways that its segment's type does not show, as in `"a"::utf16`.
    const patterns = segments.map(({ node }) => (node.kind === "literal" ? ANY : node));
    const parts = this.#parts(patterns, values);
    return parts ? { yes, no: [member], bound: parts.bound } : mismatch(member);
  }
}

const STRUCT_FIELD: Syntax = { kind: "literal", value: STRUCT_KEY };
export const ANY: Syntax = { kind: "variable", name: "_" };

/** The union of a part of each member of `whole`. Whole members need no merging, which is slow for many. */
function rejoined(parts: readonly Value[], whole: Value): Value {
  const areWhole = parts.every((part, i) => part.every((member) => member === whole[i]));
  return areWhole ? parts.flat() : join(...parts);
}

/** The key of a pattern for a keyword list's pair. In `[{:ok, value}]` the atom is a result's tag. */
function keywordIn(pattern: Syntax): string | undefined {
  const pair = argsOf(pattern, "{}");
  const key = pair?.length === 2 ? atomIn(pair[0]) : undefined;
  return key === "ok" || key === "error" ? undefined : key;
}

function mismatch(member: Member): Match {
  return { yes: NOTHING, no: [member], bound: NO_BINDINGS };
}

/** A pattern that is not understood may match or fail, and its variables are unknown. */
function notUnderstood(pattern: Syntax, member: Member): Match {
  return { yes: [member], no: [member], bound: anyBindings(pattern, lose(member, "a pattern")) };
}

function failureOf(matches: readonly Match[]): Failure {
  const doubts = matches.flatMap(({ no }, at) => (isNothing(no) ? [] : [{ at, no }]));
  if (doubts.length > 1) return "anywhere";
  return doubts[0] ?? "never";
}

/** What is left of a container for later clauses. `withPart` gives it with one part replaced. */
function unmatched(
  member: Member,
  fails: Failure,
  withPart: (at: number, part: Value) => Value,
): Value {
  if (fails === "never") return NOTHING;
  return fails === "anywhere" ? [member] : withPart(fails.at, fails.no);
}

/** The variables of one pattern, after it has been matched with each member of a union. */
function joinedBindings(matches: readonly Match[]): Map<string, Value> {
  const bound = new Map<string, Value>();
  for (const [name, part] of matches.flatMap((match) => [...match.bound])) {
    bound.set(name, join(bound.get(name) ?? NOTHING, part));
  }
  return bound;
}

function isNarrowable(value: Value): boolean {
  return value.every(({ kind }) => kind === "map" || kind === "struct");
}

/** The variables of several patterns that must all match, and whether one occurs twice. */
function allBound(matches: readonly Match[]): { bound: Map<string, Value>; isRepeated: boolean } {
  const all = matches.flatMap((match) => [...match.bound]);
  const bound = new Map(all);
  return { bound, isRepeated: bound.size < all.length };
}

/** Binds each variable of a pattern, unless it is pinned, to the same value. */
function anyBindings(pattern: Syntax, value: Value): Map<string, Value> {
  const bound = new Map<string, Value>();
  walk(pattern, (node) => {
    if (node.kind === "variable") bound.set(node.name, value);
    return argsOf(node, "^") === undefined;
  });
  return bound;
}
