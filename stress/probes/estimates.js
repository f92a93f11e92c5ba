// Compares what each job accounts for a file with the heap that its result really holds, and prints
// a verdict for each. Usage: estimates.js FILE
import { readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { decode, toJS } from "beamterms";
import { unpack } from "beamterms/erlpack";
import { fromMsgpack, toMsgpack } from "beamterms/msgpack";

/** The verdict if the job passes with this multiple of the real heap as its `maxMemory`. */
const VERDICTS = { low: 0.8, close: 2 };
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
  globalThis.kept = [job(input, unlimited), input];
  const after = await settledHeap();
  globalThis.kept = undefined;
  return after - before;
}

async function verdictOf([prepare, job], bytes) {
  const held = await heldBy(job, prepare(bytes));
  if (held < LEAST_BYTES) return undefined;
  await settledHeap();
  for (const [verdict, factor] of Object.entries(VERDICTS)) {
    try {
      job(prepare(bytes), { ...unlimited, maxMemory: Math.floor(factor * held) });
      return verdict;
    } catch (error) {
      if (error.code !== "too_much_memory") throw error;
      if (job === decode || job === unpack) await settledHeap();
    }
  }
  return "high";
}

/** V8's own work can add to one measurement of the heap. An estimate that is too low is so each time. */
async function steadyVerdictOf(job, bytes) {
  const verdict = await verdictOf(job, bytes);
  return verdict === "low" ? verdictOf(job, bytes) : verdict;
}

const verdicts = {};
for (const [name, job] of Object.entries(JOBS)) {
  verdicts[name] = await steadyVerdictOf(job, readFileSync(process.argv[2])).catch((error) => {
    // Some kinds have no plain form.
    if (!["too_deep", "integer_too_large", "bad_key"].includes(error.code)) throw error;
  });
}
console.log(JSON.stringify(verdicts));
