// Both ends of a gateway against `gen`'s schemas, on random types, and between two versions of each
// type. `RUNS` is the number of types, which are tried in batches, and `SEED` is the first batch's.

import { rmSync } from "node:fs";
import { join } from "node:path";
import { atom, inspect, type Term } from "beamterms";
import type { Beam } from "beamterms/testing";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { seededRandom } from "../bench/random.js";
import { breakingChanges } from "../src/gateway/breaks.js";
import { root } from "../test/support/examples.js";
import { typeErrors } from "../test/support/type-check.js";
import { beamFor, type Deploy, deploy, exchange, formatted } from "./gateway/deploy.js";
import { buildEcto, ECTO_API, ECTO_CASES, ECTO_SOURCE, UNREAD } from "./gateway/ecto-api.js";
import { type Change, randomChange } from "./gateway/edits.js";
import * as model from "./gateway/model.js";
import { API, apiSource, describeType } from "./gateway/random-api.js";
import { allIn, canBeArgument, TreeDrawer, UNLISTED } from "./gateway/random-types.js";
import {
  hasOneOrder,
  nearRow,
  nearTerm,
  nearValue,
  termsOf,
  termsOfSchema,
  withUnlisted,
} from "./gateway/samples.js";
import { skipElixir } from "./live.js";

const { REFUSED, SECRET, showValue } = model;

const BATCH = 100;
const RUNS = Number(process.env.RUNS ?? BATCH);
const SEED = Number(process.env.SEED ?? 33);
const SEEDS = Array.from({ length: Math.ceil(RUNS / BATCH) }, (_, i) => SEED + i);
const TERMS = 8;
const FAULTS_SHOWN = 8;
const OK = atom("ok");

/** Generated files are inside the project, where they can import the package by its name. */
const OUTPUT = join(root, ".tmp", `gateway-property-${process.pid}`);
afterAll(() => rmSync(OUTPUT, { recursive: true, force: true }));

const listed = (value: unknown) => model.without([UNLISTED.name], value);

type Age = "older" | "newer";

describe.skipIf(skipElixir).each(SEEDS)("random types of seed %i", (seed) => {
  const drawer = new TreeDrawer(seededRandom(seed));
  const changes = Array.from({ length: Math.min(RUNS, BATCH) }, (_, i) => randomChange(i, drawer));
  const deploys = {} as Record<Age, Deploy>;
  const terms = { older: [], newer: [] } as Record<Age, Term[][]>;
  const beams: Beam[] = [];

  async function start(age: Age) {
    const folder = join(OUTPUT, `${seed}-${age}`);
    const source = apiSource(changes.map((change) => change[age]));
    const beam = await beamFor(folder);
    beams.push(beam);
    deploys[age] = await deploy(beam, folder, API, source);
    const random = seededRandom(seed);
    for (const i of changes.keys()) terms[age].push(await termsOf(deploys[age], i, TERMS, random));
  }

  beforeAll(() => Promise.all([start("older"), start("newer")]));
  afterAll(() => Promise.all(beams.map((beam) => beam.stop())));

  /** Fails with the shortest fault of each of the shortest types for which `check` yields any. */
  async function expectNoFault(
    ages: readonly Age[],
    check: (index: number, change: Change) => AsyncIterable<string | false | undefined>,
  ) {
    const reports: string[] = [];
    for (const [i, change] of changes.entries()) {
      const faults: string[] = [];
      for await (const fault of check(i, change)) if (fault) faults.push(fault);
      const types = ages.map((age) => `${age} case${i}: ${describeType(change[age])}`);
      const edit = ages.length > 1 ? [change.name] : [];
      if (faults.length > 0) reports.push([...edit, ...types, shortestFirst(faults)[0]].join("\n"));
    }
    if (reports.length === 0) return;
    const shown = shortestFirst(reports).slice(0, FAULTS_SHOWN);
    expect.fail([`${reports.length} types fail with SEED=${seed}`, ...shown].join("\n\n"));
  }

  test("give a server that compiles with no warning, and that the formatter leaves alone", async () => {
    expect(deploys.newer.warnings).toEqual([]);
    expect(deploys.newer.server).toBe(await formatted(deploys.newer));
  });

  test("give a client that compiles under --strict", () => {
    expect(typeErrors([deploys.newer.clientFile], { noUnusedLocals: true }).join("\n")).toBe("");
  });

  test("return what gen's schema reads, or a server_error for a term that it refuses", async () => {
    const { newer } = deploys;
    const random = seededRandom(seed);
    let refused = 0;
    await expectNoFault(["newer"], async function* (i) {
      const schema = newer.schemasOf(`give${i}`).result;
      for (const drawn of terms.newer[i]
        .flatMap((term) => [term, nearTerm(term, random)])
        .filter(hasOneOrder)) {
        const term = withUnlisted(SECRET, drawn);
        const expected = listed(model.read(schema, term));
        if (expected === REFUSED) refused++;
        const outcome = await exchange([newer, newer], `give${i}`, [], term);
        // `gen` may read a damaged struct as a plain map, which a gateway never does.
        const isDamaged =
          !terms.newer[i].includes(drawn) && /%[A-Z]|__struct__/.test(inspect(term));
        if (isDamaged && outcome.error?.code === "server_error") continue;
        const fault = model.resultFault(outcome, expected);
        yield fault && `for ${inspect(term)}, ${fault}`;
      }
    });
    expect(refused / terms.newer.flat().length).toBeGreaterThan(0.3);
  });

  /** Values of the type at `index`, whose unlisted fields hold the default that the server puts in. */
  function valuesOf(age: Age, index: number): unknown[] {
    if (!canBeArgument(changes[index][age])) return [];
    const [schema] = deploys[age].schemasOf(`take${index}`).args;
    return terms[age][index]
      .map((term) => model.read(schema, withUnlisted(UNLISTED.default, term)))
      .filter((value) => !model.isTooLarge(value));
  }

  const written = (age: Age, index: number, value: unknown) =>
    model.attempt(() => [deploys[age].schemasOf(`take${index}`).args[0].toTerm(value)]);

  test("take what gen's schema writes, and no value that it refuses", async () => {
    const { newer } = deploys;
    const random = seededRandom(seed);
    let [ran, refused] = [0, 0];
    await expectNoFault(["newer"], async function* (i) {
      for (const value of valuesOf("newer", i).flatMap((it) => [it, nearValue(it, random)])) {
        if (model.isTooLarge(value)) continue;
        const expected = written("newer", i, value);
        expected === REFUSED ? refused++ : ran++;
        const outcome = await exchange([newer, newer], `take${i}`, [listed(value)], OK);
        const fault = model.argumentFault(outcome, expected);
        yield fault && `for ${showValue(value)}, ${fault}`;
      }
    });
    expect(Math.min(ran, refused) / terms.newer.flat().length).toBeGreaterThan(0.3);
  });

  describe.each([
    ["older", "newer", 0],
    ["newer", "older", 1],
  ] as const)("with the %s client and the %s server", (client, server, direction) => {
    const ends = () => [deploys[client], deploys[server]] as const;
    const breaks = (name: string) =>
      breakingChanges(deploys[client].signatures, deploys[server].signatures).filter((line) =>
        new RegExp(`\\b${name}\\b`).test(line),
      );

    test("a result is right, or the call is stale, as --check says", async () => {
      await expectNoFault([client, server], async function* (i, change) {
        const [ours, theirs] = ends().map((end) => end.schemasOf(`give${i}`).result);
        const isNamed = breaks(`give${i}`).length > 0;
        const verdict = isNamed ? "stale" : "reads on";
        const promised = change.results[direction];
        const hasUnion = allIn(change[client]).some(({ form }) => form === "union");
        yield promised !== "either" &&
          promised !== verdict &&
          `--check says: ${verdict} ${breaks(`give${i}`)}`;
        for (const drawn of terms[server][i]) {
          const term = withUnlisted(SECRET, drawn);
          const outcome = await exchange(ends(), `give${i}`, [], term);
          const fault = isNamed
            ? !model.isStale(outcome) &&
              `expected stale_client, but ${model.describeOutcome(outcome)}`
            : model.resultFault(
                outcome,
                listed(model.readAcross(ours, hasUnion, model.read(theirs, term), outcome.value)),
              );
          yield fault && `for ${inspect(term)}, ${fault}`;
        }
      });
    });

    test("an argument is right, or the call is stale, as --check says", async () => {
      await expectNoFault([client, server], async function* (i, change) {
        if (!canBeArgument(change[client]) || !canBeArgument(change[server])) return;
        const isNamed = breaks(`take${i}`).length > 0;
        yield change.arguments[direction] && isNamed && `--check says: ${breaks(`take${i}`)}`;
        for (const value of valuesOf(client, i)) {
          if (written(client, i, value) === REFUSED) continue;
          const outcome = await exchange(ends(), `take${i}`, [listed(value)], OK);
          if (isNamed && model.isStale(outcome)) continue;
          const fault = model.argumentFault(outcome, written(server, i, value), "stale_client");
          yield fault && `for ${showValue(value)}, ${fault}`;
        }
      });
    });
  });
});

describe.skipIf(skipElixir)("Ecto's rows, changesets and attributes", () => {
  const folder = join(OUTPUT, "ecto");
  let beam: Beam;
  let ecto: Deploy;

  beforeAll(async () => {
    beam = await beamFor(folder, await buildEcto(folder));
    ecto = await deploy(beam, folder, ECTO_API, ECTO_SOURCE);
    // The types come from the real bodies, which need a database.
    await beam.call("GatewayRunner.stub", [atom(ecto.module)]);
  });
  afterAll(() => beam?.stop());

  test("give files that compile, and that the formatter leaves alone", async () => {
    expect(ecto.warnings).toEqual([]);
    expect(ecto.server).toBe(await formatted(ecto));
    expect(typeErrors([ecto.clientFile], { noUnusedLocals: true }).join("\n")).toBe("");
  });

  test.each(ECTO_CASES.map((it, i) => [it.title, `call${i}`, it] as const))(
    "%s crosses as gen's schemas say",
    async (_, name, { calls, unlisted }) => {
      const { args, result } = ecto.schemasOf(name);
      const random = seededRandom(SEED);
      const [known = []] = calls.map(([terms]) => args.map((it, i) => model.read(it, terms[i])));
      const faults: (string | undefined)[] = [];

      const results = [...calls.map(([, term]) => term), ...termsOfSchema(result, TERMS, random)];
      for (const term of results.flatMap((it) => [
        it,
        nearRow(it, [...UNREAD, ...unlisted], random),
      ])) {
        const outcome = await exchange([ecto, ecto], name, known, term);
        const fault = model.resultFault(outcome, model.without(unlisted, model.read(result, term)));
        faults.push(fault && `for ${inspect(term)}, ${fault}`);
      }
      for (const [i, schema] of args.entries()) {
        const terms = [...calls.map(([all]) => all[i]), ...termsOfSchema(schema, TERMS, random)];
        const values = terms
          .map((term) => model.read(schema, term))
          .filter((it) => !model.isTooLarge(it));
        for (const value of values.flatMap((it) => [it, nearValue(it, random)])) {
          const given = known.with(i, value);
          const expected = model.attempt(() => args.map((it, j) => it.toTerm(given[j])));
          const fault = model.argumentFault(
            await exchange([ecto, ecto], name, given, null),
            expected,
          );
          faults.push(fault && `for ${showValue(given)}, ${fault}`);
        }
      }
      const [shortest] = shortestFirst(faults.filter(Boolean));
      if (shortest !== undefined) expect.fail(shortest);
    },
  );
});

function shortestFirst(texts: readonly string[]): string[] {
  return texts.toSorted((a, b) => a.length - b.length);
}
