import { toBytes } from "beamterms";
import * as s from "beamterms/schema";
import { expect, test } from "vitest";
import { liveBeam, skipElixir } from "./live.js";

const USER = `%{
  __struct__: MyApp.User,
  __meta__: %{__struct__: Ecto.Schema.Metadata, state: :loaded, source: "users", prefix: nil},
  id: 9_007_199_254_740_993, role: :member, score: 20.0, bio: nil, tags: MapSet.new(["b", "a"]),
  balance: %{__struct__: Decimal, sign: 1, coef: 1500, exp: -3},
  inserted_at: ~U[2025-03-14 09:26:53.000450Z], updated_at: ~N[2025-03-14 09:26:53.000000],
  address: %{__struct__: MyApp.Address, city: "Zürich", geo: {47.0, 8.5}},
  password_hash: <<255, 0, 1>>, uuid: <<1, 2, 3>>, owner: :c.pid(0, 7, 0), on_save: &Enum.sum/1
}`;

const User = s.struct("MyApp.User", {
  id: s.bigint,
  role: s.atom("admin", "member"),
  score: s.float,
  bio: s.nullable(s.string),
  tags: s.mapSet(s.string),
  balance: s.decimal,
  inserted_at: s.dateTime(),
  updated_at: s.naiveDateTime(),
  address: s.struct("MyApp.Address", { city: s.string }),
});

test.skipIf(skipElixir)("after one field is changed, Elixir finds all the others ===", async () => {
  const beam = await liveBeam("elixir");
  const user = User.decode(toBytes(await beam.eval(`:erlang.term_to_binary(${USER})`)));
  expect(user).toMatchObject({ balance: "1.500", inserted_at: "2025-03-14T09:26:53.000450Z" });
  const written = User.encode({ ...user, role: "admin" });
  expect(
    await beam.eval(`:erlang.binary_to_term(written) === %{${USER} | role: :admin}`, { written }),
  ).toBe(true);
});

const EVENTS = `[
  %{__struct__: Refunded, id: 1, amount: 20.0, limit: :infinity},
  %{__struct__: Paid, id: 1, amount: 20, limit: "infinity"},
  %{"id" => 1, "amount" => 0.5, "limit" => :infinity},
  [id: 1, amount: 20.0, limit: "none"]
]`;

test.skipIf(skipElixir)("Elixir finds look-alikes === after they are spread", async () => {
  const limit = s.variant({ text: s.string, atom: s.atom() });
  const shape = { id: s.integer, amount: s.number, limit };
  const Events = s.list(
    s.union(
      s.struct("Paid", shape),
      s.struct("Refunded", shape),
      s.object(shape, { keys: "string" }),
      s.keyword(shape),
    ),
  );
  const beam = await liveBeam("elixir");
  const events = Events.decode(toBytes(await beam.eval(`:erlang.term_to_binary(${EVENTS})`)));
  const written = Events.encode(events.map((event) => ({ ...event })));
  expect(await beam.eval(`:erlang.binary_to_term(written) === ${EVENTS}`, { written })).toBe(true);
});

// Each wall time in each zone. Paris and Monrovia once had offsets with seconds, and Dublin's
// daylight saving time is negative.
const ZONED = `
  for naive <- [
        ~N[2024-02-29 23:59:59], ~N[1900-01-01 00:00:00.250], ~N[0000-01-01 00:00:00.000001],
        ~N[-0044-03-15 12:00:00], ~N[9999-12-31 23:59:59.999999],
        %{~N[1969-12-31 23:59:59] | microsecond: {123_456, 3}}
      ],
      {zone, abbr, utc, std} <- [
        {"Etc/UTC", "UTC", 0, 0}, {"Europe/Paris", "CEST", 3600, 3600},
        {"America/St_Johns", "NDT", -12_600, 3600}, {"Europe/Dublin", "GMT", 3600, -3600},
        {"Europe/Paris", "PMT", 561, 0}, {"Africa/Monrovia", "MMT", -2670, 0}
      ] do
    utc_time = DateTime.from_naive!(naive, "Etc/UTC")
    %{utc_time | time_zone: zone, zone_abbr: abbr, utc_offset: utc, std_offset: std}
  end`;

test.skipIf(skipElixir)("a zoned time is Elixir's instant, and goes back ===", async () => {
  const beam = await liveBeam("elixir");
  const Times = s.list(s.zonedDateTime());
  const times = Times.fromTerm(await beam.eval(ZONED));
  const instants = await beam.eval(`Enum.map((${ZONED}), &DateTime.to_unix(&1, :millisecond))`);
  expect(times).toHaveLength(36);
  expect(times.map(({ iso }) => new Date(iso).getTime())).toEqual(instants);
  const written = Times.toTerm(JSON.parse(JSON.stringify(times)));
  expect(await beam.eval(`written === (${ZONED})`, { written })).toBe(true);
});

test.skipIf(skipElixir)("a struct that is built from its defaults is Elixir's own", async () => {
  const beam = await liveBeam("elixir");
  const defaults = Object.fromEntries(
    s.map(s.atom(), s.term).fromTerm(await beam.eval("Map.from_struct(%URI{})")),
  );
  const written = s.struct("URI", { host: s.string }, { defaults }).toTerm({ host: "a" });
  expect(await beam.eval('written === %URI{host: "a"}', { written })).toBe(true);
});

test("remote functions call a real BEAM", async () => {
  const beam = await liveBeam("erlang");
  const toText = s
    .remote(":erlang.integer_to_list", [s.integerIn()], s.charlist)
    .overload([s.integerIn(), s.integerIn({ min: 2, max: 36 })], s.charlist);
  expect(await toText(beam, 2n ** 64n)).toBe("18446744073709551616");
  expect(await toText(beam, 255, 16)).toBe("FF");
  await expect(toText(beam, 255, 37)).rejects.toThrow("argument 2 of :erlang.integer_to_list/2");

  const hex = s.remote(":binary.encode_hex", [s.uuid({ raw: true })], s.string);
  const uuid = "0123abcd-45ef-4789-80ff-f0e1d2c3b4a5";
  expect(await hex(beam, uuid)).toBe("0123ABCD45EF478980FFF0E1D2C3B4A5");

  const init = await s.remote(":erlang.whereis", [s.atom()], s.pid)(beam, "init");
  expect(await s.remote(":erlang.is_process_alive", [s.pid], s.boolean)(beam, init)).toBe(true);
  const made = await s.remote(":erlang.make_ref", [], s.reference)(beam);
  expect(await s.remote(":erlang.is_reference", [s.reference], s.boolean)(beam, made)).toBe(true);

  const head = s.remote(":erlang.hd", [s.list(s.term)], s.integer);
  await expect(head(beam, ["a"])).rejects.toThrow(
    ":erlang.hd/1 did run, but its result does not fit",
  );
  await expect(head(beam, [])).rejects.toMatchObject({ name: "BeamError", code: "beam_raised" });
});
