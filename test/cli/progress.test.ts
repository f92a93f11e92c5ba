// The built command, with a pipe that claims to be a terminal. Each test waits for what is drawn.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { logOf, OPEN } from "../files/logs.js";
import { root } from "../support/examples.js";
import { scratchFolder } from "../support/folders.js";

const inScratch = scratchFolder();
const ERASE = "\x1b[K";

function start(args, { terminal = ["stderr"], columns = 80, TERM = "xterm" } = {}) {
  const claims = terminal.map(
    (name) => `Object.assign(process.${name},{isTTY:true,columns:${columns}})`,
  );
  const flags = ["--import", `data:text/javascript,${claims.join(";")}`];
  const env = { ...process.env, TERM, NO_COLOR: "1" };
  const child = spawn(process.execPath, [...flags, join(root, "bin/beamterms.js"), ...args], {
    env,
  });
  const seen = { out: "", err: "" };
  child.stdout.on("data", (chunk) => (seen.out += chunk));
  child.stderr.on("data", (chunk) => (seen.err += chunk));
  const closed = once(child, "close");
  return {
    stdin: child.stdin,
    seen,
    async until(pattern) {
      while (!pattern.test(seen.err)) await once(child.stderr, "data");
    },
    async finish(input = "") {
      child.stdin.end(input);
      const [status] = await closed;
      return { status, ...seen };
    },
  };
}

test("a slow stream shows how much was read, on a terminal only, and the line is erased", async () => {
  const shown = start(["decode"]);
  const narrow = start(["decode"], { columns: 12 });
  const silent = [start(["decode"], { terminal: [] }), start(["decode"], { TERM: "dumb" })];
  const waiting = start(["decode"]);
  const typed = start(["decode"], { terminal: ["stderr", "stdin"] });
  for (const { stdin } of [shown, narrow, typed, ...silent])
    stdin.write(logOf(["x".repeat(300_000)], OPEN));
  await shown.until(/beamterms decode: 0\.3 MB read, [2-9] s/);
  await narrow.until(/\r/);

  expect(shown.seen.err).not.toContain(" 0 s");
  expect(narrow.seen.err.split(ERASE)[0]).toBe("beamterms d");
  expect([waiting.seen.err, typed.seen.err]).toEqual(["", expect.stringMatching(/^(Paste.*\n)?$/)]);
  const { status, out, err } = await shown.finish();
  expect([status, out.length, err.endsWith(`\r${ERASE}`)]).toEqual([0, 300_003, true]);
  for (const run of silent) expect((await run.finish()).err).toBe("");
  expect((await narrow.finish("damaged!")).err).toContain(
    `\r${ERASE}beamterms: the log is damaged`,
  );
  // The seconds that it waited for its input do not count.
  waiting.stdin.write(logOf([1], OPEN));
  await waiting.until(/ s/);
  expect((await waiting.finish()).err).toMatch(/^beamterms decode: 0\.0 MB read, 1 s/);
  await typed.finish();
});

test("work that never yields shows too, but not over a line that is unfinished", async () => {
  const port = inScratch("slow.mjs");
  // It blocks on standard input, as a long computation would hold the thread.
  writeFileSync(
    port,
    `import { readSync } from "node:fs";
    readSync(0, Buffer.alloc(1));
    process.stderr.write("half ");
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400);
    process.stderr.write("a line\\n");
    export function div(a, b) { if (b === 0) throw 0; return Math.trunc(a / b); }`,
  );
  const run = start(["replay", join(root, "test/testing/div.v1.jsonl"), port]);
  await run.until(/beamterms replay: working, \d+ s/);
  const { status, err } = await run.finish("\n");
  expect([status, err]).toEqual([0, expect.stringContaining(`\r${ERASE}half a line\n`)]);
});
