// Inputs that several checks share.
import {
  atom,
  atomName,
  fromJS,
  isAtom,
  MapSet,
  struct,
  type Term,
  TermMap,
  type TermType,
  tuple,
} from "beamterms";
import {
  arbitraryAtom,
  arbitraryFloat,
  arbitraryInteger,
  arbitraryTerm,
  arbitraryText,
} from "beamterms/testing";
import fc from "fast-check";

export const ALL_TYPES: TermType[] = [
  ...(["integer", "float", "atom", "binary", "bitstring", "list", "improperList"] as const),
  ...(["tuple", "map", "externalFun", "pid", "port", "reference", "localFun"] as const),
];

/** The types that text can hold. */
export const TEXT_TYPES = ALL_TYPES.slice(0, ALL_TYPES.indexOf("pid"));

const range = (min, max) => fc.integer({ min, max });
const calendar = atom("Elixir.Calendar.ISO");
const date = fc.record({
  year: fc.oneof(range(1900, 2100), range(-9999, 9999)),
  month: range(1, 12),
  day: range(1, 28),
});
const microsecond = fc
  .tuple(range(0, 999_999), range(0, 6))
  .map(([micro, precision]) => tuple(micro - (micro % 10 ** (6 - precision)), precision));
const time = fc.record({
  hour: range(0, 23),
  minute: range(0, 59),
  second: range(0, 59),
  microsecond,
});
const UTC = { time_zone: "Etc/UTC", zone_abbr: "UTC", utc_offset: 0, std_offset: 0 };

export const calendarStruct: fc.Arbitrary<Term> = fc
  .tuple(date, time, range(0, 3))
  .map(([day, clock, kind]) => {
    const fields = [day, clock, { ...day, ...clock }, { ...day, ...clock, ...UTC }][kind];
    return struct(["Date", "Time", "NaiveDateTime", "DateTime"][kind], { calendar, ...fields });
  });

const elixirRange = fc
  .tuple(arbitraryInteger(), arbitraryInteger(), fc.constantFrom(1, 1, -1, 3, -7))
  .map(([first, last, step]) => struct("Range", { first, last, step }));

/** A set prints in the order of the VM's own map, which is key order only for these. */
const mapSet = fc
  .array(arbitraryTerm({ types: ["integer", "binary", "list", "tuple"], maxDepth: 1 }), {
    maxLength: 8,
  })
  .map((members) => fromJS(MapSet.from(members)));

/** Terms that text can hold, with the structs that Elixir has its own syntax for. */
export const elixirTerm: fc.Arbitrary<Term> = (() => {
  const plain = arbitraryTerm({ types: TEXT_TYPES });
  const part = fc.oneof(plain, calendarStruct, elixirRange, mapSet);
  const fields = fc.array(fc.tuple(arbitraryAtom(), part), { maxLength: 5 });
  return fc.oneof(
    { weight: 5, arbitrary: plain },
    { weight: 1, arbitrary: part },
    { weight: 1, arbitrary: fc.array(part, { maxLength: 5 }) },
    { weight: 1, arbitrary: fields.map((pairs) => pairs.map((pair) => tuple(...pair))) },
    { weight: 1, arbitrary: fields.map((pairs) => TermMap.from(pairs)) },
  );
})();

const count = fc.oneof(fc.constant(0), fc.integer({ min: -100, max: 100 }));
const duration = fc
  .record({
    ...Object.fromEntries(
      "year month week day hour minute second".split(" ").map((u) => [u, count]),
    ),
    microsecond: fc.tuple(fc.nat(999_999), fc.nat(6)).map((pair) => tuple(...pair)),
  })
  .map((fields) => struct("Duration", fields));

const key = fc.oneof(arbitraryText(), arbitraryAtom(), arbitraryInteger());
const nameOf = (term: Term) => (isAtom(term) ? atomName(term) : String(term));

/** What `JSON.encode!` can write. */
export const { data: jsonData } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(arbitraryInteger(), arbitraryFloat(), arbitraryAtom(), arbitraryText()),
    fc.oneof(calendarStruct, duration),
    fc.array(tie("data"), { maxLength: 4 }),
    fc
      .uniqueArray(fc.tuple(key, tie("data")), { maxLength: 5, selector: ([k]) => nameOf(k) })
      .map((pairs) => TermMap.from(pairs)),
  ),
}));
