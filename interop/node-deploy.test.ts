// `cluster`, against BEAMs that start, stop and stall.
import { atom, erl, ex } from "beamterms";
import { afterAll, expect, test } from "vitest";
import { rejection } from "../test/support/errors.js";
import { scratchFolder } from "../test/support/folders.js";
import { freePort } from "../test/support/ports.js";
import { started } from "../test/support/processes.js";
import { COOKIE, startCluster } from "./cluster/cluster.js";

const PATIENCE = { timeout: 30_000 };
const scratch = scratchFolder();
const cluster = await startCluster();
afterAll(() => cluster.stop());
const discover = (node, name, options = {}) =>
  node.cluster({ dns: "shop.test", resolve: () => ["127.0.0.1"], name, interval: 100, ...options });

test("a rolling deploy fails only the calls on a stopping node, and repeats nothing", async () => {
  // This node stays. It broadcasts a count, and hears of each call that runs.
  const steady = await cluster.beam();
  const startPubSub = (vm) => vm.call(":probe.start_unlinked", [atom("pg"), [ex`Shop.PubSub`]]);
  const ledger = await steady.call(":probe.start", [erl`{local, ledger}`]);
  await startPubSub(steady);
  await steady.eval("spawn(shop, count_for_ever, [1])");
  /** A member takes its name only once it has its code, as a release has from the start. */
  async function deploy(alive) {
    const vm = await cluster.beam({ name: null });
    await Promise.all([vm.call(":shop.boot"), startPubSub(vm)]);
    const name = `${alive}@127.0.0.1`;
    const code = "net_kernel:start([Name, longnames]), pong = net_adm:ping(Steady)";
    await vm.eval(code, { Name: atom(name), Steady: steady.atom });
    return Object.assign(vm, { name });
  }
  const old = [await deploy("shop-a1"), await deploy("shop-b1"), await deploy("shop-c1")];

  const node = await cluster.node({ name: undefined, timeout: Number.POSITIVE_INFINITY });
  const shop = await discover(node, "shop-");
  await expect.poll(() => shop.members, PATIENCE).toEqual(old.map(({ name }) => name));
  const events = [];
  const counts = await shop.subscribe("Shop.PubSub", "counts", { onGap: () => events.push("gap") });
  const reading = (async () => {
    for await (const count of counts) events.push(count);
  })();

  // A call may fail only if it went to the node that is stopping, before that was left out.
  const [answeredBy, failures] = [new Map(), []];
  let [isLoading, sent, stopping] = [true, 0, undefined];
  async function load() {
    while (isLoading) {
      const [id, choice] = [++sent, shop.members];
      await shop.call(":shop.work", [ledger, id]).then(
        (member) => answeredBy.set(id, member.name),
        ({ message }) =>
          failures.push(
            message.includes(stopping) && choice.includes(stopping) ? "in flight" : message,
          ),
      );
    }
  }
  const loads = Array.from({ length: 8 }, load);

  const fresh = [];
  for (const [i, vm] of old.entries()) {
    const { name } = await deploy(`shop-${"abc"[i]}2`);
    fresh.push(name);
    await expect.poll(() => [...answeredBy.values()], PATIENCE).toContain(name);
    stopping = vm.name;
    const down = new Promise((resolve) => node.on("nodedown", (it) => it === vm.name && resolve()));
    // Two stop in an orderly way, and one crashes.
    if (i === 1) await vm.kill();
    else await vm.call(":init.stop").catch(() => {});
    await down;
    const before = events.length;
    await expect.poll(() => events.length, PATIENCE).toBeGreaterThan(before + 20);
  }
  isLoading = false;
  await Promise.all(loads);
  counts.close();
  await reading;

  expect(shop.members).toEqual(fresh);
  expect(failures.filter((failure) => failure !== "in flight")).toEqual([]);
  // Had calls gone on to a node for the 700 ms that it takes to stop, over 200 would have failed.
  expect(failures.length).toBeLessThan(100);
  const ran = (await steady.call(":gen_server.call", [ledger, atom("seen")])).map(
    (note) => note.elements[1],
  );
  expect(new Set(ran).size).toBe(ran.length);
  expect([...answeredBy.keys()].filter((id) => !ran.includes(id))).toEqual([]);

  const runs = events
    .join(" ")
    .split(/(?: gap)+ /)
    .map((run) => run.split(" ").map(Number));
  expect(runs.length).toBeGreaterThan(1);
  for (const [i, run] of runs.entries()) {
    expect(run).toEqual(run.map((_, step) => run[0] + step));
    expect(run[0]).toBeGreaterThan(runs[i - 1]?.at(-1) ?? 0);
  }
  expect(node.errors.filter(({ code }) => code !== "no_connection")).toEqual([]);
});

test("a node that is still booting gets no call, and one that is stopping gets no more", async () => {
  // Like a release's, this boot script has work to do between starting the node and its last step.
  const helper = await cluster.beam();
  await helper.eval(
    `{ok, Clean} = file:read_file(filename:join([code:root_dir(), "bin", "start_clean.boot"])),
    {script, Name, Steps} = binary_to_term(Clean),
    {ok, Tokens, _} = erl_scan:string("register(gate, self()), receive go -> ok end."),
    {ok, Wait} = erl_parse:parse_exprs(Tokens),
    Gated = lists:droplast(Steps) ++ [{apply, {erl_eval, exprs, [Wait, []]}}, lists:last(Steps)],
    ok = file:write_file(Path, term_to_binary({script, Name, Gated}))`,
    { Path: scratch("gated.boot") },
  );
  const flags = `-name slow@127.0.0.1 -setcookie ${COOKIE} -noinput -start_epmd false -kernel inet_dist_use_interface {127,0,0,1}`;
  started("env", [
    `ERL_EPMD_PORT=${cluster.epmdPort}`,
    "erl",
    "-boot",
    scratch("gated"),
    ...flags.split(" "),
  ]);
  const node = await cluster.node();
  const refusal = async () => (await rejection(discover(node, "slow"))).message;
  await expect.poll(refusal, PATIENCE).toContain("slow@127.0.0.1 is starting");

  const both = await node.cluster({ nodes: [helper.name, "slow@127.0.0.1"], interval: 600_000 });
  expect(both.members).toEqual([helper.name]);
  const slow = await node.connect("slow@127.0.0.1");
  await expect.poll(() => slow.call(":erlang.send", [atom("gate"), atom("go")])).toBe(atom("go"));
  await expect.poll(() => both.members, PATIENCE).toEqual([helper.name, slow.name]);

  await helper.call(":shop.boot");
  const downs = [];
  node.on("nodedown", (name) => downs.push(name));
  await helper.call(":init.stop").catch(() => {});
  await expect.poll(() => both.members, { interval: 5 }).toEqual([slow.name]);
  expect(downs).toEqual([]);
});

test("a subscription tries again as soon as a member is up", async () => {
  async function startMember(name) {
    const vm = await cluster.beam({ name: null });
    await vm.call(":probe.start_unlinked", [atom("pg"), [ex`Shop.PubSub`]]);
    return Object.assign(vm, { join: () => vm.eval(`net_kernel:start(['${name}', longnames])`) });
  }
  const [first, second] = [
    await startMember("one-a@127.0.0.1"),
    await startMember("one-b@127.0.0.1"),
  ];
  await first.join();
  const node = await cluster.node();
  const one = await discover(node, "one-");
  const gaps = [];
  await one.subscribe("Shop.PubSub", "t", { onGap: (gap) => gaps.push(gap.node) });
  await first.kill();
  // After seven failures, the next try is 5 s away.
  await expect.poll(() => node.errors.length, PATIENCE).toBe(7);
  await second.join();
  await expect.poll(() => gaps, { timeout: 4000 }).toEqual(["one-b@127.0.0.1"]);
});

test("a member that stalls is passed over until it answers again", async () => {
  const [a, b] = [
    await cluster.beam({ name: "web-a@127.0.0.1" }),
    await cluster.beam({ name: "web-b@127.0.0.1" }),
  ];
  const web = await discover(await cluster.node(), "web-");
  await expect.poll(() => web.members, PATIENCE).toEqual([a.name, b.name]);
  a.signal("SIGSTOP");
  await expect.poll(() => web.members, PATIENCE).toEqual([b.name]);
  a.signal("SIGCONT");
  await expect.poll(() => web.members, PATIENCE).toEqual([a.name, b.name]);
});

test("calls follow the addresses in DNS", async () => {
  const port = await freePort();
  const hosts = ["127.0.0.2", "127.0.0.3"];
  for (const host of hosts)
    await cluster.node({ name: `api@${host}`, epmd: false, listen: { host, port } });
  let records = [hosts[0]];
  const api = await discover(await cluster.node(), undefined, { port, resolve: () => records });
  for (records of [hosts, [hosts[1]], [hosts[0]]]) {
    await expect.poll(() => api.members).toEqual(records.map((host) => `api@${host}`));
  }
});

test("the system's resolver finds a node with a short name", async () => {
  const vm = await cluster.beam({ name: "local@localhost" });
  const found = await (await cluster.node()).cluster({ dns: "localhost", name: "local" });
  expect(await found.call(":erlang.node")).toBe(vm.atom);
});

test("over IPv6, a BEAM is dialled and found, and dials us", async () => {
  const vm = await cluster.beam({ name: "six@::1" });
  const node = await cluster.node({ name: undefined });
  expect(await (await node.connect("six@::1")).call(":erlang.node")).toBe(vm.atom);
  const found = await discover(await cluster.node(), "six", {
    resolve: () => ["127.0.0.1", "::1"],
  });
  expect([found.members, await found.call(":erlang.node")]).toEqual([["six@::1"], vm.atom]);
  const listener = await cluster.node({ name: "js-six@::1", listen: { host: "::1" } });
  expect(await vm.call(":net_adm.ping", [listener.atom])).toBe(atom("pong"));
  const refused = await rejection(node.connect("none@::1", { port: await freePort() }));
  expect(refused.message).toContain("cannot reach [::1]:");
});
