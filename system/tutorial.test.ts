// Follows the tutorial, the README and the gateway's guide block by block, as a new user would:
// each in an empty folder, with beamterms from its tarball and from a git URL. What follows a
// block's opening fence says what the reader does with the block:
//
//   title=PATH      saves the block as that file
//   into=PATH       adds the block to that file, above its last `end`
//   sh, sh fails    runs the block, which must exit with 0, or with 1
//   sh background   starts the block in a second terminal
//   text            compares the block with what the last `sh` block printed
import { spawn, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { startCluster } from "../interop/cluster/cluster.js";
import { fencedExamples, read, root } from "../test/support/examples.js";
import { scratchFolder } from "../test/support/folders.js";
import { freePort } from "../test/support/ports.js";
import { packInto, run, writeFiles } from "./installed.js";

const inScratch = scratchFolder();

const PLACEHOLDER = "git+file:///path/to/beamterms";
const TYPE_CHECK = "npx tsc --strict --module nodenext --target es2022 --types node";
const PATIENCE = { timeout: 60_000, interval: 250 };

/**
 * Blocks that are no step in an empty folder. These are commands for a clone, excerpts of examples
 * that other tests run, and bare `elixir` blocks, which show a term or need a real Phoenix.
 */
const isAside = (info) => info === "sh clone" || info === "elixir" || info.includes("file=");

/** The numbers in a mismatch's report depend on the release of fast-check that was installed. */
const settled = (text) => (text.startsWith("mismatch") ? text.replace(/\d+/g, "N") : text);

/** A user with a home, an epmd and a web server's port of their own. */
async function newUser(name: string) {
  const [cluster, port] = [await startCluster(), await freePort()];
  onTestFinished(() => cluster.stop());
  const home = inScratch(name, "home");
  mkdirSync(home, { recursive: true });
  const { FORCE_COLOR, RELEASE_COOKIE, ...inherited } = process.env;
  const env = {
    ...inherited,
    HOME: home,
    NO_COLOR: "1",
    ERL_EPMD_PORT: String(cluster.epmdPort),
    PORT: String(port),
  };
  // npm needs the real home, for its settings and its cache.
  const npm = `npm() { HOME="$REAL_HOME" command npm --no-audit --no-fund --prefer-offline "$@"; }`;
  const shell = (code) => ["-ec", `${npm}\n${code}`];
  return { name, port, shell, env: { ...env, REAL_HOME: process.env.HOME } };
}

/** An empty folder, in which the user installs beamterms from `source`. */
function newFolder({ name, port, shell, env }, folder: string, source: string) {
  const cwd = inScratch(name, folder);
  mkdirSync(cwd);
  const local = (code) => code.replace(PLACEHOLDER, source).replace(":4000/", `:${port}/`);

  function sh(code: string, status = 0): string {
    const options = { cwd, env, encoding: "utf8", timeout: 400_000 } as const;
    const ended = spawnSync("sh", shell(local(code)), options);
    expect(ended.status, `${code}\n${ended.stdout}${ended.stderr}`).toBe(status);
    return ended.stdout;
  }

  function serve(code: string) {
    // In a group of its own, so that the shell and the VM end together.
    const server = spawn("sh", shell(code), { cwd, env, detached: true });
    onTestFinished(() => void process.kill(-server.pid, "SIGKILL"));
  }

  function addInto(file: string, code: string) {
    const text = readFileSync(join(cwd, file), "utf8");
    writeFiles(cwd, { [file]: text.replace(/end\n$/, () => `${code}end\n`) });
  }

  /** Gives what the last command printed, and how many outputs were compared. */
  async function follow(page: string, waitForServer?: () => Promise<unknown>) {
    let [printed, compared] = ["", 0];
    for (const { info, code, place } of fencedExamples()) {
      if (!place.startsWith(`${page}:`) || isAside(info)) continue;
      const file = info.split("=")[1];
      if (info.includes("title=")) writeFiles(cwd, { [file]: local(code) });
      else if (info.includes("into=")) addInto(file, code);
      else if (info === "sh" || info === "sh fails") printed = sh(code, info === "sh" ? 0 : 1);
      else if (info === "sh background") {
        serve(code);
        await waitForServer();
      } else {
        expect(info, place).toBe("text");
        expect(settled(printed), place).toBe(settled(code));
        compared++;
      }
    }
    return { printed, compared };
  }

  return { cwd, sh, follow };
}

/** The Phoenix application that the gateway's guide starts from, with an empty router. */
function writePhoenixApp(folder: string) {
  const standIn = (file) => read(`examples/gateway/shop/lib/stand_ins/${file}`);
  writeFiles(folder, {
    "mix.exs": `defmodule Shop.MixProject do
      use Mix.Project
      def project, do: [app: :shop, version: "0.1.0"]
      def application, do: [extra_applications: [:logger]]
    end`,
    "lib/http.ex": standIn("http.ex"),
    "lib/plug.ex": standIn("plug.ex"),
    "lib/phoenix.ex": read("system/phoenix_stand_in.ex"),
    "lib/shop_web/router.ex": "defmodule ShopWeb.Router do\n  import StandIn.Router\nend\n",
  });
}

const SOURCES = {
  tarball: () => packInto(inScratch()),
  git: () => `git+${pathToFileURL(root).href.replace(/\/$/, "")}`,
};

test.each(Object.keys(SOURCES))("the guides do what they say, installed from %s", async (name) => {
  const user = await newUser(name);

  const tutorial = newFolder(user, "tutorial", SOURCES[name]());
  const call = "npx beamterms call shop@127.0.0.1 Code.ensure_loaded? Shop.Orders";
  const nodeIsUp = () => expect.poll(() => tutorial.sh(call), PATIENCE).toBe("true\n");
  expect((await tutorial.follow("docs/tutorial.md", nodeIsUp)).compared).toBeGreaterThan(7);

  // An install from git builds the package, which takes over a minute. So the other two folders
  // install the files that the tutorial's install gave.
  const installed = inScratch(name, "installed.tgz");
  run(join(tutorial.cwd, "node_modules"), "tar", "-czf", installed, "beamterms");

  // The README calls the tutorial's service. It does not ask for a package of ES modules.
  const readme = newFolder(user, "readme", installed);
  cpSync(join(tutorial.cwd, "shop"), join(readme.cwd, "shop"), { recursive: true });
  const { printed, compared } = await readme.follow("README.md");
  expect(compared).toBe(2);
  expect(read("README.md")).toContain(`prints \`${printed.trim().split("\n").at(-1)}\``);

  const gateway = newFolder(user, "gateway", installed);
  writePhoenixApp(join(gateway.cwd, "shop"));
  const status = async () => (await fetch(`http://127.0.0.1:${user.port}/api`)).status;
  const siteIsUp = () => expect.poll(status, PATIENCE).toBeGreaterThan(0);
  expect((await gateway.follow("docs/gateway.md", siteIsUp)).compared).toBe(1);

  // Every program compiles, and the package has its Erlang runtime, CommonJS and both kinds of types.
  const code = 'import { inspect, tuple } from "beamterms";\nconsole.log(inspect(tuple(1)));';
  writeFiles(tutorial.cwd, { "main.mts": code, "main.cts": code });
  tutorial.sh(`${TYPE_CHECK} *.ts main.mts main.cts ../readme/*.mts ../gateway/*.ts`);
  const both = "node main.mjs && node --no-experimental-require-module main.cjs";
  expect(tutorial.sh(both)).toBe("{1}\n{1}\n");
  const record = "npx beamterms record :erlang.abs '[-1]' --runtime erlang";
  expect(tutorial.sh(record)).toContain("-> 1");
});
