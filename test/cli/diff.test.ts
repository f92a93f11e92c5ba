import { encode, float, parse, strictEqual, TermMap, tuple } from "beamterms";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Aligner } from "../../src/cli/diff/align.js";
import { Fingerprints } from "../../src/cli/diff/fingerprints.js";
import { differences } from "../../src/terms/paths.js";
import { beamterms } from "../support/command.js";

const hex = (term) => Buffer.from(encode(term, { compressed: true })).toString("hex");
const diff = (a, b, ...flags) => beamterms(["diff", "-", hex(b), ...flags], encode(a));
const times = (length, make) => Array.from({ length }, (_, i) => make(i));
const user = (id) => ({ id, name: `user ${id}` });

test.each([0, 10, 5000])("an element inserted at %i of 5,000 is one difference", async (at) => {
  const users = times(5000, user);
  const more = users.toSpliced(at, 0, user(-1));
  const line = '%{"id" => -1, "name" => "user -1"}';
  expect(await diff(users, more)).toMatchObject({
    status: 1,
    out: `$[${at}]\n  + ${line}\n`,
    err: "",
  });
  expect((await diff(more, users)).out).toBe(`$[${at}]\n  - ${line}\n`);
});

test.each([
  ["[1, 2, 3, 4]", "[0, 1, 2, 4, 5]", "$[0]; + 0; $[2]; - 3; $[4]; + 5"],
  [
    "[:a, %{n: 1}, :b]",
    "[:x, :a, %{n: 2}, :b]",
    "$[0]; + :x; $[1].n; - 1; + 2; (in the second term: $[2].n)",
  ],
  ["[:a, [1]]", "[:x, :a, [0, 1]]", "$[0]; + :x; $[2][0]; + 0"],
  ["[1, 2 | 3]", "[0, 1, 2 | 4]", "$[0]; + 0; $[tail]; - 3; + 4"],
  ["[nil, false]", "[false]", "$[0]; - nil"],
  ["[1, 1.0]", "[1.0]", "$[0]; - 1"],
  // A tuple's positions have meanings, and changes in place are not made into moves.
  ["{1, 2}", "{0, 1, 2}", "$[0]; - 1; + 0; $[1]; - 2; + 1; $[2]; + 2"],
  ["[0, 1, 0]", "[1, 1, 1]", "$[0]; - 0; + 1; $[2]; - 0; + 1"],
  ["[:a, :b]", "[:b, :a]", "$[0]; - :a; + :b; $[1]; - :b; + :a"],
  ["[1, 2, 3, 4]", "[2, 3, 4, 5]", "$[0]; - 1; $[3]; + 5"],
])("%s against %s", async (a, b, expected) => {
  const { out } = await beamterms(["diff", a, b]);
  expect(out.trim().split(/\n */).join("; ")).toBe(expected);
});

test("--loose aligns by ==", async () => {
  const lists = (number) =>
    times(9, (i) => tuple([number(i * 2 ** 60)], TermMap.from([[1, number(i)]])));
  const { out } = await diff(lists(BigInt), [null, ...lists(float), null], "--loose");
  expect(out).toBe("$[0]\n  + nil\n$[10]\n  + nil\n");
});

/** The length of a longest common subsequence, by the textbook's table. */
function commonLength(a, b) {
  let row = Array(b.length + 1).fill(0);
  for (const x of a) {
    const next = [0];
    for (const [j, y] of b.entries())
      next.push(x === y ? row[j] + 1 : Math.max(row[j + 1], next[j]));
    row = next;
  }
  return row[b.length];
}

/** Takes out of `list` what a report removes, and then puts in what it adds. */
function patched(list, report) {
  const entries = [
    ...report.matchAll(
      /^\$\[(\d+)\]\n(?: {2}- (.*)\n)?(?: {2}\+ (.*)\n)?(?: {2}\(.*\[(\d+)\]\)\n)?/gm,
    ),
  ];
  const result = [...list];
  for (const [, index, removed] of entries.toReversed()) {
    if (removed) expect(result.splice(Number(index), 1)).toEqual([parse(removed)]);
  }
  for (const [, index, , added, moved = index] of entries) {
    if (added) result.splice(Number(moved), 0, parse(added));
  }
  return { result, count: entries.length };
}

test("a report turns the first list into the second, and is no longer than a shortest edit", async () => {
  const list = fc.array(fc.nat(5), { maxLength: 14 });
  const property = fc.asyncProperty(list, list, async (a, b) => {
    const { result, count } = patched(a, (await diff(a, b)).out);
    expect(result).toEqual(b);
    expect(count).toBeLessThanOrEqual(a.length + b.length - 2 * commonLength(a, b));
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

test("elements that only one list has cost nothing to align", async () => {
  const a = times(20_000, (i) => i);
  const b = a.flatMap((i) => (i % 2 === 0 ? [i, -1 - i] : [i]));
  const { out, err } = await diff(a, b);
  expect([patched(a, out), err]).toEqual([{ result: b, count: 10_000 }, ""]);
});

test("lists that cost too much are compared by position, it says so, and later ones are aligned", async () => {
  const a = times(6000, (i) => i);
  const { status, out, err } = await diff(
    tuple(a, [1, 2, 3, 4]),
    tuple(a.toReversed(), [2, 3, 4, 5]),
  );
  expect([status, err]).toEqual([
    1,
    "beamterms: the lists at $[0] are compared by position: aligning them would cost too much\n",
  ]);
  expect(out).toMatch(/^\$\[0\]\[0\]\n {2}- 0\n {2}\+ 5999\n/);
  expect(out.split("\n").slice(3 * a.length)).toEqual(["$[1][0]", "  - 1", "$[1][3]", "  + 5", ""]);
});

test("it says so too for long lists with nothing in common, but only ten times", async () => {
  const lists = (sign) => tuple(...times(12, () => times(1000, (i) => sign * (i + 1))));
  const lines = (await diff(lists(1), lists(-1))).err.trim().split("\n");
  expect(lines).toHaveLength(10);
  expect(lines[9]).toMatch(/\$\[9\] are compared by position: no element.*not named$/);
});

test("a million elements are aligned, and no more, but common ends do not count", () => {
  const excuseFor = (a, b) => new Aligner(strictEqual, false).align(a, b).excuse;
  const a = times(500_000, (i) => i);
  expect(excuseFor(a, [-1, ...a.slice(1, -1), -1])).toBeUndefined();
  expect(excuseFor(a, [-1, ...a.slice(1), -1])).toContain("too much");
  expect(excuseFor([...a, ...a], [...a, -1, ...a])).toBeUndefined();
});

test("elements whose hashes collide are still told apart", () => {
  const fingerprints = new Fingerprints(false);
  const seen = new Map();
  let [first, second] = [undefined, 0];
  while (first === undefined) {
    const hash = fingerprints.of(`${++second}`);
    first = seen.get(hash);
    seen.set(hash, second);
  }
  const [a, b] = [`${first}`, `${second}`];
  const gapsOf = (left, right) => new Aligner(strictEqual, false).align(left, right, 99).gaps;
  expect(gapsOf([a, 1], [b, 1])).toEqual([
    { leftStart: 0, leftEnd: 1, rightStart: 0, rightEnd: 1 },
  ]);
  expect(gapsOf([1, a, 2], [3, b, 4, 5])).toEqual([
    { leftStart: 0, leftEnd: 3, rightStart: 0, rightEnd: 4 },
  ]);
});

test("a deep term is not hashed again for each list around a part of it", () => {
  let reads = 0;
  const counted = (list) =>
    new Proxy(list, {
      get(target, name) {
        if (name === "1") reads++;
        return target[name];
      },
    });
  const levels = [[0, 0]];
  for (let i = 0; i < 5000; i++) levels.push(counted([0, levels.at(-1)]));
  const fingerprints = new Fingerprints(false);
  for (const level of levels.toReversed()) fingerprints.of(level);
  expect(reads).toBeLessThan(64 * levels.length);
});

test("deep lists are not compared again at each level", () => {
  const nested = (leaf) => times(500, (i) => i).reduce((inner) => [0, inner, 0], [leaf]);
  let failures = 0;
  const same = (a, b) => strictEqual(a, b) || ++failures < 0;
  const aligner = new Aligner(same, false);
  const align = (left, right, { depth }) => aligner.align(left, right, depth).gaps;
  expect([...differences(nested(1), nested(2), strictEqual, align)]).toHaveLength(1);
  expect(failures).toBeLessThan(20);
});
