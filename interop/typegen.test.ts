// `beamterms gen` against real compilers. The files that it must write are in typegen/, and
// test/typegen uses them with no BEAM.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { atom, ex, float, inspect, strictEqual, toText, tuple } from "beamterms";
import { startBeam } from "beamterms/testing";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Reflection, reflectionSource } from "../src/typegen/reflection.js";
import { beamterms } from "../test/support/command.js";
import { root } from "../test/support/examples.js";
import { scratchFolder } from "../test/support/folders.js";
import { typeErrors } from "../test/support/type-check.js";
import { liveBeam, skipElixir } from "./live.js";
import { scaled } from "./scale.js";
import { drawer, NO_TERM } from "./typegen/draw.js";
import { checkCopies } from "./typegen/law.js";
import { randomModules } from "./typegen/random-types.js";
import { ROWS } from "./typegen/rows.js";

const scratch = scratchFolder();
const source = (name: string) => join(root, "interop/typegen", name);
const run = (program: string, args: string[], cwd = root) =>
  execFileSync(program, args, { cwd, stdio: "pipe" });
const gen = (...args: string[]) => beamterms(["gen", ...args]);

/** Generated files are inside the project, where they can import the package by its name. */
const OUTPUT = join(root, ".tmp", `typegen-${process.pid}`);
beforeAll(() => void mkdirSync(OUTPUT, { recursive: true }));
afterAll(() => rmSync(OUTPUT, { recursive: true }));

function write(files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(scratch(name)), { recursive: true });
    writeFileSync(scratch(name), text);
  }
}

/** Generates a file, checks that it compiles, and loads it. */
async function generated(name: string, ...args: string[]) {
  const file = join(OUTPUT, `${name}.ts`);
  const { status, err } = await gen(...args, "-o", file);
  expect(status, err).toBe(0);
  expect(typeErrors([file], { noUnusedLocals: true, noUnusedParameters: true })).toEqual([]);
  return import(file);
}

const folderOf = async (beam, application: string) =>
  `${toText(await beam.call(":code.lib_dir", [atom(application)]))}/ebin`;

const pascal = (text: string) => text.replace(/(?:^|[\W_]+)(.?)/g, (_, c) => c.toUpperCase());

/** Gives a function like `random(n)`, for a whole number below `n`. */
function seeded(seed: number) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 100_003 });
  let next = 0;
  return (below: number) => numbers[next++ % numbers.length] % below;
}

/** Compiles Erlang sources into a new folder. */
function compiled(folder: string, sources: Record<string, string>, ...flags: string[]) {
  write(
    Object.fromEntries(Object.entries(sources).map(([name, text]) => [`${folder}/${name}`, text])),
  );
  run("erlc", ["+debug_info", ...flags, ...Object.keys(sources)], scratch(folder));
  return scratch(folder);
}

/** Each term that is drawn from a public type goes through its schema, and keeps the law of copies. */
async function expectNothingLost(schemas, runtime, paths: string[], prefix = "") {
  await using beam = await startBeam({ runtime, paths, require: [reflectionSource()] });
  const reflection = new Reflection(beam);
  const draw = drawer(reflection, seeded(13));
  const modules = (await Promise.all(paths.map((path) => reflection.modulesIn(path)))).flat();
  const faults = new Map();
  const tried = new Set();
  let [drawn, whole] = [0, 0];
  for (const module of modules) {
    for (const { name, parameters, isPublic } of (await reflection.describe(module)).types) {
      const words = module.startsWith("Elixir.")
        ? module.slice(7 + prefix.length)
        : `erl_${module}`;
      const exported = pascal(words) + (name === "t" ? "" : pascal(name));
      const schema = schemas[exported] ?? schemas[`${exported}Type`];
      if (!isPublic || parameters.length > 0 || `${exported}_2` in schemas) continue;
      for (let i = 0; i < scaled(60); i++) {
        let term: unknown;
        try {
          term = await draw(module, name);
          tried.add(exported);
          whole += checkCopies(schema, term);
          drawn++;
        } catch (error) {
          if (error !== NO_TERM) faults.set(exported, `${inspect(term ?? null)}: ${error}`);
        }
      }
    }
  }
  expect(Object.fromEntries(faults)).toEqual({});
  // Refusing every copy would keep the law too. Each term has two copies that may be refused.
  expect(whole / (2 * drawn)).toBeGreaterThan(0.4);
  return tried.size;
}

/** The BEAM makes a value, it goes through the schema and back, and the BEAM compares the two. */
async function expectSameOnBeam(beam, schema, call: string, args: unknown[]) {
  const term = await beam.call(call, args);
  const value = schema.fromTerm(term);
  expect(await beam.call(":erlang.=:=", [term, schema.toTerm(value)])).toBe(true);
  return value;
}

describe("OTP's stdlib", () => {
  test("compiles, loses nothing, and can be called", async () => {
    const beam = await liveBeam();
    const folder = await folderOf(beam, "stdlib");
    const all = await generated("stdlib", "--runtime", "erlang", "--functions", "--path", folder);
    expect(await expectNothingLost(all, "erlang", [folder])).toBeGreaterThan(100);

    const [[year]] = await expectSameOnBeam(
      beam,
      all.ErlCalendarDatetime,
      ":calendar.local_time",
      [],
    );
    expect(year).toBeGreaterThan(2023);
    expect(await all.ErlListsApi.seq(beam, 1, 3)).toEqual([1, 2, 3]);
    expect(await all.ErlListsApi.seq(beam, 1, 5, 2)).toEqual([1, 3, 5]);
  });
});

describe("random types", () => {
  const seed = Number(process.env.SEED ?? 28);
  const count = Math.max(50, scaled(150));
  let folder: string;
  beforeAll(() => {
    folder = compiled("random", randomModules(count, seeded(seed)));
  });

  test.each([[[]], [["--open-enums", "--compile"]]])(
    "keep the law of copies, under %j",
    async (flags) => {
      const all = await generated(
        `random${flags.length}`,
        "--runtime",
        "erlang",
        "--path",
        folder,
        ...flags,
      );
      expect(await expectNothingLost(all, "erlang", [folder])).toBeGreaterThan(count * 0.9);
    },
  );
});

describe("Erlang's types", () => {
  test("a module's own type wins over a built-in one", async ({ skip }) => {
    const beam = await liveBeam();
    if (beam.otpRelease < 26) skip("OTP 25 does not compile this");
    const source = `-module(own). -export([known/1]). -export_type([t/0]).
      -record(r, {any}).
      -type node() :: binary(). -type record() :: 1..2. -type term() :: x. -type map() :: y.
      -type t() :: {node(), record(), term(), map(), #r{}, erlang:node(), #{}}.
      -spec known(node()) -> boolean().
      known(Node) -> Node =:= <<"paris">>.`;
    const paths = [compiled("own", { "own.erl": source })];
    const all = await generated("own", "--runtime", "erlang", "--functions", "--path", ...paths);
    const value = ["a", 2, "x", "y", { tag: "r", any: 1 }, "b", {}];
    expect(inspect(all.ErlOwn.toTerm(value))).toBe('{"a", 2, :x, :y, {:r, 1}, :b, %{}}');
    expect(() => all.ErlOwn.toTerm(value.with(1, 3))).toThrow("1 to 2");
    await using own = await startBeam({ runtime: "erlang", paths });
    expect(await all.ErlOwnApi.known(own, "paris")).toBe(true);
  });

  /** Types that all have the fields `left` and `right`, each a union of the next `width` types. */
  function tangle(name: string, count: number, width: number) {
    const all = Array.from({ length: count }, (_, i) => i);
    const others = (i: number, kind: string) =>
      [...all.slice(0, width).map((j) => `${kind}${(i + j + 1) % count}()`), "nil"].join(" | ");
    const types = all.map(
      (i) => `-record(r${i}, {left :: ${others(i, "r")}, right :: ${others(i, "r")}}).
        -type r${i}() :: #r${i}{}.
        -type m${i}() :: #{left := ${others(i, "m")}, right := ${others(i, "m")}, size := ${i}}.`,
    );
    const source = `-module(tangle). -export_type([r0/0, m0/0]). ${types.join("\n")}`;
    return ["--runtime", "erlang", "--path", compiled(name, { "tangle.erl": source })];
  }

  test.each([
    [20, 19],
    [scaled(200), 3],
  ])("%i mutually recursive records and maps, with unions of %i others", async (count, width) => {
    const all = await generated(`tangle${count}`, ...tangle(`tangle${count}`, count, width));
    checkCopies(all.ErlTangleR0, ex`{:r0, {:r3, nil, {:r4, nil, nil}}, nil}`);
    checkCopies(
      all.ErlTangleM0,
      ex`%{left: %{left: nil, right: nil, size: 3}, right: nil, size: 0}`,
    );
  });
});

describe("bad input", () => {
  const erlang = (...args) => gen("--runtime", "erlang", "--path", scratch("bad"), ...args);
  const old = scratch("old.ts");
  beforeAll(() => {
    write({
      "bad/bare.erl": "-module(bare). -export_type([t/0]). -type t() :: integer().",
      "bad/user_of.erl": "-module(user_of). -export_type([t/0]). -type t() :: bare:t().",
      "bad/typeless.erl": "-module(typeless).",
      "bad/junk.beam": "not a module",
      "old.ts": "the old text",
    });
    run("erlc", ["bare.erl"], scratch("bad"));
    run("erlc", ["+debug_info", "user_of.erl", "typeless.erl"], scratch("bad"));
  });

  test.each([
    ["Shop.Absent", /module Shop.Absent was not found; .*--project/],
    [":bare", /module :bare has no debug information.*\+debug_info/],
    ["junk", /module :junk is not in a .beam file that this BEAM can read/],
    ["typeless", /no public type or struct in :typeless; --functions/],
  ])("%s gets its cause and its cure, and the old file stays", async (module, message) => {
    const { status, err } = await erlang(module, "-o", old);
    expect([status, readFileSync(old, "utf8")]).toEqual([2, "the old text"]);
    expect(err).toMatch(message);
  });

  test("with --functions too, a module needs debug information and something to call", async () => {
    expect((await erlang("--functions", "bare")).err).toContain("has no debug information");
    expect((await erlang("--functions", "typeless")).err).toContain("no function or callback");
  });

  test("a module that cannot be read or understood costs only itself", async () => {
    const struct = (name: string, more: string) =>
      `-module(${name}). -compile([export_all, nowarn_export_all]). ${more}`;
    const fine = "'__struct__'() -> #{'__struct__' => ?MODULE, a => nil}.";
    const folder = compiled("odd", {
      "raises.erl": struct("raises", "'__struct__'() -> exit(\"MARKER\")."),
      "kills.erl": struct("kills", "'__struct__'() -> exit(self(), kill), timer:sleep(infinity)."),
      "garbles.erl": struct("garbles", `${fine} '__schema__'(_) -> 1. '__schema__'(_, _) -> 1.`),
      "old.erl": struct(
        "old",
        `${fine} '__schema__'(fields) -> [a]. '__schema__'(type, a) -> string.`,
      ),
      "sealed.erl": struct("sealed", fine),
      "Elixir.Inspect.sealed.erl": "-module('Elixir.Inspect.sealed').",
      "holder.erl": `-module(holder). -export_type([t/0]).
        -type t() :: [#{'__struct__' := raises, a := binary()}].`,
    });
    cpSync(scratch("bad/junk.beam"), join(folder, "junk.beam"));
    cpSync(scratch("bad/bare.beam"), join(folder, "bare.beam"));
    const { status, out, err } = await gen("--runtime", "erlang", "--path", folder);
    expect(status).toBe(0);
    expect(out).toContain("a: s.nullable(s.string),");
    expect(err.split("\n")).toEqual([
      expect.stringMatching(/^:bare: left out, as it has no debug information/),
      expect.stringMatching(/^:garbles: left out, as it cannot be understood/),
      expect.stringMatching(/^:junk: left out, as it is not in a .beam file/),
      expect.stringMatching(/^:kills: left out, as it cannot be understood/),
      expect.stringMatching(/^:raises: left out, as it cannot be understood/),
      ":holder.t(): s.term for %:raises{}, as :raises cannot be understood",
      expect.stringMatching(
        /^:sealed.t\(\): s.term for %:sealed{}, as its implementation of Inspect/,
      ),
      "s.term stands for a part of 2 of 3 types",
      "",
    ]);
    expect(out + err).not.toContain("MARKER");
  });

  test("a module that is only referred to becomes s.term, with the cause", async () => {
    const { status, out, err } = await erlang("user_of");
    expect(status).toBe(0);
    expect(out).toContain("s.term /* :bare.t(), as :bare has no debug information */");
    expect(err).toContain(
      ":user_of.t(): s.term for :bare.t(), as :bare has no debug information\n",
    );
  });
});

test("--check tells a fresh file from a stale or absent one, and writes nothing", async () => {
  const file = scratch("calendar.ts");
  const calendar = (...args) => gen("--runtime", "erlang", "calendar", "-o", file, ...args);
  expect(await calendar("--check")).toMatchObject({
    status: 1,
    out: expect.stringContaining("calendar.ts does not exist"),
  });
  await calendar();
  const fresh = readFileSync(file, "utf8");
  writeFileSync(file, `\ufeff${fresh.replaceAll("\n", "\r\n")}`);
  expect(await calendar("--check")).toMatchObject({ status: 0, out: "", err: "" });

  const stale = fresh.replace("max: 12", "max: 13 \x1b");
  writeFileSync(file, stale);
  const { status, out } = await calendar("--check");
  expect([status, readFileSync(file, "utf8")]).toEqual([1, stale]);
  expect(out).toMatch(/^-.*max: 13 \\u\{1b\}.*\n\+.*max: 12/m);
  expect(out).toContain("calendar.ts is stale");
});

describe.skipIf(skipElixir)("with Elixir", () => {
  const samples = scratch("samples");
  const SAMPLE_FLAGS = ["--path", samples, "--strip", "Sample", "--functions"];
  beforeAll(() => {
    run("elixirc", ["-o", samples, source("samples.ex")]);
    run("erlc", ["+debug_info", "-o", samples, source("sample_records.erl")]);
  });

  test("the samples give samples.ts, and a line for each part that is not described", async () => {
    const { out, err } = await gen(...SAMPLE_FLAGS);
    await expect(out).toMatchFileSnapshot(source("samples.ts"));
    await expect(err).toMatchFileSnapshot(source("samples.txt"));
  });

  test("the samples lose nothing, and can be called", async () => {
    const all = await import("./typegen/samples.js");
    expect(await expectNothingLost(all, "elixir", [samples], "Sample.")).toBeGreaterThan(25);
    await using beam = await startBeam({ paths: [samples] });
    expect(await all.CallsApi.double(beam, float(10))).toEqual(float(20));
    const refund = { tag: "Sample.Refunded", value: { id: 2n ** 60n } };
    expect(await all.CallsApi.first(beam, [refund])).toEqual(refund);
    expect(await all.CallsApi.first(beam, [], ex`{1}`)).toEqual(ex`{1}`);
  });

  test("an argument of the type map() takes a request's body, with string keys", async () => {
    const { FormsApi } = await import("./typegen/samples.js");
    await using beam = await startBeam({ paths: [samples] });
    const body = JSON.parse('{ "lines": [{ "quantity": 2 }], "__proto__": null }');
    const printed = '%{"__proto__" => nil, "lines" => [%{"quantity" => 2}]}';
    expect(await FormsApi.submit(beam, body)).toBe(printed);
    expect(await FormsApi.merge(beam, body, {})).toBe(printed);
    expect(await FormsApi.merge(beam, null, body)).toBe(printed);
    expect(await FormsApi.submit(beam, [[atom("id"), 1]])).toBe("%{id: 1}");
    expect(await FormsApi.submitAll(beam, [body])).toBe(`[${printed}]`);
    // No JSON can make an atom.
    const pairs = [[{ tag: "atom", value: "made_up" }, 1]];
    await expect(FormsApi.merge(beam, pairs, {})).rejects.toThrow("argument 1");
  });

  test("default arguments are overloads, which fill the positions that Elixir does", async () => {
    const { DefaultsApi } = await import("./typegen/samples.js");
    await using beam = await startBeam({ paths: [samples] });
    expect(await DefaultsApi.repeat(beam, "a")).toBe("aa");
    expect(await DefaultsApi.repeat(beam, "a", 3)).toBe("aaa");
    expect(await DefaultsApi.wrap(beam, 7)).toEqual(["(", 7, true, 0.5]);
    expect(await DefaultsApi.wrap(beam, "[", 7)).toEqual(["[", 7, true, 0.5]);
    expect(await DefaultsApi.wrap(beam, "[", 7, false)).toEqual(["[", 7, false, 0.5]);
    expect(await DefaultsApi.span(beam, 2)).toEqual([0, float(2), "metres"]);
    expect(await DefaultsApi.trim(beam, "-a-")).toBe("a");
    expect(await DefaultsApi.pad(beam, 10, "0")).toBe("10");
    await expect(DefaultsApi.pad(beam, 10)).rejects.toThrow("argument 1 of Sample.Defaults.pad/1");
    // This shorter call is a definition of its own, so its body types it and not the spec.
    expect(await DefaultsApi.byHand(beam, "ab")).toBe(3);
    await expect(DefaultsApi.byHand(beam, 1)).rejects.toThrow("expected a string");
  });

  test("a module without docs has the same overloads", async () => {
    run("elixirc", ["--no-docs", "-o", scratch("no-docs"), source("samples.ex")]);
    const from = async (folder) =>
      (await gen("--functions", "--path", folder, "Sample.Defaults")).out;
    const [documented, bare] = [await from(samples), await from(scratch("no-docs"))];
    expect(bare).not.toBe(documented);
    expect(bare).toBe(documented.replace(/^ *\/\*\*.*\*\/\n/gm, ""));
  });

  test("a module with only callbacks is generated, and only under --functions", async () => {
    const { out } = await gen(...SAMPLE_FLAGS, "Sample.Renderer");
    expect(out.match(/(?<=export const )\w+/g)).toEqual(["Paid", "RendererCallbacks"]);
    expect((await gen("--path", samples, "Sample.Renderer")).err).toContain("--functions adds");
  });

  test("a protocol has no callbacks to implement", async () => {
    const { out } = await gen("--functions", "String.Chars", "Access");
    expect(out.match(/(?<=export const )\w+Callbacks/g)).toEqual(["AccessCallbacks"]);
  });

  test("with --compile, each schema is compiled, and still loses nothing", async () => {
    const all = await generated("compiled", ...SAMPLE_FLAGS, "--compile");
    const text = readFileSync(join(OUTPUT, "compiled.ts"), "utf8");
    expect(
      text.match(/(?:: s\.Schema<.*> =|return) s\.\w+/g).filter((at) => !at.endsWith("s.compile")),
    ).toEqual([]);
    expect(await expectNothingLost(all, "elixir", [samples], "Sample.")).toBeGreaterThan(25);
  });

  test("the order of the modules does not matter", async () => {
    const modules = ["Sample.Map", "Sample.MapItem", "Sample.Unions", "Sample.Paid", "URI"];
    const { out } = await gen(...SAMPLE_FLAGS, ...modules);
    expect(out).toContain('const MapItem_2: s.Schema<MapItem_2> = s.atom("from_a_type")');
    expect((await gen(...SAMPLE_FLAGS, ...modules.toReversed())).out).toBe(out);
  });

  describe("Ecto's reflection", () => {
    const ecto = scratch("ecto");
    beforeAll(() => {
      mkdirSync(ecto);
      run("elixir", [source("ecto.exs"), ecto]);
    });

    test("gives ecto.ts", async () => {
      const { out, err } = await gen("--path", ecto, "--strip", "Store");
      await expect(out).toMatchFileSnapshot(source("ecto.ts"));
      expect(err).toContain("field cost: s.term for the custom Ecto type Store.Money");
      expect(err).toContain("field user_name: s.term for a through: that leads to no schema");
    });

    test("under --open-enums, an enum holds a name that it does not know", async () => {
      const modules = ["Store.Order", "Sample.Unions", "Sample.Enums"];
      const flags = ["--open-enums", "--path", ecto, "--strip", "Store", ...SAMPLE_FLAGS];
      const all = await generated("open", ...flags, ...modules);
      const order = ROWS.fetch(atom("tenant_order")).put(atom("status"), atom("refunded"));
      expect(all.Order.fromTerm(order).status).toBe("refunded");
      expect(strictEqual(all.Order.toTerm(all.Order.fromTerm(order)), order)).toBe(true);
      expect(readFileSync(join(OUTPUT, "open.ts"), "utf8")).toContain(
        'status: "open" | "paid" | (string & {}) | null;',
      );
      expect(all.UnionsReply.fromTerm(ex`{:error, :new}`)).toEqual({ ok: false, error: "new" });
      for (const closed of [all.UnionsOption, all.EnumsOne, all.EnumsMixed]) {
        expect(closed.validate(atom("new")).issues).toHaveLength(1);
      }
      expect(all.EnumsMixed.validate(tuple(atom("new"), 1)).issues).toBeDefined();
      const echo = { call: async (_, [size]) => size };
      expect(await all.EnumsApi.resize(echo, "huge", "up")).toBe("huge");
      await expect(all.EnumsApi.resize(echo, "small", "left")).rejects.toThrow("argument 2");
    });
  });

  test("the fields that a derived Inspect leaves out are hidden, with or without Elixir", async () => {
    const many = Array.from({ length: 40 }, (_, i) => `:f${i}`).join(", ");
    const structs = {
      Except: "@derive {Inspect, except: [:b]}; defstruct [:a, :b]",
      Failure: "@derive {Inspect, except: [:b]}; defexception [:message, :b]",
      Many: `@derive {Inspect, except: [:b], optional: [:f1]}; defstruct [:b, ${many}]`,
      None: "@derive {Inspect, only: []}; defstruct [:b]",
      Only: "@derive {Inspect, only: [:a, :c], optional: [:a, :b]}; defstruct a: :b, b: 1, c: 2",
      Optional: "@derive {Inspect, optional: [:a]}; defstruct [:a, :b]",
      Own: 'defstruct [:a, :b]; defimpl Inspect, do: def(inspect(_, _), do: "")',
    };
    const modules = Object.entries(structs).map(
      ([name, body]) => `defmodule ${name} do ${body} end`,
    );
    write({ "hidden/a.ex": modules.join("\n") });
    run("elixirc", ["a.ex"], scratch("hidden"));
    const { out } = await gen("--runtime", "erlang", "--path", scratch("hidden"));
    expect(out.match(/(?<=export const )\w+|\w+(?=: s\.redacted)/g).join(" ")).toBe(
      "Except b Failure b Many b None b Only b Optional Own",
    );
  });

  test("Elixir's library compiles, loses nothing, and reads what its functions give", async () => {
    const beam = await liveBeam("elixir");
    const folder = await folderOf(beam, "elixir");
    const all = await generated("elixir", "--functions", "--path", folder);
    expect(await expectNothingLost(all, "elixir", [folder])).toBeGreaterThan(150);

    const uri = await expectSameOnBeam(beam, all.URI, "URI.parse", ["https://a@b.c:81/d?e#f"]);
    expect(uri).toMatchObject({ host: "b.c", port: 81, query: "e" });
    const stat = await expectSameOnBeam(beam, all.FileStat, "File.stat!", [source("samples.ex")]);
    expect(stat).toMatchObject({
      type: "regular",
      size: readFileSync(source("samples.ex")).length,
    });
    const version = await expectSameOnBeam(beam, all.Version, "Version.parse!", ["1.2.3-rc.4"]);
    expect(version).toMatchObject({ major: 1, pre: ["rc", 4], build: null });
    expect(await all.VersionApi.parseOrThrow(beam, "1.2.3-rc.4")).toEqual(version);
  });

  test("Gleam's types and functions", async () => {
    // The other package declares Option and Dict as Gleam's standard library does.
    write({
      "gleam/gleam.toml":
        'name = "shapes"\nversion = "1.0.0"\n[dependencies]\nbase = { path = "../base" }',
      "base/gleam.toml": 'name = "base"\nversion = "1.0.0"\n',
      "base/src/gleam/option.gleam": "pub type Option(a) { Some(a) None }",
      "base/src/gleam/dict.gleam": "pub type Dict(key, value)",
      "base/src/unrelated.gleam": "pub type Unrelated { Unrelated }",
    });
    cpSync(source("shapes.gleam"), scratch("gleam/src/draw/shapes.gleam"));
    run("gleam", ["build"], scratch("gleam"));
    const paths = [scratch("gleam/build/dev/erlang/shapes/ebin")];
    const flags = ["--runtime", "erlang", "--functions", "--path", ...paths];
    const { ErlDrawShapesApi, ErlDrawShapesSheet, ...others } = await generated("gleam", ...flags);
    expect(Object.keys(others).join()).not.toContain("Unrelated");
    expect(ErlDrawShapesSheet.fromTerm(ex`{:sheet, {:some, 2.0}, %{1 => :dot}}`)).toEqual([
      "sheet",
      ["some", 2],
      [[1, "dot"]],
    ]);
    await using beam = await startBeam({ runtime: "erlang", paths });
    expect(await ErlDrawShapesApi.grow(beam, "dot")).toEqual({ ok: false, error: null });
    expect(await ErlDrawShapesApi.grow(beam, ["circle", 2])).toEqual({
      ok: true,
      value: ["node", "leaf", ["circle", 2], "leaf"],
    });
  });

  const mixFile = (name: string, more = "") =>
    `defmodule ${name}.MixProject do
      use Mix.Project
      def project, do: [app: :${name.toLowerCase()}, version: "0.1.0"]
      ${more}
    end`;
  const typed = (name: string) => `defmodule ${name} do\n@type t :: :ok\nend\n`;

  test("a project is compiled but not started, and gives its own modules", async () => {
    write({
      "app/mix.exs": mixFile("App", "def application, do: [mod: {Absent, []}]"),
      "app/lib/app.ex": `defmodule App do
        defstruct [:key]
        @type t :: %App{key: :ssl.protocol_version()}
        defimpl String.Chars, do: def(to_string(_), do: "")
      end`,
    });
    const { out, err } = await gen("--project", scratch("app"), "--functions");
    expect(err).toBe("");
    expect(out).toContain("key: ErlSslProtocolVersion,");
    expect(out).not.toContain("StringChars");
  });

  test("an umbrella gives the modules of each application", async () => {
    write({
      "umbrella/mix.exs": mixFile("Both").replace("app: :both", 'apps_path: "apps"'),
      "umbrella/apps/one/mix.exs": mixFile("One"),
      "umbrella/apps/one/lib/one.ex": typed("One"),
      "umbrella/apps/two/mix.exs": mixFile("Two"),
      "umbrella/apps/two/lib/two.ex":
        "defmodule Two do\n@derive {Inspect, only: []}\ndefstruct [:key]\nend",
    });
    const printed = run(
      process.execPath,
      [join(root, "bin/beamterms.js"), "gen"],
      scratch("umbrella"),
    );
    expect(String(printed).match(/(?<=export const )\w+/g)).toEqual(["One", "Two"]);
    expect(String(printed)).toContain("key: s.redacted(s.term)");
  });

  test.each([
    [
      "Broken",
      "defmodule Broken do\n@type t :: absent()\nend",
      /does not compile.*mix compile.*absent\/0/s,
    ],
    [
      "Bare",
      "defmodule Bare do\n@compile {:debug_info, false}\nend",
      /Bare has no debug information/,
    ],
  ])(
    "the project %s gets its cause and its cure, and the old file stays",
    async (name, code, message) => {
      write({ [`${name}/mix.exs`]: mixFile(name), [`${name}/lib/a.ex`]: code, "kept.ts": "old" });
      const { status, err } = await gen("--project", scratch(name), "-o", scratch("kept.ts"));
      expect([status, readFileSync(scratch("kept.ts"), "utf8")]).toEqual([2, "old"]);
      expect(err).toMatch(message);
    },
  );
});
