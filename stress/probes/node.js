// A node under load from a BEAM that runs the modules of interop/cluster/. It prints what it found.
import { setTimeout as sleep } from "node:timers/promises";
import { atom, erl } from "beamterms";
import { startNode } from "beamterms/distribution";
import * as s from "beamterms/schema";

const [job, count, beam, cookie, port] = process.argv.slice(2).map((arg) => Number(arg) || arg);
const node = await startNode({ cookie, epmd: { port }, timeout: 300_000 });
const errors = {};
node.on("error", ({ code }) => (errors[code] = (errors[code] ?? 0) + 1));
const peer = await node.connect(beam);

async function heldMegabytes() {
  // Weak references clear after one collection, and their entries go after the next turn.
  for (let i = 0; i < 3; i++) await sleep(20, globalThis.gc());
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 1e6;
}

/** Has the BEAM apply a function `count` times. Its answer comes behind all that those calls sent. */
const flood = (module, name, ...args) =>
  peer.call(":shop.repeat", [count, atom(module), atom(name), args]);
const stalled = [];
const stall = (...args) => new Promise((resume) => stalled.push({ resume, args }));
/** A list takes eight times as much in the heap as on the wire. */
const tenKilobytes = Array(10_000).fill(1);

async function castToStalledFunction(argument) {
  node.expose("js", { stall });
  await flood("erpc", "cast", atom(node.name), atom("js"), atom("stall"), [argument]);
  // Each cast that was not refused must still run.
  let ran = 0;
  while (stalled.length > 0) {
    for (const { resume } of stalled.splice(0)) resume(ran++);
    await sleep(100);
  }
  return { ran };
}

const JOBS = {
  async slowSubscribers() {
    const subscribe = (topic) => peer.subscribe("Shop.PubSub", topic);
    const slow = [await subscribe("flood"), await subscribe("flood")];
    const quiet = await subscribe("quiet");
    await flood(
      "Elixir.Phoenix.PubSub",
      "broadcast",
      atom("Elixir.Shop.PubSub"),
      "flood",
      "x".repeat(54),
    );
    while ((errors.mailbox_full ?? 0) < slow.length) await sleep(100);
    for (const message of [1, 2]) await peer.broadcast("Shop.PubSub", "quiet", message);
    await sleep(100);
    async function ending(inbox) {
      for await (const _ of inbox);
    }
    return {
      bystander: [await quiet.receive(), await quiet.receive()],
      endings: await Promise.all(slow.map((inbox) => ending(inbox).catch(({ code }) => code))),
    };
  },

  /** Mailboxes that were dropped unread must give their share back. */
  async droppedMailboxes() {
    const sizes = [];
    node.on("error", ({ message }) => sizes.push(Number(/at (\d+) messages/.exec(message)[1])));
    for (let i = 0; i < 3; i++) {
      await flood("erlang", "send", node.mailbox().pid, 1);
      await heldMegabytes();
    }
    return { shrinkage: Math.min(...sizes) / Math.max(...sizes) };
  },

  smallCasts: () => castToStalledFunction(1),
  largeCasts: () => castToStalledFunction(tenKilobytes),

  async unboundedServer() {
    const server = node.serve("s", { cast: stall, concurrency: Number.POSITIVE_INFINITY });
    await flood("gen_server", "cast", server.pid, tenKilobytes);
    return {};
  },

  async exitSignals() {
    await flood("erlang", "exit", node.mailbox().pid, tenKilobytes);
    return {};
  },

  async stream() {
    const schema = s.object({ id: s.integer, name: s.string });
    const beamMegabytes = async () => (await peer.call(":erlang.memory", [atom("total")])) / 1e6;
    const [ours, beams] = [[], []];
    let read = 0;
    for await (const { id } of peer.stream("Rows.counted", [count], { schema })) {
      if (id !== ++read) break;
      if (read % (count / 10) !== 0) continue;
      ours.push(await heldMegabytes());
      beams.push(await beamMegabytes());
    }
    return { read, growth: ours.at(-1) - ours[0], beamGrowth: Math.max(...beams) - beams[0] };
  },

  /** The first row comes just as the BEAM looks for slow rows to send. */
  async slowStarts() {
    let [started, rows] = [0, 0];
    async function streamAll() {
      while (started++ < count) for await (const _ of peer.stream(":shop.rows_after", [20])) rows++;
    }
    await Promise.all(Array.from({ length: 100 }, streamAll));
    return { rows };
  },

  /** A cluster that is in use must outlast the collection that ends the others. */
  async droppedHandles() {
    const scripts = async () => (await peer.call(":probe.scripts")).length;
    const newCluster = () => node.cluster({ nodes: [beam], interval: 20 });
    const server = (await newCluster()).server("probe");
    for (let i = 0; i < count; i++)
      await (await newCluster()).stream(":lists.seq", [1, 5000]).next();
    for (let i = 0; i < 50 && (await scripts()) > 1; i++) await heldMegabytes();
    return { scripts: await scripts(), echo: await server.call(erl`{echo, 1}`) };
  },

  /** Every way of waiting and of giving up, over a connection that is lost again and again. */
  async soak() {
    const shop = await node.cluster({ nodes: [beam], interval: 50 });
    let gaps = 0;
    await shop.listen(":shop.watch", ["soak"], { onGap: () => gaps++ });
    const anySignal = () =>
      AbortSignal.any([new AbortController().signal, AbortSignal.timeout(20)]);
    const kinds = [
      ...Array(20).fill((n) => shop.call(":erlang.abs", [n], { signal: anySignal() })),
      ...Array(20).fill((n) =>
        shop.server("probe").call(erl`{echo, ${n}}`, { signal: anySignal() }),
      ),
      () => shop.call(":timer.sleep", [30], { timeout: 2 }),
      () => shop.call(":timer.sleep", [1000], { signal: anySignal(), kill: true }),
      () => shop.server("probe").call(erl`{echo_after, 30, late}`, { timeout: 2 }),
      (n) => shop.server("nobody").cast(n),
      (n) => shop.call(":timer.sleep", [n % 20], { timeout: 10, onOutput() {} }),
      async () => (await shop.listen(":shop.watch", ["brief"], { timeout: 20 })).close(),
      async () => {
        for await (const _ of shop.stream(":lists.seq", [1, 2000], { signal: anySignal() })) break;
      },
    ];
    let started = 0;
    async function callUntil(end) {
      while (started < end) {
        const n = started++;
        const disconnect = () => peer.call(":erlang.disconnect_node", [atom(node.name)]);
        await (n % 1000 === 999 ? disconnect : kinds[n % kinds.length])(n).catch((error) => {
          if (!/^(Beam|BeamTerms|Connect|Timeout)Error$/.test(error.name)) throw error;
        });
      }
    }
    async function stateAfter(end) {
      await Promise.all(Array.from({ length: 16 }, () => callUntil(end)));
      await sleep(1500);
      const info = (name) => peer.call(":erlang.system_info", [atom(name)]);
      return [await heldMegabytes(), await info("process_count"), await info("atom_count")];
    }
    const early = await stateAfter(count / 5);
    const [growth, processes, atoms] = (await stateAfter(count)).map((late, i) => late - early[i]);
    return { growth, processes, atoms, gaps };
  },
};

console.log(JSON.stringify({ ...(await JOBS[job]()), errors }));
await node.close();
