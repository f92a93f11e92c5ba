import { inspect as nodeInspect } from "node:util";
import { atom, float, improperList, keyword, struct, TermMap, tuple } from "beamterms";
import { describe, expect, test } from "vitest";
import { printFlat, show, showWithoutFields } from "../../../src/terms/print/flat.js";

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

describe("showWithoutFields", () => {
  const user = struct("User", { password: "secret" });

  test.each([
    [user, "%User{...}"],
    [tuple(atom("ok"), [user]), "{:ok, [%User{...}]}"],
    [TermMap.from([[user, user]]), "%{%User{...} => %User{...}}"],
    [improperList([{ user }], user), "[#Object<user: %User{...}> | %User{...}]"],
    [user.put("text key", "secret"), "%User{...}"],
    [user.put(atom("__struct__"), atom("user")), "%:user{...}"],
    [struct("Range", { first: 1, last: 2, step: 1 }), "%Range{...}"],
    [TermMap.from([[atom("__struct__"), 1]]), "%{__struct__: 1}"],
  ])("case %#", (value, text) => {
    expect(showWithoutFields(value)).toBe(text);
  });
});
