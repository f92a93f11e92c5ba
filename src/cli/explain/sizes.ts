import { Budget } from "../../base/budget.js";
import { DecodeError } from "../../base/errors.js";
import { ENTRY_BYTES, OBJECT_BYTES, SLOT_BYTES } from "../../base/heap-sizes.js";
import { counted } from "../../base/messages.js";
import { LIST_EXT, MAP_EXT } from "../../etf/tags.js";
import { keyAccessor } from "../../terms/paths.js";
import type { Paint } from "../output/colour.js";
import { isMapValue, isTail, leafAt, type Part } from "./parts.js";
import type { Survey } from "./survey.js";
import { tagName } from "./tags.js";

/** The parts that share a path or a tag. */
interface Tally {
  bytes: number;
  count: number;
}

/** A node of the tree of paths. Only the paths that are shown are ever written out. */
interface PathTally extends Tally {
  readonly outer: PathTally | undefined;
  readonly step: PathSegment;
  /** The first part that had this path. In a map, that is the key. */
  readonly first: Part;
  inner: Map<PathSegment, PathTally> | undefined;
  /** For each position in a map, the path that its key last led to. The next map likely agrees. */
  recent: PathTally[] | undefined;
}

/** A position, a key's bytes as Latin-1 text, or `ANY`. */
type PathSegment = number | string;

const ANY = -1;
const PATHS_SHOWN = 15;
/** What lies deeper counts towards the path above it. */
const MAX_PATH_DEPTH = 8;
/** A map with more keys is taken for a table, whose keys are data and not the names of fields. */
const MAX_RECORD_KEYS = 32;
/** Keys of one length that start with this many of the same bytes count together. */
const MAX_STEP_BYTES = 1024;
/** A `PathTally` with its part, its entry in a `Map`, and a `Map` of its own. */
const PATH_BYTES = 2 * (OBJECT_BYTES + 8 * SLOT_BYTES) + 3 * ENTRY_BYTES;

/** Where the bytes go: the paths that take most, and each tag. */
export function* sizes(input: Uint8Array, survey: Survey, paint: Paint): Generator<string> {
  const paths = new PathTree(survey);
  const tags = new Map<number, Row>();
  for (const part of survey.parts({ withValues: false })) {
    paths.add(part);
    const tag = tags.get(part.tag) ?? { name: tagName(part.tag), bytes: 0, count: 0 };
    if (tag.count++ === 0) tags.set(part.tag, tag);
    tag.bytes += part.size;
  }
  const total = survey.body.length;
  const inflated = survey.inflatedSize === undefined ? "" : `, which inflate to ${total}`;
  yield counted(input.length, "byte") + inflated;
  yield* table("path", paths.largest(), total, paint);
  yield* table("tag", largestFirst([...tags.values()]), total, paint);
}

type Row = Tally & { readonly name: string };

class PathTree {
  readonly #survey: Survey;
  readonly #body: Buffer;
  readonly #budget: Budget;
  /** Every path, each after the one that it extends. */
  readonly #all: PathTally[] = [];
  /** The path of the latest part at each depth. */
  readonly #open: PathTally[] = [];

  constructor(survey: Survey) {
    const { buffer, byteOffset, length } = survey.body;
    this.#survey = survey;
    this.#body = Buffer.from(buffer, byteOffset, length);
    this.#budget = new Budget(survey.settings);
  }

  add(part: Part): void {
    const { depth } = part;
    const open = this.#open;
    if (depth === 0) open[0] = this.#newPath(undefined, ANY, part);
    // A value shares the path of the key before it.
    else if (depth <= MAX_PATH_DEPTH && !isMapValue(part)) {
      open[depth] = isTail(part) ? open[depth - 1]! : this.#extend(open[depth - 1]!, part);
    }
    open[Math.min(depth, MAX_PATH_DEPTH)]!.bytes += part.size;
  }

  /** The paths that take most, with all that lies inside them. Call it once, at the end. */
  largest(): Row[] {
    for (const { outer, bytes } of this.#all.toReversed()) if (outer) outer.bytes += bytes;
    const shown = largestFirst(this.#all).slice(0, PATHS_SHOWN);
    return shown.map((path) => ({ ...path, name: this.#nameOf(path) }));
  }

  #extend(outer: PathTally, part: Part): PathTally {
    const guess = outer.recent?.[part.index];
    const step = this.#stepOf(part, guess);
    const path = step === guess?.step ? guess : outer.inner?.get(step);
    if (path === undefined) return this.#newPath(outer, step, part);
    if (typeof step === "string") {
      outer.recent ??= [];
      outer.recent[part.index] = path;
    }
    path.count++;
    return path;
  }

  #newPath(outer: PathTally | undefined, step: PathSegment, first: Part): PathTally {
    this.#budget.spend(PATH_BYTES + (typeof step === "string" ? step.length : 0));
    const path = { outer, step, first, inner: undefined, recent: undefined, bytes: 0, count: 1 };
    if (outer !== undefined) outer.inner = (outer.inner ?? new Map()).set(step, path);
    this.#all.push(path);
    return path;
  }

  /** The elements of a list, and the entries of a map too large to be a record, count together. */
  #stepOf({ parent, index, offset, size, children }: Part, guess?: PathTally): PathSegment {
    if (parent!.tag === LIST_EXT || parent!.children > 2 * MAX_RECORD_KEYS) return ANY;
    if (parent!.tag !== MAP_EXT) return index;
    if (children > 0) return ANY;
    const length = Math.min(size, MAX_STEP_BYTES);
    if (typeof guess?.step === "string" && this.#spells(guess.step, offset, length))
      return guess.step;
    return this.#body.toString("latin1", offset, offset + length);
  }

  /** Comparing a key's bytes is several times as fast as making them a string. */
  #spells(step: string, offset: number, length: number): boolean {
    let same = 0;
    while (same < length && step.charCodeAt(same) === this.#body[offset + same]) same++;
    return same === length && length === step.length;
  }

  #nameOf({ outer, step, first }: PathTally): string {
    if (outer === undefined) return "$";
    if (typeof step === "string") return this.#nameOf(outer) + this.#keyName(first);
    return `${this.#nameOf(outer)}[${step === ANY ? "*" : step}]`;
  }

  #keyName({ offset, size }: Part): string {
    try {
      return keyAccessor(leafAt(this.#body, offset, size, this.#survey.settings));
    } catch (error) {
      if (error instanceof DecodeError) return `[the key at byte ${offset}]`;
      throw error;
    }
  }
}

function largestFirst<T extends Tally>(tallies: readonly T[]): T[] {
  return tallies.toSorted((a, b) => b.bytes - a.bytes);
}

function* table(
  title: string,
  tallies: readonly Row[],
  total: number,
  paint: Paint,
): Generator<string> {
  const width = Math.max("share".length, String(total).length);
  const row = (name: string, ...cells: (number | string)[]): string =>
    `${cells.map((cell) => String(cell).padStart(width)).join("  ")}  ${name}`;
  yield "";
  yield paint("faint", row(title, "bytes", "share", "count"));
  for (const { name, bytes, count } of tallies) {
    yield row(name, bytes, `${Math.round((100 * bytes) / total)}%`, count);
  }
}
