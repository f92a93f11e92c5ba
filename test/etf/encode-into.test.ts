import { runInNewContext } from "node:vm";
import { atom, decode, EncodeError, encode, encodeInto, tuple } from "beamterms";
import { expect, onTestFinished, test, vi } from "vitest";
import { binaryExt, bytes, etf } from "../support/bytes.js";
import { thrown } from "../support/errors.js";

const UNTOUCHED = 7;
const untouched = (length) => Array(length).fill(UNTOUCHED);
const targetOf = (length) => new Uint8Array(length).fill(UNTOUCHED);

/** With their six bytes of header, these lie on each side of where the way of copying changes. */
const TEXTS = [0, 58, 59, 20_000].map((length) => "x".repeat(length));

test.each([
  ["a Uint8Array", (length) => new Uint8Array(length)],
  ["a Buffer", (length) => Buffer.allocUnsafe(length)],
  ["shared memory", (length) => new Uint8Array(new SharedArrayBuffer(length))],
  ["another realm's array", (length) => runInNewContext(`new Uint8Array(${length})`)],
])("writes into a part of %s, and changes no other byte", (_, make) => {
  for (const text of TEXTS) {
    const expected = [...etf(binaryExt(text))];
    for (const spare of [0, 5]) {
      const whole = make(3 + expected.length + spare + 3).fill(UNTOUCHED);
      expect(encodeInto(text, whole.subarray(3, -3))).toBe(expected.length);
      expect([...whole]).toEqual([...untouched(3), ...expected, ...untouched(spare + 3)]);
    }
  }
});

test("a target that is one byte short is refused with the size that is needed", () => {
  for (const text of TEXTS) {
    const needed = 6 + text.length;
    const whole = targetOf(needed + 10);
    const error = thrown(() => encodeInto(text, whole.subarray(0, needed - 1)));
    expect(error).toBeInstanceOf(EncodeError);
    expect(error).toMatchObject({ code: "target_too_small", needed });
    expect(error.message).toBe(`the term needs ${needed} bytes, and the target has ${needed - 1}`);
    expect([...whole]).toEqual(untouched(whole.length));
  }
});

test.each([
  ["not_a_term", [1, "two", Number.NaN], undefined],
  ["frame_too_large", "x".repeat(300), { packet: 1 }],
  ["bad_argument", 1, { packet: 5 }],
])("the fault %s leaves the target as it was", (code, value, options) => {
  const target = targetOf(1000);
  expect(thrown(() => encodeInto(value, target, options)).code).toBe(code);
  expect([...target]).toEqual(untouched(1000));
});

test.each([[undefined], [[0, 0, 0]], [new ArrayBuffer(8)], [new Uint16Array(8)]])(
  "refuses the target %o",
  (target) => {
    expect(thrown(() => encodeInto(1, target)).code).toBe("bad_argument");
  },
);

test("takes encode's options, and needs room only for the compressed bytes", () => {
  const value = { name: "x".repeat(5000) };
  const options = { compressed: true, keys: "atom", packet: 2, minorVersion: 1 };
  const target = targetOf(100);
  const length = encodeInto(value, target, options);
  expect(target.subarray(0, length)).toEqual(encode(value, options));
  expect(decode(target.subarray(2, length)).keys()).toEqual([atom("name")]);
});

test("the value may hold a view of the target", () => {
  const target = bytes(1, 2, 3, 4, ...untouched(20));
  const length = encodeInto(tuple(0, target.subarray(0, 4)), target);
  expect(target.subarray(0, length)).toEqual(etf(104, 2, 97, 0, 109, 0, 0, 0, 4, 1, 2, 3, 4));
});

test("a toTerm may call it meanwhile, even with the same target", () => {
  const target = targetOf(100);
  const length = encodeInto(["before", { toTerm: () => encodeInto("in", target) }, "end"], target);
  expect(decode(target.subarray(0, length))).toEqual(["before", 8, "end"]);
});

test("a target whose memory is taken away meanwhile is too small", () => {
  const target = targetOf(100);
  const toTerm = () => structuredClone(target, { transfer: [target.buffer] }).length;
  expect(thrown(() => encodeInto({ toTerm }, target)).code).toBe("target_too_small");
});

test("allocates no buffer for a small message, not even after a refusal", () => {
  const target = targetOf(1000);
  encodeInto("first", target);
  thrown(() => encodeInto("x".repeat(1000), target));
  const allocated = [];
  for (const name of ["ArrayBuffer", "Uint8Array"]) {
    const construct = (made, args) => {
      if (typeof args[0] === "number") allocated.push(name);
      return new made(...args);
    };
    vi.stubGlobal(name, new Proxy(globalThis[name], { construct }));
  }
  onTestFinished(() => void vi.unstubAllGlobals());
  expect([encodeInto(1, target), encodeInto("x".repeat(500), target)]).toEqual([3, 506]);
  expect(allocated).toEqual([]);
  encode(1);
  expect(allocated).toEqual(["Uint8Array"]);
});
