// PubSub and `:pg`, through the relay. `cluster/pubsub_stand_in.erl` stands in for Phoenix.PubSub.
import { setTimeout } from "node:timers/promises";
import { atom, erl, ex, isTagged, tuple } from "beamterms";
import { afterAll, describe, expect, test } from "vitest";
import { rejection } from "../test/support/errors.js";
import { startCluster } from "./cluster/cluster.js";

const PUBSUB = ex`Shop.PubSub`;
const PATIENCE = { timeout: 20_000 };

const cluster = await startCluster();
afterAll(() => cluster.stop());

const startScope = (vm, scope) => vm.call(":probe.start_unlinked", [atom("pg"), [scope]]);
const members = (vm, scope, group) => vm.call(":pg.get_members", [scope, group]);
const expectMembers = (vm, scope, group) => expect.poll(() => members(vm, scope, group), PATIENCE);

async function beamWith(scope, options = {}) {
  const vm = await cluster.beam(options);
  await startScope(vm, scope);
  return vm;
}

describe("a subscription", async () => {
  const beam = await beamWith(PUBSUB);
  const node = await cluster.node();
  const peer = await node.connect(beam.name);
  const broadcast = (vm, ...args) => vm.call("Phoenix.PubSub.broadcast", [PUBSUB, ...args]);

  test("gets its topic's messages in order, until it is closed", async () => {
    // A topic is a value in the relay, and never source.
    const topic = 'orders"), halt(). %';
    const orders = await peer.subscribe("Shop.PubSub", topic);
    await broadcast(beam, "other", 0);
    await broadcast(beam, topic, erl`{'DOWN', a, process, b, c}`);
    await peer.broadcast("Shop.PubSub", topic, { id: 2 });
    expect(await orders.receive()).toEqual(erl`{'DOWN', a, process, b, c}`);
    expect(await orders.receive()).toEqual(ex`%{"id" => 2}`);
    const [relay] = await members(beam, PUBSUB, topic);
    orders.close();
    await expect.poll(() => beam.call(":erlang.is_process_alive", [relay])).toBe(false);
  });

  test("has a relay that does not grow", async () => {
    using counts = await peer.subscribe("Shop.PubSub", "counts");
    const [Relay] = await members(beam, PUBSUB, "counts");
    await beam.eval("lists:foreach(fun(N) -> Relay ! N end, lists:seq(1, 50000))", { Relay });
    let expected = 0;
    for await (const count of counts) if (count !== ++expected || count === 50_000) break;
    expect(expected).toBe(50_000);
    const memory = "garbage_collect(Relay), element(2, process_info(Relay, memory))";
    expect(await beam.eval(memory, { Relay })).toBeLessThan(200_000);
  });

  test("rejects with the BEAM's reason, as does a broadcast", async () => {
    expect(await rejection(peer.subscribe("No.PubSub", "orders"))).toMatchObject({
      kind: "error",
      reason: erl`{unknown_registry, 'Elixir.No.PubSub'}`,
    });
    const refused = await rejection(peer.broadcast("Shop.PubSub", "refused", 1));
    expect(refused.reason).toEqual(erl`{error, refused}`);
  });

  test("comes back after a disconnect, a restart of the PubSub, and one of the node", async () => {
    const first = await beamWith(PUBSUB);
    using orders = await (await node.connect(first.name)).subscribe("Shop.PubSub", "orders");
    const relays = new Set();
    async function expectOneDelivery(vm, message) {
      const unseen = async () =>
        (await members(vm, PUBSUB, "orders")).map((pid) => relays.has(`${pid}`));
      await expect.poll(unseen, PATIENCE).toEqual([false]);
      relays.add(`${(await members(vm, PUBSUB, "orders"))[0]}`);
      await broadcast(vm, "orders", message);
      expect(await orders.receive()).toBe(message);
    }
    await expectOneDelivery(first, 1);
    await first.call(":erlang.disconnect_node", [node.atom]);
    await expectOneDelivery(first, 2);
    await first.call(":gen_server.stop", [PUBSUB]);
    await startScope(first, PUBSUB);
    await expectOneDelivery(first, 3);
    await first.kill();
    relays.clear();
    await expectOneDelivery(await beamWith(PUBSUB, { name: first.name }), 4);
    expect(node.errors.map(({ name }) => name)).toContain("ConnectError");
  });
});

describe("a member of a :pg group", async () => {
  const SCOPE = atom("pg");
  const [near, far] = [await beamWith(SCOPE), await beamWith(SCOPE)];
  await far.call(":net_adm.ping", [near.atom]);
  const node = await cluster.node();
  const peer = await node.connect(near.name);

  async function callMember(vm, group, request) {
    await expectMembers(vm, SCOPE, group).toHaveLength(1);
    const [member] = await members(vm, SCOPE, group);
    const args = [atom("gen_server"), atom("call"), [member, request]];
    return (await vm.call(":probe.caught", args)).elements[0];
  }

  test("is called from any node, and a failure reaches its caller alone", async () => {
    const call = (n) => (n > 0 ? 2 * n : Promise.reject(atom("negative")));
    using worker = node.serve("doubler", { call });
    await peer.join(atom("doublers"), worker);
    for (const vm of [near, far]) {
      const failure = await callMember(vm, atom("doublers"), -1);
      expect(failure.elements[1].elements[0]).toEqual(erl`{bad_return_value, negative}`);
      expect(await callMember(vm, atom("doublers"), 21)).toEqual(erl`{return, 42}`);
    }
    // The far node was answered through the relay.
    expect(await far.eval("nodes(hidden)")).toEqual([]);
  });

  test("leaves when it is closed, and a waiting caller gets its reason", async () => {
    const worker = node.serve("quitter", { call: () => worker.close(erl`{shutdown, tired}`) });
    await peer.join("quitters", worker);
    const failure = await callMember(far, "quitters", 1);
    expect(failure.elements[1].elements[0]).toEqual(erl`{shutdown, tired}`);
    await expectMembers(far, SCOPE, "quitters").toEqual([]);
  });

  test("needs a scope that is running", async () => {
    const error = await rejection(peer.join("group", node.mailbox(), { scope: "missing" }));
    expect(error).toMatchObject({ kind: "exit" });
    expect(isTagged(error.reason, "noproc")).toBe(true);
  });
});

test("in a cluster of five that loses members under load, each call gets its answer or an error", async () => {
  const [SCOPE, GROUP] = [atom("jobs"), atom("workers")];
  async function startBeamMember(others, options = {}) {
    const vm = await beamWith(SCOPE, options);
    for (const other of others) await vm.call(":net_adm.ping", [other.atom]);
    await vm.call(":pg.join", [SCOPE, GROUP, await vm.call(":probe.start", [erl`{local, w}`])]);
    return vm;
  }
  const a = await startBeamMember([]);
  const b = await startBeamMember([a]);
  const c = await startBeamMember([a, b]);

  /** The calls that each run of one of our nodes has served, which must all be different. */
  const served = [];
  async function startOwnMember(via, options = {}) {
    const node = await cluster.node(options);
    const ids = [];
    served.push(ids);
    async function call({ elements: [, milliseconds, id] }) {
      ids.push(`${id}`);
      return setTimeout(milliseconds, id);
    }
    const peer = await node.connect(via.name);
    await peer.join(GROUP, node.serve("w", { call, concurrency: 100 }), { scope: SCOPE });
    return { node, peer, ids };
  }
  const [steady, doomed] = [await startOwnMember(c), await startOwnMember(b)];
  const expectAll = () => expectMembers(a, SCOPE, GROUP).toHaveLength(5);
  await expectAll();

  // Both a BEAM and one of our nodes send work, with no timeout, so a lost call would hang the test.
  const tally = { answered: 0, failed: 0, wrong: [] };
  let [isLoading, count] = [true, 0];
  const caller = await steady.node.connect(a.name);
  async function loadFromHere() {
    while (isLoading) {
      const [id, group] = [++count, await caller.call(":pg.get_members", [SCOPE, GROUP])];
      const server = caller.server(group[id % group.length]);
      await server
        .call(tuple(atom("echo_after"), 20, id), { timeout: Number.POSITIVE_INFINITY })
        .then(
          (answer) => (answer === id ? tally.answered++ : tally.wrong.push(answer)),
          (error) =>
            /^(Beam|Connect)Error$/.test(error.name) ? tally.failed++ : tally.wrong.push(error),
        );
    }
  }
  const loaders = await a.call(":probe.start_load", [SCOPE, GROUP, 20]);
  const loads = Array.from({ length: 20 }, loadFromHere);
  const expectWork = ({ ids }) => {
    const before = ids.length;
    return expect.poll(() => ids.length, PATIENCE).toBeGreaterThan(before + 50);
  };

  await expectWork(doomed);
  await doomed.node.close();
  await expectWork(await startOwnMember(b, { name: doomed.node.name }));
  // With this BEAM go its own member and the relay of one of ours.
  await c.kill();
  await expectMembers(a, SCOPE, GROUP).toHaveLength(3);
  await startBeamMember([a, b], { name: c.name });
  await expectAll();
  await expectWork(steady);

  isLoading = false;
  await Promise.all(loads);
  const [answered, failed, wrong] = await a.call(":probe.stop_load", [loaders]);
  for (const outcomes of [tally, { answered, failed, wrong }]) {
    expect(outcomes.wrong).toEqual([]);
    expect(outcomes.answered).toBeGreaterThan(outcomes.failed);
  }
  expect(tally.failed + failed).toBeGreaterThan(0);
  expect(new Set(served.flat()).size).toBe(served.flat().length);
});
