// Does one job at length, and prints what it measured, in megabytes.
import { setTimeout as turn } from "node:timers/promises";
import { deflateSync } from "node:zlib";
import { atom, decode, decodeJS, decodeStream, encode, erl } from "beamterms";
import { startNode } from "beamterms/distribution";
import * as s from "beamterms/schema";

const [job, count] = [process.argv[2], Number(process.argv[3])];

async function heldMegabytes() {
  // Weak references clear after one collection, and their entries go after the next turn.
  for (let i = 0; i < 3; i++) await turn(20, globalThis.gc());
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 1e6;
}

const peakMegabytes = () => process.resourceUsage().maxRSS / 1000;

const JOBS = {
  /** The growth of the heap from a tenth of the way to the end, with a new atom in each map. */
  async atomsAndShapes() {
    const MAPS = 1000;
    function* chunks() {
      for (let first = 0; first < count; first += MAPS) {
        const map = (_, i) =>
          `\x83t\0\0\0\x02w\x09${1e8 + first + i}jm\0\0\0\x09${1e8 + first + i}j`;
        yield Buffer.from(Array.from({ length: MAPS }, map).join(""), "latin1");
      }
    }
    let [read, early] = [0, 0];
    for await (const term of decodeStream(chunks())) {
      encode(term);
      if (++read === count / 10) early = await heldMegabytes();
    }
    return { read, growth: (await heldMegabytes()) - early };
  },

  /** The same for the paths that skip terms, with a new name in each object. */
  async directShapes() {
    const Known = s.object({ id: s.integer }, { keys: "string", unknown: "keep" });
    const schemas = [Known, s.compile(Known)];
    let [read, early] = [0, 0];
    while (read < count) {
      const bytes = encode({ id: read, [`name ${read}`]: [] });
      const schema = schemas[read % 2];
      if (decodeJS(schema.encode(schema.decode(bytes))).id !== read) break;
      if (++read === count / 10) early = await heldMegabytes();
    }
    return { read, growth: (await heldMegabytes()) - early };
  },

  /** The same for calls to and from a BEAM that runs `probe.erl`, of which some fail. */
  async calls() {
    const [beam, cookie, port] = process.argv.slice(4);
    const node = await startNode({ cookie, epmd: { port: Number(port) }, timeout: 60_000 });
    const peer = await node.connect(beam);
    const echo = node.serve("echo", { call: async (n, { signal }) => !signal.aborted && n });
    node.expose("js", { echo: (n) => n });
    const { signal } = new AbortController();
    const probe = peer.server("probe");
    const failing = (call, n) =>
      call.then(
        () => -1,
        () => n,
      );
    const kinds = [
      ...Array(5).fill((n) => probe.call(erl`{echo, ${n}}`, { signal })),
      (n) => peer.call(":gen_server.call", [echo.pid, n, 60_000]),
      (n) => peer.call(":erpc.call", [atom(node.name), atom("js"), atom("echo"), [n]]),
      (n) => peer.call(":erlang.abs", [n], { onOutput() {} }),
      (n) => failing(peer.server(`missing_${n % 1000}`).call(n), n),
      (n) => failing(peer.call(":timer.sleep", [60_000], { timeout: 1, kill: true }), n),
    ];
    let [started, read] = [0, 0];
    async function callUntil(end) {
      while (started < end) {
        const n = started++;
        if ((await kinds[n % kinds.length](n)) === n) read++;
      }
    }
    async function heldAfter(end) {
      await Promise.all(Array.from({ length: 64 }, () => callUntil(end)));
      return heldMegabytes();
    }
    const early = await heldAfter(count / 10);
    const growth = (await heldAfter(count)) - early;
    await node.close();
    return { read, growth };
  },

  /** What a short string, a key and an atom from each of many 2 MB messages keep alive. */
  async keptParts() {
    const before = await heldMegabytes();
    const kept = Array.from({ length: count }, (_, i) => {
      const filler = Array(20_000).fill("x".repeat(95));
      const message = decode(
        encode({ filler, [`a key of some length ${i}`]: `a value of some length ${i}` }),
      );
      return [message.keys()[0], message.values()[0]];
    });
    return { held: (await heldMegabytes()) - before, last: kept.at(-1)[1] };
  },

  /** The peak memory while `count` megabytes pass through a stream, in chunks of 64 KiB. */
  async stream() {
    const frame = encode(Array(10_000).fill("x".repeat(95)), { packet: 4 });
    async function* chunks() {
      for (let i = 0; i < count; i++) {
        for (let at = 0; at < frame.length; at += 65_536) yield frame.slice(at, at + 65_536);
      }
    }
    let read = 0;
    for await (const _ of decodeStream(chunks(), { packet: 4 })) read++;
    return { read, peak: peakMegabytes() };
  },

  /** The peak memory of refusing small inputs that claim or inflate to a great deal. */
  async hostile() {
    const zeros = deflateSync(Buffer.alloc(2 ** 25));
    const before = peakMegabytes();
    const codes = [
      [80, 0, 0, 0, 9, ...zeros],
      [80, 15, 0, 0, 0, ...deflateSync(Buffer.of(106))],
      [80, 255, 255, 255, 255, ...zeros],
      [108, 1, 0, 0, 0, 106],
      [109, 15, 0, 0, 0, 1],
      Array(20_000).fill([105, 0, 0, 200, 0]).flat(),
    ].map((bytes) => {
      try {
        return decode(Uint8Array.from([131].concat(bytes)));
      } catch (error) {
        return error.code;
      }
    });
    return { codes, growth: peakMegabytes() - before };
  },
};

console.log(JSON.stringify(await JOBS[job]()));
