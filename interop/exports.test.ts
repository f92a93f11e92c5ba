// Each function that upstream exports must be in a table of the docs, with our name or a reason.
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
import * as Enum from "beamterms/enum";
import * as Text from "beamterms/string";
import { expect, test } from "vitest";
import { nameTable } from "../test/support/name-tables.js";
import { upstreamFunctions } from "./coverage.js";
import { skipElixir } from "./live.js";

const instanceOf = (Class) => (Class === Range ? Range.from(1, 2) : Class.from());

for (const [module, page, heading, ours] of [
  ["Elixir.Map", "term-map", "From Elixir's Map", TermMap],
  ["Elixir.MapSet", "map-set", "Methods", MapSet],
  ["Elixir.Keyword", "keyword", "From Elixir's Keyword", Keyword],
  ["Elixir.Access", "access", "From Elixir's Access", Access],
  ["Elixir.Enum", "enum", "The functions", Enum],
  ["Elixir.String", "string", "The functions", Text],
  ["Elixir.Range", "range-queue-proplists", "Range", Range],
  ["queue", "range-queue-proplists", "Queue", Queue],
  ["proplists", "range-queue-proplists", "Proplists", Proplists],
  ["gb_trees", "gb-trees", "From gb_trees", GbTree],
  ["gb_sets", "gb-trees", "From gb_sets", GbSet],
]) {
  const isElixir = module.startsWith("Elixir.");
  test.skipIf(isElixir && skipElixir)(
    `we offer or leave out each function of ${module}`,
    async () => {
      const functions = await upstreamFunctions(module.replace("Elixir.", ""));
      const names = new Set(functions.map((name) => name.split("/")[0]));
      const covered = nameTable(page, heading)
        .filter(
          ({ members, isLeftOut }) =>
            isLeftOut ||
            members.every((name) => name in ours || (ours.prototype && name in instanceOf(ours))),
        )
        .flatMap((row) => row.upstream);
      expect(names.size).toBeGreaterThan(5);
      expect([...names].filter((name) => !covered.includes(name))).toEqual([]);
    },
  );
}
