// What the generator of a gateway refuses, which fields it lets cross, and that names stay text.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { signaturesIn } from "../src/gateway/print-signatures.js";
import { rejection } from "../test/support/errors.js";
import { read } from "../test/support/examples.js";
import { scratchFolder } from "../test/support/folders.js";
import { typeErrors } from "../test/support/type-check.js";
import { startWorkshop, type Workshop } from "./gateway/generate/workshop.js";
import { skipElixir } from "./live.js";

const scratch = scratchFolder();
let shop: Workshop;

beforeAll(async () => {
  if (!skipElixir) shop = await startWorkshop(scratch());
});
afterAll(() => shop?.beam.stop());

const settings = (text: string) => `def __gateway__, do: ${text}\n`;
const listing = (fields: string) => settings(`[fields: %{${fields}}]`);
/** A function whose result is whatever the test gives as its context. */
const giving = (type: string, name = "f") =>
  `@spec ${name}(any) :: ${type}\ndef ${name}(result), do: result\n`;
const taking = (type: string) => `@spec f(any, ${type}) :: :ok\ndef f(_, _), do: :ok\n`;

async function refusalOf(body: string, module?: string): Promise<string> {
  const error = await rejection(shop.generate(await shop.define(body, module)));
  expect(error, error.stack).toMatchObject({ name: "BeamTermsError", code: "bad_gateway" });
  return error.message;
}

/** The lines after the one that names the module. */
const faultsOf = async (body: string) => (await refusalOf(body)).split("\n  ").slice(1);

describe.skipIf(skipElixir)("generating refuses", () => {
  const UNKNOWN = "its type is not known";
  const STRUCT_KEY = "the key :__struct__";

  // biome-ignore format: one case to a line
  test.each([
    [giving("term"), `f/1, result: ${UNKNOWN}; give it one in a @spec or a @type`],
    [giving("{:ok, [%{a: {1, any}}]} | {:error, :no}"), `f/1, result, at $.value[].a[1]: ${UNKNOWN}`],
    [giving("%{String.t() => term}"), `f/1, result, at $[]: ${UNKNOWN}`],
    [giving("(-> :ok)"), `f/1, result: ${UNKNOWN}: it is a function`],
    [giving("Missing.t()"), `f/1, result: ${UNKNOWN}: it is Missing.t()`],
    [listing("Untyped => [:value]") + giving("%Untyped{}"), `f/1, result, at $.value: ${UNKNOWN}`],
    ["def f(_), do: :persistent_term.get(:a)", `f/1, result: ${UNKNOWN} (`],
    ["def f(_, _value), do: :ok", `f/2, argument 2: ${UNKNOWN}`],
    [giving("[pid]"), "f/1, result, at $[]: a pid means nothing outside its cluster"],
    [taking("pid | nil"), "f/2, argument 2: a pid means nothing"],
    [taking("{reference}"), "f/2, argument 2, at $[0]: a reference means nothing"],
    [taking("%{kind: atom}"), "f/2, argument 2, at $.kind: atom() would let a request make atoms"],
    [taking("%{atom => integer}"), "f/2, argument 2, at $[key]: atom() would"],
    [taking("keyword(integer)"), "f/2, argument 2, at $[][0]: atom() would"],
    [taking("module"), "f/2, argument 2: atom() would"],
    [taking("Ecto.Changeset.t()"), "f/2, argument 2: a changeset cannot be an argument"],
    [listing("Store.User => [:id]") + taking("[Store.User.t()]"), "f/2, argument 2, at $[]: a client could forge any %Store.User{}"],
    [taking("%{__struct__: Login | Page}"), `f/2, argument 2: ${STRUCT_KEY}`],
    [taking("%{optional(:__struct__ | :a) => Login}"), `f/2, argument 2: ${STRUCT_KEY}`],
    [taking("%{optional(:__struct__ | 1) => Login}"), `f/2, argument 2: ${STRUCT_KEY}`],
    [giving("%{__struct__: atom, password: String.t()}"), `f/1, result: ${STRUCT_KEY}`],
    [giving("[Login.t()]"), "f/1, result, at $[]: %Login{} has no derived JSON encoder, so list the fields that may cross, as in: def __gateway__, do: [fields: %{Login => [...]}]"],
    [taking("Login.t()"), "f/2, argument 2: %Login{} has no derived JSON encoder"],
    [listing("Store.User => [:__meta__]") + giving("Store.User.t()"), "f/1, result, at $.__meta__: it is not a field of Store.User that can cross"],
    [`${listing("Store.Post => [:id]")}def f(_), do: Process.get(:a) |> then(fn %Store.User{} = user -> user.posts end)`, "f/1, result: it is an association that may not be loaded"],
    [`@type nest(t) :: {t} | [nest([t])]\n${giving("nest(1)")}`, "grow without end"],
    [`@type nest(t) :: [nest({t, t})]\n${giving("nest(1)")}`, "grow without end"],
    [`${settings("[streams: [f: :event]]")}@type event :: {:seen, pid}\ndef f(_), do: :ok`, "f/1, message, at $[1]: a pid"],
    ['def f(_), do: Phoenix.PubSub.subscribe(Bus, "a")', "f/1: it subscribes its caller, so name it"],
    ["def f, do: :ok", "f/0: it needs a first argument, which gets the context"],
    ['def unquote(:"..")(_), do: :ok', "../1: its name cannot be a part of a URL"],
    ['def unquote(:"a\\n\\e[0m")(), do: :ok', "a\\u000a\\u001b[0m/0: it needs"],
    ["@doc false\ndef f(_), do: :ok", "it has no public function"],
    [`@type big :: unquote(Enum.reduce(1..450, :a, &{:|, [], [:"#{String.duplicate("a", 240)}#{&1}", &2]}))\n${giving("big")}`, "f: its result takes over 100000 bytes to describe"],
  ])("%j", async (body, fault) => {
    expect(await faultsOf(body)).toEqual([expect.stringContaining(fault)]);
  });

  test("every fault at once, and none in the context or in a function that is not exposed", async () => {
    const body = `
      @spec a(pid, pid, atom) :: {pid, reference}
      def a(_, _, _), do: {self(), make_ref()}
      def b, do: :ok
      @spec fine(pid) :: atom
      def fine(_), do: :ok
      @doc false
      def hidden, do: self()
      @doc "It has a doc."
      def _private, do: self()`;
    expect((await faultsOf(body)).map((fault) => fault.split(":")[0])).toEqual([
      "a/3, argument 2",
      "a/3, argument 3",
      "a/3, result, at $[0]",
      "a/3, result, at $[1]",
      "b/0",
    ]);
  });

  test("a module whose name is no alias", async () => {
    await shop.compile('defmodule :"Elixir.A b" do def f(_), do: :ok end');
    await expect(shop.generate("A b")).rejects.toThrow(
      "must be an Elixir module with a name such as",
    );
  });

  // biome-ignore format: one case to a line
  test.each([
    [":ok", "its result must be a keyword list or a map with atom keys, not :ok"],
    ["[field: []]", "it has the key :field, where it may have :fields and :streams"],
    ["[__proto__: []]", "it has the key :__proto__"],
    ["[fields: [], fields: []]", "its result has :fields twice"],
    ['[fields: %{"Login" => []}]', ":fields must be a keyword list or a map with atom keys"],
    ["[fields: nil]", ":fields must be a keyword list"],
    ["[fields: %{Login => :name}]", "the fields of Login must be a list of atoms, not :name"],
    ['[fields: %{Login => ["name"]}]', "the fields of Login must be a list of atoms"],
    ["[fields: %{Login => [:name, :name]}]", "the fields of Login have :name twice"],
    ["[fields: %{Login => [:nmae]}]", "Login has no field :nmae"],
    ["[fields: %{Missing => []}]", "Missing is not a struct that can be read"],
    ["[fields: %{Phoenix.PubSub => []}]", "Phoenix.PubSub is not a struct that can be read"],
    ["[streams: [:f]]", ":streams must be a keyword list"],
    ["[streams: [g: :event]]", "the stream :g is not one of its exposed functions"],
    ["[streams: [hidden: :event]]", "the stream :hidden is not one of its exposed functions"],
    ["[streams: [_private: :event]]", "the stream :_private is not one of its exposed functions"],
    ["[streams: [f: :events]]", "the stream :f must name one of its @types that has no parameters, not :events"],
    ["[streams: [f: :wrapped]]", "the stream :f must name one of its @types that has no parameters"],
  ])("the settings %s", async (text, reason) => {
    const body = `${settings(text)}
      @type event :: :ping
      @type wrapped(a) :: {a}
      def f(_), do: :ok
      @doc false
      def hidden(_), do: :ok
      @doc "It has a doc."
      def _private(_), do: :ok`;
    expect(await refusalOf(body)).toContain(`.__gateway__/0: ${reason}`);
  });
});

describe.skipIf(skipElixir)("a struct's fields", () => {
  const byHand = (protocol) => `defimpl ${protocol}.Encoder do def encode(%{c: _}, _), do: "1" end`;
  let count = 0;

  /** A module whose function gives a struct with the fields b, c and a, in that order. */
  async function apiFor(before: string, after = "", listed?: string) {
    const struct = await shop.define(
      `${before}\ndefstruct b: 1, c: 2, a: 3\n@type t :: %__MODULE__{a: 3, b: 1, c: 2}\n${after}`,
      `Encoded${++count}`,
    );
    return (listed ? listing(`${struct} => ${listed}`) : "") + giving(`${struct}.t()`);
  }

  async function fieldsOf(body: string) {
    const { types } = (await shop.generate(await shop.define(body))).signatures;
    return Object.values(types)[0]
      .slice(1)
      .map(([name]) => name)
      .join("");
  }

  describe.each(["Jason", "JSON"])("under %s", (protocol) => {
    // The order is that of the struct, as an encoder's may change from one compilation to the next.
    test.each([
      ["[]", "bca"],
      ["only: [:a, :b]", "ba"],
      ["except: [:b]", "ca"],
      ["only: []", ""],
    ])("are those that %s derives", async (options, fields) => {
      expect(await fieldsOf(await apiFor(`@derive {${protocol}.Encoder, ${options}}`))).toBe(
        fields,
      );
    });

    test("are not read from an encoder that is written by hand, even beside a derived one", async () => {
      const other = protocol === "JSON" ? "Jason" : "JSON";
      for (const before of ["", `@derive ${other}.Encoder`]) {
        const [fault] = await faultsOf(await apiFor(before, byHand(protocol)));
        expect(fault).toContain("has no derived JSON encoder");
      }
    });

    test("are refused if one is redacted", async () => {
      const [fault] = await faultsOf(
        await apiFor(`@derive [${protocol}.Encoder, {Inspect, only: [:a, :b]}]`),
      );
      expect(fault).toContain("f/1, result, at $.c: it is redacted");
    });

    test("are those of the settings, where these have any", async () => {
      expect(await fieldsOf(await apiFor(`@derive ${protocol}.Encoder`, "", "[:a, :c]"))).toBe(
        "ac",
      );
    });
  });

  test("are those that both encoders write", async () => {
    const both = "@derive [{Jason.Encoder, except: [:a]}, {JSON.Encoder, only: [:a, :c]}]";
    expect(await fieldsOf(await apiFor(both))).toBe("c");
  });
});

describe.skipIf(skipElixir)("a redacted field", () => {
  const LISTED = listing(
    "Login => [:name, :password], Page => [:items], Store.Account => [:id, :password]",
  );

  // biome-ignore format: one case to a line
  test.each([
    [giving("Login.t()"), "result, at $.password"],
    [giving("%{a: [{Login.t() | nil}]}"), "result, at $.a[][0].password"],
    [giving("%{Login.t() => 1}"), "result, at $[][0].password"],
    [giving("Page.t(Page.t(Login.t()))"), "result, at $.items[].items[].password"],
    [giving("keyword(Login.t())"), "result, at $[][1].password"],
    [giving("%Login{name: :a, password: :b}"), "result, at $.password"],
    [giving("%Store.Account{}"), "result, at $.password"],
    ["def f(_), do: %Login{password: 1}", "result, at $.password"],
    ['def f(_), do: %Store.Account{id: 1, password: "a"}', "result, at $.password"],
    [taking("Login.t()"), "argument 2, at $.password"],
  ])("that is listed is refused in %j", async (body, place) => {
    expect(await faultsOf(LISTED + body)).toEqual([expect.stringContaining(`${place}: it is redacted`)]);
  });

  describe("that is not listed", () => {
    const ADA = { name: "ada" };
    const NO_FIELDS = { __struct__: "Elixir.Login" };
    const CHANGESET = `%Ecto.Changeset{data: %Login{}, changes: %{password: "s3cret"}, valid?: false,
      errors: [name: {"clashes with %{other}", other: [%Login{}], given: "s3cret"}]}`;

    /** A result's type, the result, and what the client gets, which is nothing if the call must fail. */
    // biome-ignore format: one case to a line
    const ROUTES = [
      ["Login.t()", "%Login{}", ADA],
      ["%{a: [{Login.t() | nil}]}", "%{a: [{%Login{}}], b: %Login{}}", { a: [[ADA]] }],
      ["Page.t(Login.t())", "%Page{items: [%Login{}]}", { items: [ADA] }],
      ["keyword(Login.t())", "[a: %Login{}]", [["a", ADA]]],
      ["MapSet.t(Login.t())", "MapSet.new([%Login{}])", [ADA]],
      ["%Store.Account{}", '%Store.Account{id: 1, password: "s3cret", api_key: "s3cret"}', { id: 1 }],
      ["%Store.Everything{}", '%Store.Everything{extra: %{"a" => [%Login{}]}}', { extra: { a: [NO_FIELDS] }, notes: null }],
      ["%Store.Everything{}", "%Store.Everything{extra: %Login{}, notes: %{a: %Login{}}}", { extra: NO_FIELDS, notes: { a: NO_FIELDS } }],
      ["%Store.Everything{}", "%Store.Everything{extra: %{%Login{} => 1}}"],
      ["Ecto.Changeset.t()", CHANGESET, { valid: false, errors: { name: ["clashes with [%Login{...}]"] } }],
      ["%{name: String.t(), password: String.t()}", "%Login{}"],
      ["%{optional(:password) => String.t(), name: String.t()}", "%Login{}"],
      ["%{atom => String.t() | atom}", "%Login{}"],
      ["%{(atom | 1) => String.t() | atom}", "%Login{}"],
      ["keyword(String.t() | atom)", "%Login{}"],
      ["%{password: String.t()} | Login.t()", "%Login{}", { tag: "Login", value: ADA }],
    ];
    let gateway: Awaited<ReturnType<Workshop["deploy"]>>;

    beforeAll(async () => {
      const listed = listing(
        "Login => [:name], Page => [:items], Store.Account => [:id], Store.Everything => [:extra, :notes]",
      );
      const functions = ROUTES.map(([type], i) => giving(type, `f${i}`)).join("");
      const extended = "def extended(_), do: %Login{name: 1, password: :s3cret}";
      gateway = await shop.deploy(await shop.define(listed + functions + extended));
    });

    test.each(ROUTES.map((route, i) => [route[0], route[1], i]))(
      "stays behind where %s is %j",
      async (_, result, i) => {
        const call = gateway.clientFor(await shop.beam.eval(result))[`f${i}`]();
        const value = ROUTES[i][2];
        if (value === undefined) await expect(call).rejects.toMatchObject({ code: "server_error" });
        else expect(await call).toEqual(value);
        expect(Buffer.from(gateway.responses.at(-1)).includes("s3cret")).toBe(false);
      },
    );

    test("stays behind, and out of both files, where inference gives it a type of its own", async () => {
      expect(await gateway.clientFor(null).extended()).toEqual({ name: 1 });
      expect(gateway.server + gateway.client).not.toContain("s3cret");
    });
  });
});

test.skipIf(skipElixir)(
  "a tree whose tag is its last field is written without going back",
  async () => {
    const tree =
      "@type tree :: 0..9 | %{left: tree, op: :add | :sub} | %{left: tree, op: :mul | :div}\n";
    const gateway = await shop.deploy(
      await shop.define(`${tree}@spec f(any, tree) :: tree\ndef f(_, tree), do: tree`),
    );
    // To try both members at each level would take 2 ** 50 steps.
    const value = Array.from({ length: 50 }).reduce((left) => ({ left, op: "mul" }), 1);
    expect(await gateway.clientFor(null).f(value)).toEqual(value);
  },
);

describe.skipIf(skipElixir)("odd names stay text", () => {
  const MODULES = [
    "Odd.Functions",
    "Odd.Values",
    "Odd.Types",
    "Gateway.Api",
    "Results.Api",
    "OnlyAtoms",
  ];
  const gateways = {};
  const apiOf = (module: string) => gateways[module].clientFor(null);
  const listOf = (name: string) => shop.beam.call(`Odd.${name}`, []);

  beforeAll(async () => {
    await shop.compile(read("interop/gateway/generate/names.ex"));
    await shop.define(giving(':"a Results.b" | :c'), "OnlyAtoms");
    for (const module of MODULES) gateways[module] = await shop.deploy(module);
  });

  test.each(MODULES)("in the files of %s", async (module) => {
    const { server, client, warnings, signatures } = gateways[module];
    expect(warnings).toEqual([]);
    expect(await shop.beam.call("Workshop.formatted?", [server])).toBe(true);
    expect(server + client).not.toMatch(/[^\P{Cc}\n]|[\p{Bidi_Control}\u2028\u2029]/u);
    expect(signaturesIn(client)).toEqual(signatures);
  });

  test("so that the clients compile", () => {
    const files = MODULES.map((module) => gateways[module].clientFile);
    const options = { noUnusedLocals: true, exactOptionalPropertyTypes: true };
    expect(typeErrors(files, options)).toEqual([]);
  });

  test("as functions, of which each has a method of its own", async () => {
    const { with: derive, ...methods } = await apiOf("Odd.Functions");
    const called = await Promise.all(Object.values(methods).map((method) => method()));
    expect(called.sort()).toEqual((await listOf("names")).filter((name) => name !== "when").sort());
    expect([await derive({}).with_2(), await methods.then_2(), await methods.new()]).toEqual([
      "with",
      "then",
      "new",
    ]);
  });

  test("as atoms and as tags", async () => {
    const names = await listOf("values");
    const pairs = names.map((name) => [name, "text"]);
    expect(await apiOf("Odd.Values").names(names)).toEqual([names, names]);
    expect(await apiOf("Odd.Values").tagged(pairs)).toEqual([pairs, names]);
  });

  test.each([
    ["needed", "keys"],
    ["wanted", "keys"],
    ["row", "keys"],
    ["keyed", "values"],
  ])("as the keys of the type %s", async (method, list) => {
    const entries = (await listOf(list)).map((key, i) => [key, String(i)]);
    const [echoed, seen] = await apiOf("Odd.Values")[method](Object.fromEntries(entries));
    expect(new Map(Object.entries(echoed))).toEqual(new Map(entries));
    expect(new Map(seen)).toEqual(new Map(entries));
  });

  test("as keys that are left out, though every object inherits some of them", async () => {
    const [echoed, seen] = await apiOf("Odd.Values").wanted({});
    expect([Object.keys(echoed), seen]).toEqual([[], []]);
  });

  test("as keys that are binaries", async () => {
    const entries = (await listOf("keys")).map((key) => [key, key]);
    const echoed = await apiOf("Odd.Values").texts(Object.fromEntries(entries));
    expect(new Map(Object.entries(echoed))).toEqual(new Map(entries));
  });

  test("as types and parameters", async () => {
    const [{ args }] = Object.values(gateways["Odd.Types"].signatures.functions);
    const values = args.map((_, i) => [1 + (i % 9)]);
    expect(values.length).toBeGreaterThan(60);
    expect(await apiOf("Odd.Types").echo(...values)).toEqual(values);
  });

  test.each(["Gateway.Api", "Results.Api"])(
    "as the modules of %s and its structs",
    async (module) => {
      const structs = Array.from({ length: 13 }, (_, i) => ({ n: i + 1 }));
      expect(await apiOf(module).echo(structs)).toEqual(structs);
    },
  );
});
