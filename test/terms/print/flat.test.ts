import { inspect as nodeInspect } from "node:util";
import {
  AvlTree,
  atom,
  float,
  improperList,
  keyword,
  MapSet,
  SplayTree,
  struct,
  TermMap,
  toJS,
  tuple,
} from "beamterms";
import { describe, expect, test } from "vitest";
import { Budget } from "../../../src/base/budget.js";
import { printFlat, printUnhidden, show, showValue } from "../../../src/terms/print/flat.js";

const range = (length) => Array.from({ length }, (_, i) => i);
const nest = (depth, wrap, inner) => range(depth).reduce((term) => wrap(term), inner);

describe("toString and console.log", () => {
  test("print Elixir", () => {
    const term = tuple(atom("ok"), struct("MyApp.User", { tags: keyword({ a: float(1) }) }));
    expect(String(term)).toBe("{:ok, %MyApp.User{tags: [a: 1.0]}}");
    expect(nodeInspect([term])).toBe("[ {:ok, %MyApp.User{tags: [a: 1.0]}} ]");
  });

  test("quote atoms beyond Latin-1", () => {
    expect(String(tuple(atom("größe"), atom("日本")))).toBe('{:größe, :"日本"}');
  });

  test("mark plain JavaScript as such", () => {
    const term = tuple({ id: 1, "a\nb": [undefined] }, new Date(0), Number.NaN, "\ud800", () => 1);
    expect(String(term)).toBe(
      '{#Object<id: 1, "a\\nb": [undefined]>, #Date<...>, NaN, #String<...>, #Function<...>}',
    );
  });

  test("let a structure print itself", () => {
    class Bag {
      toTerm = () => [];
      toString = () => "#Bag<[]>";
    }
    expect(String(tuple(new Bag()))).toBe("{#Bag<[]>}");
    expect(show(tuple(new Bag()))).toBe("{#Bag<...>}");
  });

  test("order tied keys whose values are not terms", () => {
    const map = TermMap.from([
      [float(1), {}],
      [1, {}],
    ]);
    expect(String(map)).toBe("%{1 => #Object<>, 1.0 => #Object<>}");
  });

  test("end on a value that contains itself", () => {
    const loop = [];
    loop.push(loop, loop);
    expect(printFlat(loop)).toBe(`${"[".repeat(1025)}...]${", ...]".repeat(1024)}`);
    const tail = { next: null };
    tail.next = improperList([1], tail);
    expect(printFlat(tail.next)).toMatch(/^\[1 \| #Object<next: \[1 \| .*\.\.\./);
  });
});

describe("depth and size", () => {
  test("sets deep in a key take no call stack", () => {
    const key = nest(1020, (term) => MapSet.from([term]).toTerm(), 1);
    const text = `${"MapSet.new([".repeat(1020)}1${"])".repeat(1020)}`;
    expect(String(key)).toBe(text);
    const converted = toJS(nest(1000, (term) => [term], TermMap.from([[key, 1]])));
    expect(converted.flat(Infinity)).toEqual([{ [text]: 1 }]);
  });

  test("structures in structures share one depth", () => {
    const trees = nest(
      5000,
      (tree) =>
        SplayTree.from([
          [1, tree],
          [2, tree],
        ]),
      1,
    );
    expect(String(trees)).toMatch(/^(#SplayTree<\[\{1, ){100,130}(#SplayTree<\[?)?\.\.\./);
    const bare = nest(5000, (tree) => AvlTree.from([tree], { comparator: () => 0 }), 1);
    expect(String(bare)).toMatch(/^(#AVLTree<\[){100,140}#AvlTree<\.\.\.>/);
  });

  test("structures in structures share one budget, and a refusal leaves nothing behind", () => {
    const trees = nest(
      40,
      (tree) =>
        SplayTree.from([
          [1, tree],
          [2, tree],
        ]),
      1,
    );
    expect(() => printUnhidden([trees], new Budget({ maxMemory: 100_000 }))).toThrow(/maxMemory/);
    expect(printFlat(range(10_000))).toBe(`[${range(10_000).join(", ")}]`);
  });

  test("only the result stays spent on a caller's budget", () => {
    const budget = new Budget({});
    const text = printUnhidden(
      [range(10_000), "\n".repeat(10_000), new Array(50).fill(97)],
      budget,
    );
    expect(budget.spent).toBe(text.length);
  });

  test("console.log shows the start of what is huge", () => {
    expect(nodeInspect(tuple(new Uint8Array(20e6)))).toBe(`{<<${"0, ".repeat(99)}...>>}`);
    const list = new Array(3e6).fill(1);
    expect(nodeInspect(SplayTree.from([[1, list]]))).toBe(
      `#SplayTree<[{1, [${"1, ".repeat(97)}...]}]>`,
    );
    expect(nodeInspect(tuple(list, 1n << 600n))).toBe(`{[${"1, ".repeat(99)}...], ...}`);
    expect(nodeInspect(tuple(1n << 600n, list))).toMatch(/^\{#Integer<601 bits>, \[1, /);
    expect(nodeInspect(tuple(range(5000)))).toBe(`{[${range(5000).join(", ")}]}`);
  });

  test("a class is named without a bundler's underscore", () => {
    expect(show([new (class _Tree {})()])).toBe("[#Tree<...>]");
  });
});

describe("show", () => {
  test.each([
    [undefined, "undefined"],
    [{ a: 1 }, "a plain object"],
    [new Set(), "an instance of Set"],
    [Symbol("s"), "a symbol"],
    [[1, "a"], '[1, "a"]'],
    ["é".repeat(1e6), `"${"é".repeat(80)}" <> ...`],
    [new TextEncoder().encode("é".repeat(1e6)), `"${"é".repeat(80)}" <> ...`],
    [new Uint8Array(1e6), `<<${"0, ".repeat(24)}...>>`],
    [new Array(1e6).fill(1), `[${"1, ".repeat(24)}...]`],
    [[1n << 4_000_000n], "[#Integer<4000001 bits>]"],
    [-(1n << 512n), "#Integer<513 bits>"],
    [(1n << 512n) - 1n, String((1n << 512n) - 1n)],
    ["\0😀".repeat(1e6), `<<${"0, 240, 159, 152, 128, ".repeat(4)}0, 240, 159, 152, ...>>`],
  ])("case %#", (value, text) => {
    expect(show(value)).toBe(text);
  });

  test("is short and well formed at any depth or length", () => {
    let deep = [];
    for (let i = 0; i < 100_000; i++) deep = [deep, deep];
    for (const value of [deep, atom("😀".repeat(255)), [atom("😀".repeat(255))]]) {
      expect(show(value).length).toBeLessThanOrEqual(203);
      expect(show(value).isWellFormed()).toBe(true);
    }
  });

  test("survives a value that throws when it is looked at", () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    expect(show([proxy])).toBe("a value that cannot be shown");
  });
});

describe("show hides the fields of structs", () => {
  const user = struct("User", { password: "secret" });

  test.each([
    [user, "%User{...}"],
    [tuple(atom("ok"), [user]), "{:ok, [%User{...}]}"],
    [TermMap.from([[user, user]]), "%{%User{...} => %User{...}}"],
    [improperList([{ user }], user), "[#Object<...> | %User{...}]"],
    [user.put("text key", "secret"), "%User{...}"],
    [user.put(atom("__struct__"), atom("user")), "%:user{...}"],
    [struct("Range", { first: 1, last: 2, step: 1 }), "%Range{...}"],
    [TermMap.from([[atom("__struct__"), 1]]), "%{__struct__: 1}"],
  ])("case %#", (value, text) => {
    expect(show(value)).toBe(text);
  });
});

test.each([
  [struct("Range", { first: 1, last: 2, step: 1 }), "1..2"],
  [struct("Range", { first: 1, last: "secret", step: 1 }), "%Range{...}"],
  [
    struct("Decimal", { sign: 1, coef: 1n << 600n, exp: 0 }),
    "%Decimal{coef: #Integer<601 bits>, exp: 0, sign: 1}",
  ],
  [struct("E", { __exception__: true, message: "no", key: "secret" }), '%E{message: "no", ...}'],
  [struct("E", { __exception__: true, message: ["secret"] }), "%E{...}"],
  [struct("Mail", { message: "secret" }), "%Mail{...}"],
])("showValue shows only a plain value or an exception's message: %s", (value, text) => {
  expect(showValue(value)).toBe(text);
});
