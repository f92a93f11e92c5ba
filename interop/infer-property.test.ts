// Inference against the BEAM, on random Elixir functions with no specs. `RUNS` is the number of
// functions, which are tried in batches, and `SEED` is the seed of the first batch.

import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Schema } from "beamterms/schema";
import { startBeam } from "beamterms/testing";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { seededRandom } from "../bench/random.js";
import { isLeaf } from "../src/schema/description.js";
import type { Signature } from "../src/schema/remote.js";
import { descriptionOf } from "../src/schema/schema.js";
import { beamterms } from "../test/support/command.js";
import { root } from "../test/support/examples.js";
import { typeErrors } from "../test/support/type-check.js";
import { type Definition, randomDefinitions, sourceWithCallees } from "./infer/programs/modules.js";
import { compile, describeTrial, type Trial, tryFunction } from "./infer/programs/trials.js";
import { signaturesIn } from "./infer/signatures.js";
import { skipElixir } from "./live.js";
import { scaled } from "./scale.js";

const BATCH = 400;
const RUNS = Number(process.env.RUNS ?? scaled(BATCH));
const SEED = Number(process.env.SEED ?? 32);
const SEEDS = Array.from({ length: Math.ceil(RUNS / BATCH) }, (_, i) => SEED + i);
const RUNNER = new URL("infer/programs/runner.exs", import.meta.url);
const FAULTS_SHOWN = 10;

interface Tried {
  readonly definition: Definition;
  readonly signatures: readonly Signature[];
  readonly trials: readonly Trial[];
}

const share = <T>(items: readonly T[], holds: (item: T) => boolean) =>
  items.filter(holds).length / items.length;
const isKnown = (schema: Schema<unknown>) => !isLeaf(descriptionOf(schema, "a schema"), "term");
const returned = ({ result }: Trial) => result !== undefined;
const isAccepted = ({ refusal }: Trial) => refusal === undefined;

/** A map of which the code reads a string key is taken for a form's parameters, which have no other keys. */
function wrongRefusal({ refusal }: Trial): string | false | undefined {
  return !refusal?.includes("expected no such field") && refusal;
}

describe.skipIf(skipElixir).each(SEEDS)("random functions of seed %i", (seed) => {
  // The generated file is inside the project, where it can import the package by its name.
  const folder = join(root, ".tmp", `infer-property-${process.pid}-${seed}`);
  const file = join(folder, "api.ts");
  let definitions: Definition[];
  let refused: Map<string, string>;
  let tried: Tried[] = [];

  beforeAll(async () => {
    mkdirSync(folder, { recursive: true });
    definitions = randomDefinitions(Math.min(RUNS, BATCH), seededRandom(seed));
    await using beam = await startBeam({ runtime: "elixir", require: [RUNNER], timeout: 120_000 });
    refused = await compile(beam, definitions, folder);
    const { status, err } = await beamterms(["gen", "--functions", "--path", folder, "-o", file]);
    expect(status, err).toBe(0);
    const generated = await signaturesIn(file);
    for (const [i, definition] of definitions.entries()) {
      if (!definition.isPublic || refused.has(definition.source)) continue;
      const signatures = generated.get(`${definition.module}.${definition.name}`) ?? [];
      const trials = await tryFunction(beam, definition, signatures, seed * BATCH + i).catch(
        (cause) => {
          throw new Error(`could not try\n${definition.source}`, { cause });
        },
      );
      tried.push({ definition, signatures, trials });
    }
  });

  afterAll(() => {
    tried = [];
    rmSync(folder, { recursive: true });
  });

  /** Fails with the shortest functions for which `faultOf` finds a fault in a trial. */
  function expectNoFault(
    among: readonly Tried[],
    faultOf: (trial: Trial) => string | false | undefined,
  ) {
    const properties = readFileSync(file, "utf8").split(/\n(?= {2}\w+: s\.remote|\};)/);
    const reports = among.flatMap(({ definition, trials }) => {
      const calls = trials
        .filter(faultOf)
        .map((t) => `${describeTrial(definition, t)}\n${faultOf(t)}`);
      if (calls.length === 0) return [];
      const line = properties.find((text) => text.startsWith(`  ${definition.name}: `));
      return [sourceWithCallees(definition, definitions), shortestFirst(calls)[0], line].join(
        "\n\n",
      );
    });
    if (reports.length === 0) return;
    const shown = shortestFirst(reports).slice(0, FAULTS_SHOWN);
    expect.fail(
      [`${reports.length} functions fail with SEED=${seed}`, ...shown].join("\n\n-----\n"),
    );
  }

  test("mostly compile, and most calls return", () => {
    const reasons = [...refused].map((pair) => pair.join("\n")).join("\n\n");
    expect(refused.size / definitions.length, reasons).toBeLessThan(0.05);
    expect(
      share(
        tried.flatMap(({ trials }) => trials),
        returned,
      ),
    ).toBeGreaterThan(0.7);
  });

  test("are all generated, and most with a result that says something", () => {
    const missing = tried.filter(({ signatures }) => signatures.length === 0);
    expect(missing.map(({ definition }) => definition.name)).toEqual([]);
    const isJudged = ({ signatures, trials }: Tried) =>
      signatures.every(({ result }) => isKnown(result)) && trials.filter(isAccepted).some(returned);
    expect(share(tried, isJudged)).toBeGreaterThan(0.52);
  });

  test("return only what their result's schema reads", () => {
    expectNoFault(tried, (trial) => isAccepted(trial) && trial.misfit);
  });

  test("take each argument that one of their clauses matches", () => {
    const matchers = tried.filter(({ definition }) => definition.onlyMatches);
    expectNoFault(matchers, (trial) => trial.isExample && returned(trial) && wrongRefusal(trial));
    // Schemas that took everything would keep this law too.
    const isNarrow = ({ args }: Signature) => args.some(isKnown);
    expect(share(matchers, ({ signatures }) => signatures.some(isNarrow))).toBeGreaterThan(0.55);
  });

  test("give a file that compiles under --strict", () => {
    expect(typeErrors([file], { noUnusedLocals: true })).toEqual([]);
  });
});

function shortestFirst(texts: readonly string[]): string[] {
  return texts.toSorted((a, b) => a.length - b.length);
}
