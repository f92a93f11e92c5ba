import { ArgumentError } from "beamterms";
import { describe, expect, test } from "vitest";
import { Budget, isOverBudget } from "../../src/base/budget.js";
import { claimKeys, claimText } from "../../src/base/collisions.js";
import { collidingInteger } from "../support/collisions.js";
import { thrown } from "../support/errors.js";

describe("memory", () => {
  test.each([0, 100, 2 ** 20, 2 ** 20 + 1, 2 ** 32])(
    "%i bytes can be spent, and no more",
    (limit) => {
      const budget = new Budget({ maxMemory: limit });
      for (const quarter of [0, 1, 2, 3]) budget.spend(Math.floor((limit + quarter) / 4));
      expect(budget.spent).toBe(limit);
      const error = thrown(() => budget.spend(1));
      expect(isOverBudget(error)).toBe(true);
      expect(error.message).toContain(`limit of ${limit}; raise it with maxMemory`);
    },
  );

  test("what is given back can be spent again", () => {
    const budget = new Budget({ maxMemory: 3_000_000 });
    for (let i = 0; i < 5; i++) for (const bytes of [2_500_000, -2_500_000]) budget.spend(bytes);
    expect(budget.spent).toBe(0);
  });

  test("has a limit by default, and none under Infinity", () => {
    expect(thrown(() => new Budget(undefined).spend(2 ** 40)).code).toBe("too_much_memory");
    const budget = new Budget({ maxMemory: Infinity });
    budget.spend(2 ** 40);
    expect(budget.spent).toBe(2 ** 40);
  });
});

test.each(["maxMemory", "maxDigits", "maxCollisions"])("%s must be a whole number", (name) => {
  for (const value of [-1, 1.5, Number.NaN, "1"]) {
    const error = thrown(() => new Budget({ [name]: value }));
    expect(error).toBeInstanceOf(ArgumentError);
    expect(isOverBudget(error)).toBe(false);
  }
});

test("only huge integers count towards maxDigits, and they count together", () => {
  const budget = new Budget({ maxDigits: 7000 });
  for (let i = 0; i < 10; i++)
    expect(budget.decimal(-(10n ** 2400n))).toBe(`-1${"0".repeat(2400)}`);
  for (let i = 0; i < 2; i++) expect(budget.decimal(10n ** 3000n)).toHaveLength(3001);
  expect(thrown(() => budget.decimal(10n ** 3000n)).code).toBe("too_many_digits");
});

test("the time of shorter integers counts as memory", () => {
  const budget = new Budget({ maxMemory: 20_000 });
  expect(budget.decimal(10n ** 2400n)).toHaveLength(2401);
  expect(thrown(() => budget.decimal(10n ** 2400n)).code).toBe("too_much_memory");
});

describe("collisions", () => {
  const keys = (count, key) => Array.from({ length: count }, (_, i) => key(i));
  const long = (length) => (i) => String(i).padStart(length, "k");

  test.each([
    ["bigints with the same low bits", (i) => BigInt(i + 1) << 64n],
    ["negative ones", (i) => -(BigInt(i + 1) << 64n)],
    ["chosen 32-bit integers", collidingInteger],
    ["strings of digits with the same low bits", (i) => String(i * 2 ** 16)],
    ["long strings of one length", long(16_384)],
  ])("%s are refused", (_, key) => {
    const budget = new Budget({ maxCollisions: 100_000 });
    expect(thrown(() => claimKeys(budget, keys(600, key))).code).toBe("too_many_collisions");
  });

  test("keys that collide only while the table is small are counted", () => {
    // They share the low 11 bits of their hashes, and the full table has 2^16 buckets.
    const early = keys(4000, (i) => collidingInteger(i, 11));
    const all = [...early, ...keys(100_000, (i) => i)];
    const budget = new Budget({ maxCollisions: 4_000_000 });
    expect(thrown(() => claimKeys(budget, all)).code).toBe("too_many_collisions");
  });

  test.each([
    ["counters", (i) => i],
    ["multiples of 2^16", (i) => i * 2 ** 16],
    ["floats", (i) => i / 8],
    ["snowflakes", (i) => (1_700_000_000_000n + BigInt(i)) << 22n],
    ["counters as text", String],
  ])("%s do not collide at all", (_, key) => {
    expect(() => claimKeys(new Budget({ maxCollisions: 0 }), keys(20_000, key))).not.toThrow();
  });

  test("strings that are hashed whole, differ in length or repeat do not collide", () => {
    const budget = new Budget({ maxCollisions: 0 });
    const texts = [
      ...keys(50, long(16_383)),
      ...keys(50, (i) => long(20_000 + i)(i)),
      ...keys(50, () => long(30_000)(0)),
    ];
    expect(() => {
      for (const text of texts) claimText(budget, text);
    }).not.toThrow();
  });
});
