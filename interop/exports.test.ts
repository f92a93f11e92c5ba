// Each function that upstream exports must have its regular name here. Otherwise a table of the docs
// must give our name for it, or the reason why it is left out.
import {
  Access,
  GbSet,
  GbTree,
  Keyword,
  MapSet,
  Proplists,
  Queue,
  Range,
  TermMap,
} from "beamterms";
import { expect, test } from "vitest";
import { nameTable, unaccountedFor } from "../test/support/name-tables.js";
import { upstreamFunctions } from "./coverage.js";
import { skipElixir } from "./live.js";

const instanceOf = (Class) => (Class === Range ? Range.from(1, 2) : Class.from());

// The tables under "Names" hold for every collection. Some collections also have their own table.
for (const [module, ours, page = "collections", heading = "Names"] of [
  ["Elixir.Map", TermMap],
  ["Elixir.MapSet", MapSet],
  ["Elixir.Keyword", Keyword],
  ["Elixir.Access", Access],
  ["Elixir.Range", Range],
  ["queue", Queue, "collections", "Queue"],
  ["proplists", Proplists],
  ["gb_trees", GbTree, "trees", "GbTree and GbSet"],
  ["gb_sets", GbSet, "trees", "GbTree and GbSet"],
]) {
  const isElixir = module.startsWith("Elixir.");
  test.skipIf(isElixir && skipElixir)(
    `we offer or leave out each function of ${module}`,
    async () => {
      const functions = await upstreamFunctions(module.replace("Elixir.", ""));
      const names = [...new Set(functions.map((name) => name.split("/")[0]))];
      const has = (name) => name in ours || (ours.prototype && name in instanceOf(ours));
      expect(names.length).toBeGreaterThan(5);
      const irregular = unaccountedFor(names, has, "collections", "Names");
      expect(unaccountedFor(irregular, has, page, heading)).toEqual([]);
    },
  );
}

// `GbTree.get` exists, so the test above would not miss this row.
test("the docs say that the get of gb_trees, which raises, is fetchOrThrow", () => {
  const row = nameTable("trees", "GbTree and GbSet").find((row) => row.upstream.includes("get"));
  expect(row?.members).toEqual(["fetchOrThrow"]);
});
