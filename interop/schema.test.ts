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
