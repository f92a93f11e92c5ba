// Finds the fault in the first port, and records a fixture: npx tsx examples/porting/check.ts
import { agree, MismatchError, record, startBeam } from "beamterms/testing";
import fc from "fast-check";
import { naiveSplit, split } from "./bill.js";

const beam = await startBeam({ require: [new URL("bill.ex", import.meta.url)] });
const inputs = fc.tuple(fc.integer(), fc.integer({ min: 1, max: 12 }));
const calls = { beam, call: "Bill.split", inputs, seed: 1 };

await agree(naiveSplit, calls).catch((error) => {
  if (!(error instanceof MismatchError)) throw error;
  console.log(error.message);
});

await agree(split, { ...calls, runs: 1000 });
await record(process.argv[2] ?? new URL("split.jsonl", import.meta.url), { ...calls, runs: 25 });
await beam.stop();
