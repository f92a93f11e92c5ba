// What the checks of Enum, Kernel, String and Range cannot show by themselves.
import { atom, Range } from "beamterms";
import * as Enum from "beamterms/enum";
import * as Kernel from "beamterms/kernel";
import * as Text from "beamterms/string";
import { agree } from "beamterms/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { thrown } from "../test/support/errors.js";
import { unaccountedFor } from "../test/support/name-tables.js";
import { CALLS } from "./checks/enum.js";
import { RANGE_CALLS } from "./checks/range-queue-proplists.js";
import { unchecked, upstreamFunctions } from "./coverage.js";
import { since120 } from "./elixir-version.js";
import { liveBeam, skipElixir } from "./live.js";
import { rangeOf } from "./stdlib.js";

describe.skipIf(skipElixir)("with Elixir", () => {
  test.each([
    // test/stdlib/enum.test.ts has the properties of these three.
    ["Enum", CALLS, ["random/1", "shuffle/1", "take_random/2"]],
    ["Range", RANGE_CALLS, []],
  ])("each arity of each function of %s has a check", async (module, calls, others) => {
    expect(await unchecked(module, calls)).toEqual(others);
  });

  test.each([
    ["Enum", Enum],
    ["String", Text],
  ])("the docs offer or leave out each function of %s", async (module, ours) => {
    const names = (await upstreamFunctions(module)).map((name) => name.split("/")[0]);
    expect(names.length).toBeGreaterThan(5);
    expect(unaccountedFor(names, (name) => name in ours, "standard-library", module)).toEqual([]);
  });

  const range = rangeOf(fc.integer({ min: -9, max: 9 }), fc.constantFrom(1, 2, 3, -1, -2));
  const indexes = rangeOf(fc.integer({ min: -9, max: 9 }), fc.constantFrom(1, 2, 3));

  test("where Elixir 1.19 is wrong about stepped ranges, we give its answer for their lists", async () => {
    const beam = await liveBeam("elixir");
    await beam.eval(`defmodule AsLists do
      def slice(range, indexes), do: Enum.slice(Enum.to_list(range), indexes)
      def disjoint?(a, b), do: MapSet.disjoint?(MapSet.new(a), MapSet.new(b))
    end; nil`);
    const options = { beam, runs: 3000, seed: 1 };
    await agree(Enum.slice, {
      ...options,
      call: "AsLists.slice",
      inputs: fc.tuple(range, indexes),
    });
    const isDisjoint = (a, b) => Range.fromTerm(a).isDisjoint(Range.fromTerm(b));
    await agree(isDisjoint, {
      ...options,
      call: "AsLists.disjoint?",
      inputs: fc.tuple(range, range),
    });
    // Once these two fail, the checks can have these inputs back, and the docs lose a paragraph.
    const slice = since120("stepped slices") ? [1, 5, 9] : [1, 4, 7];
    expect(await beam.eval("Enum.slice(1..10//2, 0..4//2)")).toEqual(slice);
    expect(await beam.eval("Range.disjoint?(1..1//-2, 1..1//-2)")).toBe(true);
  });

  test("integers end where the BEAM's do", async () => {
    const beam = await liveBeam("elixir");
    const half = 2n ** 4_194_239n;
    // A call that raises would have its arguments printed, which takes the BEAM half a minute.
    const code = "try do apply(Kernel, name, args) rescue error -> error.__struct__ end";
    const outcomes = [];
    for (const [name, ours, ...args] of [
      ["+", Kernel.add, half, half - 1n],
      ["**", Kernel.pow, -2, 4_194_239],
      ["+", Kernel.add, half, half],
      ["-", Kernel.subtract, -half, half],
      ["*", Kernel.multiply, half, -2],
      ["**", Kernel.pow, 2, 4_194_240],
    ]) {
      const theirs = await beam.eval(code, { name: atom(name), args });
      const isRefused = theirs === atom("Elixir.SystemLimitError");
      outcomes.push(isRefused ? thrown(() => ours(...args)).code : theirs === ours(...args));
    }
    expect(outcomes).toEqual([true, true, ...Array(4).fill("too_large")]);
  });
});
