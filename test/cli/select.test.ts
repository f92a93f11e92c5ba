import { atom, decode, encode, ex, inspect, pid, TermMap, tuple } from "beamterms";
import * as s from "beamterms/schema";
import { arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { logOf } from "../files/logs.js";
import { atomExt, bytes, etf, u32 } from "../support/bytes.js";
import { beamterms } from "../support/command.js";
import { thrown } from "../support/errors.js";

const TERM = ex`%{
  :users => [%{name: "Ada", age: 36}, %{"name" => "Bo", :age => 41}],
  :reply => {:ok, [limit: 5, limit: 6], [{"type", "json"}]},
  :both => %{:a => :atom, "a" => :string, :"b c" => :quoted, :ok? => 1, nil => 2, :é => 3},
  :keys => %{0 => :integer, 0.0 => :float, {1, [2]} => :tuple, "]." => :brackets},
  :tags => MapSet.new([:b, :a]),
  :iodata => [1, 2 | "tail"],
  :none => [],
  :nothing => nil
}`;

const select = (path, input = encode(TERM), ...flags) =>
  beamterms(["decode", "--select", path, ...flags], input);

test.each([
  ["$.users[0].name", '"Ada"'],
  ["$.users[1].name", '"Bo"'],
  ["$.users[-1].age", "41"],
  [".users[0].age", "36"],
  ["users[ 0 ].age ", "36"],
  ["$[:users][0][:age]", "36"],
  ["$.reply[0]", ":ok"],
  ["$.reply[1].limit", "5"],
  ['$.reply[2]["type"]', '"json"'],
  ["$.both.a", ":atom"],
  ['$.both["a"]', ":string"],
  ['$.both["b c"]', ":quoted"],
  ["$.both.ok?", "1"],
  ["$.both.nil", "2"],
  ["$.both.é", "3"],
  ["$.keys[0]", ":integer"],
  ["$.keys[0.0]", ":float"],
  ["$.keys[{1, [2]}]", ":tuple"],
  ['$.keys["]."]', ":brackets"],
  ["$.iodata[1]", "2"],
  ["$.iodata[tail]", '"tail"'],
  ["$.iodata.tail", '"tail"'],
  ["$.nothing", "nil"],
  ["$.users[*].age", "36\n41"],
  ["$.users[*][*]", '36\n"Ada"\n41\n"Bo"'],
  ["$.users[0].*", '36\n"Ada"'],
  ["$.reply[1][*][1]", "5\n6"],
  ["$.tags[*]", ":a\n:b"],
  ["$", inspect(TERM, { width: 80 })],
])("%s", async (path, out) => {
  expect(await select(path)).toMatchObject({ status: 0, out: `${out}\n`, err: "" });
});

test("[*] of an empty list prints nothing, and its parts take a line each", async () => {
  expect(await select("$.none[*].a")).toMatchObject({ status: 0, out: "" });
  const { out } = await select("$.users[*]", undefined, "--to", "json");
  expect(out).toBe('{"age":36,"name":"Ada"}\n{"age":41,"name":"Bo"}\n');
});

test("a native record's fields are found by name and by position", async () => {
  const record = etf(67, u32(2), 1, ...["m", "r", "z", "a"].map(atomExt), 97, 1, 97, 2);
  const outs = [];
  for (const path of ["$.a", "$[0]", "$[*]", "$.b"]) outs.push((await select(path, record)).out);
  expect(outs).toEqual(["2\n", "1\n", "1\n2\n", ""]);
});

test.each([
  ["$.users[2].age", "$.users has no [2]; it is a list of 2 elements: [%{age: 36"],
  ["$.users[0].nme", "$.users[0] has no .nme; it is a map with 2 keys: :age, :name"],
  ["$.users[*][:name]", '$.users[1] has no [:name]; it is a map with 2 keys: :age, "name"'],
  ["$[*].age", "$.both has no .age"],
  ["$.reply.ok", "$.reply has no .ok; it is a tuple of 3 elements"],
  ["$.reply[-4]", "$.reply has no [-4]"],
  ["$.users[0.5]", "$.users has no [0.5]"],
  ["$.users[tail]", "$.users has no [tail]"],
  ["$.iodata.a", "it is an improper list of 2 elements"],
  ["$.nothing.a", "$.nothing has no .a; it is nil"],
  ["$.users[0].age[*]", "$.users[0].age has no [*]; it is 36"],
  [`$.${"a".repeat(300)}`, "$ has no .aaa"],
])("%s says where it stopped, and prints nothing", async (path, words) => {
  expect(await select(path)).toMatchObject({
    status: 2,
    out: "",
    err: expect.stringContaining(words),
  });
});

test("a large map's keys are not all listed", async () => {
  const map = TermMap.from(Array.from({ length: 5000 }, (_, i) => [i, i]));
  expect((await select("$.a", encode(map))).err).toMatch(/5000 keys: 0, 1, .* 11, …\n$/);
});

test.each([
  ["", "it is empty"],
  ["$..a", "character 2"],
  ["$.a[", "character 4"],
  ["$.a[b]", "an Elixir literal"],
  ["$[0]x", "character 5"],
  ["$[0]…97 more…[1]", "left out"],
  ["[0]".repeat(1025), "over 1024 steps"],
])("a malformed path is refused before the input is read: %#", async (path, words) => {
  expect(await select(path, "junk")).toMatchObject({
    status: 2,
    err: expect.stringContaining(words),
  });
});

const MANY = [ex`{:header}`, ex`{:a, 1}`, ex`{:b, 2}`];

test.each([
  ["--all", bytes(...MANY.map((term) => encode(term))), ["--all"]],
  ["a log", logOf(MANY), []],
  ["Erlang", "{header}. {a, 1}. {b, 2}.", []],
])(
  "it applies to each term, and tells of those that lack it at the end: %s",
  async (_, input, flags) => {
    expect(await select("$[0]", input, ...flags)).toMatchObject({
      status: 0,
      out: ":header\n:a\n:b\n",
    });
    expect(await select("$[1]", input, ...flags)).toMatchObject({
      status: 2,
      out: "1\n2\n",
      err: expect.stringContaining("in 1 of 3 terms. In term 1: $ has no [1]"),
    });
  },
);

const PID = pid({ node: "a@b", id: 1, serial: 0, creation: 1 });

const AWKWARD_KEYS = [
  ...["#{a}", 'a"]', "\x1b\u202e", "é".repeat(70), "x".repeat(300), ""],
  ...["Elixir.Foo", "a b", "A", "ok?"].map(atom),
  ...[null, true, -1, 1.5, 2n ** 70n, 2n ** 7000n, bytes(255), tuple(1, [2]), [97], ex`%{a: [1]}`],
  ...[PID, tuple(PID, [1]), Array(99).fill(0)],
];

const under = (key, leaf) =>
  TermMap.from([
    [key, [0, tuple(leaf)]],
    [atom("other"), 0],
  ]);

async function expectDiffPathSelects(key) {
  const [a, b] = [encode(under(key, 1000)), Buffer.from(encode(under(key, 2))).toString("hex")];
  const [path] = (await beamterms(["diff", "-", b], a)).out.split("\n");
  expect((await select(path, a)).out, path).toBe("1000\n");
}

test("it takes the paths that diff prints", async () => {
  for (const key of AWKWARD_KEYS) await expectDiffPathSelects(key);
  const keys = arbitraryTerm().filter((key) => key !== atom("other"));
  await fc.assert(fc.asyncProperty(keys, expectDiffPathSelects), { seed: 1, numRuns: 300 });
});

test.each(AWKWARD_KEYS.map((key) => [key]))("it takes an error's path: %#", async (key) => {
  const sound = encode(under(key, "leaf"));
  const damaged = sound.with(Buffer.from(sound).indexOf("leaf") - 5, 1);
  const [, path] = /, in (.*)\)$/s.exec(thrown(() => decode(damaged)).message);
  expect((await select(path, sound)).out, path).toBe('"leaf"\n');
});

test.each([[ex`{:ok, %{n: "bad"}}`], [ex`{:error, ["bad"]}`]])(
  "it takes a schema's path: %s",
  async (term) => {
    const Reply = s.result(s.object({ n: s.integer }), s.list(s.integer));
    const [path] = thrown(() => Reply.fromTerm(term)).message.split(":");
    expect((await select(path, encode(term))).out).toBe('"bad"\n');
    expect((await select("$.value", encode(ex`{:error, 1}`))).status).toBe(2);
  },
);

test("it does not guess between keys that print alike", async () => {
  const [a, b] = ["1", "2"].map((end) => "x".repeat(300) + end);
  const input = encode({ [a]: 1, [b]: 2 });
  const [path] = (await beamterms(["diff", "-", "%{}"], input)).out.split("\n");
  expect(await select(path, input)).toMatchObject({
    status: 2,
    err: expect.stringContaining("has 2 keys that print as"),
  });
  expect((await select(`$["${b}"]`, input)).out).toBe("2\n");
});
