// The packed package on each runtime of docs/runtimes.md.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { recordedSamples } from "../test/files/tables.js";
import { bundle } from "../test/support/bundle.js";
import { root } from "../test/support/examples.js";
import { scratchFolder } from "../test/support/folders.js";
import { runInBrowser } from "./browser.js";
import { NODES, run, runtime, writeFiles } from "./installed.js";
import {
  BEAM_ANSWER,
  CHARACTER_BLOCKS,
  jobsProject,
  PHOENIX_ANSWERS,
  PHOENIX_JOB,
  PORTABLE_ANSWERS,
  RECORDED,
  REPLAY_ANSWERS,
} from "./jobs.js";
import { inWorkerd } from "./workerd.js";

const MIB = 2 ** 20;
const inScratch = scratchFolder();
const app = inScratch();
beforeAll(() => void jobsProject(app));

const IMPORTS = `
  import { portableJob } from "./portable.mjs";
  import { byteStreamJob } from "./byte-stream.mjs";
  import { heapLimit } from ${JSON.stringify(join(root, "src/base/heap.ts"))};`;
const PORTABLE_JOB = `portableJob(${JSON.stringify(RECORDED)})`;
const STREAMED = ["earlier", "streamed", "later"];

/** Runs a script. Deno gets only the permissions that are named. */
function start(name, args, permissions = []) {
  return run(app, runtime(name), ...(name === "deno" ? ["run", ...permissions] : []), ...args);
}

/** The value of an expression in a module that starts with `head`. */
function evaluate(name, head, expression, permissions = []) {
  writeFiles(app, { "main.mjs": `${head}\nconsole.log(JSON.stringify(await ${expression}));` });
  return JSON.parse(start(name, ["main.mjs"], permissions));
}

describe.each([...NODES, "bun", "deno"])("%s", (name) => {
  test("is the release that its name says", () => {
    const [, kind, major] = /([a-z]+)(\d*)/.exec(name);
    expect(evaluate(name, "", `process.versions.${kind}`)).toMatch(new RegExp(`^${major}`));
  });

  test.each(["mjs", "cjs"])("does the portable job from a .%s file", (extension) => {
    const head = `import { portableJob } from "./portable.${extension}";`;
    const permissions = extension === "cjs" ? ["--allow-read"] : [];
    expect(evaluate(name, head, PORTABLE_JOB, permissions)).toEqual(PORTABLE_ANSWERS);
  });

  test("reads and writes Phoenix's tokens", () => {
    const head = 'import { phoenixJob } from "./phoenix.mjs";';
    expect(evaluate(name, head, PHOENIX_JOB)).toEqual(PHOENIX_ANSWERS);
  });

  test("has one copy of each class for import and require", () => {
    const head = `import { createRequire } from "node:module"; import { Tuple } from "beamterms";`;
    const same = 'Promise.resolve(createRequire(import.meta.url)("beamterms").Tuple === Tuple)';
    expect(evaluate(name, head, same, ["--allow-read"])).toBe(true);
  });

  test("goes on after a byte stream takes a result", () => {
    const head = 'import { byteStreamJob } from "./byte-stream.mjs";';
    expect(evaluate(name, head, "byteStreamJob()")).toEqual(STREAMED);
  });

  test("replays a fixture, and agrees with a live BEAM", () => {
    const head = 'import { beamJob, replayJob } from "./kit.mjs";';
    expect(evaluate(name, head, "replayJob()", ["--allow-read"])).toEqual(REPLAY_ANSWERS);
    expect(evaluate(name, head, "beamJob()", ["--allow-all"])).toBe(BEAM_ANSWER);
  });

  test("gives Elixir's graphemes, case and normal forms for every code point", () => {
    const head = `import { replay } from "beamterms/testing";
      import { digests } from "./characters.mjs";`;
    const { cases } = evaluate(name, head, 'replay("characters.jsonl", digests)', ["--allow-read"]);
    expect(cases).toBe(CHARACTER_BLOCKS);
  });

  test("runs the command", () => {
    const command = (...args) =>
      start(name, ["node_modules/beamterms/bin/beamterms.js", ...args], ["--allow-all"]);
    expect(command("decode", "g2gCdwJva2Eq")).toBe("{:ok, 42}\n");
    command("encode", "{:ok, 1}", "-o", "out.etf");
    expect([...readFileSync(inScratch("out.etf"))]).toEqual([131, 104, 2, 119, 2, 111, 107, 97, 1]);
    expect(command("hash", join(root, "examples/data/order.etf"))).toBe(
      `${PORTABLE_ANSWERS.hash}\n`,
    );
    const mnesia = recordedSamples(29, inScratch("tables")).at(-1);
    for (const { file, rows } of mnesia.tables) {
      expect(command("decode", join(mnesia.folder, file)).split("\n")).toHaveLength(
        rows.length + 1,
      );
    }
    expect(() => command("decode", "g2gCdwJv")).toThrow("the input ends early");
    expect(() => command("encode", "1", "-o", "missing/out.etf")).toThrow("missing/out.etf");
  });
});

describe("the heap's limit", () => {
  beforeAll(() => {
    const code = `import { heapLimit } from "./src/base/heap.ts";
      console.log((heapLimit() ?? 0) / ${MIB});`;
    writeFiles(app, {
      "heap.mjs": bundle(root, code).text,
      "worker.mjs": `import { Worker } from "node:worker_threads";
        new Worker("./heap.mjs", { resourceLimits: { maxOldGenerationSizeMb: 80 } });`,
    });
  });

  test.each(NODES)("is the old generation's on %s", (name) => {
    for (const mib of [64, 512, 4096]) {
      expect(Number(start(name, [`--max-old-space-size=${mib}`, "heap.mjs"]))).toBe(mib);
    }
    expect(Number(start(name, ["worker.mjs"]))).toBe(80);
  });

  test("is at most the old generation's on Deno, and unknown on Bun", () => {
    const mib = Number(start("deno", ["--v8-flags=--max-old-space-size=512", "heap.mjs"]));
    expect(mib).toBeGreaterThan(400);
    expect(mib).toBeLessThanOrEqual(512);
    expect(Number(start("bun", ["heap.mjs"]))).toBe(0);
  });
});

test("Chromium does the portable job under script-src 'self', with no polyfill", async () => {
  const { contents } = bundle(
    app,
    `${IMPORTS}
    let mayEval = true;
    try { new Function(""); } catch { mayEval = false; }
    globalThis.result = Promise.all([
      mayEval,
      heapLimit() / performance.memory.jsHeapSizeLimit,
      ${PORTABLE_JOB},
      byteStreamJob(),
    ]);`,
  );
  expect(await runInBrowser(contents, { "content-security-policy": "script-src 'self'" })).toEqual([
    false,
    expect.closeTo(0.9, 0.8),
    PORTABLE_ANSWERS,
    STREAMED,
  ]);
});

describe("workerd", () => {
  // `process` comes with nodejs_compat from 2024-09-23, weak references from 2025-05-05, and more
  // of `process` from 2025-09-15. By the last date nodejs_compat is the default, and has stubs of
  // node:v8 and node:worker_threads.
  const dates = [
    "2024-01-01",
    "2024-09-23",
    "2025-05-04",
    "2025-05-05",
    "2025-09-15",
    "2026-03-01",
  ];
  const configurations = [
    ...dates.flatMap((date) => [[], ["nodejs_compat"]].map((flags) => [date, flags])),
    ["2026-12-01", []],
    ["2026-12-01", ["no_nodejs_compat", "no_nodejs_compat_v2"]],
  ];

  test.each(configurations)("does the portable job at %s with %j", (date, flags) => {
    const all = `Promise.all([${PORTABLE_JOB}, byteStreamJob(), heapLimit()])`;
    expect(inWorkerd(app, date, flags, IMPORTS, all)).toEqual([
      PORTABLE_ANSWERS,
      STREAMED,
      128 * MIB,
    ]);
  });

  test.each([configurations[0], ...configurations.slice(-2)])(
    "reads and writes Phoenix's tokens at %s with %j",
    (date, flags) => {
      const head = 'import { phoenixJob } from "./phoenix.mjs";';
      expect(inWorkerd(app, date, flags, head, PHOENIX_JOB)).toEqual(PHOENIX_ANSWERS);
    },
  );

  test.each([
    [[], "bad_atom"],
    [["enable_weak_ref"], "room for all"],
  ])("before weak references, with %j, a flood of atoms ends in %s", (flags, outcome) => {
    const head = `import { atom, decode } from "beamterms";
      const read = (name) =>
        decode(Uint8Array.of(131, 119, name.length, ...new TextEncoder().encode(name)));
      function flood() {
        const first = read("first");
        let outcome = "room for all";
        try {
          for (let i = 0; i < 100_000; i++) read("atom_" + i);
        } catch (error) {
          outcome = error.code;
        }
        return [outcome, read("first") === first, atom("own") === read("own")];
      }`;
    expect(inWorkerd(app, "2025-05-04", flags, head, "flood()")).toEqual([outcome, true, true]);
  });
});
