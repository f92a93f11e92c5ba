import {
  ArgumentError,
  AvlTree,
  atom,
  BalancedTree,
  compare,
  externalFun,
  float,
  GbSet,
  GbTree,
  improperList,
  inspect,
  MapSet,
  parse,
  RbTree,
  RedBlackTree,
  ShallowTree,
  SplayTree,
  strictEqual,
  struct,
  TermMap,
  tuple,
} from "beamterms";
import { describe, expect, test } from "vitest";

const SYNTAXES = ["elixir", "erlang"];
const range = (length) => Array.from({ length }, (_, i) => i);
const nest = (depth, wrap, inner) => range(depth).reduce((term) => wrap(term), inner);
const paint = (kind, text) => `«${kind[0]}${text}»`;

function refusal(term, options) {
  try {
    inspect(term, options);
  } catch (error) {
    expect(error).toBeInstanceOf(ArgumentError);
    return error;
  }
  throw new Error("it was printed");
}

describe.each([
  {},
  { syntax: "erlang" },
  { width: 80 },
  { syntax: "erlang", width: 80, paint },
  { limit: 1e9 },
])("the budget, with %o", (options) => {
  const huge = {
    bytes: new Uint8Array(100_000),
    bitstring: parse("<<0::800001>>"),
    "unprintable text": "\0".repeat(100_000),
    list: new Array(100_000).fill([]),
    "keyword list": new Array(20_000).fill(tuple(atom("a"), 1)),
    map: TermMap.fromKeys(range(10_000), 0),
    set: MapSet.from(range(10_000)),
    "shared parts": nest(80, (term) => [term, term], []),
    strings: new Array(100).fill("a".repeat(4000)),
    escapes: new Array(100).fill("\n".repeat(4000)),
    charlists: new Array(100).fill(new Array(4000).fill(97)),
  };

  test.each(Object.keys(huge))("refuses a huge %s, of which a limit shows a part", (name) => {
    const error = refusal(huge[name], { ...options, maxMemory: 200_000 });
    expect(error.code).toBe("too_much_memory");
    expect(error.message).toMatch(/raise it with maxMemory; the option limit/);
    expect(inspect(huge[name], { ...options, maxMemory: 200_000, limit: 3 })).toContain("...");
  });

  test("counts the digits of huge integers, wherever they are", () => {
    const big = 10n ** 3000n;
    const decimal = struct("Decimal", { sign: 1, coef: big, exp: 0 });
    for (const term of [big, struct("Range", { first: 1, last: big, step: 1 }), decimal]) {
      expect(inspect(term, { ...options, maxDigits: 4000 })).toContain(String(big));
      expect(refusal([term, term], { ...options, maxDigits: 4000 }).code).toBe("too_many_digits");
    }
  });
});

describe("memory", () => {
  test("text counts twice, and twice again beyond Latin-1", () => {
    const limits = { maxMemory: 300_000 };
    expect(inspect("é".repeat(100_000), limits)).toHaveLength(100_002);
    expect(refusal("é".repeat(160_000), limits).code).toBe("too_much_memory");
    expect(refusal(["é".repeat(100_000), "日"], limits).code).toBe("too_much_memory");
  });

  test("items and escapes count beyond their text", () => {
    const limits = { maxMemory: 100_000 };
    for (const make of [(n) => new Array(n).fill(1), (n) => "\n".repeat(n)]) {
      expect(inspect(make(4000), limits).length).toBeGreaterThan(8000);
      expect(refusal(make(8000), limits).code).toBe("too_much_memory");
    }
  });

  test.each([
    ["floats with exponents", range(2000).map(() => 1e-9)],
    ["distinct atoms", range(2000).map((i) => atom(`a${i}`))],
    ["long integers", range(30).map(() => 10n ** 1000n)],
    ["keys to sort", TermMap.fromKeys(range(1100), 0)],
  ])("%s count for more, since they are slower", (_, term) => {
    expect(refusal(term, { maxMemory: 100_000 }).code).toBe("too_much_memory");
    expect(inspect(term, { maxMemory: 300_000 })).toBe(inspect(term));
  });

  test("what cannot fit is refused before it is printed", () => {
    const painted = [];
    const options = { maxMemory: 100_000, paint: (_, text) => String(painted.push(text)) };
    for (const term of [new Uint8Array(40_000), new Array(40_000).fill(1), "a".repeat(60_000)]) {
      expect(refusal(term, options).code).toBe("too_much_memory");
    }
    expect(painted).toEqual([]);
  });

  test("a text that no string can hold is refused under any budget", () => {
    const bytes = new Uint8Array(280_000_000).fill(255, 0, 1);
    expect(refusal(bytes, { maxMemory: Infinity }).code).toBe("too_large");
  });

  test("breaking lines takes none for each item, unless all of them have to wait", () => {
    const numbers = new Array(10_000).fill(1);
    const options = { width: 80, maxMemory: 300_000 };
    expect(inspect(numbers, options).replaceAll("\n", "")).toBe(inspect(numbers));
    expect(refusal([...numbers, tuple(1)], options).code).toBe("too_much_memory");
  });

  test("the limits are checked", () => {
    expect(refusal(1, { maxMemory: -1 }).message).toMatch(/^maxMemory must be/);
  });
});

describe("long values", () => {
  test.each(SYNTAXES)("read back from %s", (syntax) => {
    const text = 'a\n#{"\\\u0600\u0600"\u{110bd}x\u2028😀'.repeat(3000);
    const bytes = Uint8Array.from(range(30_000), (i) => i * 7);
    const term = [text, bytes, range(30_000).map((i) => 97 + (i % 26)), range(5000)];
    for (const width of [undefined, 0, 61]) {
      expect(strictEqual(parse(inspect(term, { syntax, width }), { syntax }), term)).toBe(true);
    }
  });

  test.each(SYNTAXES)("bytes fill lines as a list of them does, in %s", (syntax) => {
    const numbers = range(2000).map((i) => (i * 37) % 256);
    for (const options of [{}, { paint }]) {
      // A binary's brackets are each one column wider.
      const list = inspect(numbers, { ...options, syntax, width: 39 }).slice(1, -1);
      const binary = inspect(Uint8Array.from(numbers), { ...options, syntax, width: 40 });
      expect(binary).toBe(`<<${list.replaceAll("\n", "\n ")}>>`);
    }
  });

  test("one container at the end puts each item on a line of its own", () => {
    for (const last of [tuple(1), "\0", [1]]) {
      const lines = inspect([...range(2000), last], { width: 80 }).split("\n");
      expect(lines).toEqual(["[", ...range(2000).map((i) => `  ${i},`), `  ${inspect(last)}`, "]"]);
    }
    expect(inspect(improperList(range(2000), tuple(1)), { width: 80 })).toMatch(/^\[\n {2}0,\n/);
  });

  test("a limit shows the first entries of a large map, set or struct", () => {
    const keys = range(500).map((i) => (i * 211) % 500);
    const map = TermMap.fromKeys([...keys, 0.5, float(1)], 0);
    expect(inspect(map, { limit: 8 })).toBe(
      "%{0 => 0, 0.5 => 0, 1 => 0, 1.0 => 0, 2 => 0, 3 => 0, 4 => 0, 5 => 0, ...}",
    );
    expect(inspect(map, { limit: 2, syntax: "erlang" })).toBe("#{0 => 0,1 => 0,...}");
    expect(inspect(MapSet.from(keys), { limit: 2 })).toBe("MapSet.new([0, 1, ...])");
    for (const initial of ["a", "A"]) {
      const wide = struct("Wide", Object.fromEntries(keys.map((i) => [initial + (100 + i), i])));
      expect(inspect(wide, { limit: 2 })).toBe(`%Wide{${initial}100: 0, ${initial}101: 1, ...}`);
    }
  });
});

describe("depth", () => {
  const wrappers = {
    set: (term) => MapSet.from([term]).toTerm(),
    struct: (term) => struct("A", { a: term }),
    keyword: (term) => [tuple(atom("a"), term)],
    tail: (term) => improperList([1], tuple(term)),
    key: (term) => TermMap.from([[term, 1]]),
    tree: (term) => SplayTree.from([[1, term]]),
  };

  test.each(Object.keys(wrappers))("of a %s takes no call stack, and has a limit", (name) => {
    const term = nest(1100, wrappers[name], 1);
    for (const syntax of SYNTAXES) {
      expect(refusal(term, { syntax }).code).toBe("too_deep");
      expect(inspect(term, { syntax, width: 80, limit: 500 })).toContain("...");
    }
  });

  test("sets nest as deep as lists do", () => {
    const text = `${"MapSet.new([".repeat(1024)}1${"])".repeat(1024)}`;
    expect(inspect(nest(1024, wrappers.set, 1))).toBe(text);
  });

  test("lines are indented by at most 128 columns, and what is deeper stays on one", () => {
    const wide = new Array(5000).fill([1]);
    const term = nest(1000, (inner) => [inner], wide);
    const lines = inspect(term, { width: 80 }).split("\n");
    expect(lines).toHaveLength(129);
    expect(lines[64]).toBe(" ".repeat(128) + inspect(term).slice(64, -64));
  });

  test("a toTerm that never reaches a term is refused", () => {
    const endless = () => ({ toTerm: endless });
    expect(refusal(endless()).code).toBe("not_a_term");
  });
});

describe("Decimal", () => {
  // As the package's own Inspect prints them.
  test.each([
    [1, 1990, -2, "19.90"],
    [-1, 0, 0, "-0"],
    [1, 1, 3, "1E+3"],
    [1, 123, -8, "0.00000123"],
    [1, 123, -9, "1.23E-7"],
    [1, 1, 10 ** 15, "1E+1000000000000000"],
    [1, atom("NaN"), 0, "NaN"],
    [-1, atom("inf"), 0, "-Infinity"],
  ])("%o, %o and %o print as %s", (sign, coef, exp, text) => {
    const term = [tuple(atom("total"), struct("Decimal", { sign, coef, exp }))];
    expect(inspect(term)).toBe(`[total: Decimal.new("${text}")]`);
    expect(strictEqual(parse(inspect(term)), term)).toBe(true);
  });

  test.each([
    "%Decimal{coef: -1, exp: 0, sign: 1}",
    "%Decimal{coef: 1, exp: 0, sign: 0}",
    "%Decimal{coef: :NaN, exp: 1, sign: 1}",
    "%Decimal{coef: 1, exp: 100000000000000000000, sign: 1}",
    "%{__struct__: Decimal, coef: 1, exp: 0, more: 1, sign: 1}",
    "%{__struct__: Decimal, coef: 1}",
  ])("%s has no short form", (text) => {
    expect(inspect(parse(text))).toBe(text);
  });

  test("is a map without structs", () => {
    expect(inspect(parse('Decimal.new("1.5")'), { structs: false })).toBe(
      "%{__struct__: Decimal, coef: 15, exp: -1, sign: 1}",
    );
  });
});

describe("structures", () => {
  const pairs = [[atom("a"), 1]];
  const descending = { comparator: (a, b) => compare(b, a) };

  test.each([
    MapSet.from([1]),
    GbSet.from([1]),
    GbTree.from(pairs),
    RbTree.from(pairs),
    ShallowTree.from([[1, 2]], { limit: 3 }),
    BalancedTree.fromTerm(BalancedTree.from(pairs).toTerm({ fun: externalFun("m", "f", 2) }), {
      comparator: compare,
    }),
  ])("%s prints as its term", (structure) => {
    for (const syntax of SYNTAXES) {
      expect(inspect([structure], { syntax })).toBe(inspect([structure.toTerm()], { syntax }));
    }
  });

  test.each([
    [SplayTree.from(pairs), "#SplayTree<[a: 1]>", "#SplayTree<[{a,1}]>"],
    [SplayTree.from([]), "#SplayTree<[]>", "#SplayTree<[]>"],
    [BalancedTree.from(pairs), "#BalancedTree<[a: 1]>", "#BalancedTree<[{a,1}]>"],
    [RedBlackTree.from([[1, 2]], descending), "#RedBlackTree<[{1, 2}]>", "#RedBlackTree<[{1,2}]>"],
    [AvlTree.from([97, 98], descending), "#AvlTree<[98, 97]>", "#AvlTree<[98,97]>"],
    [GbSet.from([1, 2], descending), "#GbSet<[2, 1]>", "#GbSet<[2,1]>"],
  ])("%s, which has no term, prints its items", (tree, elixir, erlang) => {
    expect(inspect(tuple(tree))).toBe(`{${elixir}}`);
    expect(inspect(tuple(tree), { syntax: "erlang" })).toBe(`{${erlang}}`);
  });

  test("a tree's items are cut and broken like any others", () => {
    const tree = SplayTree.from(range(100).map((i) => [i, i]));
    expect(inspect(tree, { limit: 3, width: 10 })).toBe("#SplayTree<[\n  {0, 0},\n  ...\n]>");
  });

  test("another class's refusal is passed on", () => {
    const toTerm = () => BalancedTree.from(pairs).toTerm();
    expect(refusal({ toTerm }).code).toBe("fun_needed");
  });
});

test.each(["URI", "Version", "ArgumentError", "File.Stat", "Inspect.Opts"])(
  "a %s that lacks a field prints as a map, so that it reads back without it",
  (name) => {
    const whole = parse(
      name === "Version" ? "%Version{major: 1, minor: 0, patch: 0}" : `%${name}{}`,
    );
    expect(inspect(whole)).toMatch(`%${name}{`);
    for (const key of whole.keys()) {
      const partial = whole.delete(key);
      expect(inspect(partial)).toMatch(/^%\{/);
      expect(strictEqual(parse(inspect(partial)), partial)).toBe(true);
    }
  },
);
