import { decode, encode } from "beamterms";
import { agree, startBeam } from "beamterms/testing";
import { heldBy } from "../memory.js";
import { standardPayloads } from "../payloads.js";
import { mapValues, median, ROUNDS, race } from "../race.js";
import { duration, size, table } from "../table.js";

const JUDGE = new URL("../bench_timer.erl", import.meta.url);
const CALLS = 20_000;

async function callsASecond(work: () => Promise<unknown>): Promise<string> {
  const rates: number[] = [];
  for (let round = 0; round < 5; round++) {
    const start = performance.now();
    await work();
    rates.push((1000 * CALLS) / (performance.now() - start));
  }
  return Number(median(rates).toPrecision(2)).toLocaleString("en-US");
}

/** The BEAM's own codec beside ours, the memory of what is decoded, and the cost of a live call. */
export default async function beamSection() {
  const payloads = standardPayloads();
  const beam = await startBeam({ runtime: "erlang", require: [JUDGE], timeout: 120_000 });
  const ours = await race(
    mapValues(payloads, ({ etf }) => {
      const term = decode(etf);
      return { decode: () => decode(etf), encode: () => encode(term) };
    }),
  );
  const rows: string[][] = [];
  for (const [name, { etf, json }] of Object.entries(payloads)) {
    const [read, write] = await beam.call(":bench_timer.codec", [etf, ROUNDS]);
    const copies = Math.ceil(1e7 / etf.length);
    rows.push([
      name,
      size(etf.length),
      ...[ours[name].decode, read, ours[name].encode, write].map(duration),
      size(heldBy(() => decode(etf), copies)),
      size(heldBy(() => JSON.parse(json.toString()), copies)),
    ]);
  }
  const inputs = Array.from({ length: CALLS }, (_, i) => [-i]);
  const call = (args) => beam.call(":erlang.abs", args);
  const rates = [
    [
      "`beam.call`, each awaited in turn",
      await callsASecond(async () => {
        for (const args of inputs) await call(args);
      }),
    ],
    ["`beam.call`, all at once", await callsASecond(() => Promise.all(inputs.map(call)))],
    ["`agree`", await callsASecond(() => agree(Math.abs, { beam, call: ":erlang.abs", inputs }))],
  ];
  await beam.stop();
  const head = ["ETF size", "`decode`", "`binary_to_term`", "`encode`", "`term_to_binary`"];
  return {
    beam: [
      table([`OTP ${beam.otpRelease}`, ...head, "held by the term", "held by JSON's value"], rows),
    ],
    calls: [table(["small calls", "a second"], rates)],
  };
}
