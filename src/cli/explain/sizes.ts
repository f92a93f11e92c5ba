import { counted } from "../../base/messages.js";
import { LIST_EXT, MAP_EXT } from "../../etf/tags.js";
import { keyAccessor } from "../../terms/paths.js";
import type { Paint } from "../output/colour.js";
import { isMapValue, isTail, type Part } from "./parts.js";
import type { Survey } from "./survey.js";
import { tagName } from "./tags.js";

/** The parts that share a path or a tag. */
interface Tally {
  readonly name: string;
  readonly outer: Tally | undefined;
  bytes: number;
  count: number;
}

const PATHS_SHOWN = 15;
/** What lies deeper counts towards the path above it. */
const MAX_PATH_DEPTH = 8;
/** A map with more keys is taken for a table, whose keys are data and not the names of fields. */
const MAX_RECORD_KEYS = 32;
const ANY = "[*]";

/** Where the bytes go: the paths that take most, and each tag. */
export function* sizes(input: Uint8Array, survey: Survey, paint: Paint): Generator<string> {
  const paths = new Map<string, Tally>();
  const tags = new Map<string, Tally>();
  /** The path of the latest part at each depth. */
  const open: Tally[] = [];
  for (const part of survey.parts()) {
    const path = pathOf(part, open, paths);
    for (let at: Tally | undefined = path; at !== undefined; at = at.outer) at.bytes += part.size;
    const tag = counting(tags, tagName(part.tag), undefined);
    tag.bytes += part.size;
  }
  const total = survey.body.length;
  const inflated = survey.inflatedSize === undefined ? "" : `, which inflate to ${total}`;
  yield counted(input.length, "byte") + inflated;
  yield* table("path", largestFirst(paths).slice(0, PATHS_SHOWN), total, paint);
  yield* table("tag", largestFirst(tags), total, paint);
}

function pathOf(part: Part, open: Tally[], paths: Map<string, Tally>): Tally {
  const { depth } = part;
  if (depth > MAX_PATH_DEPTH) return open[MAX_PATH_DEPTH]!;
  const outer = open[depth - 1];
  if (outer === undefined) open[depth] = counting(paths, "$", undefined);
  else if (isTail(part)) open[depth] = outer;
  // A value shares the path of the key before it.
  else if (!isMapValue(part)) open[depth] = counting(paths, outer.name + stepOf(part), outer);
  return open[depth]!;
}

/** The elements of a list, and the entries of a map too large to be a record, count together. */
function stepOf({ parent, index, value }: Part): string {
  const { tag, children } = parent!;
  if (tag === LIST_EXT || children > 2 * MAX_RECORD_KEYS) return ANY;
  if (tag !== MAP_EXT) return `[${index}]`;
  return value === undefined ? ANY : keyAccessor(value);
}

function counting(tallies: Map<string, Tally>, name: string, outer: Tally | undefined): Tally {
  const tally = tallies.get(name) ?? { name, outer, bytes: 0, count: 0 };
  if (tally.count++ === 0) tallies.set(name, tally);
  return tally;
}

function largestFirst(tallies: Map<string, Tally>): Tally[] {
  return [...tallies.values()].sort((a, b) => b.bytes - a.bytes);
}

function* table(
  title: string,
  tallies: readonly Tally[],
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
