// Each struct has one reader and one builder. These checks reach them from every side that uses
// them, with the odd values on which those sides could disagree.
import { atom, inspect, MapSet, parse, struct, TermMap, toJS, tuple } from "beamterms";
import * as s from "beamterms/schema";
import type { Check } from "../check.js";

const REFUSED = atom("refused");

function orRefused(work) {
  try {
    return work();
  } catch (error) {
    if (["SchemaError", "ParseError", "ArgumentError"].includes(error.name)) return REFUSED;
    throw error;
  }
}

const words = (text: string) => text.split(" ");
const joined = (...choices: string[][]) =>
  choices.reduce((starts, ends) => starts.flatMap((start) => ends.map((end) => start + end)));
const withModule = (module, texts) => texts.map((text) => [atom(`Elixir.${module}`), text]);

const DATES = words("2024-02-29 +2024-02-29 -0004-12-31 -0000-01-01 2023-02-29 2024-2-29 20240229");
const TIMES = words("13:45:07 T13:45:07 00:00:00,25 23:59:59.000001 24:00:00 13:45:60 13:45:07.");
const OFFSETS = ["", ...words("Z z +00 -00 -0000 +00:00 +01 +0130 -23:59 +24:00 +23:60 +1 +01:")];
const DATE_TIMES = [
  ...joined(DATES, ["T13:45:07"]),
  ...joined(["2024-02-29"], ["T", " ", "_"], TIMES),
];

const SCHEMAS = {
  "Elixir.Date": s.date,
  "Elixir.Time": s.time(),
  "Elixir.NaiveDateTime": s.naiveDateTime(),
  "Elixir.DateTime": s.dateTime(),
};

const isoTexts = [
  ...withModule("Date", DATES),
  ...withModule("Time", TIMES),
  ...withModule("NaiveDateTime", DATE_TIMES),
  ...withModule("DateTime", joined(DATE_TIMES, ["Z"])),
  ...withModule("DateTime", joined(["2024-02-29T00:45:07"], OFFSETS)),
];

const REQUIREMENTS = [
  ...joined(["", "~> ", "= ", ">= <= "], words("1 1.2 1.2.3 1.2.3.4 01.2.3 1.2.03")),
  ...joined(["1.2.3"], words("- -a..b -01 -0 -a_b + +01 +a. +a+b -a-b+c-d")),
  ...joined([" 1.2.3"], [" ", " or", " or ", "or 2.0.0", " or2.0.0", " 2.0.0", " and  or 2.0.0"]),
  "",
];

const literals = [
  ...joined(["~D["], [...DATES, "12345-01-01"], ["]"]),
  ...joined(["~T["], [...TIMES, "13:45:07.12345678"], ["]"]),
  ...joined(["~N[", "~U["], DATE_TIMES, ["Z]"]),
  ...joined(
    ["~T[", "~N[2024-02-29 ", "~U[2024-02-29 "],
    ["13:45:07"],
    [...OFFSETS, "-00:00"],
    ["]"],
  ),
  ...joined(["%Duration{"], ["", "hour: 2", "week: -1, microsecond: {5, 6}"], ["}"]),
  '%URI{host: "a", port: nil}',
  ...joined(["Date.new!("], ["10000", "10100", "-10004", "1.0"], [", 2, 29)"]),
  ...joined(
    ["Date.range(~D[2024-01-01], "],
    ["~D[2024-01-02]", "1", "~T[01:02:03]"],
    ["", ", 0", ", -3", ", 1.0", ", nil", ", 1, 1"],
    [")"],
  ),
  ...joined(['Version.parse_requirement!("'], REQUIREMENTS, ['")']),
].map((text) => [text]);

const calendar = atom("Elixir.Calendar.ISO");
const date = { calendar, year: 2024, month: 2, day: 29 };
const time = { calendar, hour: 13, minute: 45, second: 7, microsecond: tuple(123_456, 3) };
const zone = { time_zone: "Europe/Paris", zone_abbr: "CET", utc_offset: 3600, std_offset: 0 };

const ODD_DATES = [{ day: 30 }, { day: -1 }, { month: 0 }, { month: 100 }, { year: -12_345 }];
const ODD_TIMES = [{ hour: 24 }, { second: -1 }, { microsecond: tuple(0, 7) }];
const ODD_ZONES = [
  { time_zone: "Etc/UTC" },
  { time_zone: "Etc/UTC", utc_offset: 0 },
  { utc_offset: 0 },
  { utc_offset: -90, std_offset: 30 },
  { utc_offset: null },
];

const changed = (module, fields, changes) =>
  [{}, { extra: 1 }, ...changes].map((change) => [struct(module, { ...fields, ...change })]);

const calendarStructs = [
  ...changed("Date", date, [...ODD_DATES, { day: undefined }, { year: "2024" }]),
  ...changed("Time", time, ODD_TIMES),
  ...changed("NaiveDateTime", { ...date, ...time }, [...ODD_DATES, ...ODD_TIMES]),
  ...changed("DateTime", { ...date, ...time, ...zone }, [...ODD_DATES, ...ODD_TIMES, ...ODD_ZONES]),
];

/**
 * What `toJS` makes of a struct as a value and as a key. It has other forms for what Elixir
 * refuses.
 */
function plainTexts(value) {
  const plain = toJS(value);
  const [key] = Object.keys(toJS(TermMap.from([[value, 1]])));
  return [typeof plain === "string" ? plain : REFUSED, key.startsWith("%") ? REFUSED : key];
}

const members = [
  [],
  [[1, []]],
  [[1, true]],
  [[1, [1]]],
  [[1, ""]],
  [
    [1, []],
    [2, null],
  ],
];
const sets = members.flatMap((pairs) =>
  [{}, { version: 2 }].map((others) => [struct("MapSet", { map: TermMap.from(pairs), ...others })]),
);

/** Whether each side takes it for a set, if they all agree. */
function verdictOn(set) {
  const verdicts = [
    orRefused(() => MapSet.fromTerm(set)) !== REFUSED,
    orRefused(() => s.mapSet(s.term).fromTerm(set)) !== REFUSED,
    Array.isArray(toJS(set)),
    // As in Elixir, a struct with other fields prints as a map.
    inspect(set.delete(atom("version"))).startsWith("MapSet.new("),
  ];
  return new Set(verdicts).size === 1 ? verdicts[0] : verdicts;
}

const check = (name, call, inputs, ours): Check => ({
  name: `structs-${name}`,
  runtime: "elixir",
  call: `StructJudge.${call}`,
  inputs,
  ours,
  runs: inputs.length,
  recorded: inputs.length,
});

export default [
  check("from-iso8601", "from_iso8601", isoTexts, (module, text) =>
    orRefused(() => SCHEMAS[module.name].toTerm(text)),
  ),
  check("literals", "eval", literals, (text) => orRefused(() => parse(text))),
  check("texts", "texts", calendarStructs, plainTexts),
  check("map-set", "set?", sets, verdictOn),
];
