// For each file and each job, prints what is accounted as a multiple of the heap that the result
// really holds: the least of `FACTORS` at which `maxMemory` lets the job through.
import { readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { decode, toJS } from "beamterms";
import { unpack } from "beamterms/erlpack";
import { fromMsgpack, toMsgpack } from "beamterms/msgpack";

const FACTORS = [0.5, 0.8, 1.2, 2, 3, 6];
/** A smaller result is lost among the caches and the compiled code. */
const LEAST_BYTES = 1_000_000;
const unlimited = { maxMemory: Infinity, maxDigits: Infinity, maxCollisions: Infinity };

/** Each job's input is made afresh, so that nothing which an earlier run cached is free. */
const JOBS = {
  decode: [(bytes) => bytes, decode],
  unpack: [(bytes) => bytes, unpack],
  toJS: [decode, toJS],
  fromMsgpack: [(bytes) => toMsgpack(decode(bytes), unlimited), fromMsgpack],
};

/** Atoms are freed only after the event loop has turned. */
async function settledHeap() {
  for (let turn = 0; turn < 2; turn++) {
    await setImmediate();
    globalThis.gc();
  }
  return process.memoryUsage().heapUsed;
}

async function heldBy(job, input) {
  const before = await settledHeap();
  const kept = [job(input, unlimited), input];
  return (await settledHeap()) - before + 0 * kept.length;
}

async function factorOf([prepare, job], bytes) {
  const held = await heldBy(job, prepare(bytes));
  if (held < LEAST_BYTES) return undefined;
  await settledHeap();
  for (const factor of FACTORS) {
    try {
      job(prepare(bytes), { ...unlimited, maxMemory: Math.floor(factor * held) });
      return factor;
    } catch (error) {
      if (error.code !== "too_much_memory") throw error;
      if (job === decode || job === unpack) await settledHeap();
    }
  }
  return 2 * FACTORS.at(-1);
}

const factors = {};
for (const [name, job] of Object.entries(JOBS)) {
  factors[name] = await factorOf(job, readFileSync(process.argv[2])).catch((error) => {
    // Some kinds have no plain form.
    if (!["too_deep", "integer_too_large", "bad_key"].includes(error.code)) throw error;
  });
}
console.log(JSON.stringify(factors));
