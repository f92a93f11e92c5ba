// Each collection function reads what a schema gives rightly, or refuses it. pairs.test.ts has the
// ordinary cases, and these are the ones in which a plain value could be taken for something else.
import * as beamterms from "beamterms";
import * as Enum from "beamterms/enum";
import { lists } from "beamterms/erlang";
import * as List from "beamterms/list";
import * as s from "beamterms/schema";
import { describe, expect, test } from "vitest";

const { Access, ArgumentError, atom, BadMapError, ex, getIn, Keyword, keyword } = beamterms;
const { MapSet, Proplists, popIn, putIn, Queue, Range, TermMap, tuple, updateIn } = beamterms;
const [a, b] = [atom("a"), atom("b")];
const Options = s.list(s.tuple(s.atom(), s.term));

function refuses(call, message) {
  expect(call).toThrow(ArgumentError);
  expect(call).toThrow(message);
}

test.each([atom("separator"), "separator"])("an option is found under the key %o", (key) => {
  const options = Options.fromTerm(ex`[separator: "_"]`);
  expect(options).toEqual([["separator", "_"]]);
  expect(Keyword.get(options, key, "-")).toBe("_");
  expect(Keyword.get(ex`[separator: "_"]`, key, "-")).toBe("_");
  expect(Keyword.has(options, key)).toBe(true);
  expect(getIn(options, [key])).toBe("_");
  expect(Proplists.getValue(options, key, "-")).toBe("_");
});

describe("Keyword", () => {
  test("the key's spelling decides the form only for an empty list", () => {
    expect([Keyword.put([], "a", 1), Keyword.put([], a, 1)]).toEqual([[["a", 1]], [tuple(a, 1)]]);
    expect(Keyword.put([["a", 0]], a, 1)).toEqual([["a", 1]]);
    expect(Keyword.put([tuple(a, 0)], "a", 1)).toEqual([tuple(a, 1)]);
    expect([putIn([], ["a"], 1), putIn([], [a], 1)]).toEqual([[["a", 1]], [tuple(a, 1)]]);
  });

  test("a list that mixes the forms is read whole, and gives pairs", () => {
    const mixed = [tuple(a, 1), ["b", 2], ["a", 3]];
    expect(Keyword.getValues(mixed, a)).toEqual([1, 3]);
    expect(Keyword.keys(mixed)).toEqual(["a", "b", "a"]);
    expect(Keyword.delete(mixed, "b")).toEqual(Options.fromTerm(ex`[a: 1, a: 3]`));
    expect(Keyword.replace(mixed, b, 9)).toEqual(Options.fromTerm(ex`[a: 1, b: 9, a: 3]`));
  });

  test("a search passes over a flag", () => {
    expect(Keyword.get(["a", ["a", 1]], a)).toBe(1);
  });

  test("what only looks like an entry is refused, and not passed over", () => {
    refuses(() => Keyword.has([[a, 1]], a), "item 0 is [:a, 1]");
    refuses(() => Keyword.get([[true, 1]], "true"), "item 0 is [true, 1]");
    refuses(() => Keyword.get([["a", 1, 2]], a), 'item 0 is ["a", 1, 2]');
    refuses(() => getIn([tuple("a", 1)], ["a"]), 'item 0 is {"a", 1}');
    refuses(() => Keyword.take([tuple("a", 1)], ["a"]), 'item 0 is {"a", 1}');
    refuses(() => Keyword.from([tuple("a", 1)]), 'item 0 is {"a", 1}');
    refuses(() => Keyword.from(ex`%{"a" => 1}`), 'item 0 is {"a", 1}');
    expect(Keyword.get([tuple("a", 1)], a)).toBe(null);
  });

  test("a schema still takes no list of lists for a keyword list", () => {
    expect(s.keyword({ a: s.integer }).validate([["a", 1]]).issues).toHaveLength(1);
  });
});

describe("Proplists", () => {
  test("a binary key is found in pairs, however long, and in tuples is no atom", () => {
    const long = "x".repeat(300);
    expect(
      Proplists.lookup(
        [
          ["etag", 1],
          [long, 2],
        ],
        long,
      ),
    ).toEqual([long, 2]);
    expect(Proplists.getValue([tuple(a, 1), tuple("a", 2)], "a")).toBe(2);
  });

  test("keys that were read as terms or booleans stay so", () => {
    const list = s.list(s.tuple(s.term, s.term)).fromTerm(ex`[{"a", 1}, {:a, 2}]`);
    expect([Proplists.getValue(list, "a"), Proplists.getValue(list, a)]).toEqual([1, 2]);
    expect(Proplists.unfold(list)).toEqual(list);
    expect(Proplists.lookup([[true, 1]], true)).toEqual([true, 1]);
  });

  test("a string or an array among terms is refused only where it would count", () => {
    const mixed = [tuple(b, 1), "a", ["c", 2]];
    expect(Proplists.getValue(mixed, b)).toBe(1);
    refuses(
      () => Proplists.getBool(mixed, a),
      'getBool: the list has tuples or atoms, but item 1 is "a"',
    );
    refuses(() => Proplists.has(mixed, "c"), "item 2");
    refuses(() => Proplists.toMap(mixed), "item 1");
    refuses(() => Proplists.has([[b, 1], "a"], a), "item 1");
  });

  test("what cannot be told is refused", () => {
    const list = s.list(s.tuple(s.atom(), s.atom())).fromTerm(ex`[a: true]`);
    refuses(() => Proplists.getBool(list, a), '"true" may be text or an atom');
    refuses(() => Proplists.compact(list), '"true" may be text or an atom');
    refuses(() => Proplists.has([[["a"], 1]], tuple(a)), "a key must be an array");
    refuses(() => Proplists.substituteAliases([a], [["a", "b"]]), 'needs atom("a")');
  });
});

describe("an object that may stand for the entry is refused, and not passed over", () => {
  // These are the schemas that `gen` writes for the types in their comments.
  // proplists:proplist()
  const Proplist = s.list(s.variant({ atom: s.atom(), tuple: s.term }));
  // [{atom() | binary(), integer()}]
  const EitherKey = s.list(s.tuple(s.variant({ binary: s.string, atom: s.atom() }), s.integer));
  // [#a{id :: integer()}]
  const Records = s.list(s.tagged("a", { id: s.integer }));
  const searches = [
    (list) => Keyword.get(list, a),
    (list) => getIn(list, [a]),
    (list) => Proplists.getValue(list, a),
  ];

  test.each([Proplist, EitherKey, Records])(
    "by Keyword, Access and Proplists, schema %#",
    (schema) => {
      const list = schema.fromTerm(ex`[a: 1]`);
      for (const search of searches) {
        refuses(() => search(list), "a plain object");
        expect(search(schema.toTerm(list))).toBe(1);
      }
      refuses(() => Keyword.put(list, a, 2), "a plain object");
      refuses(() => Proplists.delete(list, a), "a plain object");
    },
  );

  test.each([Proplist, Records])("by the key functions, schema %#", (schema) => {
    const list = schema.fromTerm(ex`[a: 1]`);
    refuses(() => lists.keyfind(1, 2, list), "lists.keyfind: an element is a plain object");
    refuses(() => List.keystore(list, a, 0, tuple(a, 2)), "toTerm");
    refuses(() => lists.keysort(2, list), "toTerm");
    expect(lists.keyfind(1, 2, schema.toTerm(list))).toEqual(tuple(a, 1));
  });
});

describe("Access on an object", () => {
  const User = s.struct("User", { name: s.string, bio: s.optional(s.string) });
  const user = User.fromTerm(ex`%User{name: "Ann", id: 7}`);

  test("a change keeps the kept fields and a union's mark", () => {
    expect(User.toTerm(putIn(user, [atom("name")], "Bo"))).toEqual(ex`%User{name: "Bo", id: 7}`);
    expect(User.toTerm(popIn(user, ["bio"])[1])).toEqual(ex`%User{name: "Ann", id: 7}`);
    const Event = s.union(s.struct("Paid", { id: s.integer }), s.struct("Lost", { id: s.integer }));
    const event = updateIn(Event.fromTerm(ex`%Lost{id: 1}`), [Access.values()], (id) => id + 1);
    expect(Event.toTerm(event)).toEqual(ex`%Lost{id: 2}`);
  });

  test("nothing that it inherits is a key, and __proto__ is an ordinary one", () => {
    expect(["__proto__", "constructor"].map((key) => Access.get({}, key))).toEqual([null, null]);
    refuses(() => putIn({}, ["__proto__", "polluted"], 1), "of nil");
    const stored = putIn({}, ["__proto__"], { polluted: 1 });
    expect([Object.keys(stored), stored.polluted]).toEqual([["__proto__"], undefined]);
  });

  test.each([
    ["a kept field", user, "id"],
    ["a cloned map", structuredClone(ex`%{id: 7}`), "id"],
    ["a kept option", s.keyword({}, { unknown: "keep" }).fromTerm(ex`[id: 1]`), "id"],
    ["a struct in a record", s.record(s.atom(), s.term).fromTerm(ex`%User{id: 7}`), "id"],
    [
      "a struct in pairs",
      s.map(s.atom(), s.term, { as: "pairs" }).fromTerm(ex`%User{id: 7}`),
      "id",
    ],
    ["a variant", s.variant({ map: s.object({ id: s.integer }) }).fromTerm(ex`%{id: 7}`), "id"],
    ["a DateTime", s.zonedDateTime().fromTerm(ex`~U[2024-07-01 13:45:00Z]`), "year"],
    [
      "a changeset",
      s
        .changeset(s.term)
        .fromTerm(ex`%Ecto.Changeset{valid?: true, errors: [], changes: %{}, data: %{}}`),
      "changes",
    ],
  ])("a key of %s that the value does not show is refused", (_, value, name) => {
    for (const step of [name, atom(name), Access.key(atom(name)), Access.values()]) {
      expect(() => getIn(value, [step])).toThrow(beamterms.BeamTermsError);
      expect(() => putIn(value, [step], 1)).toThrow(beamterms.BeamTermsError);
    }
  });

  test("so is a struct's module, and a key that is no name", () => {
    refuses(() => Access.get({ id: 1 }, atom("__struct__")), "the struct that it may stand for");
    refuses(() => Access.get({ 1: "a" }, 1), "must be a string or an atom");
    refuses(() => putIn({}, ["a"], undefined), "use null");
  });
});

test("a map's pairs tell an atom from a binary, and refuse a key that may mean either", () => {
  const pairs = (term) => s.map(s.term, s.term, { as: "pairs" }).fromTerm(term);
  const both = pairs(ex`%{:a => 1, "a" => 2}`);
  expect([Access.get(both, a), Access.get(both, "a"), Access.get(both, b)]).toEqual([1, 2, null]);
  refuses(() => Access.get(pairs(ex`%{a: 1}`), "a"), 'have the key :a, which is not "a"');
  refuses(
    () =>
      Access.get(
        [
          ["a", 1],
          [2, 3],
        ],
        a,
      ),
    'have the key "a", which is not :a',
  );
  refuses(() => Access.get(pairs(ex`%{1 => 2}`), 1), "cannot be indexed by 1");
  expect(() => getIn(both, [Access.key(a)])).toThrow(BadMapError);
});

describe("the other collections refuse a plain value where they need their own class or term", () => {
  const range = { first: 1, last: 2, step: 1 };
  const CLASSES =
    "TermMap MapSet Range Queue GbTree GbSet RbTree RedBlackTree BalancedTree AvlTree ShallowTree";

  test.each(CLASSES.split(" "))("%s", (name) => {
    const Class = Reflect.get(beamterms, name);
    for (const value of [[], [0, null], [[], []], [["a", 1]], range]) {
      expect(() => Class.fromTerm(value)).toThrow(beamterms.BeamTermsError);
    }
    expect(() => Class.from(range, { limit: 1 })).toThrow(ArgumentError);
  });

  test.each([
    () => TermMap.from().merge([["a", 1]]),
    () => TermMap.from().equal({}),
    () => TermMap.from().get({ id: 1 }),
    () => MapSet.from().union([1]),
    () => MapSet.from([{ id: 1 }]),
    () => Queue.from().join([[], []]),
    () => Range.from(1, 2).isDisjoint(range),
    () => Proplists.fromMap({ a: 1 }),
    () => Keyword.get({ a: 1 }, a),
    () => Keyword.equal([["a", {}]], [["a", {}]]),
    () => Enum.count(range),
    () => Enum.into(keyword({ a: 1 }), {}),
    () => Enum.uniq([{ id: 1 }, { id: 1 }]),
  ])("call %#", (call) => {
    expect(call).toThrow(beamterms.BeamTermsError);
  });
});
