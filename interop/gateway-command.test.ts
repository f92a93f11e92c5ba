// `beamterms gateway` as a user runs it, on Mix projects that hold the server which it writes.
import { execFile } from "node:child_process";
import { existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { promisify } from "node:util";
import { describe, test } from "vitest";
import { beamterms } from "../test/support/command.js";
import { scratchFolder } from "../test/support/folders.js";
import { PATIENCE, saveIn, watchCommand } from "../test/support/watch.js";
import { skipElixir } from "./live.js";

const scratch = scratchFolder();
const [SERVER, CLIENT] = ["lib/gateway.ex", "api.ts"];

const MIX_FILE = `defmodule Shop.MixProject do
  use Mix.Project

  def project, do: [app: :shop, version: "0.1.0"]
end
`;

const FIELDS = { id: "integer()", name: "String.t()", status: ":draft | :live" };

const COUNT = `@spec count_items(term()) :: integer()
  def count_items(_context), do: 1`;

/** The source of a module to expose. `fields` gives the types of its struct, and lists them. */
function api({ fields = FIELDS as Record<string, string>, more = COUNT } = {}) {
  const names = Object.keys(fields).map((name) => `:${name}`);
  const types = Object.entries(fields).map(([name, type]) => `${name}: ${type}`);
  return `defmodule Shop.Item do
  defstruct [${names.join(", ")}]
  @type t :: %__MODULE__{${types.join(", ")}}
end

defmodule Shop.Api do
  def __gateway__, do: [fields: %{Shop.Item => [${names.join(", ")}]}]

  @spec get_item(term(), integer()) :: Shop.Item.t()
  def get_item(_context, id), do: struct(Shop.Item, id: id)

  ${more}
end
`;
}

/** A new Mix project, and the means to work on it. */
function project(name: string, source = api()) {
  const folder = scratch(name);
  const path = (file: string) => scratch(name, file);
  const save = (files: Record<string, string>) => saveIn(folder, files);
  save({ "mix.exs": MIX_FILE, "lib/api.ex": source });
  const outputs = ["--server", path(SERVER), "--client", path(CLIENT)];
  const mix = (...args: string[]) => promisify(execFile)("mix", args, { cwd: folder });
  return {
    folder,
    path,
    save,
    mix,
    /** The server's text and the client's, or `null` for a file that is not there. */
    texts: () =>
      [SERVER, CLIENT]
        .map(path)
        .map((file) => (existsSync(file) ? readFileSync(file, "utf8") : null)),
    gateway: (...args: string[]) =>
      beamterms(["gateway", "Shop.Api", "--project", folder, ...outputs, ...args]),
  };
}

const QUIET = { status: 0, out: "", err: "" };

describe.skipIf(skipElixir).concurrent("beamterms gateway", () => {
  test("writes both files, and Mix takes the server as it is", async ({ expect }) => {
    const shop = project("writes");
    shop.save({ ".formatter.exs": `[inputs: ["${SERVER}"], line_length: 60]` });
    expect(await shop.gateway("--strip", "Shop")).toMatchObject({ status: 0, out: "" });
    const [server, client] = shop.texts();
    expect(server).toContain("defmodule Shop.Api.Gateway do");
    expect(client).toMatch(/export (interface|type) Item\b/);
    await shop.mix("format", "--check-formatted");
    await shop.mix("compile", "--warnings-as-errors");
    // The project now holds its own gateway, which must not change what is generated.
    expect(await shop.gateway("--strip", "Shop", "--check")).toMatchObject(QUIET);
  });

  test("writes neither file if a type cannot cross", async ({ expect }) => {
    const owner = "@spec owner(term()) :: %{process: pid()}\ndef owner(_), do: %{process: self()}";
    const shop = project("fails", api({ more: owner }));
    const { status, err } = await shop.gateway();
    expect([status, err]).toEqual([2, expect.stringMatching(/owner.*process.*pid/)]);
    expect(shop.texts()).toEqual([null, null]);
  });

  test("--check finds a file that is missing or stale, and writes nothing", async ({ expect }) => {
    const shop = project("checks");
    await shop.gateway();
    const [server, client] = shop.texts();

    const onWindows = (text: string) => text.replaceAll("\n", "\r\n");
    shop.save({ [SERVER]: onWindows(server), [CLIENT]: `\ufeff${onWindows(client)}` });
    expect(await shop.gateway("--check")).toMatchObject(QUIET);

    shop.save({ [SERVER]: `${server}# by hand\n`, [CLIENT]: client });
    const edited = await shop.gateway("--check");
    expect(edited.status).toBe(1);
    expect(edited.out).toMatch(/^-# by hand\n.*gateway\.ex is stale/ms);
    expect(edited.out).not.toContain(CLIENT);

    shop.save({ [SERVER]: server });
    rmSync(shop.path(CLIENT));
    const missing = await shop.gateway("--check");
    expect(missing.status).toBe(1);
    expect(missing.out).toMatch(/^\S+api\.ts does not exist; run gateway without --check.*\n$/);
    expect(shop.texts()).toEqual([server, null]);
  });

  test("names the changes that break a deployed client, and no others", async ({ expect }) => {
    const shop = project("breaks");
    await shop.gateway();
    const before = shop.texts();

    shop.save({ "lib/api.ex": api({ fields: { stock: "integer()", ...FIELDS } }) });
    const added = await shop.gateway("--check");
    expect(added.status).toBe(1);
    expect(added.out).toMatch(/gateway\.ex is stale.*api\.ts is stale/s);
    expect(added.out).toMatch(/\nno change would break a deployed client\n$/);

    // The old server is still in the project, which must compile without what it refers to.
    const fields = { id: FIELDS.id, status: FIELDS.status };
    shop.save({ "lib/api.ex": api({ fields, more: "" }) });
    const checked = await shop.gateway("--check");
    expect([checked.status, shop.texts()]).toEqual([1, before]);
    const written = await shop.gateway();
    expect(written.status).toBe(0);
    const breaks = [
      "these changes would break a deployed client:",
      "  count_items/1: it is no longer exposed",
      "  get_item/2, result, at $.name: it was removed",
    ].join("\n");
    for (const report of [checked.out, written.err]) expect(report).toContain(breaks);
    expect(shop.texts().join()).not.toMatch(/count_items|countItems/);
    await shop.mix("compile", "--warnings-as-errors");
  });

  test("--watch follows edits and faults, and is not woken by its own server", async (context) => {
    const { expect } = context;
    const shop = project("watches");
    const args = ["gateway", "Shop.Api", "--server", SERVER, "--client", CLIENT];
    const watching = watchCommand(context, shop.folder, args);
    expect(await watching.next()).toBe("wrote");
    const before = shop.texts();
    const { ino } = statSync(shop.path(CLIENT));

    shop.save({ "lib/api.ex": api({ more: "def owner(_context), do: self()" }) });
    expect(await watching.next()).toBe("did not write");
    await expect.poll(watching.err, PATIENCE).toMatch(/owner.*pid/);
    expect([shop.texts(), statSync(shop.path(CLIENT)).ino]).toEqual([before, ino]);

    shop.save({ "lib/api.ex": api({ more: COUNT.replaceAll("count_items", "total") }) });
    expect(await watching.next()).toBe("wrote");
    for (const text of shop.texts()) expect(text).toContain("total");
    await watching.stop("SIGINT");
    expect(watching.err()).toMatch(/deployed.*count_items/s);
  });

  test("replaces no file that it did not write", async ({ expect }) => {
    const shop = project("keeps");
    const { status, err } = await shop.gateway("--server", shop.path("lib/api.ex"));
    expect([status, err]).toEqual([2, expect.stringContaining("was not generated")]);
    expect(readFileSync(shop.path("lib/api.ex"), "utf8")).toBe(api());
  });

  test("gen leaves the server out, and keeps the module that it serves", async ({ expect }) => {
    const shop = project("gen");
    await shop.gateway();
    const { out } = await beamterms(["gen", "--functions", "--project", shop.folder]);
    expect(out).toContain("Shop.Api.get_item");
    expect(out).not.toContain("Gateway.");
  });

  test("names a module that the project lacks", async ({ expect }) => {
    const shop = project("lacks", "defmodule Shop.Other do\nend\n");
    const { status, err } = await shop.gateway();
    expect([status, err]).toEqual([2, expect.stringContaining("Shop.Api")]);
    expect(shop.texts()).toEqual([null, null]);
  });
});

describe("misuse of the options", () => {
  const [server, client] = [scratch("misused.ex"), scratch("misused.ts")];
  const both = ["--server", server, "--client", client];
  const found = ["Shop.Api", "--path", scratch()];

  test.for([
    ["no module", both, "missing required argument"],
    ["two modules", [...found, "Shop.Other", ...both], "too many arguments"],
    ["no server", [...found, "--client", client], "--server"],
    ["no client", [...found, "--server", server], "--client"],
    ["one file for both", [...found, "--server", server, "--client", server], "--client"],
    ["the files exchanged", [...found, "--server", client, "--client", server], "--server"],
    ["--check with --watch", [...found, ...both, "--check", "--watch"], "cannot be used with"],
    ["no code", ["Shop.Api", ...both], "--project"],
    ["no such folder", ["Shop.Api", "--path", scratch("absent"), ...both], "absent"],
    ["no Elixir", [...found, ...both, "--runtime", "erlang"], "--runtime"],
  ])("refuses %s", async ([, args, message], { expect }) => {
    const { status, err } = await beamterms(["gateway", ...args]);
    expect([status, err]).toEqual([2, expect.stringContaining(message)]);
    expect([server, client].filter(existsSync)).toEqual([]);
  });
});
