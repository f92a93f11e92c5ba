// A generated gateway against JSON: each end by itself and both together, on Node and in Chromium.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { atom, tuple } from "beamterms";
import { startBeam } from "beamterms/testing";
import { runPage, writeJob } from "../bundles.js";
import { standardPayloads } from "../payloads.js";
import { protobufOf } from "../protobuf.js";
import { mapValues } from "../race.js";
import { duration, ratio, size, table } from "../table.js";

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));
const generated = (name: string) => path(`../../.tmp/gateway/${name}`);
const PROJECT = path("../gateway");
const RACE = path("../gateway/race.ts");
const ROUNDS = 31;

/** By the client's method. The BEAM reads its clock after each `batch` of calls. */
const CALLS = {
  listUsers: { title: "1,000 rows", name: "list_users", args: [], batch: 1 },
  updateUser: {
    title: "one small call",
    name: "update_user",
    args: [7, { name: "Grace Hotel", age: 36 }],
    batch: 500,
  },
};

/** Each row's title, its entrant in the client, and its way on the BEAM. */
const ROWS = [
  ["JSON", "json", "json"],
  ["JSON at its best", "best_json", "best_json"],
  ["protobuf.js", "protobuf"],
  ["the gateway", "gateway", "gateway"],
  ["its whole method", "method", "gateway"],
];

function generate(): void {
  mkdirSync(generated(""), { recursive: true });
  const files = ["--server", generated("server.ex"), "--client", generated("client.ts")];
  const args = [path("../../bin/beamterms.js"), "gateway", "MyAppWeb.Api", "--project", PROJECT];
  execFileSync(process.execPath, [...args, ...files], { stdio: "inherit" });
  const client = readFileSync(generated("client.ts"), "utf8");
  const codecs = client.replaceAll('"beamterms/client"', '"../../bench/gateway/codec.js"');
  writeFileSync(generated("codecs.ts"), codecs);
}

/** Makes a call in each way, checks that each gives `expected`, and gives the bytes that crossed. */
async function record(beam, method: string, expected: unknown) {
  const { name, args } = CALLS[method];
  const [requests, responses] = [{}, {}];
  async function answer(way: string, body: Uint8Array) {
    requests[way] = body;
    responses[way] = Buffer.from(await beam.call("MyAppWeb.Ways.bytes", [atom(way), name, body]));
    return new Response(responses[way]);
  }
  const { createClient } = await import(generated("client.ts"));
  const api = createClient({ url: "/api", fetch: (_, { body }) => answer("gateway", body) });
  assert.deepEqual(await api[method](...args), expected);
  const json = Buffer.from(args.length > 0 ? JSON.stringify(args) : "");
  for (const way of ["json", "best_json"]) {
    assert.deepEqual(await (await answer(way, json)).json(), expected);
  }
  return { requests, responses };
}

/** The bytes of a call, and the nanoseconds that the BEAM takes to answer it, by way. */
async function raceServer(beam, method: string, expected: unknown) {
  const { name, batch } = CALLS[method];
  const { requests, responses } = await record(beam, method, expected);
  const ways = Object.keys(requests);
  const calls = ways.map((way) => tuple(atom(way), name, requests[way]));
  const times = await beam.call("MyAppWeb.Ways.race", [calls, batch, ROUNDS]);
  return { requests, responses, times: mapValues(requests, (_, way) => times[ways.indexOf(way)]) };
}

async function raceServers({ etf, json }) {
  const require = [path("../bench_timer.erl"), generated("server.ex")];
  const beam = await startBeam({ project: PROJECT, require, timeout: 120_000 });
  try {
    await beam.call("MyApp.Accounts.load", [etf, json, [1000, 1]]);
    const users = JSON.parse(json.toString());
    const [id, changes] = CALLS.updateUser.args;
    const listUsers = await raceServer(beam, "listUsers", users);
    const updateUser = await raceServer(beam, "updateUser", { ...users[0], id, ...changes });
    const { type, message } = protobufOf("structs", users);
    listUsers.responses.protobuf = type.encode(message).finish();
    return { release: beam.otpRelease, servers: { listUsers, updateUser } };
  } finally {
    await beam.stop();
  }
}

async function raceClients(servers) {
  const calls = mapValues(servers, ({ responses }, method) => ({
    args: CALLS[method].args,
    responses: mapValues(responses, (bytes) => [...bytes]),
  }));
  writeFileSync(generated("calls.json"), JSON.stringify({ calls, rounds: ROUNDS }));
  // The race takes the client's codec from its source, so it is built as the package is.
  const build = { minifySyntax: true };
  await import(writeJob(RACE, "gateway", build));
  return [await globalThis.result, await runPage(RACE, {}, build)];
}

function tableOf(method: string, release: number, server, clients): string {
  const rows = ROWS.filter(([, entrant]) => entrant in clients[0].times[method]);
  const timesOf = ([, entrant, way]: string[]) => {
    const ends = clients.map(({ times }) => times[method][entrant]);
    return [server.times[way], ...ends, ...ends.map((end) => end + server.times[way])];
  };
  const json = timesOf(rows[0]);
  const cell = (time, i) => (time ? `${duration(time)}, ${ratio(json[i] / time)}` : "");
  const bytes = (bodies, [, entrant, way = entrant]) =>
    way in bodies ? size(bodies[way].length) : "";
  const runtimes = clients.map(({ runtime }) => runtime);
  const both = runtimes.map((runtime) => `both, ${runtime.split(" ")[0]}`);
  return table(
    [CALLS[method].title, "request", "response", `OTP ${release}`, ...runtimes, ...both],
    rows.map((row, i) => [
      row[0],
      bytes(server.requests, row),
      bytes(server.responses, row),
      ...timesOf(row).map(i === 0 ? duration : cell),
    ]),
  );
}

export default async function gatewaySection() {
  const { structs } = standardPayloads();
  generate();
  const { release, servers } = await raceServers(structs);
  const clients = await raceClients(servers);
  const tables = mapValues(servers, (server, method) => tableOf(method, release, server, clients));
  return { gateway: Object.values(tables) };
}
