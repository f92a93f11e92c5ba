// A generated call against JSON over the same connection, with the BEAM's share of the work counted.
import assert from "node:assert";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { startCluster } from "../../interop/cluster/cluster.js";
import { AccountsApi } from "../accounts.js";
import { standardPayloads } from "../payloads.js";
import { race } from "../race.js";
import { duration, ratio, table } from "../table.js";

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));
const PROJECT = path("../accounts");
const COUNTS = [1000, 100, 10, 1];
// A turn holds only a dozen of the largest calls, and two processes share the cores, so the usual
// nine rounds give ratios that differ by half between runs.
const ROUNDS = 61;
const JSON_WAY = "`JSON.encode!` and `JSON.parse`";

function assertFreshTypes(): void {
  const gen = ["gen", "--check", "--project", PROJECT, "--functions", "--strip", "MyApp"];
  const args = [path("../../bin/beamterms.js"), ...gen, "-o", path("../accounts.ts")];
  execFileSync(process.execPath, args, { stdio: "inherit" });
}

function entrants(peer, count: number) {
  const json = (name) => async () =>
    JSON.parse(await peer.call(`MyApp.Accounts.${name}_as_json`, [count]));
  const onlyCall = { call: (name, args) => peer.call(name, args) };
  return {
    [JSON_WAY]: json("users"),
    "a generated call": () => AccountsApi.listUsers(peer, count),
    "the same, through a caller that has only `call`": () => AccountsApi.listUsers(onlyCall, count),
    "JSON of maps that were made beforehand": json("maps"),
  };
}

export default async function typedCallSection() {
  assertFreshTypes();
  const cluster = await startCluster();
  try {
    const beam = await cluster.beam({ runtime: "elixir", project: PROJECT });
    const { etf, json } = standardPayloads().structs;
    await beam.call("MyApp.Accounts.load", [etf, json, COUNTS]);
    const peer = await (await cluster.node()).connect(beam.name);
    const field = Object.fromEntries(
      COUNTS.map((count) => [`${count} rows`, entrants(peer, count)]),
    );
    const ways = Object.keys(entrants(peer, 1));
    for (const [i, row] of Object.values(field).entries()) {
      const expected = JSON.parse(json.toString()).slice(0, COUNTS[i]);
      for (const call of Object.values(row)) {
        assert.deepEqual(JSON.parse(JSON.stringify(await call())), expected);
      }
    }
    const times = Object.values(await race(field, ROUNDS));
    const cell = (row, way) =>
      way === JSON_WAY ? duration(row[way]) : ratio(row[JSON_WAY] / row[way]);
    const head = [
      `Node ${process.versions.node}, OTP ${beam.otpRelease}`,
      ...COUNTS.map((count) => (count === 1 ? "1 row" : `${count.toLocaleString("en-US")} rows`)),
    ];
    return {
      "typed-call": [
        table(
          head,
          ways.map((way) => [way, ...times.map((row) => cell(row, way))]),
        ),
      ],
    };
  } finally {
    await cluster.stop();
  }
}
