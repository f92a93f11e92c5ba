import { mkdirSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import { expect, test } from "vitest";
import { mayEscapeMix } from "../../src/cli/watch/recompile.js";
import { rootsOf } from "../../src/cli/watch/roots.js";
import { Survey } from "../../src/cli/watch/survey.js";
import { Watcher } from "../../src/cli/watch/watcher.js";
import { scratchFolder } from "../support/folders.js";

const scratch = scratchFolder();
const projectRoots = (folder: string, ...named: string[]) =>
  rootsOf({ runtime: "elixir", project: scratch(folder), paths: [] }, named);

function write(name: string, text = "") {
  mkdirSync(dirname(scratch(name)), { recursive: true });
  writeFileSync(scratch(name), text);
}

test("a project's sources are watched, and nothing that is built or fetched", () => {
  const sources = `apps/a/lib/a.ex apps/a/mix.exs config/dev.exs include/a.hrl lib/deps/a.ex
    lib/page.html.heex mix.exs mix.lock other/a.ex priv/named.txt src/a.erl`.split(/\s+/);
  const others = `_build/dev/a.ex deps/b/lib/b.ex deps/b/named.txt apps/a/deps/c/c.ex .git/a.ex
    lib/.#a.ex lib/a.ex~ test/a_test.exs web/node_modules/d/d.ex priv/a.txt out.ts`.split(/\s+/);
  for (const name of [...sources, ...others]) write(`shop/${name}`);
  symlinkSync("..", scratch("shop/lib/circle"));
  const survey = new Survey(new Map(), () => {});
  const named = [scratch("shop/priv/named.txt"), scratch("shop/deps/b/named.txt")];
  for (const root of projectRoots("shop", ...named)) survey.add(root);
  survey.close();
  const found = [...survey.files.keys()].map((path) => relative(scratch("shop"), path));
  expect(found.sort()).toEqual(sources);
});

test("an edit is noticed through a symbolic link", async ({ onTestFinished }) => {
  write("linked/mix.exs");
  write("elsewhere/a.ex");
  symlinkSync(scratch("elsewhere/a.ex"), scratch("linked/a.ex"));
  const watcher = new Watcher(projectRoots("linked"), []);
  onTestFinished(() => watcher.close());
  await watcher.changed();
  write("elsewhere/a.ex", "new");
  expect(await watcher.changed()).toMatchObject([{ path: scratch("linked/a.ex") }]);
});

test("the output and a touched file are no change", async ({ onTestFinished }) => {
  for (const name of ["touched", "output", "edited"]) write(`quiet/${name}.ex`);
  const watcher = new Watcher(projectRoots("quiet"), [scratch("quiet/output.ex")]);
  onTestFinished(() => watcher.close());
  await watcher.changed();
  utimesSync(scratch("quiet/touched.ex"), 1, 1);
  write("quiet/output.ex", "new");
  write("quiet/edited.ex", "new");
  expect(await watcher.changed()).toMatchObject([{ path: scratch("quiet/edited.ex") }]);
});

test.each([
  ["lib/a.ex", 5999, 10, true],
  ["lib/a.ex", 5999, 11, false],
  ["lib/a.ex", 6000, 10, false],
  ["config/dev.exs", 5999, 11, true],
  ["ebin/a.beam", 5999, 10, false],
])("whether %s, written at %i with %i bytes, needs a forced run", (path, mtimeMs, size, needs) => {
  const change = { path, stats: { mtimeMs, size }, earlier: [{ size: 10 }] };
  expect(mayEscapeMix(change, 5001)).toBe(needs);
});
