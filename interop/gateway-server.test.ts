// What a generated server does with requests that its client would never send, and with functions
// that fail. gateway-streams.test.ts has the streams, and stress/gateway.test.ts the long runs.
import { atom, decode, encode, ex, externalFun, float, improperList, tuple } from "beamterms";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { COSTLY } from "./gateway/costly.js";
import {
  type Answer,
  asTerm,
  bodyFor,
  type Desk,
  MEDIA_TYPE,
  openDesk,
  refusalIn,
  type Sending,
} from "./gateway/desk.js";
import { bytes, expectFuzzRefused, UUID, VALID, ZONED } from "./gateway/fuzz.js";
import { skipElixir } from "./live.js";

const NULL = ["constant", null];
const CHUNKED = { "transfer-encoding": "chunked" };

describe.skipIf(skipElixir)("a gateway's server", () => {
  let desk: Desk;
  beforeAll(async () => {
    desk = await openDesk();
  });
  afterAll(() => desk?.close());
  beforeEach(() => Promise.all([desk.runs(), desk.log()]).then(() => {}));

  async function expectRun(sent: Promise<Answer>) {
    expect((await sent).status).toBe(200);
    expect(await desk.runs()).toHaveLength(1);
  }

  async function expectRefused(sent: Promise<Answer>, status: number, more = {}) {
    expect(refusalIn(await sent)).toMatchObject({ status, ...more });
    expect(await desk.runs()).toEqual([]);
  }

  const whoami = (sending?: Sending) => desk.send("whoami", desk.body("whoami"), sending);

  test("compiles with no warning", () => {
    expect(desk.warnings).toEqual([]);
  });

  describe("HTTP", () => {
    test("a function gets the context, and nothing may cache or sniff its result", async () => {
      const { bytes, headers } = await whoami({ headers: { authorization: "user bob" } });
      expect(decode(bytes)).toBe("bob");
      expect(headers).toMatchObject({
        "content-type": MEDIA_TYPE,
        "cache-control": "no-store, no-transform",
        "x-content-type-options": "nosniff",
      });
    });

    test.each(["GET", "HEAD", "PUT", "PATCH", "DELETE", "OPTIONS"])(
      "refuses %s",
      async (method) => {
        expect(await whoami({ method })).toMatchObject({ status: 405, headers: { allow: "POST" } });
        expect(await desk.runs()).toEqual([]);
      },
    );

    test.each([
      [undefined],
      ["text/plain"],
      ["application/x-www-form-urlencoded"],
      ["multipart/form-data"],
      ["application/json"],
      [`text/plain; ${MEDIA_TYPE}`],
      [`${MEDIA_TYPE}, text/plain`],
      [`${MEDIA_TYPE}2`],
      [[MEDIA_TYPE, "text/plain"]],
      ["\xff"],
    ])("refuses the type %j", (type) =>
      expectRefused(whoami({ headers: { "content-type": type } }), 415),
    );

    test("takes the type in any case, and with parameters", () =>
      expectRun(whoami({ headers: { "content-type": "Application/X-Erlang-Binary ; v=1" } })));

    test("takes no content-encoding but identity", async () => {
      for (const encoding of ["gzip", "br", "identity, gzip", ["identity", "gzip"]]) {
        await expectRefused(whoami({ headers: { "content-encoding": encoding } }), 415);
      }
      await expectRun(whoami({ headers: { "content-encoding": "identity" } }));
    });

    test.each(["OPTIONS", "POST"])("answers %s with no CORS header", async (method) => {
      const asked = { origin: "http://127.0.0.1:1", "access-control-request-method": "POST" };
      const { headers } = await whoami({ method, headers: asked });
      expect(Object.keys(headers).filter((name) => name.startsWith("access-"))).toEqual([]);
    });

    test.each([
      ...["", "missing", "hidden", "_internal", "__gateway__", "__info__", "module_info"],
      ...["Whoami", "whoami/more", "more/whoami", "whoami%00", "%ff", "%", "a".repeat(300)],
    ])("has no function %j", (name) =>
      expectRefused(desk.send(name, desk.body("whoami")), 404, { code: "not_found" }),
    );

    test("reads a name that is escaped", () =>
      expectRun(desk.send("%77hoami", desk.body("whoami"))));
  });

  describe("the context", () => {
    test("comes before the name and the body, so a stranger learns of neither", async () => {
      const stranger = { headers: { authorization: undefined } };
      await expectRefused(whoami(stranger), 401, { code: "unauthorized" });
      await expectRefused(desk.send("missing", bytes(0), stranger), 401);
    });

    test.each([
      ["ok", 500, "gave neither {:ok, context} nor :error"],
      ["wrong_tuple", 500, "gave neither {:ok, context} nor :error"],
      ["raise", 500, "raised RuntimeError"],
      ["clause", 500, "raised FunctionClauseError"],
      ["throw_response", 500, "ended with an uncaught throw"],
      ["exit", 500, "ended with an uncaught exit"],
      ["status 403", 403, "raised Desk.Refusal"],
    ])("that does %j gives %i", async (deed, status, logged) => {
      const headers = { authorization: `do ${deed}`, cookie: "secret cookie" };
      await expectRefused(whoami({ headers }), status, { code: null });
      const log = await desk.log();
      expect(log).toContain(`Desk.Probe.context ${logged}`);
      expect(log).not.toContain("secret");
    });

    test.each(["[]", "[context: nil]", "[context: &Desk.Probe.context/1]"])("is not %s", (given) =>
      expect(desk.beam.eval(`Desk.Api.Gateway.init(${given})`)).rejects.toThrow(
        "needs the option context: {module, function}",
      ),
    );
  });

  describe("the limits", () => {
    test.each([
      ["max_bdoy: 1", "unknown keys [:max_bdoy]"],
      ["max_body: :infinity", "max_body must be an integer"],
      ["heartbeat: 0", "heartbeat must be an integer"],
      ["lifetime: 2 ** 31 + 1", "lifetime must be an integer"],
    ])("cannot be %s", async (option, message) => {
      await expect(desk.serve(option)).rejects.toThrow(message);
      const dispatch = `Desk.Api.Gateway.dispatch("whoami", "", nil, ${option})`;
      await expect(desk.beam.eval(dispatch)).rejects.toThrow(message);
    });

    const bodyOf = (size: number) =>
      desk.body("take_binary", "a".repeat(size - desk.body("take_binary", "").length));

    test.each([
      ["", 1_000_000, {}],
      ["", 1_000_000, CHUNKED],
      ["max_body: 100", 100, {}],
      ["max_body: 100", 100, CHUNKED],
    ])(
      "with [%s] a body may have %i bytes, given the headers %j",
      async (option, size, headers) => {
        const sending = { url: await desk.serve(option), headers };
        await expectRun(desk.send("take_binary", bodyOf(size), sending));
        for (const more of [1, 2, 50_000]) {
          const sent = desk.send("take_binary", bodyOf(size + more), sending);
          await expectRefused(sent, 413, { code: "too_large" });
        }
      },
    );

    test("a length that is too large is refused before the body has come", async () => {
      const headers = { "content-length": "1000001" };
      const response = await desk.start("whoami", bytes(), { headers });
      response.socket.destroy();
      expect(response.statusCode).toBe(413);
    });

    test("dispatch holds a body to the limit too", async () => {
      const status = (size: number) =>
        desk.beam.eval(`elem(Desk.Api.Gateway.dispatch("take_binary", body, nil), 0)`, {
          body: bodyOf(size),
        });
      expect([await status(1_000_000), await status(1_000_001)]).toEqual([200, 413]);
    });

    test("a request nests 128 levels deep", async () => {
      const tree = (depth: number): unknown[] => (depth === 1 ? [] : [tree(depth - 1)]);
      const chain = (depth: number): object => (depth === 1 ? {} : { next: chain(depth - 1) });
      await expectRun(desk.call("take_tree", tree(128)));
      await expectRefused(desk.call("take_tree", tree(129)), 413, { code: "too_large" });
      await expectRun(desk.call("take_chain", chain(128)));
      await expectRefused(desk.call("take_chain", chain(129)), 413);
      await expectRefused(desk.send("whoami", bodyFor(["call", tree(129), []])), 413);
    });

    test.each([1n, -1n])("an integer of the sign %i may have 64 bytes", async (sign) => {
      await expectRun(desk.call("take_integer", sign * (256n ** 64n - 1n)));
      await expectRefused(desk.call("take_integer", sign * 256n ** 64n), 413, {
        code: "too_large",
      });
      await expectRefused(desk.call("take_integer", sign * 256n ** 300n), 413);
    });

    test("a signature may have 100,000 bytes", async () => {
      const padded = (pad: number) => ["call", NULL, [["a".repeat(pad), "json"]]];
      const sized = (size: number) => bodyFor(padded(size - encode(padded(0)).length), true);
      await expectRun(desk.send("take_boolean", sized(100_000)));
      await expectRefused(desk.send("take_boolean", sized(100_001)), 413, { code: "too_large" });
    });

    test("a union whose members have tags may nest as deep as any request", async () => {
      const sum = (depth: number): unknown =>
        depth > 0 ? { op: "times", of: [sum(depth - 1)] } : 1;
      await expectRun(desk.call("take_sum", sum(63)));
    });

    test("a signature cannot make the server compare one large type again and again", async () => {
      const [name, body] = COSTLY["a large type under many names"](desk, 990_000);
      await expectRefused(desk.send(name, body), 413, { code: "too_large" });
    });

    test("a part may be tried as 32 members of unions", async () => {
      const fork = (depth: number): object =>
        depth > 0 ? { left: fork(depth - 1), answer: { is: "no" } } : null;
      await expectRun(desk.call("take_fork", fork(5)));
      await expectRefused(desk.call("take_fork", fork(6)), 413, { code: "too_large" });
    });
  });

  describe("a body", () => {
    const MALFORMED = { code: "bad_argument", reason: "the body is not a request", path: [] };
    /** The bytes of a term, without the version's. */
    const termOf = (term: unknown) => [...encode(term).subarray(1)];
    const around = (argument: number[]) =>
      bytes(...desk.body("take_tree").subarray(0, -1), 108, 0, 0, 0, 1, ...argument, 106);

    test.each<[string, number[]]>([
      ["an atom", termOf(atom("an_atom_that_the_server_has_never_seen"))],
      ["an atom that the server has", termOf(atom("draft"))],
      ["nil in an old form", [100, 0, 3, ...Buffer.from("nil")]],
      ["a function", termOf(externalFun("erlang", "length", 1))],
      ["undefined", termOf(atom("undefined"))],
      ["a tuple", termOf(tuple(1))],
      ["a key that is not text", termOf(ex`%{nil => 1}`)],
      ["a key that is not UTF-8", termOf(ex`%{<<255>> => 1}`)],
      ["a key twice", [116, 0, 0, 0, 2, ...termOf("a"), 106, ...termOf("a"), 106]],
      ["a map that claims four billion keys", [116, 255, 255, 255, 255, ...termOf("a"), 106]],
      ["a struct", termOf(ex`%Desk.Note{id: 1, text: "a", owner: "b"}`)],
      ["a bitstring", termOf(ex`<<1::3>>`)],
      ["an improper list", termOf(improperList([[]], 1))],
      ["a compressed part", [...encode("a".repeat(99), { compressed: true }).subarray(1)]],
      ["NaN", [70, 127, 248, 0, 0, 0, 0, 0, 0]],
      ["infinity", [70, 127, 240, 0, 0, 0, 0, 0, 0]],
      ["an integer with no sign", [110, 1, 2, 1]],
      ["a list that claims four billion elements", [108, 255, 255, 255, 255, 106]],
      ["a binary that claims four gigabytes", [109, 255, 255, 255, 255, 0]],
      ["a byte past its end", [106, 106]],
    ])("cannot hold %s", (_, argument) =>
      expectRefused(desk.send("take_tree", around(argument)), 400, MALFORMED),
    );

    test("that is built in that way runs if it holds a list", () =>
      expectRun(desk.send("take_tree", around(termOf([[]])))));

    test("cannot hold a closure, a pid, a reference or a port of the server's own", async () => {
      for (const term of ["fn -> :ok end", "self()", "make_ref()", "hd(Port.list())"]) {
        const argument = termOf(await desk.beam.eval(term));
        await expectRefused(desk.send("take_tree", around(argument)), 400, MALFORMED);
      }
    });

    test("cannot be compressed, nor can its signature", async () => {
      const request = tuple(...desk.digestsOf("take_string"), "", ["a".repeat(999)]);
      await expectRun(desk.send("take_string", encode(request)));
      const compressed = encode(request, { compressed: true });
      await expectRefused(desk.send("take_string", compressed), 400, MALFORMED);
      const signature = ["call", NULL, [["a".repeat(999), "json"]]];
      const inner = encode(tuple("", "", encode(signature, { compressed: true }), ["a"]));
      await expectRefused(desk.send("take_string", inner), 400, MALFORMED);
    });

    test("cannot be cut anywhere", async () => {
      const whole = desk.body("take_zoned", VALID.zoned[0]);
      for (let size = 0; size < whole.length; size++) {
        await expectRefused(desk.send("take_zoned", whole.subarray(0, size)), 400, MALFORMED);
      }
    });

    test("has two digests, a signature and a list", async () => {
      const digests = desk.digestsOf("whoami");
      for (const request of [
        [],
        tuple(...digests, ""),
        tuple(...digests, "", ""),
        tuple(...digests, 1, []),
        tuple(1, digests[1], "", []),
        tuple("", "", "", []),
        tuple("", "", encode(["call", "string", [1]]), []),
      ]) {
        await expectRefused(desk.send("whoami", encode(request)), 400, MALFORMED);
      }
    });

    test("with more or fewer arguments is a stale client's", async () => {
      await expectRefused(desk.call("whoami", "root"), 409, { code: "stale_client" });
      await expectRefused(desk.call("take_string"), 409, { code: "stale_client" });
    });

    test("whose argument does not fit is a stale client's, if it has another digest", async () => {
      const body = bodyFor(["call", NULL, []], { id: 1, text: "a", owner: "eve" });
      const refusal = { code: "stale_client", path: [0, "owner"] };
      await expectRefused(desk.send("take_note", body), 409, refusal);
    });

    test.each([
      ["that is not listed", 409, ["owner", "string"]],
      ["that is not listed, as optional", 409, ["owner", "string", "optional"]],
      ["twice", 400, ["text", "string"]],
    ])("cannot ask for a field %s", async (_, status, field) => {
      const signature = ["call", ["row", ["text", "string"], field], []];
      await expectRefused(desk.send("act", bodyFor(signature, "note", "a")), status);
    });

    test("cannot take a call for a stream", () =>
      expectRefused(desk.send("whoami", bodyFor(["stream", "string", []])), 409));

    test.each([["A"], [["nullable", "A"]], [["sized", "A", 0, null]], [["union", ["a", "A"]]]])(
      "whose result has the type A = %j is a stale client's",
      (type) => expectRefused(desk.send("whoami", bodyFor(["call", "A", [["A", type]]])), 409),
    );

    test("that is fuzzed gets a 4xx, and makes no atom", () => expectFuzzRefused(desk, 2000, 1));
  });

  describe("an argument", () => {
    test.each(Object.keys(VALID))("of the kind %s reaches the function", async (kind) => {
      const [sent, received] = VALID[kind];
      expect((await desk.call(`take_${kind}`, sent)).status).toBe(200);
      expect(await desk.runs()).toEqual([await desk.beam.eval(received)]);
    });

    const zoned = (changes: object) => ({ ...ZONED, ...changes });
    const NOT_UTF8 = bytes(237, 160, 128);

    // biome-ignore format: a line for each kind and path
    const REFUSED: [kind: string, path: (string | number)[], ...values: unknown[]][] = [
      ["binary", [], 1, [1], null],
      ["boolean", [], null, 0, "true"],
      ["chain", ["next", "list", 1, "n"], { next: { list: [{}, { n: "c" }] } }],
      ["charlist", [], [97], NOT_UTF8],
      ["constant", [], false, null],
      ["date", [], 1, "2023-02-29", "2024-00-01", "2024-13-01", "2024-02-00", "24-02-29", "200001-01-01", "-200001-01-01", "2024-02-29\n", NOT_UTF8],
      ["decimal", [], 1, "", ".", "-", "1e", "e1", "1.2.3", "--1", "1\n", " 1", "1_0", "1e10000", "9".repeat(151), `.${"9".repeat(151)}`, "١", NOT_UTF8],
      ["enum", [], 1, "Live", "nil", null],
      ["float", [], "1.0", 2n ** 53n],
      ["integer", [], float(1), 1.5, "1", null],
      ["list", [], {}, "", null],
      ["list", [1, 0], [[], [1]]],
      ["map", [], [], null],
      ["map", ["id"], {}, { id: null }],
      ["map", ["tag"], { id: 1, tag: null }],
      ["map", ["admin"], { id: 1, admin: true }],
      ["naive", [], "2024-02-29", "2024-02-30T13:45:07", "2024-02-29T24:00:00", "2024-02-29T13:45:07Z", "2024-02-29t13:45:07"],
      ["nonempty", [], []],
      ["note", ["text"], { id: 1 }],
      ["note", ["owner"], { id: 1, text: "a", owner: "eve" }],
      ["note", ["__struct__"], { id: 1, text: "a", __struct__: "Elixir.URI" }],
      ["nullable", [], 1],
      ["number", [], "1", null],
      ["pairs", [], {}, [[1, true], [1, false]]],
      ["pairs", [0], [[1]]],
      ["pairs", [0, 0], [["1", true]]],
      ["range", [], 0, float(-0), 13, 1.5],
      ["raw_uuid", [], UUID.slice(0, 16), UUID.replace("0", "g")],
      ["record", [], [], [["a", true]]],
      ["record", ["a"], { a: 1 }],
      ["result", [], 1, { value: 1 }, { ok: 1, value: 1 }],
      ["result", ["value"], { ok: true, value: "a" }, { ok: true, error: "a" }],
      ["result", ["error"], { ok: false, error: 1 }, { ok: true, value: 1, error: "a" }],
      ["set", [], {}],
      ["set", [1], [1, "2"]],
      ["sized", [], "a", "abc", [1, 2]],
      ["string", [], 1, [97], null, NOT_UTF8, bytes(195), bytes(192, 128)],
      ["sum", ["of", 1], { op: "times", of: [1, "2"] }],
      ["time", [], "24:00:00", "13:60:07", "13:45:60", "13:45", "13:45:07.", "13:45:07.1234567", "13:45:07Z"],
      ["tuple", [], {}, [1], [1, true, true]],
      ["tuple", [1], [1, 1]],
      ["union", [], null, [], NOT_UTF8],
      ["uuid", [], 1, UUID.slice(1), UUID.replace("-", "0"), UUID.replace("0", "g")],
      ["variant", [], "none", { value: "a" }, { tag: "pid", value: "a" }],
      ["variant", ["value"], { tag: "atom", value: "some" }, { tag: "string" }],
      ["zoned", [], ZONED.iso],
      ["zoned", ["iso"], zoned({ iso: 1 }), zoned({ utcOffset: 0 }), zoned({ utcOffset: 86_401, iso: "2024-02-29T13:45:07Z" }), zoned({ iso: "2024-02-30T13:45:07+01:00" }), zoned({ iso: "2024-02-29T13:45:07" })],
      ["zoned", ["timeZone"], zoned({ timeZone: NOT_UTF8 })],
      ["zoned", ["stdOffset"], zoned({ stdOffset: 2n ** 60n })],
      ["zoned", ["precision"], zoned({ precision: 7 })],
    ];

    test.each(REFUSED)("of the kind %s is refused at %j", async (kind, path, ...values) => {
      const answers = await Promise.all(values.map((value) => desk.call(`take_${kind}`, value)));
      const refusal = { status: 400, code: "bad_argument", path: [0, ...path] };
      expect(answers.map(refusalIn)).toMatchObject(values.map(() => refusal));
      expect(await desk.runs()).toEqual([]);
    });

    test("is told what was expected", async () => {
      const reasonOf = async (name: string) => refusalIn(await desk.call(name, true)).reason;
      expect(await Promise.all(["take_enum", "take_range", "take_date"].map(reasonOf))).toEqual([
        'expected one of "draft", "live"',
        "expected an integer in 1..12",
        "expected a date such as 2024-02-29",
      ]);
    });

    // Only inference, Ecto's columns and Erlang's records give these types, and the desk has none.
    test.each<[type: string, valid: unknown, path: unknown[], ...values: unknown[]]>([
      [":integer", 2 ** 53 - 1, [], 2n ** 53n, -(2n ** 53n)],
      [":json", { a: [null, 1.5] }, ["a", 1], { a: [null, NOT_UTF8] }],
      [
        "{:text, {:datetime, 0}}",
        ZONED.iso,
        [],
        "2024-02-29T13:45:07",
        "200000-12-31T23:59:59-01:00",
      ],
      ["{:keyword, limit: {:optional, :integer}}", {}, ["offset"], { offset: 1 }],
      ["{:pick, name: :string}", { name: "a", other: 1 }, ["name"], {}, { name: 1 }],
      ["{:tagged, x: :float}", { x: 1.5 }, ["x"], { x: null }],
    ])("of the type %s is refused", async (type, valid, path, ...values) => {
      const cast = (value: unknown) =>
        desk.beam.eval(
          `with {:error, _, path} <- Desk.Api.Gateway.Arguments.cast([value], [${type}]), do: path`,
          { value: asTerm(value) },
        );
      expect(await cast(valid)).toMatchObject({ elements: [atom("ok"), expect.anything()] });
      for (const value of values) expect(await cast(value)).toEqual([0, ...path]);
    });

    test("is known by its position after the context", () =>
      expectRefused(desk.call("act", "ok", 1), 400, { path: [1] }));
  });

  describe("a function", () => {
    test("gives only the listed fields of a struct", async () => {
      expect(decode((await desk.call("act", "note", "a")).bytes)).toEqual(tuple(1, "a"));
    });

    const MISFIT = "gave a result that does not fit its type";

    test.each([
      ["raise", 500, "raised RuntimeError"],
      ["clause", 500, "raised FunctionClauseError\n    (elixir"],
      ["key", 500, "raised KeyError"],
      ["badarg", 500, "raised ArgumentError\n    :erlang.binary_to_integer/1"],
      ["undefined", 500, "raised UndefinedFunctionError\n    Desk.Missing.run/1"],
      ["error", 500, "raised ErlangError"],
      ["throw", 500, "ended with an uncaught throw"],
      ["throw_response", 500, "ended with an uncaught throw"],
      ["exit", 500, "ended with an uncaught exit"],
      ["status 404", 404, "raised Desk.Refusal"],
      ["status 503", 503, "raised Desk.Refusal"],
      ["status 200", 500, "raised Desk.Refusal"],
      ["status 302", 500, "raised Desk.Refusal"],
      ["status 600", 500, "raised Desk.Refusal"],
      ["ok", 500, MISFIT],
      ["wrong_field", 500, MISFIT],
      ["wrong_text", 500, MISFIT],
      ["wrong_struct", 500, MISFIT],
      ["wrong_tuple", 500, MISFIT],
    ])("that does %j gives %i, and tells no secret", async (deed, status, logged) => {
      const reason = `the call failed with the status ${status}`;
      const answer = await desk.call("act", deed, "secret argument");
      expect(refusalIn(answer)).toEqual({ status, code: null, reason, path: [] });
      const log = await desk.log();
      expect(log).toContain(`[${status < 500 ? "info" : "error"}] Desk.Api.act ${logged}`);
      expect(log).not.toContain("secret");
    });

    test("whose argument's struct is gone gives 500, and tells no secret", async () => {
      await desk.beam.eval(`defmodule Desk.Note, do: nil`);
      const sent = desk.call("take_note", { id: 1, text: "secret argument" });
      await expectRefused(sent, 500).finally(() =>
        desk.beam.eval(":code.purge(Desk.Note); :code.load_file(Desk.Note)"),
      );
      const log = await desk.log();
      expect(log).toContain("Desk.Api.Gateway.dispatch raised UndefinedFunctionError");
      expect(log).not.toContain("secret");
    });
  });
});
