// Mistakes that ports really have, planted one at a time in the port of docs/porting.md. The kit
// must find each with nothing but the generated API.
import { agree, agreeOnServer, type Beam, MismatchError, startBeam } from "beamterms/testing";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { TillApi } from "../examples/porting/api.js";
import { commands, functionsOf, LIMIT } from "../examples/porting/pairs.js";
import { rejection } from "../test/support/errors.js";
import { read, writeModule } from "../test/support/examples.js";
import { skipElixir } from "./live.js";

const SEEDS = (process.env.SEED ?? "1,2,3").split(",").map(Number);
/** A screen of 80 columns. */
const SCREEN_ROWS = 24;

/** The mistake, the function that has it, the right code, and the wrong. */
// biome-ignore format: one mistake to a line
const MISTAKES = [
  ["floor for truncation", "split", "Kernel.div(cents, parts)", "Kernel.floorDiv(cents, parts)"],
  ["a half rounded upward", "percent", "Kernel.round(Kernel.divide(Kernel.multiply(cents, rate), 100))", "BigInt(Math.round(Kernel.divide(Kernel.multiply(cents, rate), 100).value))"],
  ["cents rounded by scaling", "convert", "Kernel.roundFloat(units, 2).value", "Math.round(units.value * 100) / 100"],
  ["a whole rate taken for an integer", "convert", "float(rate)", "rate"],
  ["the sign lost below one unit", "format", "cents < 0 ?", "Kernel.div(cents, 100) < 0 ?"],
  ["precision lost past 2^53", "total", "Kernel.multiply(line.cents, line.quantity)", "BigInt(Number(line.cents) * line.quantity)"],
  ["1 for 1.0", "kilos", "Kernel.multiply(line.kilos, line.quantity)", "Kernel.multiply(typeof line.kilos === 'object' && Math.abs(line.kilos) < 1e6 ? line.kilos.value : line.kilos, line.quantity)"],
  ["an unstable tie", "bestSellers", 'Enum.sortBy(lines, (line) => line.quantity, "desc")', "Enum.sortBy(lines, (line) => line.quantity).reverse()"],
  ["neighbours dropped for all repeats", "bestSellers", "Enum.uniq(", "Enum.dedup("],
  ["the last of the greatest", "dearest", "Enum.maxBy(lines, (line) => line.cents)", "lines.reduce((a, b) => (a.cents > b.cents ? a : b))"],
  ["an object as a map", "bySku", "Enum.groupBy(lines, (line) => line.sku, amount)", "new Map(Object.entries(lines.reduce((all, line) => ((all[line.sku] ??= []).push(amount(line)), all), {})))"],
  ["late on the day that it is due", "overdue", "Dates.isBefore(due_on, today)", "!Dates.isAfter(due_on, today)"],
  ["a year below 100 taken for 19xx", "overdue", "Dates.diff(today, due_on)", "[today, due_on].map((day) => Date.UTC(day.slice(0, -6), day.slice(-5, -3) - 1, day.slice(-2))).reduce((a, b) => (a - b) / 86_400_000)"],
  ["state not reset", "Till", "this.#spent = TermMap.from();", ""],
  ["a stack for a queue", "Till", "this.#pending.in(", "this.#pending.inR("],
  ["a refused payment counted", "Till", "if (spent > this.#limit) return", "this.#spent = this.#spent.put(card, spent); if (spent > this.#limit) return"],
];

describe.skipIf(skipElixir)("the kit finds and shrinks", () => {
  const source = new URL("../examples/porting/billing/lib/billing.ex", import.meta.url);
  let beam: Beam;
  beforeAll(async () => {
    beam = await startBeam({ require: [source], timeout: 120_000 });
  });
  afterAll(() => beam.stop());

  function check(port, name, seed) {
    const options = { beam, seed };
    const start = { call: TillApi.startLink, args: [LIMIT] };
    if (name === "Till")
      return agreeOnServer(() => new port.Till(LIMIT), { ...options, start, commands });
    const { fn, ...spec } = Object.fromEntries(functionsOf(port))[name];
    return agree(fn, { ...options, ...spec });
  }

  test.each(MISTAKES)("%s", async (mistake, name, right, wrong) => {
    const code = read("examples/porting/port.ts");
    expect(code.split(right)).toHaveLength(2);
    const port = await import(
      writeModule(
        "mistakes",
        mistake,
        code.replace(right, () => wrong),
      )
    );
    for (const seed of SEEDS) {
      const error = await rejection(check(port, name, seed));
      expect(error).toBeInstanceOf(MismatchError);
      if (process.env.SHOW) console.log(`${mistake}\n${error.message}`);
      const rows = error.message.split("\n").map((line) => Math.ceil(line.length / 80));
      expect(
        rows.reduce((a, b) => a + b),
        error.message,
      ).toBeLessThanOrEqual(SCREEN_ROWS);
    }
  });
});
