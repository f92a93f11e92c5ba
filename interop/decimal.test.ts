// What the checks of Decimal cannot show by themselves. It needs the package on the code path.
import { atom } from "beamterms";
import { describe, expect, test } from "vitest";
import { CALLS } from "./checks/decimal.js";
import { unchecked } from "./coverage.js";
import { hasModule, liveBeam, skipElixir } from "./live.js";

describe.skipIf(skipElixir || !hasModule("Decimal"))("with the Decimal package", () => {
  test("each arity of each function has a check", async () => {
    const calls = CALLS.map(([name, ours, args]) => [`Decimal.${name}`, ours, args]);
    expect(await unchecked("Decimal", calls)).toEqual([]);
  });

  // Once one of these fails, the checks can have such inputs, and the docs lose a difference.
  test.each([
    ['Decimal.add(String.duplicate("1", 35), 1)', "Elixir.Decimal.Error"],
    ['Decimal.gt?("NaN", 1)', "Elixir.Decimal.Error"],
    ['Decimal.compare(Decimal.new("Inf"), "Inf")', "gt"],
  ])("it does not take text for its struct in %s", async (code, outcome) => {
    const beam = await liveBeam("elixir");
    expect(await beam.eval(`try do ${code} rescue e -> e.__struct__ end`)).toBe(atom(outcome));
  });
});
