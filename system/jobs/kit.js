// The entries that need Node's modules.
import { tuple } from "beamterms";
import { servePort } from "beamterms/port";
import { agree, arbitraryInteger, matchers, replay, startBeam } from "beamterms/testing";
import fc from "fast-check";

export async function replayJob() {
  const { cases } = await replay("div.jsonl", (a, b) => BigInt(a) / BigInt(b));
  const wrong = await replay("div.jsonl", () => 0).catch((error) => error.code);
  return [cases, wrong, matchers.toEqualTerm(tuple(1), tuple(1n)).pass, typeof servePort];
}

export async function beamJob() {
  const beam = await startBeam({ runtime: "erlang" });
  try {
    const inputs = fc.tuple(arbitraryInteger());
    const options = { beam, call: ":erlang.abs", inputs, runs: 20, seed: 1 };
    return (await agree((n) => (n < 0 ? -n : n), options)).cases;
  } finally {
    await beam.stop();
  }
}
