// How inference stands beside specs, which functions `gen` chooses, and what it says of them.
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ex } from "beamterms";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { describeRemote } from "../src/schema/remote.js";
import { beamterms } from "../test/support/command.js";
import { root } from "../test/support/examples.js";
import { scratchFolder } from "../test/support/folders.js";
import { skipElixir } from "./live.js";

const scratch = scratchFolder();
const OUTPUT = join(root, ".tmp", `infer-specs-${process.pid}`);
const gen = (...args: string[]) =>
  beamterms(["gen", "--functions", "--strip", "Inn", "--path", scratch("ebin"), ...args]);

const SOURCE = `
defmodule Inn.Specs do
  @spec loose(term()) :: {:ok, term()} | {:error, :odd}
  def loose(n) when is_integer(n), do: if(rem(n, 2) == 0, do: {:ok, "even"}, else: {:error, :odd})

  @spec loose_map() :: map()
  def loose_map, do: %{rooms: 12}

  @spec wider() :: atom()
  def wider, do: :open

  @spec truly_any(term()) :: term()
  def truly_any(value), do: value

  @spec only_shown(term()) :: String.t()
  def only_shown(value), do: "#{value}"

  @spec some_keys(map()) :: integer()
  def some_keys(%{rooms: rooms}) when is_integer(rooms), do: rooms

  @spec stale(boolean()) :: {:ok, integer()}
  def stale(found?), do: if(found?, do: {:ok, 1})

  def calls_stale, do: stale(false)

  @spec opaque() :: pos_integer()
  def opaque, do: Process.get(:rooms)

  def calls_opaque, do: opaque()
end

defmodule Inn.Plain do
  def known(n, step \\\\ 1) when is_integer(n) and is_integer(step), do: n + step
  def unknown_argument(_anything), do: :ok
  def unknown_result, do: Process.get(:rooms)
  def start_link(n), do: Agent.start_link(fn -> n end)
end

defmodule Plug.Conn do
  defstruct [:host]
  @type t :: %__MODULE__{host: String.t()}
end

defmodule InnWeb.Auth do
  def require_host(%Plug.Conn{} = conn, _options), do: conn
  def pass_on(conn, _options), do: conn
end

defmodule InnWeb.PageJSON do
  @spec index(map()) :: :ok
  def index(_assigns), do: :ok
end
`;

describe.skipIf(skipElixir)("a project with some specs", () => {
  let generated: Record<string, Record<string, CallableFunction>>;
  let notes: string[];

  beforeAll(async () => {
    mkdirSync(OUTPUT, { recursive: true });
    writeFileSync(scratch("inn.ex"), SOURCE);
    execFileSync("elixirc", ["-o", "ebin", "inn.ex"], { cwd: scratch(), stdio: "pipe" });
    const { status, err } = await gen("--verbose", "-o", join(OUTPUT, "inn.ts"));
    expect(status, err).toBe(0);
    notes = err.trimEnd().split("\n");
    generated = await import(join(OUTPUT, "inn.ts"));
  });
  afterAll(() => rmSync(OUTPUT, { recursive: true, force: true }));

  const signature = (name: string) => describeRemote(generated.SpecsApi[name]).signatures[0];
  const reads = (name: string, term) => signature(name).result.fromTerm(term);
  const writes = (name: string, value) => signature(name).args[0].toTerm(value);

  test("term() and map() are narrowed, in a result and in an argument", () => {
    expect(reads("loose", ex`{:ok, "even"}`)).toEqual({ ok: true, value: "even" });
    expect(() => reads("loose", ex`{:ok, :even}`)).toThrow("expected a string");
    expect(() => writes("loose", "2")).toThrow("expected an integer");
    expect(reads("looseMap", ex`%{rooms: 12}`)).toMatchObject({ rooms: 12 });
  });

  test("any other type of a spec stays, though the body is narrower", () => {
    expect(reads("wider", ex`:closed`)).toBe("closed");
  });

  test("an argument stays loose where the code takes more than inference could name", () => {
    expect(writes("trulyAny", ex`{1, :a}`)).toEqual(ex`{1, :a}`);
    expect(writes("onlyShown", ex`:a`)).toEqual(ex`:a`);
    expect(writes("someKeys", [[ex`:floors`, 2]])).toEqual(ex`%{floors: 2}`);
  });

  test("a spec wins over a body that contradicts it, and gen says so", () => {
    expect(() => reads("stale", null)).toThrow("expected");
    expect(notes.filter((note) => note.includes("@spec"))).toEqual([
      "Inn.Specs.stale/1: its body may give nil, which its @spec leaves out",
    ]);
  });

  test("a caller goes by the callee's body, and by its spec where the body says nothing", () => {
    expect(reads("callsStale", null)).toBe(null);
    expect(reads("callsOpaque", 3)).toBe(3);
    expect(() => reads("callsOpaque", 0)).toThrow("expected an integer");
  });

  test("--verbose says where inference lost track, and the last line counts each definition once", () => {
    expect(notes.filter((note) => note.includes("not known"))).toEqual([
      expect.stringMatching(/^Inn.Plain.unknown_argument\/1, argument 1: not known: /),
      expect.stringMatching(
        /^Inn.Plain.unknown_result\/0, result: not known: .*Process.get\/1.* in Inn.Plain.unknown_result\/0$/,
      ),
    ]);
    expect(notes.at(-1)).toBe(
      "of 5 functions with no spec, typed the result of 4 and also the arguments of 3",
    );
  });

  test("without --verbose, only the contradiction and the counts are left", async () => {
    expect((await gen()).err.trimEnd().split("\n")).toEqual([
      expect.stringContaining("Inn.Specs.stale/1"),
      expect.stringMatching(/^of 5 functions.*--verbose/),
    ]);
  });

  test("a view, plugs and start_link are left out, and the first two come if they are named", async () => {
    expect(
      Object.keys(generated)
        .filter((name) => name.endsWith("Api"))
        .sort(),
    ).toEqual(["PlainApi", "SpecsApi"]);
    expect(Object.keys(generated.PlainApi)).toEqual(["known", "unknownArgument", "unknownResult"]);
    expect(notes).toContainEqual(expect.stringMatching(/^InnWeb.PageJSON: left out.* view/));
    const { out } = await gen("InnWeb.PageJSON", "InnWeb.Auth");
    for (const name of ["PageJSON.index", "Auth.require_host", "Auth.pass_on"]) {
      expect(out).toContain(`"InnWeb.${name}"`);
    }
  });
});
