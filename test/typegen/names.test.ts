import { expect, test } from "vitest";
import { exportedNames, functionName, numbered, parameterNames } from "../../src/typegen/names.js";

const type = (module, name = "t", parameters = [], isRecord = false) => ({
  module,
  name,
  parameters,
  isRecord,
});

test.each([
  [type("Elixir.File.Stat"), "FileStat"],
  [type("calendar", "datetime"), "ErlCalendarDatetime"],
  [type("gleam@option", "option", ["A"]), "ErlGleamOptionOptionOf"],
  [type("file", "file_info", [], true), "ErlFileFileInfoRecord"],
  [type("Elixir.Shop.Order", "line_item"), "OrderLineItem"],
  [type("Elixir.Shop.Web.Page"), "Page"],
  [type("Elixir.Shop", "id"), "ShopId"],
  [type("Elixir.Shopping.Cart"), "ShoppingCart"],
  [type("Elixir.Shop.Error"), "ErrorType"],
  [type("Elixir.Shop.Order", "größe?"), "OrderGröße"],
  [type("Elixir.1st; run()"), "_1stRun"],
])("%j is %s", (declaration, name) => {
  expect([...exportedNames([declaration], [], ["Shop", "Shop.Web"]).values()]).toEqual([name]);
});

test("of names that collide, a module's own type comes first, and its functions last", () => {
  const all = [type("Elixir.A", "api"), type("Elixir.AApi"), type("Elixir.A.Api")];
  const api = { module: "Elixir.A", kind: "Api" };
  for (const order of [all, all.toReversed()]) {
    const names = exportedNames(order, [api], []);
    expect([...all, api].map((one) => names.get(one))).toEqual([
      "AApi_3",
      "AApi_2",
      "AApi",
      "AApi_4",
    ]);
  }
});

test("a number never takes the name that another has by itself", () => {
  expect(numbered(["a", "a", "a_2"])).toEqual(["a", "a_3", "a_2"]);
});

test.each([
  ["line_total", "lineTotal"],
  ["empty?", "isEmpty"],
  ["is_open?", "isOpen"],
  ["get!", "getOrThrow"],
  ["++", "++"],
  ["__info__", "__info__"],
])("the function %s is %s", (name, expected) => {
  expect(functionName(name)).toBe(expected);
});

test("a parameter hides no other name", () => {
  expect(parameterNames(["order", "map", "new", "_", "_"], new Set(["Order"]))).toEqual([
    { value: "order", type: "Order_" },
    { value: "map", type: "Map_" },
    { value: "new_", type: "New" },
    { value: "t", type: "T" },
    { value: "t_2", type: "T_2" },
  ]);
});
