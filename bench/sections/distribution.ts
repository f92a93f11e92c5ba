import assert from "node:assert";
import { atom, ex } from "beamterms";
import { startCluster } from "../../interop/cluster/cluster.js";
import { median, ROUNDS } from "../race.js";
import { shuffled } from "../random.js";
import { ratio, table } from "../table.js";

const SOURCE = new URL("../bench_node.erl", import.meta.url);
const MESSAGE = ex`%{id: 4711, name: "Ada Lovelace", price: 19.99, status: :paid}`;
const COUNT = atom("count");
const IN_FLIGHT = 64;
const WARM_UP_ROUNDS = 2;

/** Each load's name in bench_node.erl, its title, and how many messages a turn has. */
const LOADS = [
  ["sequential", "`server.call`, each awaited in turn", 6400],
  ["concurrent", `\`server.call\`, ${IN_FLIGHT} in flight`, 32_000],
  ["one_way", "`server.send`", 150_000],
  ["rpc", "`peer.call`, each awaited in turn", 6400],
] as const;

async function repeat(count: number, work: () => Promise<unknown>): Promise<void> {
  for (let i = 0; i < count; i++) await work();
}

/** The loads of bench_node.erl, as our node puts them on a BEAM. */
function loadsOn(peer) {
  const echo = peer.server("echo");
  const sequential = (count) => repeat(count, () => echo.call(MESSAGE));
  return {
    sequential,
    concurrent: (count) =>
      Promise.all(Array.from({ length: IN_FLIGHT }, () => sequential(count / IN_FLIGHT))),
    async one_way(count) {
      await repeat(count, () => echo.send(MESSAGE));
      assert.equal(await echo.call(COUNT), count);
    },
    rpc: (count) => repeat(count, () => peer.call(":erlang.hd", [[MESSAGE]])),
  };
}

/** The server of bench_node.erl, on our node. */
function serveEcho(node): void {
  let [received, reported] = [0, 0];
  function call(request) {
    if (request !== COUNT) return request;
    const count = received - reported;
    reported = received;
    return count;
  }
  node.serve("echo", { call, info: () => received++ });
  node.expose("erlang", { hd: ([first]) => first });
}

/** Our node in place of either end of a pair of BEAMs. */
export default async function distributionSection() {
  const cluster = await startCluster();
  try {
    const client = await cluster.beam({ require: [SOURCE] });
    const server = await cluster.beam({ require: [SOURCE] });
    await server.call(":bench_node.start");
    const node = await cluster.node({ listen: {} });
    serveEcho(node);
    const ours = loadsOn(await node.connect(server.name));

    // Each gives the microseconds that a load takes.
    const fromBeamTo = (target) => (load, count) =>
      client.call(":bench_node.time", [atom(load), target.atom, MESSAGE, count]);
    async function fromUs(load, count) {
      const start = performance.now();
      await ours[load](count);
      return 1000 * (performance.now() - start);
    }
    const pairs = { beams: fromBeamTo(server), out: fromUs, back: fromBeamTo(node) };

    const rounds = LOADS.map(() => []);
    for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
      for (const [index, [load, , count]] of LOADS.entries()) {
        const times = {};
        for (const [name, time] of shuffled(Object.entries(pairs), 7919 * (round + 99))) {
          times[name] = await time(load, count);
        }
        if (round >= 0) rounds[index].push(times);
      }
    }
    const rows = LOADS.map(([, title, count], index) => {
      const middle = (figure) => median(rounds[index].map(figure));
      return [
        title,
        Number(middle(({ beams }) => (1e6 * count) / beams).toPrecision(2)).toLocaleString("en-US"),
        ratio(middle(({ beams, out }) => beams / out)),
        ratio(middle(({ beams, back }) => beams / back)),
      ];
    });
    const head = [
      `OTP ${server.otpRelease}`,
      "two BEAMs, a second",
      "our node to a BEAM",
      "a BEAM to our node",
    ];
    return { distribution: [table(head, rows)] };
  } finally {
    await cluster.stop();
  }
}
