// The packed package under Jest, and under each of TypeScript's resolutions.
import { mkdirSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { read } from "../test/support/examples.js";
import { scratchFolder } from "../test/support/folders.js";
import { run, tool, writeFiles } from "./installed.js";
import {
  BEAM_ANSWER,
  jobsProject,
  PHOENIX_ANSWERS,
  PHOENIX_JOB,
  PORTABLE_ANSWERS,
  RECORDED,
  REPLAY_ANSWERS,
} from "./jobs.js";

const inScratch = scratchFolder();
const app = inScratch();

beforeAll(() => {
  jobsProject(app);
  for (const name of ["ts-jest", "expect", "@jest/globals", "@types/jest"]) {
    mkdirSync(dirname(inScratch("node_modules", name)), { recursive: true });
    symlinkSync(tool(name), inScratch("node_modules", name));
  }
});

describe("Jest", () => {
  /** The counts of tests that passed and that exist. A failure throws, with Jest's report. */
  function jest(...args) {
    const cache = `--cacheDirectory=${inScratch("node_modules/.cache")}`;
    const report = JSON.parse(run(app, tool(".bin/jest"), "--json", cache, ...args));
    return [report.numPassedTests, report.numTotalTests];
  }

  const suite = (environment) => `
    const { decode, encode, toJS, tuple } = require("beamterms");
    const { matchers } = require("beamterms/testing");
    const { beamJob, replayJob } = require("./kit.cjs");
    const { phoenixJob } = require("./phoenix.cjs");
    const { portableJob } = require("./portable.cjs");
    expect.extend(matchers);

    test("the environment", () => {
      expect(typeof document === "object" ? "jsdom" : "node").toBe("${environment}");
    });
    test("the jobs", async () => {
      expect(await portableJob([${RECORDED}])).toEqual(${JSON.stringify(PORTABLE_ANSWERS)});
      expect(${PHOENIX_JOB}).toEqual(${JSON.stringify(PHOENIX_ANSWERS)});
      expect(await replayJob()).toEqual(${JSON.stringify(REPLAY_ANSWERS)});
      expect(await beamJob()).toBe(${BEAM_ANSWER});
    }, 60_000);
    test("Node's own buffers, which are of another realm", () => {
      const bytes = require("node:buffer").Buffer.from([131, 109, 0, 0, 0, 1, 255]);
      expect(decode(bytes)).toStrictEqual(Uint8Array.of(255));
      expect(encode(bytes.subarray(6))).toStrictEqual(Uint8Array.from(bytes));
      expect(toJS(decode(encode({ a: [1] })))).toStrictEqual({ a: [1] });
    });
    test("two nodes", async () => {
      const { startNode } = require("beamterms/distribution");
      const server = await startNode({ cookie: "c", name: "a@127.0.0.1", epmd: false, listen: {} });
      const client = await startNode({ cookie: "c", epmd: false });
      server.expose("m", { twice: (n) => 2 * n });
      const peer = await client.connect(server.name, { port: server.port });
      // After a while, a connection waits for the event loop's next turn before it reads on.
      await new Promise((resolve) => setTimeout(resolve, 50));
      expect(await peer.call(":m.twice", [21])).toBe(42);
      await Promise.all([client.close(), server.close()]);
    }, 60_000);
    test("the matcher", () => {
      expect(tuple(1)).toEqualTerm(tuple(1n));
      expect(() => expect(tuple(1)).toEqualTerm(tuple(2))).toThrow("Expected: {2}");
    });`;

  test("with no configuration", () => {
    writeFiles(app, { "node.test.js": suite("node") });
    expect(jest("node.test.js")).toEqual([5, 5]);
  });

  test("with jsdom", () => {
    writeFiles(app, { "jsdom.test.js": suite("jsdom") });
    expect(jest("--env=jsdom", "jsdom.test.js")).toEqual([5, 5]);
  });

  test("with ts-jest, where toEqualTerm is typed on the global expect and the imported one", () => {
    const typed = `
      import { decode, tuple } from "beamterms";
      import * as s from "beamterms/schema";
      import { matchers } from "beamterms/testing";
      expect.extend(matchers);
      test("a typed job", () => {
        const Order = s.struct("Shop.Order", { id: s.bigint });
        const id: bigint = Order.decode(Uint8Array.of(${RECORDED})).id;
        expect(id).toBe(9007199254740993n);
        expect(decode(s.tuple(s.integer).encode([1]))).toEqualTerm(tuple(1));
        // @ts-expect-error: it needs an argument
        () => expect(1).toEqualTerm();
      });`;
    writeFiles(app, {
      "tsconfig.json": { compilerOptions: { strict: true, target: "es2022", module: "commonjs" } },
      "global.test.ts": typed,
      "imported.test.ts": `import { expect, test } from "@jest/globals";${typed}`,
    });
    expect(jest("--preset=ts-jest", "--runInBand", ".test.ts")).toEqual([2, 2]);
  });
});

describe("TypeScript", () => {
  const typed = read("system/jobs/typed.ts");
  const fromCommonJs = `
    import type { Tuple } from "beamterms";
    import erlpack from "beamterms/erlpack";
    import { pair } from "./typed.cjs";
    export const same: Tuple = pair;
    export const bytes: Uint8Array = erlpack.pack(1);`;

  test.each([
    ["node10", "commonjs", { "typed.ts": typed }],
    ["node16", "node16", { "typed.cts": typed, "typed.mts": typed, "both.mts": fromCommonJs }],
    ["bundler", "esnext", { "typed.ts": typed }],
  ])("finds and checks every entry under %s", (moduleResolution, module, files) => {
    const compilerOptions = {
      module,
      moduleResolution,
      target: "es2022",
      strict: true,
      declaration: true,
      skipDefaultLibCheck: true,
      // The declarations of fast-check have errors under node10.
      skipLibCheck: moduleResolution === "node10",
      types: [],
      outDir: "out",
    };
    const folder = inScratch(moduleResolution);
    writeFiles(folder, {
      ...files,
      "tsconfig.json": { compilerOptions, files: Object.keys(files) },
    });
    expect(run(folder, tool(".bin/tsc"))).toBe("");
  });
});
