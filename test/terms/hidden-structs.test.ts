import { deepStrictEqual } from "node:assert";
import { inspect as nodeInspect } from "node:util";
import { describe, expect, it } from "vitest";
import { Budget } from "../../src/base/budget.js";
import {
  atom,
  decode,
  encode,
  ex,
  improperList,
  inspect,
  MapSet,
  strictEqual,
  struct,
  TermMap,
  toJS,
  tuple,
} from "../../src/index.js";
import { LocalFun } from "../../src/terms/funs.js";
import { hideStructs } from "../../src/terms/hidden-structs.js";
import { Pid } from "../../src/terms/identifiers.js";
import { NativeRecord } from "../../src/terms/native-record.js";

const hide = (term, limits = undefined) => hideStructs(term, new Budget(limits));
const printed = (term) => `${nodeInspect(term, { depth: null })} ${term} ${JSON.stringify(term)}`;
const numbered = (count) => Array.from({ length: count }, (_, i) => [`f${count - i}`, i]);

const user = struct("User", { id: 1, hash: "s3cret" });
const wide = struct("User", { ...Object.fromEntries(numbered(40)), hash: "s3cret" });
const code = { arity: 0, uniq: new Uint8Array(16), index: 0, module: "m", oldIndex: 0, oldUniq: 0 };
const record = { module: "m", name: "r", exported: true, fields: ["a"] };

const PLACES = {
  alone: (x) => x,
  "in a list": (x) => [1, [x], 2],
  "in a long list": (x) => [...new Array(5000).fill(0), x],
  "in a tuple": (x) => tuple(atom("ok"), x),
  "in an improper list": (x) => improperList([x], 1),
  "as a tail": (x) => improperList([1], x),
  "as a key": (x) => TermMap.from([[x, 1], ...numbered(2)]),
  "as a value": (x) => TermMap.from([[1, x]]),
  "as a large map's key": (x) => TermMap.from([[x, 1], ...numbered(40)]),
  "in a changed large map": (x) => TermMap.from(numbered(40)).put(1, x),
  "in a MapSet": (x) => MapSet.from([1, x]).toTerm(),
  "in a closure": (x) => new LocalFun({ ...code, pid: new Pid("a@b", 1, 0, 1) }, [x]),
  "in a native record": (x) => new NativeRecord(record, [x]),
};

describe.each([
  ["a struct", user],
  ["a struct of over 32 fields", wide],
  ["a changed struct of over 32 fields", wide.put(atom("more"), 1)],
])("hideStructs of %s", (_, secret) => {
  it.each(Object.entries(PLACES))("hides it %s, and changes nothing else", (_, place) => {
    const term = place(secret);
    const hidden = hide(term);
    expect(printed(hidden)).not.toContain("s3cret");
    expect(printed(term)).toContain("s3cret");
    expect(strictEqual(hidden, term)).toBe(true);
    deepStrictEqual(hidden, term);
    expect(inspect(hidden)).toBe(inspect(term));
    expect(encode(hidden)).toEqual(encode(term));
    expect(hide(hidden)).toBe(hidden);
  });

  it("shows the module, and converts as ever", () => {
    expect(printed(hide(secret))).toBe('%User{...} %User{...} {"__struct__":"Elixir.User"}');
    const keyed = [secret, TermMap.from([[secret, 1]])];
    expect(toJS(hide(keyed))).toEqual(toJS(keyed));
  });

  it("hides a struct inside another, for whoever takes it out", () => {
    expect(String(hide(struct("Post", { author: secret })).field("author"))).toBe("%User{...}");
  });

  it.each([
    (map) => map.put(atom("hash"), "s3cret"),
    (map) => map.put(atom("new"), 1),
    (map) => map.drop([atom("id"), ...numbered(20).map(([name]) => atom(name))]),
    (map) => map.take([atom("__struct__"), atom("hash")]),
    (map) => map.filter(() => true),
    (map) => map.mapValues((_, value) => value),
    (map) => map.merge(TermMap.from(numbered(60))),
    (map) => TermMap.from(numbered(60)).merge(map),
    (map) => ex`%{__struct__: User, hash: 1}`.intersect(map),
  ])("keeps it hidden through %s", (derive) => {
    expect(String(derive(hide(secret)))).toBe("%User{...}");
    expect(String(derive(secret))).toContain("s3cret");
  });
});

describe("hideStructs", () => {
  it.each([
    ex`[1, "a", :b, {2.0, %{c: [nil]}}]`,
    ex`[~D[2024-02-29], ~T[01:02:03], ~N[2024-02-29 01:02:03], ~U[2024-02-29 01:02:03Z]]`,
    ex`{Decimal.new("1.5"), 1..9//2, MapSet.new([1]), %Duration{day: 1}}`,
    ex`%{__struct__: "no atom"}`,
  ])("returns %s itself", (term) => {
    expect(hide(term, { maxMemory: 0 })).toBe(term);
  });

  it.each([
    ex`~D[2024-02-29]`.put(atom("note"), "s3cret"),
    ex`~D[2024-02-29]`.put(atom("day"), "s3cret"),
    ex`~U[2024-02-29 01:02:03Z]`.put(atom("zone_abbr"), ["s3cret"]),
    ex`Decimal.new("NaN")`.put(atom("exp"), "s3cret"),
    ex`1..2`.put(atom("last"), "s3cret"),
    ex`%Duration{}`.put(atom("day"), "s3cret"),
    ex`MapSet.new([])`.put(atom("map"), "s3cret"),
  ])("hides the malformed %s", (term) => {
    expect(printed(hide(term))).not.toContain("s3cret");
  });

  it("shows a set's members, and copies only the way to a struct", () => {
    const term = [[1], MapSet.from([1, user]).toTerm()];
    expect(String(hide(term)[1])).toBe("MapSet.new([1, %User{...}])");
    expect(hide(term)[0]).toBe(term[0]);
  });

  it("keeps the order in which the keys were decoded", () => {
    const pair = (key, value) => [...encode(key).subarray(1), ...encode(value).subarray(1)];
    const entries = [...pair(user, 1), ...pair(atom("__struct__"), atom("m")), ...pair(1, user)];
    const bytes = Uint8Array.of(131, 116, 0, 0, 0, 3, ...entries);
    expect(encode(hide(decode(bytes)))).toEqual(bytes);
  });

  it("takes a deep term, and one that shares its parts", () => {
    let [deep, shared] = [user, user];
    for (let i = 0; i < 200_000; i++) deep = tuple(deep);
    for (let i = 0; i < 200; i++) shared = tuple(shared, shared);
    for (let part of [hide(deep), hide(shared)]) {
      while (part.elements) part = part.elements.at(-1);
      expect(String(part)).toBe("%User{...}");
    }
  });

  it("spends its copies on the budget", () => {
    const spend = () => hide(new Array(10_000).fill(user), { maxMemory: 200_000 });
    expect(spend).toThrow(expect.objectContaining({ code: "too_much_memory" }));
  });
});
