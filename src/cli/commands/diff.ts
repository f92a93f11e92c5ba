import type { Command } from "commander";
import { Budget } from "../../base/budget.js";
import { equal, strictEqual } from "../../terms/order.js";
import { type Align, differences, type Place } from "../../terms/paths.js";
import { printUnhidden } from "../../terms/print/flat.js";
import { Aligner } from "../diff/align.js";
import { pathWriter } from "../diff/path-writer.js";
import { warn } from "../errors.js";
import { addTwoInputs, readPair } from "../input/pair.js";
import type { TermInputOptions } from "../input/terms.js";
import type { Io } from "../io.js";
import { addExample, addLimits, type ReportOptions } from "../options.js";
import { inBatches, upToLimit } from "../output/batches.js";
import { type Paint, painter } from "../output/colour.js";
import { DIFFERENT, type Result } from "../output/deliver.js";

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
  const align = aligning(new Aligner(same, options.loose === true), io);
  const entries = describe(differences(a, b, same, align), painter(options, io), budget);
  return { output: inBatches(upToLimit(entries, options.maxOutput)), status: DIFFERENT };
}

/** A term can hold thousands of lists that are not aligned, and only this many are named. */
const MAX_EXCUSES = 10;

function aligning(aligner: Aligner, io: Io): Align {
  const pathOf = pathWriter("left");
  let excuses = 0;
  return (left, right, place) => {
    const { gaps, excuse } = aligner.align(left, right, place.depth);
    if (excuse !== undefined && ++excuses <= MAX_EXCUSES) {
      const more = excuses === MAX_EXCUSES ? ". Further such lists are not named" : "";
      warn(io, `the lists at ${pathOf(place)} are compared by position: ${excuse}${more}`);
    }
    return gaps;
  };
}

/** An entry's path is that in the first term, unless only the second has a value there. */
function* describe(places: Iterable<Place>, paint: Paint, budget: Budget): Generator<string> {
  const [leftPathOf, rightPathOf] = [pathWriter("left"), pathWriter("right")];
  for (const place of places) {
    const { left, right } = place;
    const path = left === undefined ? rightPathOf(place) : leftPathOf(place);
    const rightPath = right === undefined ? path : rightPathOf(place);
    let entry = `${path}\n`;
    if (left !== undefined) entry += `${paint("removed", `  - ${printUnhidden(left, budget)}`)}\n`;
    if (right !== undefined) entry += `${paint("added", `  + ${printUnhidden(right, budget)}`)}\n`;
    if (rightPath !== path) entry += `${paint("faint", `  (in the second term: ${rightPath})`)}\n`;
    yield entry;
    // The text is gone once it is written. The digits go on adding up.
    budget.refund(budget.spent);
  }
}
