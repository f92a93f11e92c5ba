// `beamterms gen` on plain Elixir with no specs. infer/elixir/ has the source.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Term, Tuple } from "beamterms";
import { type Beam, startBeam } from "beamterms/testing";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import type { Signature } from "../src/schema/remote.js";
import { beamterms } from "../test/support/command.js";
import { root } from "../test/support/examples.js";
import { typeErrors } from "../test/support/type-check.js";
import { signaturesIn } from "./infer/signatures.js";
import { skipElixir } from "./live.js";

/** The generated file is inside the project, where it can import the package by its name. */
const FOLDER = join(root, ".tmp", `infer-elixir-${process.pid}`);
const GENERATED = join(FOLDER, "api.ts");
const TOUCHED = join(FOLDER, "touched");
const SOURCES = ["plain", "traps", "hostile"].map((name) =>
  join(root, `interop/infer/elixir/${name}.ex`),
);

const INTEGER = "s.integerIn()";

/** Each function of `Plain`, with the schemas of its arguments and of its result. */
const SIGNATURES: [name: string, args: string, result: string][] = [
  [
    "by_pattern",
    's.union(s.tuple(s.atom("circle"), s.float), s.atom("point"))',
    's.atom("round", "small")',
  ],
  ["by_guard", 's.atom("s", "m")', 's.atom("s", "m")'],
  ["by_call", "s.string", "s.string"],
  ["by_spec", "s.date", "s.boolean"],
  ["by_operator", INTEGER, INTEGER],
  ["by_elements", "s.list(s.string)", "s.list(s.integer)"],
  [
    "options",
    `s.keyword({ text: s.string, times: s.optional(${INTEGER}) }, { unknown: "reject" })`,
    `s.tuple(s.string, ${INTEGER})`,
  ],
  ["one_option", 's.keyword({ text: s.string }, { unknown: "reject" })', "s.string"],
  [
    "option_or_none",
    's.keyword({ text: s.optional(s.string) }, { unknown: "reject" })',
    "s.string",
  ],
  [
    "changed_options",
    `s.keyword({ times: s.optional(${INTEGER}) }, { unknown: "reject" })`,
    `s.tuple(s.string, ${INTEGER})`,
  ],
  [
    "merged_options",
    's.keyword({ text: s.string }, { unknown: "reject" })',
    `s.tuple(s.string, ${INTEGER})`,
  ],
  [
    "taken_options",
    's.keyword({ text: s.optional(s.string) }, { unknown: "reject" })',
    "s.list(s.string)",
  ],
  ["structural", `s.object({ id: ${INTEGER} })`, INTEGER],
  ["flag", "s.nullable(s.boolean)", 's.atom("quiet", "loud")'],
  ["or_default", "s.nullable(s.string)", "s.string"],
  ["without_nils", "s.list(s.string)", "s.list(s.string)"],
  ["atom_or_nil", "s.nullable(s.string)", "s.nullable(s.atom())"],
  ["fallback", "s.string", 's.atom("found", "missing")'],
  ["count_down", INTEGER, 's.atom("done")'],
  ["nest", INTEGER, "s.term"],
  ["dynamic", "s.anything", "s.term"],
  ["call_as_field", "", "s.float"],
  ["applied", "s.anything", "s.term"],
  ["missing", "", "s.term"],
  ["stripped", "", "s.term"],
  ["native", "", "s.term"],
  ["touch", "", 's.atom("touched")'],
];

/** Calls that return on the BEAM, with their arguments as Elixir. */
const CALLS: [name: string, args: string][] = [
  ["Traps.allowed?", ":admin, :delete"],
  ["Traps.label", "%{status: :closed, id: 1}"],
  ["Traps.spelled", "%{id: 1}"],
  ["Traps.numbered", "%{1 => :one}"],
  ["Traps.either_guard", "7"],
  ["Traps.successes", "[{:ok, 1}, :error]"],
  ["Traps.by_option", "[id: 1]"],
  ["Traps.by_option", '[name: "Ada"]'],
  ["Traps.only_result", "[{:ok, 1}]"],
  ["Traps.code", '"two"'],
  ["Traps.absent", ":any"],
  ["Traps.unfilled", "[:name, :age]"],
  ["Traps.wrapped", '"one"'],
  ["Traps.wrapped", '["one"]'],
  ["Traps.flat", "[1, [2, [3]]]"],
  ["Traps.price", "4.5"],
  ["Traps.nibbles", '"a"'],
  ["Traps.cut", '"é"'],
  ["Traps.popped", "[7]"],
  ["Traps.dropped", ":erlang.term_to_binary([1, 2 | 3])"],
  ["Traps.by_hand", "99"],
  ["Traps.not_boolean", "nil"],
  ["Plain.tagged", '"12"'],
  ["Plain.tagged", '"twelve"'],
  ["Plain.defaults", "7"],
  ["Plain.defaults", "7, 2"],
  ["Hostile.long", ""],
  ["Hostile.wide", ""],
  ["Hostile.clauses", "300"],
  ["Hostile.steps", "%{}"],
  ["Hostile.fallbacks", "%{}"],
  ["Hostile.loops", "[1]"],
  ["Hostile.ping", "5"],
];

/** Code with no layout, so that a schema reads the same however it is wrapped. */
const compact = (code: string) => code.replace(/\s+/g, "").replace(/,([\])}])/g, "$1");

describe.skipIf(skipElixir)("plain Elixir with no specs", () => {
  let beam: Beam;
  let signatures: Map<string, readonly Signature[]>;

  beforeAll(async () => {
    mkdirSync(FOLDER, { recursive: true });
    const env = { ...process.env, TOUCHED };
    execFileSync("elixirc", ["-o", FOLDER, ...SOURCES], { stdio: "pipe", env });
    const modules = ["Plain", "Native", "Traps", "Hostile"];
    const { status, err } = await beamterms([
      "gen",
      "--functions",
      "--path",
      FOLDER,
      ...modules,
      "-o",
      GENERATED,
    ]);
    expect(status, err).toBe(0);
    signatures = await signaturesIn(GENERATED);
    beam = await startBeam({ runtime: "elixir", paths: [FOLDER] });
  });

  afterAll(async () => {
    await beam?.stop();
    rmSync(FOLDER, { recursive: true, force: true });
  });

  function printed(name: string): string | undefined {
    const remotes = compact(readFileSync(GENERATED, "utf8")).split(
      /[,{](?:\/\*\*.*?\*\/)?\w+:s\.remote/,
    );
    return remotes.find((text) => text.startsWith(`("${name}"`))?.split("};")[0];
  }

  test.each(SIGNATURES)("%s has the signature that its body shows", (name, args, result) => {
    expect(printed(`Plain.${name}`)).toBe(compact(`("Plain.${name}", [${args}], ${result})`));
  });

  test("a stub says nothing of the native function that takes its place", () => {
    expect(printed("Native.stub")).toBe(compact('("Native.stub", [], s.term)'));
  });

  test.each(CALLS)("%s(%s) can be called, and its result read", async (name, source) => {
    const evaluated = await beam.call("Code.eval_string", [`[${source}]`]);
    const [args] = (evaluated as Tuple<[Term[], Term]>).elements;
    const signature = signatures.get(name)!.find((one) => one.args.length === args.length)!;
    const sent = signature.args.map((schema, i) => schema.toTerm(schema.fromTerm(args[i])));
    const result = await beam.call(name, sent);
    expect(result).toEqual(await beam.call(name, args));
    expect(() => signature.result.fromTerm(result)).not.toThrow();
  });

  test.each(["deep", "doubling", "chain", "unwrapping"])(
    "the hostile body of %s ends in any term",
    (name) => {
      expect(printed(`Hostile.${name}`)).toContain("s.term");
    },
  );

  test("gen has called none of the functions", async () => {
    expect(existsSync(TOUCHED)).toBe(false);
    await beam.call("Plain.touch", []);
    expect(existsSync(TOUCHED)).toBe(true);
  });

  test("the file compiles under --strict", () => {
    expect(typeErrors([GENERATED], { noUnusedLocals: true })).toEqual([]);
  });
});
