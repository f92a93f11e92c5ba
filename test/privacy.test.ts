// No error shows a struct's fields. A struct with a marker in it goes to every public function.
import { inspect as nodeInspect } from "node:util";
import {
  atom,
  BeamTermsError,
  encode,
  KeyError,
  parse,
  struct,
  TermMap,
  toJS,
  tuple,
} from "beamterms";
import { BeamError } from "beamterms/distribution";
import { toMsgpack } from "beamterms/msgpack";
import { phoenixToken } from "beamterms/phoenix";
import * as s from "beamterms/schema";
import { describe, expect, test } from "vitest";
import { beamterms } from "./support/command.js";
import { thrown } from "./support/errors.js";
import {
  argumentLists,
  loadEntries,
  methodCalls,
  publicFunctions,
  settle,
  withoutStacks,
} from "./support/public-calls.js";

const MARKER = "s3cret";
const user = struct("User", { A: MARKER, hash: MARKER });

const SUBJECTS = {
  alone: user,
  "in a list": [user],
  "in a tuple": tuple(atom("ok"), user),
  "in a keyword list": [tuple(atom("a"), user)],
  "in pairs": [
    [user, 1],
    [user, 2],
  ],
  "as the key of what is no term": TermMap.from([[user, [undefined]]]),
  "as a key of a Map": new Map([[user, undefined]]),
  "as a property": { keys: user, limit: user, maxDepth: user, comparator: user, syntax: user },
  "as a typed value": [{ hash: MARKER }],
  "as bytes that are cut short": encode(TermMap.from([[user, "abc"]])).slice(0, -1),
};
const OTHERS = [1, "a", atom("a"), [atom("z")], [1, 2], TermMap.from([[1, 2]]), () => true];

/** All that a log may make of an error. */
function logged(error) {
  const plain = nodeInspect(error, { depth: null, showHidden: true, customInspect: false });
  return `${error?.message} ${error?.stack} ${plain} ${JSON.stringify(error)}`;
}

const functions = [
  ...publicFunctions(await loadEntries()),
  ...methodCalls("a struct", () => user),
  ...methodCalls("a pattern", () => s.pattern("{:error, _}")),
  ...methodCalls("a token", () => phoenixToken({ secretKeyBase: "k".repeat(64), salt: "salt" })),
  { name: "a match", call: ([term]) => s.match(term).on(s.integer, String).orThrow() },
];

test("the list has functions, static methods and the methods of instances", () => {
  expect(functions.map(({ name }) => name)).toEqual(
    expect.arrayContaining([
      "beamterms toText",
      "beamterms Keyword.fetchOrThrow",
      "beamterms GbTree.fromTerm",
      "beamterms/enum sum",
      "beamterms/schema integer.validate",
      "a struct.field",
    ]),
  );
  expect(functions.length).toBeGreaterThan(800);
});

test.each(Object.entries(SUBJECTS))("no error shows a struct %s", async (_, subject) => {
  const leaks = new Map();
  let [calls, errors] = [0, 0];
  await withoutStacks(async () => {
    for (const { name, call } of functions) {
      const seen = new Set();
      for (const args of argumentLists(subject, OTHERS)) {
        const { error } = await settle(() => call(args));
        calls++;
        if (error === undefined) continue;
        errors++;
        if (seen.has(error.message)) continue;
        seen.add(error.message);
        if (logged(error).includes(MARKER)) leaks.set(name, error.message);
      }
    }
  });
  expect([...leaks].map((leak) => leak.join(": "))).toEqual([]);
  expect(errors / calls).toBeGreaterThan(0.4);
});

describe("an error holds a term without showing it", () => {
  test.each([
    ["key", new KeyError(user, "")],
    ["reason", new BeamError("beam_raised", "throw", user, "")],
    ["cause", new BeamTermsError("handler_failed", "", { cause: user })],
  ])("under %s", (name, error) => {
    expect(error[name]).toBe(user);
    expect(logged(error)).not.toContain(MARKER);
  });

  test("but a cause that is an error is shown", () => {
    const cause = new Error("disk full");
    expect(nodeInspect(new BeamTermsError("port_closed", "", { cause }))).toContain("disk full");
  });
});

describe("the command's errors show no struct's fields", () => {
  const keyed = encode(TermMap.from([[user, "abc"]]));
  test.each([
    [["decode"], keyed.slice(0, -1)],
    [["decode", "--select", "[*].name"], keyed],
    [["decode", "--select", ".name"], keyed],
    [["decode", "--select", "[5]"], encode([user])],
    [["decode", "--to", "json"], encode(TermMap.from([[user, TermMap.fromKeys([1, "1"], 1)]]))],
    [["decode", "--max-depth", "1"], encode([[user]])],
  ])("in %j", async (words, input) => {
    const { status, err } = await beamterms(words, input);
    expect(status).toBe(2);
    expect(err).not.toContain(MARKER);
  });

  test("but diff, which was asked for them, prints them", async () => {
    const [left, right] = ["[]", '[%User{hash: "s3cret"}]'].map((text) => encode(parse(text)));
    const words = [left, right].map((bytes) => Buffer.from(bytes).toString("base64"));
    expect((await beamterms(["diff", ...words])).out).toContain(MARKER);
  });
});

test("an integer that MessagePack cannot hold is not shown, since it may be a field", () => {
  const error = thrown(() => toMsgpack(struct("Key", { secret: 10n ** 30n })));
  expect(error).toMatchObject({ code: "integer_too_large", path: ["secret"] });
  expect(error.message).not.toContain("000");
});

test("a name that two keys would share does not show a struct", () => {
  const error = thrown(() => toJS(TermMap.fromKeys([tuple(user), [String(tuple(user))]], 1)));
  expect(error.message).toContain('would both become "{%User{...}}"');
});

describe("text under a key that names a secret", () => {
  const messageOf = (map: string) => thrown(() => s.integer.fromTerm(parse(map))).message;

  test.each([
    ['%{password: "s3cret"}', '%{password: "[FILTERED]"}'],
    ['%{"Secret" => "s3cret"}', '%{"Secret" => "[FILTERED]"}'],
    ['%{api_token: "s3cret"}', '%{api_token: "[FILTERED]"}'],
    ["%{password: <<255>>}", '%{password: "[FILTERED]"}'],
    ['%{token: ~c"s3cret"}', '%{token: "[FILTERED]"}'],
    ['[user: "ada", password: "s3cret"]', '[user: "ada", password: "[FILTERED]"]'],
    ['[:ssl, {"x-token", ~c"s3cret"}]', '[:ssl, {"x-token", "[FILTERED]"}]'],
  ])("is filtered in %s", (map, shown) => {
    expect(messageOf(map)).toContain(shown);
  });

  test.each(["%{tokens: 7}", '%{name: "Ada"}', "[tokens: [1, 2]]", '{:bad_token, "expired"}'])(
    "is not found in %s",
    (map) => {
      expect(messageOf(map)).toContain(map);
    },
  );
});
