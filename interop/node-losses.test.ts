// Work and messages that must not be lost, and what must not be left on the BEAM.
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { setTimeout } from "node:timers/promises";
import { atom, erl, ex, struct, tuple } from "beamterms";
import * as s from "beamterms/schema";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { rejection } from "../test/support/errors.js";
import { startCluster } from "./cluster/cluster.js";
import { scaled } from "./scale.js";

const PUBSUB = ex`Shop.PubSub`;
const PATIENCE = { timeout: 20_000 };

const cluster = await startCluster();
afterAll(() => cluster.stop());
let printed = "";
const beam = await cluster.beam({ onOutput: (text) => (printed += text) });
const startPubSub = (vm) => vm.call(":probe.start_unlinked", [atom("pg"), [PUBSUB]]);
await beam.call(":probe.start", [erl`{local, notes}`]);
await startPubSub(beam);
const node = await cluster.node();
const peer = await node.connect(beam.name);

/** Passes once the BEAM has noted exactly these, in any number of steps. */
function expectNotes(expected) {
  const notes = [];
  const soFar = async () => {
    notes.push(...(await beam.call(":shop.notes")));
    return notes;
  };
  return expect.poll(soFar, PATIENCE).toEqual(expected);
}

describe("a call that we stop waiting for runs to its end", () => {
  const WHOLE = erl`[{1, debit}, {1, credit}, {1, cleanup}]`;
  const transfer = (caller, options) => rejection(caller.call(":shop.transfer", [1, 600], options));

  test.each([
    ["a peer", () => peer],
    ["a peer with onOutput", () => peer.with({ onOutput() {} })],
    ["a Beam that is told not to kill", () => beam.with({ kill: false })],
  ])("after a timeout or an abort, through %s", async (_, caller) => {
    expect((await transfer(caller(), { timeout: 300 })).message).toMatch(/may still be running$/);
    await expectNotes(WHOLE);
    const signal = AbortSignal.timeout(300);
    expect(await transfer(caller(), { signal })).toBe(signal.reason);
    await expectNotes(WHOLE);
  });

  test("after our node has closed, and what it then prints goes to the console", async () => {
    const other = await cluster.node();
    const failure = transfer(await other.connect(beam.name), { onOutput() {} });
    await expectNotes(WHOLE.slice(0, 1));
    printed = "";
    await other.close();
    await expectNotes(WHOLE.slice(1));
    expect((await failure).code).toBe("no_connection");
    await expect.poll(() => printed).toContain("half-way");
    await expect.poll(() => beam.call(":probe.scripts"), PATIENCE).toEqual([]);
  });

  test("and is no longer monitored", async () => {
    await rejection(peer.call(":probe.sleep_as", [atom("forgotten")], { timeout: 300 }));
    const monitors = () => beam.eval("process_info(whereis(forgotten), monitored_by)");
    await expect.poll(monitors).toEqual(erl`{monitored_by, []}`);
  });
});

test.each([0, 300])(
  "a call with kill is killed if our node closes %i ms after it",
  async (delay) => {
    const other = await cluster.node();
    const remote = await other.connect(beam.name);
    await remote.call(":erlang.node");
    // A stalled BEAM has not yet said which process runs the call.
    if (delay === 0) beam.signal("SIGSTOP");
    const failure = rejection(remote.call(":shop.transfer", [1, 1000], { kill: true }));
    await setTimeout(delay);
    await Promise.all([other.close(), beam.signal("SIGCONT")]);
    expect((await failure).code).toBe("no_connection");
    await setTimeout(1200);
    expect((await beam.call(":shop.notes")).map(String)).not.toContain("{1, :credit}");
  },
);

test("a full process table at the first use is not remembered", async () => {
  const vm = await cluster.beam({ flags: "+P 1024" });
  const remote = await (await cluster.node()).connect(vm.name);
  await vm.eval(`logger:set_primary_config(level, none),
    spawn(fun() ->
      timer:sleep(100),
      [catch spawn(timer, sleep, [2000]) || _ <- lists:seq(1, 1100)],
      timer:sleep(2000)
    end)`);
  await setTimeout(700);
  const firstRow = () => remote.stream(":lists.seq", [1, 1]).next();
  expect((await rejection(firstRow())).reason).toEqual(erl`{erpc, system_limit}`);
  await expect.poll(firstRow, PATIENCE).toEqual({ done: false, value: 1 });
  expect((await remote.call(":erlang.group_leader")).toString()).toBe(
    `${await vm.eval("whereis(user)")}`,
  );
});

test("each handler of the logger gets an event once under onOutput, whatever its filters", async () => {
  await beam.eval(`logger:add_handler(plain, shop, #{}),
    logger:add_handler(picky, shop, #{filters => [{remote, {fun logger_filters:remote_gl/2, stop}}]})`);
  await peer.call(":logger.error", ["once"], { onOutput() {} });
  await setTimeout(300);
  await beam.eval("logger:remove_handler(plain), logger:remove_handler(picky)");
  expect((await beam.call(":shop.notes")).map(String).sort()).toEqual([
    '{:picky, "once"}',
    '{:plain, "once"}',
  ]);
});

describe("closing while the BEAM stalls", () => {
  async function castAndStall() {
    const [vm, sender] = [await cluster.beam(), await cluster.node()];
    await Promise.all([startPubSub(vm), vm.call(":probe.start", [erl`{local, notes}`])]);
    await vm.eval("spawn(shop, count_for_ever, [1])");
    const remote = await sender.connect(vm.name);
    await remote.subscribe("Shop.PubSub", "counts");
    vm.signal("SIGSTOP");
    for (let i = 0; i < 200; i++) await remote.server("notes").cast("x".repeat(10_000));
    return { vm, sender };
  }

  test("delivers every cast once it goes on", async () => {
    const { vm, sender } = await castAndStall();
    await Promise.all([sender.close(), setTimeout(3000).then(() => vm.signal("SIGCONT"))]);
    expect(await vm.eval("length(shop:notes())")).toBe(200);
  });

  test("says how much did not arrive if it dies", async () => {
    const { vm, sender } = await castAndStall();
    const [error] = await Promise.all([rejection(sender.close()), vm.kill()]);
    expect(error).toMatchObject({
      code: "undelivered",
      message: expect.stringContaining("200 messages"),
    });
  });
});

test("casts to a name in a registry that were not awaited arrive before close ends", async () => {
  const sender = await cluster.node();
  const server = (await sender.connect(beam.name)).server({ via: ["probe", erl`{key, notes}`] });
  const numbers = Array.from({ length: 300 }, (_, i) => i);
  await Promise.all([...numbers.map((number) => server.cast(number)), sender.close()]);
  expect(await beam.call(":shop.notes")).toEqual(numbers);
});

describe("listen", () => {
  const broadcast = (topic, message) =>
    beam.call("Phoenix.PubSub.broadcast", [PUBSUB, topic, message]);

  test("gives what the function's caller is sent, typed, until it is closed", async () => {
    const watch = s.remote(":shop.watch", [s.string], s.atom("ok"));
    const events = await peer.listen(watch, ["products"], { schema: s.tuple(s.atom(), s.integer) });
    await broadcast("products", erl`{created, 7}`);
    expect(await events.receive()).toEqual(["created", 7]);
    events.close();
    await expect.poll(() => beam.call(":probe.scripts")).toEqual([]);
  });

  test.each([
    [":shop.watch", ["forbidden"], { reason: erl`{error, unauthorized}` }],
    [":shop.missing", [], { code: "undefined_function" }],
    [":erlang.throw", [erl`{a, b}`], { kind: "throw", reason: erl`{a, b}` }],
    [":timer.sleep", [60_000], { code: "beam_timeout" }],
  ])("rejects for %s, and leaves no process", async (name, args, error) => {
    expect(await rejection(peer.listen(name, args, { timeout: 1000 }))).toMatchObject(error);
    await expect.poll(() => beam.call(":probe.scripts")).toEqual([]);
  });

  async function restartPubSub() {
    await beam.eval("exit(whereis('Elixir.Shop.PubSub'), kill), timer:sleep(20)");
    await startPubSub(beam);
  }
  const disconnect = () => beam.call(":erlang.disconnect_node", [node.atom]);

  test.each([
    ["a lost connection", disconnect, "no_connection"],
    ["a restart of the PubSub", restartPubSub, "beam_raised"],
  ])("and subscribe announce the gap of %s, once they are back", async (_, lose, code) => {
    const [gaps, published] = [[], []];
    const publish = (message) => published.push(message);
    subscribe("beamterms:gap", publish);
    onTestFinished(() => void unsubscribe("beamterms:gap", publish));
    const onGap = (gap) => gaps.push(gap);
    using listening = await peer.listen(":shop.watch", ["a"], { onGap });
    using subscribed = await peer.subscribe("Shop.PubSub", "a", { onGap });
    using unguarded = await peer.subscribe("Shop.PubSub", "a");
    using failing = await peer.subscribe("Shop.PubSub", "a", { onGap: () => Promise.reject(1) });
    node.errors.length = 0;
    await lose();
    await expect.poll(() => published.length, PATIENCE).toBe(4);
    await broadcast("a", 1);
    for (const inbox of [listening, subscribed, unguarded, failing])
      expect(await inbox.receive()).toBe(1);
    const gap = { node: beam.name, since: expect.any(Date), cause: { code } };
    expect(gaps).toMatchObject([gap, gap]);
    expect(published[0]).toEqual({ node: beam.name, duration: expect.any(Number), code });
    const reported = node.errors.map((error) => error.code).filter((it) => it !== "beam_raised");
    expect(reported.sort()).toEqual(["handler_failed", "subscription_gap"]);
  });
});

test("a broadcast for a channel goes by Phoenix's dispatcher for channels", async () => {
  using inbox = await peer.subscribe("Shop.PubSub", "room:1");
  const message = struct("Phoenix.Socket.Broadcast", { topic: "room:1", event: "e", payload: 1 });
  for (const form of [message, new Map(message)]) {
    await peer.broadcast("Shop.PubSub", "room:1", form);
    expect(await inbox.receive()).toEqual(tuple(ex`Phoenix.Channel.Server`, message));
  }
});

describe("the BEAM's atoms", () => {
  const atomCount = (vm) => vm.call(":erlang.system_info", [atom("atom_count")]);
  const unnamed = () => cluster.node({ name: undefined });

  test("grow by under 100 when nodes with no name start one after another", async () => {
    async function checkHealth() {
      await using visitor = await unnamed();
      await (await visitor.connect(beam.name)).call(":erlang.node");
    }
    await checkHealth();
    const before = await atomCount(beam);
    for (let i = 0; i < Math.max(scaled(1000), 200); i++) await checkHealth();
    expect((await atomCount(beam)) - before).toBeLessThan(100);
  });

  test("200 such nodes at once all connect to two BEAMs, and each gets its own messages", async () => {
    const vms = [
      await cluster.beam({ name: "alpha@127.0.0.1" }),
      await cluster.beam({ name: "zulu@127.0.0.1" }),
    ];
    const nodes = await Promise.all(
      Array.from({ length: 200 }, () => cluster.node({ name: undefined, connectTimeout: 60_000 })),
    );
    const downs = [];
    async function greet(visitor, i) {
      const inbox = visitor
        .on("nodedown", (_, cause) => downs.push(cause))
        .mailbox({ name: "inbox" });
      for (const remote of await Promise.all(vms.map(({ name }) => visitor.connect(name)))) {
        await remote.call(":erlang.send", [inbox.pid, inbox.pid]);
        await remote.call(":erlang.send", [tuple(atom("inbox"), visitor.atom), i]);
        expect([await inbox.receive(), await inbox.receive()]).toEqual([inbox.pid, i]);
      }
    }
    await Promise.all(nodes.map(greet));
    for (const vm of vms) expect(await vm.eval("length(nodes(hidden))")).toBe(200);
    expect(downs).toEqual([]);
    await Promise.all(nodes.map((visitor) => visitor.close()));
  });

  test("such nodes that listen get names that epmd has free, and can be dialled", async () => {
    const nodes = await Promise.all(
      Array.from({ length: 40 }, () => cluster.node({ name: undefined, listen: {} })),
    );
    expect(new Set(nodes.map(({ name }) => name)).size).toBe(40);
    expect((await node.connect(nodes[39].name, { host: "127.0.0.1" })).name).toBe(nodes[39].name);
    await Promise.all(nodes.map((visitor) => visitor.close()));
  });

  test("gain none past maxNewAtoms, and those that it has still go", async () => {
    const remote = await (await cluster.node({ maxNewAtoms: 0 })).connect(beam.name);
    const toText = s.remote(":erlang.atom_to_binary", [s.atom()], s.string);
    expect(await toText(remote, "ok")).toBe("ok");
    expect(await remote.server("notes").call(atom("seen"))).toEqual([]);
    const before = await atomCount(beam);
    expect((await rejection(toText(remote, "never seen"))).code).toBe("too_many_atoms");
    expect((await rejection(remote.listen(toText, ["never seen"]))).code).toBe("too_many_atoms");
    expect((await rejection(remote.stream(toText, ["never seen"]).next())).code).toBe(
      "too_many_atoms",
    );
    expect((await rejection(remote.server("never seen").call(1))).reason).toBe(atom("noproc"));
    expect(await atomCount(beam)).toBe(before);
  });
});
