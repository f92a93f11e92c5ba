// How connections to a BEAM are made, refused and lost.
import { execFile } from "node:child_process";
import { setTimeout } from "node:timers/promises";
import { promisify, inspect as show } from "node:util";
import { atom, erl } from "beamterms";
import { ConnectError } from "beamterms/distribution";
import { afterAll, describe, expect, test } from "vitest";
import { beamterms } from "../test/support/command.js";
import { rejection } from "../test/support/errors.js";
import { root } from "../test/support/examples.js";
import { scratchFolder } from "../test/support/folders.js";
import { freePort } from "../test/support/ports.js";
import { started } from "../test/support/processes.js";
import { tunnelTo } from "../test/support/tunnel.js";
import { certificates } from "./cluster/certificates.js";
import { COOKIE, startCluster } from "./cluster/cluster.js";

const scratch = scratchFolder();
const cluster = await startCluster();
afterAll(() => cluster.stop());
const beam = await cluster.beam();

const [PONG, PANG] = [atom("pong"), atom("pang")];
const ping = (from, to) => from.call(":net_adm.ping", [to.atom ?? atom(to)]);
const nodeOf = async (connecting) => (await connecting).call(":erlang.node");
const portOf = async ({ name }) => {
  const alive = name.split("@")[0];
  return (await beam.eval(`erl_epmd:port_please("${alive}", {127, 0, 0, 1})`)).elements[1];
};

/** Checks that an error names its cause and cure, and shows no cookie even when logged whole. */
function expectRefusal(error, code, cure) {
  expect(error).toBeInstanceOf(ConnectError);
  expect(error).toMatchObject({ code, message: expect.stringContaining(cure) });
  expect(show(error, { depth: null, showHidden: true })).not.toMatch(/oatmeal|stale-secret/);
}

async function expectReport(node, code, cure) {
  await expect.poll(() => node.errors.length).toBeGreaterThan(0);
  expectRefusal(node.errors[0], code, cure);
}

describe("a connection is refused", () => {
  test("for a wrong cookie, whichever side dials", async () => {
    const node = await cluster.node({ cookie: "stale-secret", listen: {} });
    expectRefusal(await rejection(node.connect(beam.name)), "wrong_cookie", "Node.get_cookie()");
    expect(await ping(beam, node)).toBe(PANG);
    await expectReport(node, "wrong_cookie", beam.name);
  });

  test("with no epmd, or a name that it does not know", async () => {
    const epmd = { port: await freePort() };
    const lonely = await cluster.node({ epmd });
    expectRefusal(await rejection(lonely.connect(beam.name)), "no_epmd", "the option port");
    expectRefusal(await rejection(cluster.node({ epmd, listen: {} })), "no_epmd", "epmd -daemon");
    const node = await cluster.node();
    expectRefusal(await rejection(node.connect("nobody")), "unknown_node", "epmd -names");
  });

  test("by an allow list", async () => {
    const picky = await cluster.beam();
    await picky.eval("net_kernel:allow(['friend@127.0.0.1'])");
    const stranger = await cluster.node();
    expectRefusal(await rejection(stranger.connect(picky.name)), "not_allowed", "net_kernel.allow");
    const friend = await cluster.node({ name: "friend@127.0.0.1" });
    expect(await nodeOf(friend.connect(picky.name))).toBe(picky.atom);
  });

  test("for a name that epmd has, or that the BEAM has", async () => {
    const taken = cluster.node({ name: beam.name, listen: {} });
    expectRefusal(await rejection(taken), "name_taken", "choose another name");
    const twin = await cluster.node({ name: beam.name });
    expectRefusal(await rejection(twin.connect(beam.name)), "name_taken", "a name of its own");
  });

  test("for a name that is connected, whose holder stays", async () => {
    const [holder, second] = [await cluster.node(), await cluster.node({ name: "x@127.0.0.1" })];
    const inbox = holder.mailbox();
    await holder.connect(beam.name);
    inbox.monitor({ name: "init", node: beam.name });
    const intruder = await cluster.node({ name: holder.name });
    expectRefusal(await rejection(intruder.connect(beam.name)), "name_taken", "stop that one");
    await expect(inbox.receive({ timeout: 0 })).rejects.toMatchObject({ kind: "timeout" });

    // The name of a node that has just closed is free.
    await second.connect(beam.name);
    await second.close();
    const successor = await cluster.node({ name: second.name });
    expect(await nodeOf(successor.connect(beam.name))).toBe(beam.atom);
  });

  test("for a host that is spelled differently, whichever side dials", async () => {
    const node = await cluster.node({ name: "spelled@example.test", listen: {} });
    const misspelt = beam.name.replace("127.0.0.1", "example.test");
    const error = await rejection(node.connect(misspelt, { host: "127.0.0.1" }));
    expectRefusal(error, "wrong_name", `calls itself ${beam.name}`);
    expect(await ping(beam, "spelled@127.0.0.1")).toBe(PANG);
    await expectReport(node, "wrong_name", "exactly spelled@example.test");
  });
});

describe("a connection is made", () => {
  let count = 0;

  test("with a made-up name, and between short and long names", async () => {
    const short = await cluster.beam({ name: "short@localhost" });
    const node = await cluster.node({ name: undefined });
    expect(await nodeOf(node.connect(beam.name))).toBe(beam.atom);
    const long = await cluster.node();
    expect(await nodeOf(long.connect(short.name, { host: "127.0.0.1" }))).toBe(short.atom);
    expect(await ping(short, long)).toBe(PONG);
  });

  test("with a cookie in Latin-1", async () => {
    const node = await cluster.node({ cookie: "crème brûlée" });
    await beam.call(":erlang.set_cookie", [node.atom, atom("crème brûlée")]);
    expect(await nodeOf(node.connect(beam.name))).toBe(beam.atom);
  });

  test.each([
    ["ends in a line feed", `${COOKIE}\n`, "C.UTF-8"],
    ["is not ASCII, under a UTF-8 locale", "crème", "C.UTF-8"],
    ["is not ASCII, under another", "crème🍪", "C"],
  ])("with a cookie that %s, as a release passes it on", async (_, cookie, locale) => {
    const name = `spelt${count++}@127.0.0.1`;
    const flags = "-noinput -start_epmd false -kernel inet_dist_use_interface {127,0,0,1}";
    const environment = [`ERL_EPMD_PORT=${cluster.epmdPort}`, `LC_ALL=${locale}`];
    started("env", [
      ...environment,
      "erl",
      "-name",
      name,
      "-setcookie",
      cookie,
      ...flags.split(" "),
    ]);
    const node = await cluster.node({ cookie });
    await expect.poll(() => nodeOf(node.connect(name)), { timeout: 30_000 }).toBe(atom(name));
  });

  test("without epmd, whichever side dials", async () => {
    const port = await freePort();
    const listener = await cluster.beam({ flags: `-erl_epmd_port ${port}` });
    const node = await cluster.node({ epmd: false, listen: {} });
    expect(await nodeOf(node.connect(listener.name, { port }))).toBe(listener.atom);
    const dialler = await cluster.beam({ flags: `-erl_epmd_port ${node.port} -dist_listen false` });
    expect(await ping(dialler, node)).toBe(PONG);
  });

  test("by a BEAM that asks us for its name", async () => {
    const node = await cluster.node({ listen: {} });
    const ups = [];
    node.on("nodeup", (name) => ups.push(atom(name)));
    const nameless = await cluster.beam({ name: "undefined@127.0.0.1" });
    expect(await nameless.call(":net_kernel.connect_node", [node.atom])).toBe(true);
    expect(await ping(nameless, node)).toBe(PONG);
    expect(ups).toEqual([await nameless.call(":erlang.node")]);
  });

  test.each(["aardvark", "zebra"])("once, when %s and the BEAM dial together", async (alive) => {
    const node = await cluster.node({ name: `${alive}@127.0.0.1`, listen: {} });
    const events = [];
    node.on("nodeup", () => events.push("up")).on("nodedown", () => events.push("down"));
    const [port, inbox] = [await portOf(beam), node.mailbox()];
    await beam.eval(
      "erlang:send_after(100, spawn(fun() -> receive _ -> Pid ! hello end end), go)",
      {
        Pid: inbox.pid,
      },
    );
    // The BEAM's attempt waits in our listener's backlog until ours has begun.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
    expect(await nodeOf(node.connect(beam.name, { port }))).toBe(beam.atom);
    expect(await inbox.receive()).toBe(atom("hello"));
    expect({ events, errors: node.errors }).toEqual({ events: ["up"], errors: [] });
  });

  test("after epmd has been restarted", async () => {
    const own = await startCluster();
    try {
      const node = await own.node({ listen: {} });
      await own.restartEpmd();
      const late = await own.beam();
      await expect.poll(() => ping(late, node), { timeout: 20_000 }).toBe(PONG);
    } finally {
      await own.stop();
    }
  });
});

describe("TLS", async () => {
  const { tls, flags, files } = certificates(scratch("ours"));
  const foreign = certificates(scratch("foreign")).tls;
  const secure = await cluster.beam({ flags });

  test("carries calls, whichever side dials", async () => {
    const peer = await (await cluster.node({ tls })).connect(secure.name);
    expect(await peer.call(":binary.copy", ["ab", 500_000])).toBe("ab".repeat(500_000));
    expect(await ping(secure, await cluster.node({ tls, listen: {} }))).toBe(PONG);
  });

  test("is open to the command", async () => {
    const flags = Object.entries(files).flatMap(([name, file]) => [`--tls-${name}`, file]);
    const args = ["call", secure.name, ":erlang.abs", "-1", "--port", `${await portOf(secure)}`];
    const { out } = await beamterms([...args, ...flags], "", { env: { RELEASE_COOKIE: COOKIE } });
    expect(out).toBe("1\n");
  });

  test("through a tunnel whose BEAM is down is a fault that may pass", async () => {
    const node = await cluster.node({ tls });
    const error = await rejection(node.connect(secure.name, await tunnelTo(await freePort())));
    expect(error).toMatchObject({ code: "handshake_cut", retryable: true });
  });

  test("with a BEAM that stalls is one too", async () => {
    const node = await cluster.node({ tls, connectTimeout: 300 });
    secure.signal("SIGSTOP");
    const error = await rejection(node.connect(secure.name)).finally(() =>
      secure.signal("SIGCONT"),
    );
    expect(error).toMatchObject({ code: "connect_timeout", retryable: true });
  });

  test("on the BEAM's side only is named, whichever side dials", async () => {
    const plain = await cluster.node({ listen: {} });
    expectRefusal(await rejection(plain.connect(secure.name)), "tls_failed", "the option tls");
    expect(await ping(secure, plain)).toBe(PANG);
    await expectReport(plain, "tls_failed", "give the option tls");
  });

  test("on our side only is named, whichever side dials", async () => {
    const node = await cluster.node({ tls, listen: {}, connectTimeout: 1000 });
    expectRefusal(await rejection(node.connect(beam.name)), "tls_failed", "-proto_dist inet_tls");
    // The BEAM does not dial a name while it still counts a handshake of that name as pending.
    const other = await cluster.node({ tls, listen: {} });
    expect(await ping(beam, other)).toBe(PANG);
    await expectReport(other, "tls_failed", "-proto_dist inet_tls");
  });

  test.each([
    ["we do not trust its authority", { ...tls, ca: foreign.ca }],
    ["it does not trust ours", { ...foreign, ca: tls.ca }],
  ])("fails if %s, whichever side dials", async (_, tls) => {
    const node = await cluster.node({ tls, listen: {} });
    expectRefusal(await rejection(node.connect(secure.name)), "tls_failed", "certificate");
    expect(await ping(secure, node)).toBe(PANG);
    await expectReport(node, "tls_failed", "certificate");
  });

  test.each([
    ["we have no certificate", { ca: tls.ca }],
    ["its certificate is for another host", { ...tls, servername: "example.test" }],
  ])("fails if %s", async (_, tls) => {
    const node = await cluster.node({ tls });
    expectRefusal(await rejection(node.connect(secure.name)), "tls_failed", "certificate");
  });
});

describe("a connection", () => {
  test("that is idle outlasts either side's tick time", async () => {
    const hasty = await cluster.beam({ flags: "-kernel net_ticktime 2" });
    const [patient, impatient] = [await cluster.node(), await cluster.node({ tickSeconds: 1 })];
    const downs = [];
    for (const node of [patient, impatient]) node.on("nodedown", (_, cause) => downs.push(cause));
    await Promise.all([patient.connect(hasty.name), impatient.connect(beam.name)]);
    await setTimeout(4000);
    expect(downs).toEqual([]);
  });

  test.each([
    ["dies", "SIGKILL", /hung up|ECONNRESET/],
    ["goes silent", "SIGSTOP", /silent for 2 s/],
  ])("whose peer %s fails all that waits, and is made again on demand", async (_, signal, why) => {
    const first = await cluster.beam();
    const node = await cluster.node({ tickSeconds: 2 });
    const events = [];
    node.on("nodeup", (name) => events.push(name));
    node.on("nodedown", (_, cause) => events.push(cause.message));
    const peer = await node.connect(first.name);
    const startProbe = (vm) => vm.call(":probe.start", [erl`{local, probe}`]);
    const [pid, probe, inbox] = [await startProbe(first), peer.server("probe"), node.mailbox()];
    const ref = inbox.monitor(pid);
    inbox.link(pid);
    const waiting = [
      rejection(peer.call(":timer.sleep", [atom("infinity")])),
      rejection(probe.call(erl`{echo_after, 60000, never}`)),
    ];
    await peer.call(":erlang.node");

    first.signal(signal);
    waiting.push(rejection(probe.call(erl`{apply, erlang, send, [probe, too_late]}`)));
    for (const error of await Promise.all(waiting)) {
      expect(error).toMatchObject({
        name: "BeamError",
        kind: "down",
        reason: atom("noconnection"),
      });
    }
    expect(await inbox.receive()).toEqual(erl`{'DOWN', ${ref}, process, ${pid}, noconnection}`);
    expect(await inbox.receive()).toEqual(erl`{'EXIT', ${pid}, noconnection}`);

    await first.kill();
    expect(await rejection(probe.cast(atom("unheard")))).toBeInstanceOf(ConnectError);
    const second = await cluster.beam({ name: first.name });
    await startProbe(second);
    expect(await probe.call(atom("seen"))).toEqual([]);
    expect(events).toEqual([first.name, expect.stringMatching(why), first.name]);
    await second.call(":erlang.send", [inbox.pid, atom("same_pid")]);
    expect(await inbox.receive()).toBe(atom("same_pid"));
  });

  test("that we close takes what was sent, and then shows as :noconnection", async () => {
    const node = await cluster.node();
    const pid = await beam.call(":probe.start", [erl`{local, survivor}`]);
    const [inbox, probe] = [node.mailbox(), (await node.connect(beam.name)).server(pid)];
    const ref = await probe.call(erl`{apply, erlang, monitor, [process, ${inbox.pid}]}`);
    const unsent = probe.send(1);
    await node.close();
    await unsent;
    const seen = [];
    const seenSoFar = async () => {
      seen.push(...(await beam.call(":gen_server.call", [pid, atom("seen")])));
      return seen;
    };
    await expect
      .poll(seenSoFar)
      .toEqual(erl`[{info, 1}, {info, {'DOWN', ${ref}, process, ${inbox.pid}, noconnection}}]`);
  });
});

test("after close, a program that did a bit of everything ends by itself", async () => {
  await beam.call(":probe.start_unlinked", [atom("pg"), []]);
  const program = `
    import { startNode } from "beamterms/distribution";
    const options = { cookie: "${COOKIE}", epmd: { port: ${cluster.epmdPort} }, timeout: 600000 };
    const node = await startNode({ ...options, name: "leaving@127.0.0.1", listen: {} });
    const peer = await node.connect("${beam.name}");
    await peer.join("group", node.serve("server", { call() {} }));
    const inbox = await peer.subscribe("pg", "topic");
    const waits = [peer.call(":timer.sleep", [600000]), inbox.receive({ timeout: 600000 })];
    const outcomes = Promise.allSettled([...waits, node.connect("other")]);
    await node.close();
    console.log((await outcomes).map(({ reason }) => reason.code).join(" "));`;
  const args = ["--input-type=module", "--eval", program];
  const { stdout } = await promisify(execFile)(process.execPath, args, {
    cwd: root,
    timeout: 30_000,
  });
  expect(stdout).toBe("no_connection mailbox_closed no_connection\n");
  await expect.poll(() => beam.call(":pg.which_groups")).toEqual([]);
});
