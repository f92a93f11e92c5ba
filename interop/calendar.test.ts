// What the checks of the calendar cannot show by themselves.
import { atom, ex } from "beamterms";
import * as Calendar from "beamterms/calendar";
import * as Enum from "beamterms/enum";
import { describe, expect, test } from "vitest";
import { regularName, unaccountedFor } from "../test/support/name-tables.js";
import { CALLS, MODULES } from "./checks/calendar.js";
import { unchecked, upstreamFunctions } from "./coverage.js";
import { liveBeam, skipElixir } from "./live.js";

const UTC_NOW = ["utc_now/0", "utc_now/1", "utc_now/2"];

describe.skipIf(skipElixir)("with Elixir", () => {
  test.each([
    // The next test has those that read the clock. `local_now` is left out.
    ["Date", ["utc_today/0", "utc_today/1"]],
    ["Time", UTC_NOW],
    ["NaiveDateTime", ["local_now/0", "local_now/1", ...UTC_NOW]],
    ["DateTime", UTC_NOW],
  ])(
    "each arity of each function of %s has a check, and is offered or left out",
    async (module, others) => {
      expect((await unchecked(module, CALLS[module])).sort()).toEqual(others);
      const theirs = (await upstreamFunctions(module)).map((name) => name.split("/")[0]);
      const has = (name) => name in MODULES[module];
      expect(unaccountedFor(theirs, has, "calendar", "Differences from Elixir")).toEqual([]);
      const offered = theirs.filter((name) => name !== "local_now").map(regularName);
      expect(new Set(Object.keys(MODULES[module]))).toEqual(new Set(offered));
    },
  );

  test("the present time is Elixir's, with its precision", async () => {
    const beam = await liveBeam("elixir");
    const iso = atom("Elixir.Calendar.ISO");
    const units = ["second", "millisecond", "microsecond", "native"].map((name) => atom(name));
    const lists = [[], [iso], ...units.flatMap((unit) => [[unit], [unit, iso]])];
    const calls = ["Time", "NaiveDateTime", "DateTime"].flatMap((module) =>
      lists.map((args) => [module, "utc_now", "utcNow", args]),
    );
    calls.push(["DateTime", "now!", "nowOrThrow", ["Etc/UTC"]]);
    calls.push(["Date", "utc_today", "utcToday", []], ["Date", "utc_today", "utcToday", [iso]]);
    // The clocks may be read on either side of midnight, and a Time then wraps around.
    const limits = { Date: [1, Infinity], Time: [60, 86_340] };
    for (const [module, name, ourName, args] of calls) {
      const ours = MODULES[module][ourName](...args);
      const theirs = await beam.call(`${module}.${name}`, args);
      const [near, wrapped] = limits[module] ?? [60, Infinity];
      const gap = Math.abs(Calendar.diff(theirs, ours));
      expect(gap <= near || gap >= wrapped, `${module}.${name}`).toBe(true);
      const precisionOf = (value) => value.get(atom("microsecond"))?.elements[1];
      expect(precisionOf(ours)).toBe(precisionOf(theirs));
    }
  });

  test("the ends of our years are Elixir's dates", async () => {
    const beam = await liveBeam("elixir");
    const code = "Date.range(Date.new!(-200_000, 1, 1), Date.new!(200_000, 12, 31), 9_999_991)";
    const range = Calendar.Date.range("-200000-01-01", "200000-12-31", 9_999_991);
    expect(range.toTerm()).toEqual(await beam.eval(code));
    expect(Enum.toList(range.toTerm())).toEqual(await beam.eval(`Enum.to_list(${code})`));
  });

  test("Elixir 1.19 is wrong about a stepped slice of a stepped range, and we are not", async () => {
    const beam = await liveBeam("elixir");
    const range = "Date.range(~D[2024-01-01], ~D[2024-01-09], 2)";
    const ours = Enum.slice(await beam.eval(range), ex`0..4//2`);
    expect(ours).toEqual(await beam.eval(`Enum.slice(Enum.to_list(${range}), 0..4//2)`));
    expect(ours).not.toEqual(await beam.eval(`Enum.slice(${range}, 0..4//2)`));
  });
});
