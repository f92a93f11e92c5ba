import type { Command } from "commander";
import { Budget } from "../../base/budget.js";
import { equal, strictEqual } from "../../terms/order.js";
import { differences, keyAccessor, type Place } from "../../terms/paths.js";
import { printFlat } from "../../terms/print/flat.js";
import { addTwoInputs, readPair } from "../input/pair.js";
import type { TermInputOptions } from "../input/terms.js";
import { addExample, addLimits, type ReportOptions } from "../options.js";
import { inBatches, upToLimit } from "../output/batches.js";
import { type Paint, painter } from "../output/colour.js";
import { DIFFERENT, type Result } from "../output/deliver.js";
import type { Io } from "../program.js";

interface Options extends TermInputOptions, ReportOptions {
  readonly loose?: boolean;
}

export function define(command: Command): void {
  addTwoInputs(command).option("--loose", "compare with ==, under which 1 is 1.0");
  addLimits(command, { isReport: true });
  addExample(
    command,
    "$ beamterms diff '%{id: 1, ok: true}' '%{id: 1.0, ok: true}'",
    "$.id",
    "  - 1",
    "  + 1.0",
  );
}

/** The share of the heap for one difference's text. It is copied once, beside the two terms. */
const TEXT_SHARE = 0.15;

export async function run(args: readonly string[], options: Options, io: Io): Promise<Result> {
  const [a, b] = await readPair(args, options, io);
  const same = options.loose ? equal : strictEqual;
  if (same(a, b)) return { output: [] };
  const budget = new Budget(options, TEXT_SHARE);
  const entries = describe(differences(a, b, same), painter(options, io), budget);
  return { output: inBatches(upToLimit(entries, options.maxOutput)), status: DIFFERENT };
}

function* describe(places: Iterable<Place>, paint: Paint, budget: Budget): Generator<string> {
  const pathOf = pathWriter();
  for (const place of places) {
    const { left, right } = place;
    let entry = `${pathOf(place)}\n`;
    if (left !== undefined) entry += `${paint("removed", `  - ${printFlat(left, budget)}`)}\n`;
    if (right !== undefined) entry += `${paint("added", `  + ${printFlat(right, budget)}`)}\n`;
    yield entry;
    // The text is gone once it is written. The digits go on adding up.
    budget.spend(-budget.spent);
  }
}

/** The middle of a longer path is left out, or deep terms would print mostly paths. */
const MAX_PATH_STEPS = 128;
const END_STEPS = 16;

/** Returns a function that writes paths. It keeps the last, as the next shares most of it. */
function pathWriter(): (place: Place) => string {
  const way: Place[] = [];
  const steps: string[] = [];
  return (place) => {
    const { depth } = place;
    for (let at = place; at.parent !== undefined && way[at.depth - 1] !== at; at = at.parent) {
      way[at.depth - 1] = at;
      steps[at.depth - 1] = "";
    }
    const text = (start: number, end: number): string => {
      for (let i = start; i < end; i++) steps[i] ||= stepText(way[i]!);
      return steps.slice(start, end).join("");
    };
    if (depth <= MAX_PATH_STEPS) return `$${text(0, depth)}`;
    const hidden = depth - 2 * END_STEPS;
    return `$${text(0, END_STEPS)}…${hidden} more…${text(depth - END_STEPS, depth)}`;
  };
}

function stepText({ step, key }: Place): string {
  return key === undefined ? `[${step}]` : keyAccessor(key);
}
