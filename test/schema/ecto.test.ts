// Associations, and a struct's defaults.
import { inspect as consoleText } from "node:util";
import { ArgumentError, atom, ex, inspect, struct } from "beamterms";
import * as s from "beamterms/schema";
import { describe, expect, test } from "vitest";
import { thrown } from "../support/errors.js";
import { issuesOf, spreadDeeply, testSchema } from "../support/schemas.js";

const id = s.integer;
const ABSENT = ex`%Ecto.Association.NotLoaded{__field__: :posts, __owner__: User, __cardinality__: :many}`;
const notLoaded = () => s.association(id).fromTerm(ABSENT);

function expectRoundTrip(schema, term) {
  expect(inspect(schema.toTerm(spreadDeeply(schema.fromTerm(term))))).toBe(inspect(term));
}

describe("association", () => {
  const User = s.struct("User", { id, posts: s.association(s.list(id)) });
  const term = struct("User", { id: 1, posts: ABSENT });

  testSchema("loaded", s.association(s.nullable(id)), {
    both: [
      [1, 1],
      [null, null],
    ],
    unreadable: [
      [
        struct("Other", {}),
        "expected an integer or nil or an association that is not loaded, found a Other struct",
      ],
    ],
    unwritable: [
      [
        {},
        "expected a safe integer or null or an association that is not loaded, found a plain object",
      ],
    ],
  });

  test("what is not loaded goes back as it came, from a copy of its parent", () => {
    const written = User.toTerm({ ...User.fromTerm(term), id: 2 });
    expect(inspect(written)).toBe(inspect(struct("User", { id: 2, posts: ABSENT })));
  });

  test("JSON leaves it out, and the console shows none of it", () => {
    expect(JSON.stringify(User.fromTerm(term))).toBe('{"id":1}');
    expect(consoleText(User.fromTerm(term))).toBe("{ id: 1, posts: NotLoaded {} }");
  });

  test("it is not loaded even where the inner schema would take the struct", () => {
    expect(s.isLoaded(s.association(s.object({})).fromTerm(ABSENT))).toBe(false);
  });

  test("isLoaded is false for it and for undefined only", () => {
    const values = [notLoaded(), undefined, null, false, [], {}];
    expect(values.map(s.isLoaded)).toEqual([false, false, true, true, true, true]);
  });

  test("no other schema takes it for an empty object", () => {
    const Post = s.struct("Post", { id: s.optional(id) });
    expect(issuesOf(() => Post.toTerm(notLoaded()))).toEqual([
      ["expected an object with id, found an association that is not loaded"],
    ]);
    expectRoundTrip(s.union(Post, s.association(id)), ABSENT);
  });

  test("members that differ only in what they would load look alike", () => {
    const Owner = s.union(User, s.struct("Org", { id, posts: s.association(s.string) }));
    expectRoundTrip(Owner, struct("Org", { id: 1, posts: ABSENT }));
  });

  test("what is loaded remembers its member", () => {
    const Owner = s.union(...["User", "Org"].map((name) => s.association(s.struct(name, { id }))));
    for (const owner of [ex`%User{id: 1}`, ex`%Org{id: 1}`, ABSENT]) expectRoundTrip(Owner, owner);
  });

  test("what is not loaded takes no mark, so it can move to another member", () => {
    const box = (inner) => s.codec(inner, { decode: (value) => value, encode: (value) => value });
    const Either = s.union(box(s.association(id)), box(s.association(s.string)));
    expect(Object.getOwnPropertySymbols(Either.fromTerm(ABSENT))).toEqual([]);
  });
});

describe("defaults", () => {
  const BUILT = ex`%Meta{state: :built}`;
  const shape = { id, views: id, posts: s.optional(s.association(s.list(id))) };
  const defaults = { __meta__: BUILT, views: 0, posts: ABSENT };
  const User = s.struct("User", shape, { defaults });
  const user = (fields) => struct("User", { id: 1, ...defaults, ...fields });

  testSchema("a struct", User, {
    writes: [
      [{ id: 1 }, user({})],
      [{ id: 1, views: undefined, posts: undefined }, user({})],
      [{ id: 1, views: 5, posts: [2] }, user({ views: 5, posts: [2] })],
    ],
    unreadable: [[ex`%User{id: 1}`, ["views", "expected an integer, found nothing"]]],
    unwritable: [
      [{}, ["id", "expected a safe integer, found nothing"]],
      [{ id: 1, views: null }, ["views", "expected a safe integer, found nil"]],
    ],
  });

  test("kept fields win, nil too", () => {
    expectRoundTrip(User, user({ __meta__: ex`%Meta{state: :loaded}` }));
    expectRoundTrip(User, user({ __meta__: null, other: 1 }));
  });

  test("so does a field that a narrower schema kept", () => {
    const term = user({ views: 9 });
    const value = s.struct("User", { id }).fromTerm(term);
    expect(inspect(User.toTerm(value))).toBe(inspect(term));
  });

  test("they stand in for fields that were stripped, or lost in JSON", () => {
    const term = user({ __meta__: null });
    const Stripped = s.struct("User", shape, { defaults, unknown: "strip" });
    expect(inspect(Stripped.toTerm(Stripped.fromTerm(term)))).toBe(inspect(user({})));
    const copy = JSON.parse(JSON.stringify(User.fromTerm(term)));
    expect(inspect(User.toTerm(copy))).toBe(inspect(user({})));
  });

  test("no result shares a part with the defaults or with another", () => {
    const given = { tags: [[1]] };
    const Post = s.struct("Post", {}, { defaults: given });
    given.tags[0].push(2);
    given.more = 1;
    Post.toTerm({}).fetch(atom("tags"))[0].push(3);
    expect(inspect(Post.toTerm({}))).toBe("%Post{tags: [[1]]}");
  });

  test("__proto__ and toString are names like any other", () => {
    const inherited = JSON.parse('{ "__proto__": 1, "toString": 2 }');
    const Odd = s.struct("Odd", { toString: id }, { defaults: inherited });
    expect(inspect(Odd.toTerm({}))).toBe("%Odd{__proto__: 1, toString: 2}");
  });

  test("a member that lacks a field looks like one that has a default for it", () => {
    expectRoundTrip(s.union(User, s.struct("Org", { id })), ex`%Org{id: 1}`);
  });

  test("their copies count against maxMemory", () => {
    const Big = s.struct("Big", {}, { defaults: { list: new Array(1000).fill(0) } });
    expect(thrown(() => Big.toTerm({}, { maxMemory: 4000 })).code).toBe("too_much_memory");
  });

  test.each([
    [[1], "defaults must be an object of terms, not [1]"],
    [null, "defaults must be an object of terms, not nil"],
    [{ a: undefined }, 'the default of "a" must be a term'],
    [{ a: [{}] }, 'the default of "a" must be a term'],
    [{ __struct__: atom("Other") }, "__struct__ takes no default"],
    [{ ["a".repeat(256)]: 1 }, "255"],
  ])("wrong ones are refused: %#", (defaults, message) => {
    const error = thrown(() => s.struct("User", {}, { defaults }));
    expect(error).toBeInstanceOf(ArgumentError);
    expect(error.message).toContain(message);
  });
});
