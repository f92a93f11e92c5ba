import type { Command } from "commander";
import { equal, strictEqual } from "../../terms/order.js";
import { differences, keyAccessor, type Place, wayTo } from "../../terms/paths.js";
import { printFlat } from "../../terms/print/flat.js";
import { addTwoInputs, readPair } from "../input/pair.js";
import type { TermInputOptions } from "../input/terms.js";
import { addExample, addLimits } from "../options.js";
import { type Paint, painter } from "../output/colour.js";
import { DIFFERENT, inBatches, type Result } from "../output/deliver.js";
import type { Io } from "../program.js";

interface Options extends TermInputOptions {
  readonly loose?: boolean;
}

export function define(command: Command): void {
  addTwoInputs(command).option("--loose", "compare with ==, under which 1 is 1.0");
  addLimits(command);
  addExample(
    command,
    "$ beamterms diff '%{id: 1, ok: true}' '%{id: 1.0, ok: true}'",
    "$.id",
    "  - 1",
    "  + 1.0",
  );
}

export async function run(args: readonly string[], options: Options, io: Io): Promise<Result> {
  const [a, b] = await readPair(args, options, io);
  const same = options.loose ? equal : strictEqual;
  if (same(a, b)) return { output: [] };
  const lines = describe(differences(a, b, same), painter(options, io));
  return { output: inBatches(lines), status: DIFFERENT };
}

function* describe(places: Iterable<Place>, paint: Paint): Generator<string> {
  for (const place of places) {
    yield `$${wayTo(place).map(stepText).join("")}`;
    if (place.left !== undefined) yield paint("removed", `  - ${printFlat(place.left)}`);
    if (place.right !== undefined) yield paint("added", `  + ${printFlat(place.right)}`);
  }
}

function stepText({ step, key }: Place): string {
  return key === undefined ? `[${step}]` : keyAccessor(key);
}
