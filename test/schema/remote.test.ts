import { format } from "node:util";
import { ArgumentError, atom, ex, inspect } from "beamterms";
import * as s from "beamterms/schema";
import { expect, test } from "vitest";
import { describeRemote } from "../../src/schema/remote.js";
import { thrown } from "../support/errors.js";

/** A caller that notes each call as text, and answers with `result`. */
function callerOf(result) {
  return {
    calls: [],
    async call(name, args) {
      this.calls.push(`${name} ${inspect(args)}`);
      return result;
    },
  };
}

const rejection = (promise) => promise.then(expect.unreachable, (error) => error);

const Order = s.struct("Order", { id: s.integer });
const total = s.remote("Shop.total", [s.atom("net"), Order], s.result(s.float, s.atom()));

test("arguments are written, and the result is read", async () => {
  const caller = callerOf(ex`{:ok, 20.0}`);
  expect(await total(caller, "net", { id: 1 })).toEqual({ ok: true, value: 20 });
  expect(caller.calls).toEqual(["Shop.total [:net, %Order{id: 1}]"]);
});

test("a wrong argument is refused by its position, and nothing is sent", async () => {
  const caller = callerOf(null);
  const error = await rejection(total(caller, "net", { id: "1" }));
  expect(error).toBeInstanceOf(s.SchemaError);
  expect(error).toMatchObject({ code: "schema_mismatch", issues: [{ path: ["id"] }] });
  expect(error.message).toBe(
    'argument 2 of Shop.total/2 does not fit: $.id: expected a safe integer, found "1"',
  );
  expect(caller.calls).toEqual([]);
});

test.each([
  [total, ["net"], "Shop.total takes 2 arguments after the caller, not 1"],
  [total, ["net", { id: 1 }, undefined], "Shop.total takes 2 arguments after the caller, not 3"],
  [s.remote("A.f", [Order], Order), [], "A.f takes 1 argument after the caller, not 0"],
  [total.overload([], Order), [1], "Shop.total takes 0 or 2 arguments after the caller, not 1"],
])("so is a wrong number of them: %#", async (call, args, message) => {
  const caller = callerOf(null);
  const error = await rejection(call(caller, ...args));
  expect(error).toBeInstanceOf(ArgumentError);
  expect(error.message).toBe(message);
  expect(caller.calls).toEqual([]);
});

test.each([[undefined], [null], ["secret"], [{ password: "secret" }], [() => 1]])(
  "what is no caller is refused, and not shown: %#",
  async (caller) => {
    const error = await rejection(total(caller, "net", { id: 1 }));
    expect(error).toBeInstanceOf(ArgumentError);
    expect(error.message).toBe("Shop.total first takes a caller, such as a Beam");
  },
);

test("a result that does not fit says that the function ran, and is kept out of logs", async () => {
  const result = ex`{:ok, %User{password: "hunter2"}}`;
  const error = await rejection(total(callerOf(result), "net", { id: 1 }));
  expect(error).toBeInstanceOf(s.SchemaError);
  expect(error.message).toMatch(/^Shop.total\/2 did run, but its result does not fit: \$\.value: /);
  expect(error.term).toBe(result);
  expect(`${format(error)} ${JSON.stringify(error)}`).not.toContain("hunter2");
});

test("a result of nil is on the error too, and a wrong argument's error has no term", async () => {
  expect((await rejection(total(callerOf(null), "net", { id: 1 }))).term).toBeNull();
  expect(await rejection(total(callerOf(null), "net", {}))).not.toHaveProperty("term");
});

test("the caller's errors pass through, even a SchemaError", async () => {
  const error = thrown(() => s.integer.fromTerm("a"));
  const call = () => Promise.reject(error);
  expect(await rejection(total({ call }, "net", { id: 1 }))).toBe(error);
});

test("the number of arguments chooses an overload, and the earlier function has none", async () => {
  const one = s.remote("A.f", [s.atom()], s.string);
  const three = one.overload([s.float, s.charlist], s.bytes).overload([], s.term);
  const caller = callerOf("a");
  expect(await three(caller, "x")).toBe("a");
  expect(await three(caller, 1, "y")).toEqual(Uint8Array.of(97));
  await three(caller);
  expect(caller.calls).toEqual(["A.f [:x]", 'A.f [1.0, ~c"y"]', "A.f []"]);
  expect(await rejection(one(caller))).toBeInstanceOf(ArgumentError);
});

test("a function has a description, which changing the array does not reach", () => {
  const args = [Order];
  const call = s.remote("A.f", args, s.string);
  args.push(Order);
  expect(describeRemote(call)).toEqual({
    name: "A.f",
    signatures: [{ args: [Order], result: s.string }],
  });
  expect(describeRemote(() => 1)).toBeUndefined();
});

test.each([
  [() => s.remote(atom("f"), [], Order), "expected a function's name"],
  [() => s.remote("", [], Order), "expected a function's name"],
  [() => s.remote("A.f", Order, Order), "the arguments of A.f must be an array of schemas"],
  [() => s.remote("A.f", [Order, s.uuid], Order), "argument 2 of A.f must be a schema"],
  [() => s.remote("A.f", []), "the result of A.f must be a schema"],
  [() => total.overload([Order, Order], Order), "Shop.total/2 has a signature already"],
])("a wrong definition is refused: %#", (make, message) => {
  const error = thrown(make);
  expect(error).toBeInstanceOf(ArgumentError);
  expect(error.message).toContain(message);
});
