import { expect, test, vi } from "vitest";
import { atomExt, etf } from "../support/bytes.js";
import { thrown } from "../support/errors.js";

/** Calls `add` with new names until it throws. */
function fill(prefix, add) {
  let count = 0;
  const error = thrown(() => {
    for (; count < 1e6; count++) add(prefix + String(count).padStart(15, "0"));
  });
  return { count, error };
}

test.each(["WeakRef", "FinalizationRegistry"])(
  "without %s, atoms stay identical, and new ones are refused once the table is full",
  async (missing) => {
    vi.resetModules();
    vi.stubGlobal(missing, undefined);
    const { atom, decode, encode, parse } = await import("beamterms");
    vi.unstubAllGlobals();
    const read = (name) => decode(etf(atomExt(name)));
    const first = read("first");

    const input = fill("a", read);
    expect([input.error.name, input.error.code]).toEqual(["DecodeError", "bad_atom"]);
    expect(input.error.message).toContain("enable_weak_ref");
    expect(Math.round(input.count / 1000)).toBe(66);
    expect(thrown(() => parse(":unseen")).name).toBe("ParseError");
    expect(thrown(() => encode({ unseen: 1 }, { keys: "atom" })).name).toBe("EncodeError");
    expect([read("nil"), read("true"), read("false")]).toEqual([null, true, false]);

    const own = fill("b", atom);
    expect([own.error.name, own.error.code]).toEqual(["ArgumentError", "bad_atom"]);
    expect(Math.round(own.count / 1000)).toBe(22);
    expect(read("b000000000000000")).toBe(atom("b000000000000000"));
    for (const again of [read("first"), parse(":first"), atom("first")]) expect(again).toBe(first);
  },
);
