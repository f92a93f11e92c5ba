// Gives one file to everything that reads it, and prints a line of JSON before and after each job.
// Usage: hostile.js term|bytes|elixir|erlang FILE [untrusted]
import { readFileSync, writeFileSync, writeSync } from "node:fs";
import {
  BeamTermsError,
  decode,
  decodeJS,
  inspect,
  parse,
  toJS,
  UNTRUSTED_LIMITS,
} from "beamterms";
import { unpack } from "beamterms/erlpack";
import { toMsgpack } from "beamterms/msgpack";
import { DIRECT_SCHEMAS, SCHEMAS } from "./schemas.js";

const [form, file, preset] = process.argv.slice(2);
const limits = preset === "untrusted" ? UNTRUSTED_LIMITS : undefined;
const report = (line) => writeSync(1, `${JSON.stringify(line)}\n`);

function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Runs `job`. Its time is added to `before`, which is that of the jobs that made its input. */
function run(name, job, before = 0) {
  report({ name });
  const start = cpuSeconds();
  let outcome = "result";
  let value;
  try {
    value = job();
  } catch (error) {
    outcome = error instanceof BeamTermsError ? error.code : `foreign ${error}`;
  }
  const own = cpuSeconds() - start;
  report({ name, outcome, seconds: before + own });
  return { ok: outcome === "result", value, own, seconds: before + own };
}

/** Runs `job`, then frees its result, so that the next job does not pay for that. */
function runAlone(name, job, before) {
  const isCostly = (() => run(name, job, before).own > 0.1)();
  if (isCostly) globalThis.gc();
}

/** Text is built lazily, and its reader pays for joining it. This leaves it for `parse`, too. */
const print = (term, syntax) =>
  writeFileSync(`${file}.${syntax}`, inspect(term, { ...limits, syntax }));

function useTerm(term, before) {
  const jobs = {
    toJS: () => toJS(term, limits),
    "inspect as Elixir": () => print(term, "elixir"),
    "inspect as Erlang": () => print(term, "erlang"),
    "inspect with a width": () => Buffer.byteLength(inspect(term, { ...limits, width: 80 })),
    toMsgpack: () => toMsgpack(term, limits),
    "toMsgpack, exact": () => toMsgpack(term, { ...limits, exact: true }),
  };
  // `String` takes no limits, and is ours only for an instance of our classes.
  if (limits === undefined && term?.termType) jobs.String = () => Buffer.byteLength(String(term));
  for (const [name, job] of Object.entries(jobs)) runAlone(name, job, before);
  for (const [name, schema] of Object.entries(SCHEMAS)) {
    runAlone(`schema ${name}`, () => schema.fromTerm(term, limits), before);
  }
}

function readDirectly(bytes) {
  runAlone("decodeJS", () => decodeJS(bytes, limits));
  const lists = { ...limits, charlists: "text", keywords: "object" };
  runAlone("decodeJS with text and objects for lists", () => decodeJS(bytes, lists));
  for (const [name, schema] of Object.entries(DIRECT_SCHEMAS)) {
    runAlone(`bytes through ${name}`, () => schema.decode(bytes, limits));
  }
}

if (form === "elixir" || form === "erlang") {
  const text = readFileSync(file, "utf8");
  run(`parse as ${form}`, () => parse(text, { ...limits, syntax: form }));
} else if (form === "bytes") {
  readDirectly(readFileSync(file));
} else {
  const bytes = readFileSync(file);
  runAlone("unpack", () => unpack(bytes, limits));
  const decoded = run("decode", () => decode(bytes, limits));
  if (decoded.ok) useTerm(decoded.value, decoded.seconds);
}
