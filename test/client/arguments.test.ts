// The terms that a client makes of its arguments, and the arguments that it refuses to send.
import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import { ex } from "beamterms";
import { describe, expect, test } from "vitest";
import { rejection } from "../support/errors.js";
import { answering, clientOf, partsOf } from "./mock.js";

/** The term that crosses for one argument. */
async function sent(value) {
  const fetch = answering();
  await clientOf({ fetch, arity: 1 }).run(value);
  return partsOf(fetch.mock.calls[0][1])[3][0];
}

// biome-ignore format: one case to a line
test.each([
  [false, false],
  [null, null],
  [2, 2],
  [2n, 2],
  [1.5, ex`1.5`],
  [-0, ex`-0.0`],
  [2 ** 53, ex`9007199254740992.0`],
  [Uint8Array.of(255), ex`<<255>>`],
  [runInNewContext("Uint8Array.of(254)"), ex`<<254>>`],
  [runInNewContext("({ a: [1] })"), ex`%{"a" => [1]}`],
  [Object.assign(Object.create(null), { a: 1 }), ex`%{"a" => 1}`],
  [{ a: [1.5, null, {}, []], b: undefined, é: true }, ex`%{"a" => [1.5, nil, %{}, []], "é" => true}`],
  [JSON.parse('{"__proto__": 1}'), ex`%{"__proto__" => 1}`],
])("writes case %#", async (value, term) => {
  expect(await sent(value)).toEqual(term);
});

test("integers are whole at the edge of each tag", async () => {
  const edges = [0n, 8n, 31n, 32n, 53n, 64n, 2040n].flatMap((bits) => [
    2n ** bits,
    2n ** bits - 1n,
  ]);
  const all = edges.flatMap((edge) => [edge, -edge, -edge - 1n]);
  const expected = all.map((one) => (Number.isSafeInteger(Number(one)) ? Number(one) : one));
  expect(await sent(all)).toEqual(expected);
  expect(await sent(expected)).toEqual(expected);
});

test("strings are whole on both sides of each length at which the writer changes its way", async () => {
  const lengths = [0, 1, 63, 64, 65, 1400, 4096, 20_000];
  const texts = lengths.flatMap((n) => ["a", "é", "Ā", "😀"].map((last) => "x".repeat(n) + last));
  expect(await sent(texts)).toEqual(texts);
});

test("each kind of value is whole wherever the buffer has to grow inside it", async () => {
  const values = [true, 2 ** 40, "a", "é", [1]];
  for (let size = 3950; size < 4100; size++) {
    const [, ...others] = await sent([new Uint8Array(size), 1.5, ...values]);
    expect(others).toEqual([ex`1.5`, ...values]);
  }
});

test("a getter that makes a call of its own does not disturb the request", async () => {
  const user = {
    get name() {
      clientOf({ fetch: answering(), arity: 1 }).run("x".repeat(99));
      return "Ada";
    },
  };
  expect(await sent(user)).toEqual(ex`%{"name" => "Ada"}`);
});

const SECRET = "s3cret";
const NOT_PLAIN = "what is not plain data";

// biome-ignore format: one case to a line
test.each([
  [`${SECRET}\ud800`, [], "a lone surrogate"],
  [{ "\ud800": SECRET }, [], "a lone surrogate"],
  [Infinity, [], "Infinity"],
  [{ a: NaN, b: SECRET }, ["a"], "NaN"],
  [undefined, [], "undefined"],
  [[SECRET, undefined], [1], "undefined"],
  [{ a: [new Date(0)] }, ["a", 0], NOT_PLAIN],
  [new Uint16Array(1), [], NOT_PLAIN],
  [new Map([["a", SECRET]]), [], NOT_PLAIN],
  [new (class { get name() { return SECRET; } })(), [], NOT_PLAIN],
  [{ a: () => SECRET }, ["a"], NOT_PLAIN],
  [Symbol(SECRET), [], NOT_PLAIN],
])("refuses case %#, with its path and without its value", async (value, path, what) => {
  const fetch = answering();
  const error = await rejection(clientOf({ fetch, arity: 2 }).run(SECRET, value));
  expect(error).toMatchObject({ code: "bad_argument", status: 400, path: [1, ...path] });
  expect(error.message.split(" (in $[1]")[0]).toBe(`run: cannot send ${what}`);
  expect(inspect(error, { showHidden: true, depth: null })).not.toContain(SECRET);
  expect(fetch).not.toHaveBeenCalled();
  expect(await sent("next")).toBe("next");
});

describe("nesting", () => {
  const nested = (levels, wrap) => Array.from({ length: levels }).reduce(wrap, 1);

  // An argument is at the first level.
  test.each([
    ["arrays", (inner) => [inner]],
    ["objects", (inner) => ({ inner })],
  ])("of %s may reach the server's 128 levels, and no more", async (_, wrap) => {
    await sent(nested(127, wrap));
    const error = await rejection(sent(nested(128, wrap)));
    expect(error).toMatchObject({ name: "GatewayError", code: "too_large", status: 413 });
  });

  test("without end is too large", async () => {
    const cycle = {};
    cycle.left = cycle;
    await expect(sent(cycle)).rejects.toMatchObject({ code: "too_large" });
  });
});
