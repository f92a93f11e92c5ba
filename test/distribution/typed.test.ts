// Typed mailboxes, replies and functions, between two of our nodes. interop/typed-calls.test.ts has a BEAM.
import { ArgumentError, atom, ex, toText } from "beamterms";
import { startNode } from "beamterms/distribution";
import * as s from "beamterms/schema";
import { afterAll, describe, expect, test, vi } from "vitest";
import { Body } from "../../src/etf/body.js";
import { rejection, thrown } from "../support/errors.js";

const shared = { cookie: "for a test", epmd: false };
const far = await startNode({ ...shared, name: "far@127.0.0.1", listen: {} });
const near = await startNode(shared);
const peer = await near.connect(far.name, { port: far.port });
afterAll(() => Promise.all([near.close(), far.close()]));

const Order = s.struct("Order", { id: s.integer });
const never = () => new Promise(() => {});
far.expose("Far", { echo: (term) => term, never });
far.on("error", () => {}).serve("echo", { call: (term) => term });
far.serve("silent", { call: never, concurrency: 100 });
const hang = s.remote("Far.never", [], s.term);
const echo = (schema) => s.remote("Far.echo", [s.term], schema);

describe("with", () => {
  test("gives its timeout to typed calls, calls and servers, and leaves the peer as it was", async () => {
    const hasty = peer.with({ timeout: 20 });
    for (const call of [hang(hasty), hasty.call("Far.never"), hasty.server("silent").call(1)].map(
      rejection,
    )) {
      expect((await call).message).toContain("within 20 ms");
    }
    const waiting = peer.call("Far.never", [], { signal: AbortSignal.timeout(60) });
    expect((await rejection(waiting)).name).toBe("TimeoutError");
  });

  test("adds to an earlier one, and a call's own option wins unless it is undefined", async () => {
    const controller = new AbortController();
    const both = peer.with({ timeout: 20 }).with({ signal: controller.signal, timeout: undefined });
    expect((await rejection(hang(both))).message).toContain("within 20 ms");
    expect((await rejection(both.call("Far.never", [], { timeout: 5 }))).message).toContain(
      "within 5 ms",
    );
    const waiting = rejection(hang(both.with({ timeout: Number.POSITIVE_INFINITY })));
    controller.abort("enough");
    expect(await waiting).toBe("enough");
    expect(await rejection(both.subscribe("PubSub", "topic"))).toBe("enough");
    expect(await rejection(both.join("group", near.mailbox()))).toBe("enough");
  });

  test.each([
    [undefined, "expected an object of options"],
    [{ timeout: -1 }, "timeout must be"],
    [{ signal: {} }, "signal must be an AbortSignal"],
    [{ onOutput: 1 }, "onOutput"],
  ])("refuses %j at once", (options, message) => {
    expect(thrown(() => peer.with(options)).message).toContain(message);
  });
});

describe("a typed call", () => {
  test("builds no term, and uses generated code", async () => {
    const Item = s.object({ id: s.integer });
    const generated = vi.spyOn(globalThis, "Function");
    const terms = vi.spyOn(Body.prototype, "term");
    const result = await s.remote("Far.echo", [s.list(Item)], s.list(Item))(peer, [{ id: 1 }]);
    const [sources, fallbacks] = [generated.mock.calls.join(), terms.mock.calls.length];
    vi.restoreAllMocks();
    expect([result, fallbacks]).toEqual([[{ id: 1 }], 0]);
    expect(sources).toMatch(/writeObject[\s\S]*readObject/);
  });

  test("writes an argument that has no direct path, and names one that does not fit", async () => {
    const send = s.remote("Far.echo", [s.keyword({ by: s.atom("id") })], s.term);
    expect(await send(peer, { by: "id" })).toEqual(ex`[by: :id]`);
    const error = await rejection(send(peer, { by: "name" }));
    expect(error.message).toMatch(/^argument 1 of Far.echo\/1 does not fit/);
    expect(error.issues.map(({ path }) => path)).toEqual([["by"]]);
  });

  test("goes through a `call` that a test has replaced", async () => {
    const spied = peer.with({});
    vi.spyOn(spied, "call").mockResolvedValue(7);
    expect(await echo(s.integer)(spied, 1)).toBe(7);
  });

  test.each([
    [{ maxElements: 3 + 100 + 400 }, undefined],
    [{ maxElements: 3 + 100 + 399 }, "too_many_elements"],
    [{ maxDepth: 3 }, undefined],
    [{ maxDepth: 2 }, "too_deep"],
    [{ maxBytes: 1000 }, "too_large"],
    [{ maxMemory: 5000 }, "too_much_memory"],
  ])("keeps the node's limit %j, which counts the whole message", async (limits, code) => {
    await using strict = await startNode({ ...shared, ...limits });
    const limited = await strict.connect(far.name, { port: far.port });
    const call = echo(s.list(Order))(limited, Array(100).fill(ex`%Order{id: 1}`));
    expect(
      await call.then(
        () => undefined,
        (error) => error.code,
      ),
    ).toBe(code);
  });
});

describe("the option schema", () => {
  test("reads a server's reply, and keeps one that does not fit", async () => {
    const server = peer.server("echo");
    expect(await server.call(ex`%Order{id: 1}`, { schema: Order })).toEqual({ id: 1 });
    const error = await rejection(server.call(atom("busy"), { schema: Order }));
    expect(error.message).toMatch(
      /^the call to :echo on far@127.0.0.1 did run, but its reply does not fit/,
    );
    expect(error.term).toBe(atom("busy"));
  });

  test("reads a mailbox's messages, and goes on after one that does not fit", async () => {
    using box = near.mailbox({ name: "orders", schema: Order });
    using sender = far.mailbox();
    for (const message of [ex`%Order{id: 1}`, "junk", ex`%Order{id: 2}`])
      await sender.send(box.pid, message);
    expect(await box.receive()).toEqual({ id: 1 });
    const error = await rejection(box.receive());
    expect(error.message).toMatch(/^a message to :orders does not fit/);
    expect(error.term).toBe("junk");
    expect(await box[Symbol.asyncIterator]().next()).toEqual({ done: false, value: { id: 2 } });
  });

  test("reads a monitor's message, and a value may be undefined", async () => {
    const Down = s.tuple(s.atom("DOWN"), s.reference, s.atom("process"), s.pid, s.atom());
    using box = near.mailbox({ schema: s.codec(Down, { decode: () => undefined, encode: never }) });
    const watched = near.mailbox();
    box.monitor(watched.pid);
    watched.close();
    expect(await box[Symbol.asyncIterator]().next()).toEqual({ done: false, value: undefined });
  });

  test("must be a schema, or nothing is sent or registered", async () => {
    const error = await rejection(peer.server("silent").call(1, { schema: s.uuid }));
    expect(error.message).toContain("the option schema must be a schema");
    expect(thrown(() => near.mailbox({ name: "free", schema: {} }))).toBeInstanceOf(ArgumentError);
    near.mailbox({ name: "free" }).close();
  });
});

describe("implement", () => {
  const Callbacks = {
    isPaid: s.remote("Behaviour.paid?", [Order], s.boolean),
    scale: s.remote("Behaviour.scale", [s.float], s.float).overload([s.float, s.integer], s.float),
    wrong: s.remote("Behaviour.wrong", [], s.integer),
    toString: s.remote("Behaviour.to_string", [], s.string),
  };
  class Till {
    paid = [7];
    isPaid({ id }) {
      return this.paid.includes(id);
    }
    async scale(amount, factor = 2) {
      return amount * factor;
    }
    wrong() {
      return "one";
    }
    helper() {}
  }
  far.implement("Till", Callbacks, new Till());
  const raisedBy = async (...call) =>
    toText((await rejection(peer.call(...call))).reason.field("message"));

  test("converts arguments and results, under the names that the BEAM has", async () => {
    expect(await peer.call("Till.paid?", [ex`%Order{id: 7}`])).toBe(true);
    expect(await peer.call("Till.scale", [1.5])).toEqual(ex`3.0`);
    expect(await peer.call("Till.scale", [1.5, 4])).toEqual(ex`6.0`);
  });

  test("fails a call whose argument or result does not fit", async () => {
    expect(await raisedBy("Till.scale", [1])).toContain("argument 1 of Till.scale/1 does not fit");
    expect(await raisedBy("Till.wrong")).toContain(
      "Till.wrong/0 did run, but its result does not fit",
    );
  });

  test.each(["Till.scale", "Till.helper", "Till.to_string", "Till.toString"])(
    "has no %s/0",
    async (name) => {
      expect((await rejection(peer.call(name))).code).toBe("undefined_function");
    },
  );

  test.each([
    [{ a: () => 1 }, { a() {} }, 'the callback "a" must be a remote'],
    [Callbacks, { scale: 1 }, "the handler of scale"],
    [Callbacks, { other() {} }, "at least one callback of Other"],
    [{ a: hang, b: hang }, { a() {}, b() {} }, "two of the callbacks are named never/0"],
    [Callbacks, undefined, "expected an object of functions"],
    [undefined, {}, "expected an object of remotes"],
  ])("refuses a wrong definition: %#", (callbacks, handlers, message) => {
    expect(thrown(() => far.implement("Other", callbacks, handlers)).message).toContain(message);
  });
});
