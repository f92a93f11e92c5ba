// Follows the tutorial and the README in an empty folder, block by block, as a new user would.
import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { startCluster } from "../interop/cluster/cluster.js";
import { fencedExamples, root } from "../test/support/examples.js";
import { scratchFolder } from "../test/support/folders.js";
import { packInto, writeFiles } from "./installed.js";

const inScratch = scratchFolder();
const cluster = await startCluster();
afterAll(() => cluster.stop());

const blocksOf = (page) => fencedExamples().filter(({ place }) => place.startsWith(`${page}:`));
const PLACEHOLDER = "git+file:///path/to/beamterms";
const TYPE_CHECK = "npx tsc --strict --noEmit --module nodenext --target es2022 --types node";

/** The numbers in a mismatch's report depend on the release of fast-check that was installed. */
const settled = (text) => (text.startsWith("mismatch") ? text.replace(/\d+/g, "N") : text);

/** A shell in an empty folder, with a home and an epmd of its own. */
function newUser(name: string, source: string) {
  const [cwd, home] = [inScratch(name, "work"), inScratch(name, "home")];
  for (const folder of [cwd, home]) mkdirSync(folder, { recursive: true });
  const { FORCE_COLOR, RELEASE_COOKIE, ...inherited } = process.env;
  const env = { ...inherited, NO_COLOR: "1", ERL_EPMD_PORT: String(cluster.epmdPort) };
  // npm needs the real home, for its settings and its cache.
  const envFor = (code) => (/^npm /m.test(code) ? env : { ...env, HOME: home });
  return {
    cookie: () => readFileSync(join(home, ".erlang.cookie"), "utf8"),
    save: ({ info, code }) => writeFiles(cwd, { [info.split("title=")[1]]: code }),
    run(code: string, status = 0): string {
      const script = code.replace(PLACEHOLDER, source);
      const options = { cwd, env: envFor(code), encoding: "utf8", timeout: 400_000 } as const;
      const ended = spawnSync("sh", ["-ec", script], options);
      expect(ended.status, `${script}\n${ended.stdout}${ended.stderr}`).toBe(status);
      return ended.stdout;
    },
    async serve(code: string) {
      // In a group of its own, so that the shell and the VM end together.
      const shell = spawn("sh", ["-ec", code], { cwd, env: envFor(code), detached: true });
      onTestFinished(() => void process.kill(-shell.pid, "SIGKILL"));
      const call = "npx beamterms call shop@127.0.0.1 Code.ensure_loaded? Shop.Orders";
      await expect.poll(() => this.run(call), { timeout: 60_000 }).toBe("true\n");
    },
  };
}

test("the tutorial and the README do what they say", async () => {
  const user = newUser("tarball", packInto(inScratch()));
  let [printed, checked] = ["", 0];
  for (const block of blocksOf("docs/tutorial.md")) {
    const { info, code, place } = block;
    if (info.includes("title=")) user.save(block);
    else if (info === "sh background") await user.serve(code);
    else if (info.startsWith("sh")) printed = user.run(code, info === "sh fails" ? 1 : 0);
    else {
      expect(settled(printed), place).toBe(settled(code));
      checked++;
    }
  }
  expect(checked).toBeGreaterThan(5);
  user.run(`${TYPE_CHECK} *.ts`);

  // The README calls the same service, from a folder where beamterms is installed by now. It does
  // not ask for a package of ES modules.
  const [commands, program] = blocksOf("README.md");
  const [install, gen] = commands.code.split("\n");
  expect(install).toBe(`npm install ${PLACEHOLDER}`);
  user.run("npm pkg delete type");
  user.run(gen);
  user.save(program);
  expect(user.run(`RELEASE_COOKIE=${user.cookie()} npx tsx main.mts`)).toBe("2\n");
  user.run(`${TYPE_CHECK} *.mts`);
});

test("an install from git builds the package, with its command, priv/, CommonJS and types", () => {
  const user = newUser("git", `git+${pathToFileURL(root).href.replace(/\/$/, "")}`);
  user.run(blocksOf("docs/tutorial.md")[0].code);
  expect(user.run("npx beamterms record :erlang.abs '[-1]' --runtime erlang")).toContain("-> 1");
  const code = 'import { inspect, tuple } from "beamterms";\nconsole.log(inspect(tuple(1)));';
  for (const file of ["main.mts", "main.cts"]) user.save({ info: `title=${file}`, code });
  user.run(`${TYPE_CHECK} --noEmit false main.mts main.cts`);
  expect(user.run("node main.mjs && node --no-experimental-require-module main.cjs")).toBe(
    "{1}\n{1}\n",
  );
});
