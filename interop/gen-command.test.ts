// What `beamterms gen` chooses to describe, and `gen --watch`, against real compilers.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { type Beam, startBeam } from "beamterms/testing";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { findCode, withReflection } from "../src/cli/code-place.js";
import { inferable, roleOf } from "../src/typegen/choice.js";
import { Reflection, reflectionSource } from "../src/typegen/reflection.js";
import { beamterms } from "../test/support/command.js";
import { root } from "../test/support/examples.js";
import { scratchFolder } from "../test/support/folders.js";
import { PATIENCE, saveIn, watchCommand } from "../test/support/watch.js";
import { skipElixir } from "./live.js";

const scratch = scratchFolder();
const read = (name: string) => readFileSync(scratch(name), "utf8");
const run = (program: string, args: string[], folder: string) =>
  execFileSync(program, args, { cwd: scratch(folder), stdio: "pipe" });
const save = (files: Record<string, string>) => saveIn(scratch(), files);

describe.skipIf(skipElixir)("the choice of modules and functions", () => {
  // Each module with a role has the behaviours and the marking functions that the real one has.
  const marked = (name: string, behaviours: string[], ...functions: string[]) =>
    `defmodule ${name} do
      ${behaviours.map((behaviour) => `@behaviour ${behaviour}`).join("\n")}
      ${functions.map((head) => `def ${head}, do: nil`).join("\n")}
    end`;
  const ROLES: [string | undefined, string, string[], ...string[]][] = [
    ["repo", "Shop.Store", ["Ecto.Repo"], "__adapter__"],
    ["endpoint", "ShopWeb.Door", ["Phoenix.Endpoint", "Plug"], "__sockets__"],
    ["router", "ShopWeb.Paths", ["Plug"], "__routes__"],
    ["router", "Shop.Health", ["Plug"], "match(_, _)", "dispatch(_, _)"],
    ["router", "ShopWeb.Paths.Helpers", [], "static_path(_, _)", "path(_, _)", "url(_)"],
    ["controller", "ShopWeb.Pages", ["Plug"], "action(_, _)"],
    ["view", "ShopWeb.Cart", ["Phoenix.LiveView"], "__live__"],
    ["view", "ShopWeb.Parts", [], "__components__"],
    ["view", "ShopWeb.OldView", [], "__resource__", "render(_, _)"],
    ["view", "ShopWeb.ErrorJSON", [], "render(_, _)"],
    ["view", "ShopWeb.Admin.OrderJSON", [], "index(_)", "show(_)"],
    [undefined, "Shop.Repo", [], "__adapter__"],
    [undefined, "Shop.Game", [], "action(_, _)", "match(_, _)", "dispatch(_, _)"],
    [undefined, "Shop.Helpers", [], "url(_)"],
    [undefined, "Shop.ReportHTML", [], "render(_, _)"],
    [undefined, "SpiderWeb.ImportJSON", [], "run(_)"],
    [undefined, "ShopWeb.Auth", ["Plug"], "init(_)", "call(_, _)"],
  ];
  const SOURCE = `
    defmodule Priced do
      @callback price(term) :: term
      @callback tax(term, term) :: term
      @optional_callbacks tax: 2
    end
    defprotocol Sized do
      def size(thing)
    end
    defmodule Till do
      use GenServer
      @behaviour Priced
      defstruct [:sum]
      def init(sum), do: {:ok, sum}
      def price(item), do: item
      def price(item, count), do: {item, count}
      def tax(item, rate \\\\ 1), do: {item, rate}
      @doc "Opens it."
      def open(name, options \\\\ []), do: {name, options, own()}
      @spec add(term, term) :: term
      def add(item, count \\\\ 1), do: {item, count}
      @doc false
      def secret(key \\\\ nil), do: key
      def _quiet, do: nil
      @doc "Is shown."
      def _loud, do: nil
      defmacro twice(code), do: code
      defp own, do: nil
    end`;
  let beam: Beam;
  let reflection: Reflection;
  const facts = (name: string) => reflection.describe(`Elixir.${name}`);
  const labels = (functions) => functions.map(({ name, arity }) => `${name}/${arity}`);

  beforeAll(async () => {
    const roles = ROLES.map(([, ...module]) => marked(...module));
    const compile = `
      for {module, code} <- Code.compile_file("all.ex"), do: File.write!("#{module}.beam", code)
      Code.put_compiler_option(:docs, false)
      [{_, code}] = Code.compile_string("defmodule Undocumented do def _a, do: 1; def b, do: 2 end")
      File.write!("Elixir.Undocumented.beam", code)`;
    save({ "choice/all.ex": [SOURCE, ...roles].join("\n") });
    run(
      "elixir",
      ["-e", compile, "-r", join(root, "interop/typegen/ecto.exs"), "--", "."],
      "choice",
    );
    beam = await startBeam({ paths: [scratch("choice")], require: [reflectionSource()] });
    reflection = new Reflection(beam);
  });
  afterAll(() => beam?.stop());

  test("a role comes from what was compiled, and not from a name alone", async () => {
    for (const [role, name] of ROLES) {
      expect(roleOf(`Elixir.${name}`, await facts(name)), name).toBe(role);
    }
  });

  test("the exports are those that Elixir lists, with their docs", async () => {
    const { exports, behaviours } = await facts("Till");
    const listed = 'for {name, arity} <- Till.__info__(:functions), do: "#{name}/#{arity}"';
    expect(labels(exports)).toEqual(await beam.eval(listed));
    // biome-ignore format: one export to a line
    expect(exports.filter(({ name }) => /^(open|secret|_quiet)$/.test(name))).toEqual([
      { name: "_quiet", arity: 0, fullArity: 0, doc: null, isHidden: true, parameters: [] },
      { name: "open", arity: 1, fullArity: 2, doc: "Opens it.", isHidden: false, parameters: ["name"] },
      { name: "open", arity: 2, fullArity: 2, doc: "Opens it.", isHidden: false, parameters: ["name", "options"] },
      { name: "secret", arity: 0, fullArity: 1, doc: null, isHidden: true, parameters: [] },
      { name: "secret", arity: 1, fullArity: 1, doc: null, isHidden: true, parameters: ["key"] },
    ]);
    expect(behaviours).toEqual(["Elixir.GenServer", "Elixir.Priced"]);
    expect((await reflection.describe("calendar")).exports).toEqual([]);
  });

  test("specs, hidden functions and callbacks are not inferred", async () => {
    const inferred = async (name: string) => labels(inferable(await facts(name)));
    expect(await inferred("Till")).toEqual(["_loud/0", "open/1", "open/2", "price/2"]);
    expect(await inferred("Sized")).toEqual([]);
    expect(await inferred("Undocumented")).toEqual(["b/0"]);
    // Loading a behaviour could run its code.
    expect(await beam.eval(":erlang.module_loaded(Priced)")).toBe(false);
  });

  test("Ecto's facts say what is embedded, and how associations are matched", async () => {
    const { ecto } = await facts("Store.User");
    const typeOf = (ecto, name: string) => ecto.fields.find((one) => one.name === name).type;
    expect([ecto.isEmbedded, (await facts("Store.Address")).ecto.isEmbedded]).toEqual([
      false,
      true,
    ]);
    expect(typeOf(ecto, "tags")).toMatchObject({ isThrough: true, ownerKey: "id" });
    const owner = typeOf((await facts("Store.Post")).ecto, "user");
    expect(owner).toMatchObject({ isThrough: false, ownerKey: "user_id" });
  });

  test("the user's own modules are known before any is asked for", async () => {
    const own = await withReflection(
      findCode({ path: [scratch("choice")] }),
      async ({ ownModules }) => ownModules,
    );
    expect([own.has("Elixir.Till"), own.has("Elixir.GenServer")]).toEqual([true, false]);
  });
});

describe.concurrent("--watch", () => {
  const mixFile = (name: string, more = "") =>
    `defmodule ${name}.MixProject do
      use Mix.Project
      def project, do: [app: :${name.toLowerCase()}, version: "0.1.0"${more}]
    end`;
  const typed = (name: string, type: string, more = "") =>
    `defmodule ${name} do\n@type t :: ${type}\n${more}\nend\n`;

  const watch = (context, folder: string, ...args: string[]) =>
    watchCommand(context, scratch(folder), ["gen", "-o", "out.ts", ...args]);

  test.for([
    [["--watch", "--path", "."], "--watch needs the file to write, as -o FILE"],
    [["--watch", "--check", "-o", "a.ts"], "'--watch' cannot be used with option '--check'"],
    [["--watch", ":calendar", "-o", "a.ts"], "--watch needs a Mix project, or a folder"],
    [["--watch", "--path", scratch("absent"), "-o", "a.ts"], "there is no folder"],
  ])("refuses %j", async ([args, message], { expect }) => {
    const { status, err } = await beamterms(["gen", ...args]);
    expect([status, err]).toEqual([2, expect.stringContaining(message)]);
  });

  test("follows a folder of .beam files, also when it is made anew", async (context) => {
    const { expect } = context;
    const build = (type: string) => {
      save({ "erl/a.erl": `-module(a). -export_type([t/0]). -type t() :: ${type}.` });
      run("erlc", ["+debug_info", "a.erl"], "erl");
      mkdirSync(scratch("erl/build/ebin"), { recursive: true });
      renameSync(scratch("erl/a.beam"), scratch("erl/build/ebin/a.beam"));
    };
    build("first");
    const watching = watch(context, "erl", "--runtime", "erlang", "--path", "build/ebin");
    expect(await watching.next()).toBe("wrote");
    rmSync(scratch("erl/build"), { recursive: true });
    expect(await watching.next()).toBe("did not write");
    build("second");
    expect(await watching.next()).toBe("wrote");
    expect(read("erl/out.ts")).toContain('"second"');
    await watching.stop("SIGINT");
  });

  test.skipIf(skipElixir)("follows a project through faults and edits", async (context) => {
    const { expect } = context;
    /** The module says that it is being compiled, and by which process, and then waits. */
    const gate = (name: string) =>
      `File.write!("${name}~", System.pid()); File.rename!("${name}~", "${name}")
      Enum.find(Stream.interval(10), fn _ -> File.exists?("${name}.open") end)`;
    const reached = (name: string) =>
      expect.poll(() => existsSync(scratch("app", name)), PATIENCE).toBe(true);
    save({ "app/mix.exs": mixFile("App"), "app/lib/a.ex": typed("A", "absent()") });
    const watching = watch(context, "app");
    expect(await watching.next()).toBe("did not write");
    await expect.poll(watching.err, PATIENCE).toMatch(/does not compile.*absent\/0/s);

    // The second edit is made during the run, and leaves the file's size as it was, so that Mix
    // by itself would never compile it.
    save({ "app/lib/a.ex": typed("A", ":one", gate("first")) });
    await reached("first");
    save({ "app/lib/a.ex": typed("A", ":two", gate("first")), "app/first.open": "" });
    expect([await watching.next(), await watching.next()]).toEqual(["wrote", "wrote"]);
    expect(read("app/out.ts")).toContain('"two"');

    const { ino, mtimeMs } = statSync(scratch("app/out.ts"));
    save({ "app/config/config.exs": "import Config" });
    expect(await watching.next()).toBe("no change to");
    save({ "app/lib/new/deps/b.ex": "defmodule B do" });
    expect(await watching.next()).toBe("did not write");
    expect(statSync(scratch("app/out.ts"))).toMatchObject({ ino, mtimeMs });

    // The signal comes while the compiler is at work.
    save({ "app/lib/new/deps/b.ex": typed("B", ":b", gate("last")) });
    await reached("last");
    await watching.stop("SIGTERM");
    await expect.poll(() => isRunning(read("app/last")), PATIENCE).toBe(false);
  });

  test.skipIf(skipElixir)("follows what Mix reads outside an umbrella's code", async (context) => {
    const { expect } = context;
    const fromFile = `@external_resource "priv/name.txt"
      @type name :: unquote(String.to_atom(File.read!("priv/name.txt")))`;
    save({
      "both/mix.exs": mixFile("Both").replace("app: :both", 'apps_path: "apps"'),
      "both/apps/one/mix.exs": mixFile("One", ', deps: [{:near, path: "../../../near"}]'),
      "both/apps/one/lib/one.ex": typed("One", "Near.t()", fromFile),
      "both/apps/one/priv/name.txt": "tea",
      "near/mix.exs": mixFile("Near"),
      "near/lib/near.ex": typed("Near", ":close"),
    });
    const watching = watch(context, "both");
    expect(await watching.next()).toBe("wrote");
    save({ "both/apps/one/priv/name.txt": "coffee" });
    expect(await watching.next()).toBe("wrote");
    save({ "near/lib/near.ex": typed("Near", ":closer") });
    expect(await watching.next()).toBe("wrote");
    expect(read("both/out.ts")).toMatch(/"closer".*"coffee"|"coffee".*"closer"/s);
    await watching.stop("SIGINT");
  });
});

/** A process that has ended keeps its id until it is reaped, which in a container may be never. */
function isRunning(pid: string): boolean {
  try {
    process.kill(Number(pid), 0);
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}
