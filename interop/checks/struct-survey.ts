// Every struct of Elixir's standard applications: either we read what Elixir prints for it, or
// docs/text.md says why we cannot.
import { readFileSync } from "node:fs";
import { atom, ParseError, parse, strictEqual, TermMap } from "beamterms";
import { isPartialStruct } from "../../src/terms/structs/partial.js";
import { STRUCT_SIZES } from "../../src/terms/structs/size-table.js";
import type { Check } from "../check.js";
import { since120 } from "../elixir-version.js";

const lines = (text: TemplateStringsArray) => text.raw[0].trim().split("\n");
const moduleOf = (name: string) => atom(`Elixir.${name}`);

const IS_REDEFINED = since120("struct definitions");
const NAMES = STRUCT_SIZES.flatMap(([, names]) => names.split(" "))
  .filter((name) => !(IS_REDEFINED && name === "BadStructError"))
  .sort();
/** The structs whose defaults are those that we fill in. */
const WITH_DEFAULTS = NAMES.filter(
  (name) => !(IS_REDEFINED && ["ExUnit.Test", "Inspect.Opts"].includes(name)),
);
const LARGE_MAJOR = since120("short version numbers") ? 10n ** 13n : 10n ** 20n;

const PARIS = 'time_zone: "Europe/Paris", zone_abbr: "CEST", utc_offset: 3600, std_offset: 3600';
const OTHER_CALENDAR = "calendar: StructSurvey.Calendar";

/** Code for samples of the structs that print in a way of their own. */
const READABLE = {
  Date: lines`
~D[2024-02-29]
~D[-9999-01-01]
Date.new!(10000, 2, 29)
Date.new!(-10001, 12, 31)
Date.new!(10 ** 20, 2, 29)`,
  Time: ["~T[00:00:00]", "~T[23:59:59.120]"],
  NaiveDateTime: lines`
~N[2024-02-29 13:45:07.000001]
NaiveDateTime.new!(12345, 1, 31, 23, 59, 59, {120_000, 2})
NaiveDateTime.new!(-(10 ** 20), 1, 31, 0, 0, 0)`,
  DateTime: lines`
~U[2024-02-29 13:45:07.250Z]
%{~U[2024-02-29 13:45:07.250Z] | year: 10000}
%{~U[2024-02-28 13:45:07Z] | year: -123_456_789}
%{~U[2024-02-29 13:45:07Z] | year: 10 ** 20}`,
  "Date.Range": lines`
Date.range(~D[2024-01-01], ~D[2024-12-31])
Date.range(~D[2024-02-29], ~D[2024-02-29])
Date.range(~D[1900-03-01], ~D[2100-03-01], 7)
Date.range(~D[0000-03-01], ~D[-0401-02-28], -1)
Date.range(~D[2024-12-31], ~D[2024-01-01], 2)
Date.range(Date.new!(-12345, 6, 7), Date.new!(10 ** 20, 2, 29), 10 ** 20)`,
  Duration: lines`
%Duration{}
%Duration{hour: 2}
Duration.new!(year: 1, month: -2, week: 3, day: 4, minute: 5, second: 6, microsecond: {7, 6})`,
  MapSet: ["MapSet.new()", "MapSet.new([1, 1.0, MapSet.new([a: 1])])", 'MapSet.new(~c"abc")'],
  Range: ["1..5", "5..1//-1", "5..1//1", "-1..(10 ** 20)//3", "(..)"],
  URI: lines`
%URI{}
URI.new!("https://user@example.com:8080/a?b#c")
URI.parse("https://example.com")`,
  Version: ["1.2.3", "1.2.3-rc.1", "1.2.3+a.b", "0.0.0-a+b"].map((v) => `Version.parse!("${v}")`),
  "Version.Requirement": [
    "~> 1.2",
    "1.2.3",
    ">=1.0.0-rc.1+007.b  and <  2.0.0 or == 3.0.0-0a.-",
    `~> 0.1-a or > ${LARGE_MAJOR}.0.0 and <= 2.0.0 or != 1.0.0 or !1.0.1`,
  ].map((text) => `Version.parse_requirement!("${text}")`),
};

/** Code for samples whose printed text does not give the term back. */
const UNREADABLE = {
  Date: [`%{~D[2024-02-29] | ${OTHER_CALENDAR}}`],
  Time: [`%{~T[13:45:07] | ${OTHER_CALENDAR}}`],
  NaiveDateTime: [`%{~N[2024-02-29 13:45:07] | ${OTHER_CALENDAR}}`],
  DateTime: [`%{~U[2024-06-01 13:45:07Z] | ${PARIS}}`],
  "Date.Range": ["Date.range(~D[2024-12-31], ~D[2024-01-01], 1)"],
  HashDict: ["%HashDict{}"],
  HashSet: ["%HashSet{}"],
  "Inspect.Error": [
    "Inspect.Error.exception(exception: %RuntimeError{}, stacktrace: [], inspected_struct: ~s(a))",
  ],
  "Macro.Env": ["%Macro.Env{}"],
  Regex: ["~r/a/i", 'Regex.compile!("a", [:anchored])'],
  Stream: ["Stream.map([1], &abs/1)"],
};

const PLAIN = NAMES.filter((name) => !(name in READABLE || name in UNREADABLE));

const readsBack = ({ elements: [text, term] }) => strictEqual(parse(text), term);

const DOCS = readFileSync(new URL("../../docs/text.md", import.meta.url), "utf8");
const FIRST_CELLS = DOCS.split("\n").flatMap((line) => line.match(/^\|[^|]*/) ?? []);

function isRefusedAndDocumented(name: string, text: string): boolean {
  try {
    parse(text);
    return false;
  } catch (error) {
    const isDocumented = FIRST_CELLS.some((cell) => cell.includes(`\`${name}\``));
    return error instanceof ParseError && error.code === "not_a_literal" && isDocumented;
  }
}

/** The defaults are filled in where Elixir fills them in, and printing knows when they would be. */
function hasDefinition(name: string, { elements: [text, whole, required] }): boolean {
  const written = [[atom("__struct__"), moduleOf(name)], ...required.map((key) => [key, 0])];
  const staysAsWritten = (missing) =>
    strictEqual(
      parse(text.replace(new RegExp(`\\b${missing.name}: 0,?`), "")),
      TermMap.from(written).delete(missing),
    );
  return (
    strictEqual(parse(text), whole) &&
    required.every(staysAsWritten) &&
    !isPartialStruct(name, whole) &&
    isPartialStruct(name, whole.delete(atom("__struct__")))
  );
}

const check = (name, call, inputs, ours, equal?): Check => ({
  name: `survey-${name}`,
  runtime: "elixir",
  call: `StructSurvey.${call}`,
  inputs,
  ours,
  ...(equal && { equal }),
  runs: inputs.length,
  recorded: inputs.length,
});

const modules = (names: string[]) => names.map((name) => [moduleOf(name)]);
const nameOf = (module) => module.name.slice("Elixir.".length);
const codes = (samples) => Object.values(samples).flatMap((list) => list.map((code) => [code]));
const unreadableName = (code) => Object.keys(UNREADABLE).find((n) => UNREADABLE[n].includes(code));

export default [
  check("modules", "modules", [[]], () => NAMES.map(moduleOf)),
  check("definitions", "shortest", modules(WITH_DEFAULTS), nameOf, hasDefinition),
  check("plain", "samples", modules(PLAIN), nameOf, (_, samples) => samples.every(readsBack)),
  check("special", "sample", codes(READABLE), String, (_, sample) => readsBack(sample)),
  check("unreadable", "printed", codes(UNREADABLE), unreadableName, isRefusedAndDocumented),
];
