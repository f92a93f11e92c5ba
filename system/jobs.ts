// A project with the packed package and the programs of jobs/, and the answers that they must give.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { ROWS } from "../test/phoenix/model.js";
import { read, root } from "../test/support/examples.js";
import { packInto, project } from "./installed.js";

/** Elixir wrote these from examples/data/order.exs, which is where the order's fields are from. */
export const RECORDED = [...readFileSync(join(root, "examples/data/order.etf"))];

const PLACED_AT = "2025-03-14T09:26:53.589793Z";

export const PORTABLE_ANSWERS = {
  order: [
    "9007199254740993",
    [
      ["TEA-01", 4.5],
      ["POT-07", 20],
    ],
    PLACED_AT,
  ],
  customer: { name: "Zoë Müller", vip: true },
  status: "{:shipped, [carrier: :dhl, eta: ~D[2025-03-17]]}",
  encoded: RECORDED,
  roundTrips: [true, true, true, true],
  direct: [Array(3).fill([PLACED_AT, true]), PLACED_AT, "Zoë Müller", true],
  streamed: [true, true],
  files: [[65_522], [], [[128, 233]]],
  // As `erlang:phash2`, `term_to_binary` and `gb_trees:from_orddict` give them.
  hash: 128_860_841,
  huge: [[131, 110, 126, 0, 2, 1, ...Array(123).fill(0), 2], 75_217_297, true],
  tree: "{1, {1, 2, nil, nil}}",
  // As Elixir gives them.
  stdlib: [
    "500000000000500000000000",
    '["a", 2, 1.5, 1]',
    "1.4071004226562505",
    "2.67",
    "2.7670116110564336e19",
    "3",
    "[2, 1]",
    "%{1 => 2}",
    '"0.66667"',
    '"2024-02-29T23:59:59.000001Z"',
  ],
  erlpack: [[131, 108, 0, 0, 0, 2, 97, 1, 115, 3, 110, 105, 108, 106], "Zoë Müller"],
  msgpack: [0x81, 0xa1, 0x61, 0xa2, 0xc3, 0xa9],
  oneCopy: [true, true],
  // Six bytes of header, and 15 for each repetition.
  texts: [21, 456, 4506, 45_006].map((size) => [size, true, true, true, "not_a_term"]),
  ownBytes: [true, true, true],
  writtenInto: [3, 9, 131, 97, 1, 9],
  refusals: ["truncated", "too_many_elements", "not_etf", "not_a_term", "schema_mismatch"],
};

export const PHOENIX_JOB = `phoenixJob(${JSON.stringify(ROWS)})`;
export const PHOENIX_ANSWERS = [ROWS.length, [], true];

export const REPLAY_ANSWERS = [3, "mismatch", true, "function"];
export const BEAM_ANSWER = 20;
/** The recording has all of Unicode's 17 planes, in four blocks each. */
export const CHARACTER_BLOCKS = 68;

/** Installs the package in `folder`. Each job is there both as `.mjs` and as `.cjs`. */
export function jobsProject(folder: string): string {
  const names = ["portable", "byte-stream", "kit", "cluster", "phoenix", "characters"];
  const jobs = names.flatMap((name) => {
    const code = read(`system/jobs/${name}.js`);
    return [
      [`${name}.mjs`, code],
      [`${name}.cjs`, transformSync(code, { format: "cjs", platform: "node" }).code],
    ];
  });
  return project(folder, {
    ...Object.fromEntries(jobs),
    "package.json": { dependencies: { beamterms: `file:${packInto(folder)}`, "fast-check": "4" } },
    "div.jsonl": read("test/testing/div.v1.jsonl"),
    "characters.jsonl": read("interop/fixtures/string-every-code-point.jsonl"),
  });
}
