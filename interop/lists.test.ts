// What the checks of `List`, `lists` and `maps` cannot show by themselves.
import { float, tuple } from "beamterms";
import { lists, maps } from "beamterms/erlang";
import * as List from "beamterms/list";
import { expect, test } from "vitest";
import { unaccountedFor } from "../test/support/name-tables.js";
import { CALLS as ERLANG_CALLS } from "./checks/erlang.js";
import { CALLS as LIST_CALLS } from "./checks/list.js";
import { unchecked, upstreamFunctions } from "./coverage.js";
import { liveBeam, otpRelease, skipElixir } from "./live.js";

// biome-ignore format: several to a line
const UNDOCUMENTED_IN_LISTS = [
  "rkeymerge/3", "rmerge/2", "rmerge/3", "rmerge3/3", "rukeymerge/3",
  "rumerge/2", "rumerge/3", "rumerge3/3", "zf/2",
];

const ERLANG = "Erlang's lists and maps";

for (const [module, heading, ours, calls, leftOut] of [
  ["List", "List", List, LIST_CALLS, ["to_existing_atom/1"]],
  ["lists", ERLANG, lists, ERLANG_CALLS, UNDOCUMENTED_IN_LISTS],
  ["maps", ERLANG, maps, ERLANG_CALLS, otpRelease < 26 ? [] : ["is_iterator_valid/1"]],
]) {
  const live = test.skipIf(module === "List" && skipElixir);

  live(`each arity of each function of ${module} has a check`, async () => {
    expect((await unchecked(module, calls)).sort()).toEqual(leftOut);
  });

  live(`the docs offer or leave out each function of ${module}`, async () => {
    const names = (await upstreamFunctions(module)).map((name) => name.split("/")[0]);
    expect(unaccountedFor(names, (name) => name in ours, "standard-library", heading)).toEqual([]);
  });
}

// Once one of these fails, the checks can have such inputs, and the docs lose a line.
test.runIf(otpRelease >= 28)("the BEAM has the faults that we do not port", async () => {
  const beam = await liveBeam();
  const [key, list] = [2n ** 53n + 1n, [tuple(float(2 ** 53))]];
  expect(await beam.call(":lists.keymember", [key, 1, list])).toBe(true);
  expect(lists.keymember(key, 1, list)).toBe(false);

  expect(await beam.call(":erlang.list_to_integer", [[0x131]])).toBe(1);
  expect(() => List.toInteger([0x131])).toThrow("must be the text of an integer");
});
