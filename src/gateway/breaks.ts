// The changes that would break a client that is already deployed. They are those for which the server
// answers `stale_client`, and priv/gateway/versions.ex has the same rules.

import {
  lookUp,
  type Part,
  type Shape,
  type Signature,
  type Signatures,
  type Types,
} from "./shapes.js";
import { memberStep } from "./wire.js";

type Composite = Exclude<Shape, string>;
type Bound = number | bigint | null;

const SAFE_RANGE: Shape = ["range", -Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER];

/** A line for each. It names the function by its arity in Elixir, and counts arguments as Elixir does. */
export function breakingChanges(old: Signatures, fresh: Signatures): string[] {
  return Object.entries(old.functions).flatMap(([key, was]) => {
    const name = `${key.slice(0, key.lastIndexOf("/"))}/${was.args.length + 1}`;
    const now: Signature | undefined = fresh.functions[key];
    if (now === undefined) return [`${name}: it is no longer exposed`];
    if (now.kind !== was.kind) return [`${name}: it was a ${was.kind}, and is a ${now.kind}`];
    const ofArgument = (shape: Shape, i: number): string[] =>
      new Comparison(`${name}, argument ${i + 2}`, old.types, fresh.types, true).of(
        shape,
        now.args[i]!,
      );
    const place = `${name}, ${was.kind === "call" ? "result" : "message"}`;
    return [
      ...was.args.flatMap(ofArgument),
      ...new Comparison(place, fresh.types, old.types, false).of(now.result, was.result),
    ];
  });
}

/** Whether each value that one end gives is one that the other takes. The old end gives the arguments. */
class Comparison {
  readonly #place: string;
  readonly #fromTypes: Types;
  readonly #toTypes: Types;
  readonly #isArgument: boolean;
  /** The pairs that have been met, which ends the walk through a recursive type. */
  readonly #seen = new Map<Shape, Set<Shape>>();
  readonly #breaks: string[] = [];

  constructor(place: string, fromTypes: Types, toTypes: Types, isArgument: boolean) {
    this.#place = place;
    this.#fromTypes = fromTypes;
    this.#toTypes = toTypes;
    this.#isArgument = isArgument;
  }

  of(from: Shape, to: Shape): string[] {
    this.#compare(from, to, "");
    return this.#breaks;
  }

  /** Notes a change, in the words for an argument or in those for a result. */
  #note(path: string, ofArgument: string, ofResult: string = ofArgument): void {
    this.#breaks.push(
      `${this.#place}${path === "" ? "" : `, at $${path}`}: ${this.#isArgument ? ofArgument : ofResult}`,
    );
  }

  #compare(fromShape: Shape, toShape: Shape, path: string): void {
    const [from, to] = [unwrapped(fromShape, this.#fromTypes), unwrapped(toShape, this.#toTypes)];
    if (from.isNullable && !to.isNullable)
      this.#note(path, "it can no longer be null", "it can now be null");
    const [a, b] = [from.shape, to.shape];
    // JavaScript sees no tag on a plain union's member, so a type may become one member among others.
    const [given, taken] = [membersOf(a), membersOf(b)];
    if (given !== undefined && taken === undefined) {
      if (this.#isNew(a, b))
        for (const [, member] of given) this.#compare(member, to.present, path);
      return;
    }
    const [twin] = given === undefined ? this.#alike(a, taken ?? []) : [];
    if (twin !== undefined) {
      this.#compare(from.present, twin[1], path);
      return;
    }
    if (this.#isArgument && !isWithin(from.size, to.size)) this.#note(path, "it takes fewer sizes");
    if (kindOf(a) !== kindOf(b)) {
      const [was, now] = this.#isArgument ? [a, b] : [b, a];
      this.#note(path, `its type changed from ${kindOf(was)} to ${kindOf(now)}`);
    } else if (typeof a !== "string" && this.#isNew(a, b)) {
      this.#parts(a, b as Composite, path);
    }
  }

  #alike(from: Shape, members: readonly Part[]): Part[] {
    const look = lookOf(from, this.#fromTypes);
    return members.filter(([, shape]) => lookOf(shape, this.#toTypes) === look);
  }

  #isNew(from: Shape, to: Shape): boolean {
    const met = this.#seen.get(from) ?? new Set<Shape>();
    if (met.has(to)) return false;
    this.#seen.set(from, met.add(to));
    return true;
  }

  /** The two are of one kind. */
  #parts(from: Composite, to: Composite, path: string): void {
    const [given, taken]: [unknown[], unknown[]] = [from.slice(1), to.slice(1)];
    const pairwise = (step: (i: number) => string): void => {
      for (const [i, part] of (given as Shape[]).entries())
        this.#compare(part, taken[i] as Shape, path + step(i));
    };
    switch (from[0]) {
      case "range":
        if (!isWithin(given as Bound[], taken as Bound[]))
          this.#note(path, "it takes fewer integers", "it can be other integers");
        break;
      case "enum":
        for (const name of given.filter((one) => !taken.includes(one))) {
          this.#note(path, `the value "${name}" was removed`, `the value "${name}" was added`);
        }
        break;
      case "list":
      case "record":
        pairwise((i) => (i < given.length - 1 ? "[key]" : "[]"));
        break;
      case "tuple":
        pairwise((i) => `[${i}]`);
        break;
      case "row":
      case "pick":
        this.#fields(given as Part[], taken as Part[], to[0] === "row", path);
        break;
      case "union":
      case "variant":
      case "result":
        this.#members(given as Part[], taken as Part[], from[0], path);
    }
  }

  #fields(given: readonly Part[], taken: readonly Part[], isClosed: boolean, path: string): void {
    for (const [name, shape, mark] of taken) {
      const [place, twin] = [`${path}.${name}`, given.find((field) => field[0] === name)];
      if (twin !== undefined) {
        if (twin[2] && !mark) this.#note(place, "it is now required", "it can now be missing");
        this.#compare(twin[1], shape, place);
      } else if (!this.#isArgument || !mark) {
        this.#note(place, "it is new, and required", "it was removed");
      }
    }
    if (!this.#isArgument || !isClosed) return;
    for (const [name] of given) {
      if (!taken.some((field) => field[0] === name))
        this.#note(`${path}.${name}`, "it was removed");
    }
  }

  #members(given: readonly Part[], taken: readonly Part[], kind: string, path: string): void {
    for (const [label, shape] of given) {
      // Labels such as `map` and `map_2` change with the members' order, so a look counts first.
      const alike = kind === "union" ? this.#alike(shape, taken) : [];
      const twin = (alike.length > 0 ? alike : taken).find(([one]) => one === label) ?? alike[0];
      if (twin !== undefined) this.#compare(shape, twin[1], path + memberStep(kind, label));
      else this.#note(path, `the member "${label}" was removed`, `the member "${label}" was added`);
    }
  }
}

interface Unwrapped {
  /** It has no name, `null` or size around it. */
  readonly shape: Shape;
  /** It has no `null`, and still has its size. */
  readonly present: Shape;
  readonly isNullable: boolean;
  readonly size: Bound[];
}

function unwrapped(outer: Shape, types: Types): Unwrapped {
  const shape = lookUp(outer, types);
  if (typeof shape !== "string" && shape[0] === "nullable")
    return { ...unwrapped(shape[1], types), isNullable: true };
  if (typeof shape !== "string" && shape[0] === "sized")
    return { shape: shape[1], present: shape, isNullable: false, size: [shape[2], shape[3]] };
  const bare = shape === "integer" ? SAFE_RANGE : shape;
  return { shape: bare, present: shape, isNullable: false, size: [0, null] };
}

/** The members of a plain union, or `undefined` for any other shape. */
function membersOf(shape: Shape): Part[] | undefined {
  return typeof shape !== "string" && shape[0] === "union" ? (shape.slice(1) as Part[]) : undefined;
}

/** What tells the members of a plain union apart: their kind, their fields' names and their tags. */
function lookOf(outer: Shape, types: Types): string {
  const { shape } = unwrapped(outer, types);
  const kind = kindOf(shape);
  const elements = shape[0] === "tuple" ? (shape.slice(1) as Shape[]) : [];
  const fields = kind === "object" ? (shape.slice(1) as Part[]) : [];
  const named = fields.map(([name, part]) => JSON.stringify([name, tagOf(part)]));
  return JSON.stringify([kind, elements.map(tagOf), named.sort()]);
}

function tagOf(shape: Shape): string | null {
  return typeof shape !== "string" && shape[0] === "enum" && shape.length === 2 ? shape[1]! : null;
}

/** Shapes can be compared part by part only if these words are the same. */
function kindOf(shape: Shape): string {
  if (typeof shape === "string") return shape;
  if (shape[0] === "constant") return String(shape[1]);
  if (shape[0] === "tuple") return `tuple of ${shape.length - 1}`;
  return { range: "integer", row: "object", pick: "object" }[shape[0] as string] ?? shape[0];
}

function isWithin(
  [min = null, max = null]: readonly Bound[],
  [least = null, most = null]: readonly Bound[],
): boolean {
  return (
    (least === null || (min !== null && min >= least)) &&
    (most === null || (max !== null && max <= most))
  );
}
