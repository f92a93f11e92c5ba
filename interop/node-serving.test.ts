// A BEAM calls our node, and exchanges signals with it.
import { execFile } from "node:child_process";
import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { atom, erl, ex, inspect, isTagged, struct, toBytes, tuple } from "beamterms";
import { BeamError } from "beamterms/distribution";
import { arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { COOKIE, startCluster } from "./cluster/cluster.js";
import { skipElixir } from "./live.js";
import { hasLargeMapOfOpaqueKeys } from "./vm-dependent.js";

const cluster = await startCluster();
afterAll(() => cluster.stop());
const beam = await cluster.beam();
const node = await cluster.node({ listen: {} });

const runtimeError = (message) => struct("RuntimeError", { __exception__: true, message });
const at = (name) => tuple(atom(name), node.atom);
const run = (code, bindings = {}) => beam.eval(code, { Node: node.atom, ...bindings });

/** The outcome of a call on the BEAM, which must leave nothing in the caller's mailbox. */
async function caught(module, name, ...args) {
  const [outcome, left] = await beam.call(":probe.caught", [atom(module), atom(name), args]);
  expect(left).toEqual([]);
  return outcome;
}

const behaviours = {
  echo: (term) => term,
  nothing: () => {},
  later: (ms, term) => setTimeout(ms, term),
  raise: (message) => Promise.reject(new TypeError(message)),
  throw(term) {
    throw term;
  },
  exit(reason) {
    throw new BeamError("beam_raised", "exit", reason, "");
  },
  unencodable: () => ({ a: [() => {}] }),
};
const seen = [];
node.expose("Js", behaviours);
const worker = node.serve("worker", {
  concurrency: Number.POSITIVE_INFINITY,
  call: ({ elements: [name, ...args] }) => behaviours[name.name](...args),
  cast: (message) => seen.push(tuple(atom("cast"), message)),
  info: (message) => seen.push(tuple(atom("info"), message)),
});

test("a BEAM finds the node through epmd, and pings it", async () => {
  expect(await beam.call(":net_adm.ping", [node.atom])).toBe(atom("pong"));
  expect(await beam.eval("nodes(hidden)")).toEqual([node.atom]);
});

test("generated terms come back ===, from a server and from a function", async () => {
  const Terms = fc.sample(
    arbitraryTerm().filter((term) => !hasLargeMapOfOpaqueKeys(term)),
    { numRuns: 1000, seed: 15 },
  );
  const unequal = `[T || T <- [self(), make_ref(), fun() -> Node end, hd(erlang:ports()) | Terms],
    gen_server:call({worker, Node}, {echo, T}) =/= T orelse erpc:call(Node, 'Elixir.Js', echo, [T]) =/= T]`;
  expect(await run(unequal, { Terms })).toEqual([]);
});

test("a binary of 100 MB comes and goes back", async () => {
  const Seed = randomBytes(1000);
  const inbox = node.mailbox();
  const code = `Big = binary:copy(Seed, 100000), Inbox ! Big,
    {gen_server:call({worker, Node}, {echo, Big}, infinity) =:= Big, erlang:md5(Big)}`;
  const [isSame, md5] = await run(code, { Seed, Inbox: inbox.pid });
  expect(isSame).toBe(true);
  const received = toBytes(await inbox.receive());
  expect(createHash("md5").update(received).digest().equals(toBytes(md5))).toBe(true);
});

test("10,000 calls at once each get their own answer", async () => {
  const numbers = Array.from({ length: 10_000 }, (_, i) => i);
  const inParallel = (module, args) =>
    beam.call(":probe.in_parallel", [atom(module), atom("call"), numbers.map(args)]);
  const request = (i) => tuple(atom("later"), (i * 7) % 50, i);
  expect(await inParallel("gen_server", (i) => [at("worker"), request(i), 60_000])).toEqual(
    numbers,
  );
  const later = (i) => [node.atom, ex`Js`, atom("later"), [(i * 7) % 50, i]];
  expect(await inParallel("erpc", later)).toEqual(numbers);
});

describe("a server", () => {
  const failure = async (server, request, ...rest) => {
    const [kind, reason] = await caught("gen_server", "call", server, request, ...rest);
    expect(kind).toBe(atom("exit"));
    return reason.elements[0];
  };

  test("takes calls, casts and messages, by name and by pid", async () => {
    for (const Server of [at("worker"), worker.pid]) {
      const code = "gen_server:cast(Server, 1), Server ! 2, gen_server:call(Server, {nothing})";
      expect(await run(code, { Server })).toBe(null);
      expect(seen.splice(0)).toEqual(erl`[{cast, 1}, {info, 2}]`);
    }
  });

  test("fails a call as a GenServer would, and goes on", async () => {
    for (const server of [at("worker"), worker.pid]) {
      expect(await failure(server, erl`{raise, <<"bad">>}`)).toEqual(
        erl`{${runtimeError("TypeError: bad")}, [{worker, call, 1, []}]}`,
      );
      expect(await failure(server, erl`{throw, ball}`)).toEqual(erl`{bad_return_value, ball}`);
      expect(await failure(server, erl`{exit, {shutdown, 1}}`)).toEqual(erl`{shutdown, 1}`);
      expect(inspect(await failure(server, erl`{unencodable}`))).toContain("(in $.a[0])");
    }
    expect(node.errors.splice(0).map(({ code }) => code)).toEqual(Array(8).fill("handler_failed"));
  });

  test("that is late or missing gives a timeout or :noproc", async () => {
    expect(await failure(at("worker"), erl`{later, 60, late}`, 10)).toBe(atom("timeout"));
    expect(await failure(at("nobody"), 1)).toBe(atom("noproc"));
    const closed = node.mailbox();
    closed.close();
    expect(await failure(closed.pid, 1)).toBe(atom("noproc"));
  });

  test("answers multi_call and send_request", async () => {
    const multiCall = (...rest) =>
      caught("gen_server", "multi_call", [node.atom], atom("worker"), ...rest);
    for (const timeout of [[], [5000]]) {
      expect(await multiCall(erl`{echo, 1}`, ...timeout)).toEqual(
        erl`{return, {[{${node.atom}, 1}], []}}`,
      );
      expect(await multiCall(erl`{throw, 1}`, ...timeout)).toEqual(
        erl`{return, {[], [${node.atom}]}}`,
      );
    }
    const code =
      "gen_server:receive_response(gen_server:send_request({worker, Node}, {echo, 1}), 5000)";
    expect(await run(code)).toEqual(erl`{reply, 1}`);
  });

  test("has the state nil, refuses other system messages, and can be stopped", async () => {
    const server = node.serve("stoppable", { info() {} });
    expect(await run("sys:get_state({stoppable, Node})")).toBe(null);
    expect(await run("sys:statistics({stoppable, Node}, get)")).toEqual(
      erl`{error, {unknown_system_msg, {debug, {statistics, get}}}}`,
    );
    expect(await run("gen_server:stop(Pid, shutdown, 5000)", { Pid: server.pid })).toBe(atom("ok"));
    expect(await failure(server.pid, 1)).toBe(atom("noproc"));
  });

  test("ends at once when its supervisor stops it", async () => {
    const child = node.serve("supervised", { info() {} });
    const code = `Monitor = monitor(process, Pid), gen_server:stop(shop:start_supervised(Pid), normal, 5000),
      receive {'DOWN', Monitor, _, _, Reason} -> Reason end`;
    expect(await run(code, { Pid: child.pid })).toBe(atom("shutdown"));
  });

  test("tells a handler who calls, and when that caller gives up", async () => {
    const aborted = [];
    node.serve("patient", {
      call: (_, { from, signal }) => once(signal, "abort").then(() => aborted.push(from)),
    });
    const caller = await run("catch gen_server:call({patient, Node}, wait, 100), self()");
    await expect.poll(() => aborted).toEqual([caller]);
  });

  test("serves a caller under seq_trace", async () => {
    const code = `seq_trace:set_token(label, {any, term}), Pid ! traced,
      {gen_server:call({worker, Node}, {echo, 1}), erpc:call(Node, 'Elixir.Js', echo, [2])}`;
    expect(await run(code, { Pid: worker.pid })).toEqual(tuple(1, 2));
    expect(seen.splice(0)).toEqual(erl`[{info, traced}]`);
  });
});

describe("an exposed function", () => {
  const erpc = (name, ...args) => caught("erpc", "call", node.atom, ex`Js`, atom(name), args);

  test("returns, raises, throws and exits as :erpc expects", async () => {
    expect(await erpc("nothing")).toEqual(erl`{return, nil}`);
    expect(await erpc("raise", "bad")).toEqual(
      erl`{error, {exception, ${runtimeError("TypeError: bad")}, [{'Elixir.Js', raise, 1, []}]}}`,
    );
    expect(await erpc("throw", atom("ball"))).toEqual(erl`{throw, ball}`);
    expect(await erpc("exit", atom("gone"))).toEqual(erl`{exit, {exception, gone}}`);
    expect(await caught("erpc", "call", node.atom, ex`Js`, atom("later"), [60, 1], 10)).toEqual(
      erl`{error, {erpc, timeout}}`,
    );
    expect(await run("rpc:call(Node, 'Elixir.Js', echo, [1])")).toBe(1);
  });

  test.each(["missing", "constructor", "toString", "__proto__"])(
    "%s is undefined",
    async (name) => {
      expect(await erpc(name, 1)).toEqual(
        erl`{error, {exception, undef, [{'Elixir.Js', ${atom(name)}, [1], []}]}}`,
      );
    },
  );

  test("can be cast to", async () => {
    const got = new Promise((take) => node.expose("sink", { take }));
    await run("erpc:cast(Node, sink, take, [7])");
    expect(await got).toBe(7);
  });

  test("is all that can be run", async () => {
    expect(inspect(await run('rpc:call(Node, os, cmd, ["true"])'))).toContain(":undef");
    expect(inspect(await run("catch erpc:call(Node, fun() -> 1 end)"))).toContain(":undef");
    const spawn = `Id = spawn_request(Node, 'Elixir.Js', echo, [1], []),
      receive {spawn_reply, Id, Status, Why} -> {Status, Why} end`;
    expect(await run(spawn)).toEqual(erl`{error, notsup}`);
  });
});

describe("rex", async () => {
  // A BEAM's own `rex` gives the expected answers.
  const model = await cluster.beam();
  node.expose("erlang", { hd: ([first]) => first, throw: behaviours.throw, exit: behaviours.exit });
  node.serve("heard", { info: (message) => seen.push(message) });
  await model.call(":probe.start", [erl`{local, heard}`]);

  test.each([
    "rpc:block_call(Node, erlang, hd, [[1]])",
    "rpc:block_call(Node, erlang, throw, [ball], 5000)",
    "rpc:block_call(Node, erlang, exit, [gone])",
    "rpc:block_call(Node, no, such, [1])",
    "gen_server:call({rex, Node}, {call, erlang, hd, [[2]], user})",
    "{rex, Node} ! {self(), {call, erlang, hd, [[3]], user}}, receive Any -> Any end",
    "{rex, Node} ! {self(), features_request}, receive {Tag, Node, List} -> {Tag, List} end",
    "[length(Nodes) || Nodes <- tuple_to_list(rpc:sbcast([Node], heard, 1))]",
    "[length(Nodes) || Nodes <- tuple_to_list(rpc:sbcast([Node], nobody, 1))]",
    "{rex, Node} ! {self(), {send, nobody, 1}}, receive {rex, Node, Why} -> Why end",
  ])("answers %s", async (code) => {
    expect(await run(code)).toEqual(await run(code, { Node: model.atom }));
  });

  test("passes on a message and a cast", async () => {
    const got = new Promise((take) => node.expose("sink", { take }));
    const from = await run(`gen_server:cast({rex, Node}, {cast, sink, take, [7], user}),
      {rex, Node} ! {self(), {send, heard, 2}}, self()`);
    expect(await got).toBe(7);
    await expect.poll(() => seen).toEqual([1, tuple(from, 2)]);
    seen.length = 0;
  });

  test.each([[["-h", "caller"]], [["-R"]], [["-R", "-fetch_stdout"]]])(
    "answers erl_call %j",
    async (flags) => {
      const program = await run(`filename:join(code:root_dir(), <<"bin/erl_call">>)`);
      const address = ["-address", `127.0.0.1:${node.port}`, "-c", COOKIE, "-timeout", "20"];
      const args = [...address, ...flags, "-a", "erlang hd [[{ok, [1, a]}]]"];
      expect((await promisify(execFile)(program, args)).stdout.trim()).toBe("{ok, [1, a]}");
    },
  );
});

describe("a mailbox", async () => {
  const spawn = (name) => beam.call(":probe.start", [erl`{local, ${atom(name)}}`]);
  const stop = (pid, reason) => beam.call(":erlang.exit", [pid, atom(reason)]);
  const peer = await node.connect(beam.name);
  /** Runs a function in a process that lives on, after whatever we have sent before. */
  const within = (pid, name, ...args) =>
    peer.server(pid).call(tuple(atom("apply"), atom("erlang"), atom(name), args));
  const seenBy = (pid) => peer.server(pid).call(atom("seen"));

  test("receives by name and by pid, and sends to a name, a pid and an alias", async () => {
    const inbox = node.mailbox({ name: "Orders.Inbox" });
    await run("{'Elixir.Orders.Inbox', Node} ! 1, Pid ! 2", { Pid: inbox.pid });
    expect([await inbox.receive(), await inbox.receive()]).toEqual([1, 2]);
    const pid = await spawn("receiver");
    await inbox.send({ name: "receiver", node: beam.name }, 1);
    await inbox.send(pid, 2);
    await inbox.send(await within(pid, "alias"), 3);
    expect(await seenBy(pid)).toEqual(erl`[{info, 1}, {info, 2}, {info, 3}]`);
  });

  test("monitors by pid and by name, until it demonitors", async () => {
    const inbox = node.mailbox();
    const pid = await spawn("watched");
    inbox.demonitor(inbox.monitor(pid));
    const byPid = inbox.monitor(pid);
    await seenBy(pid);
    await stop(pid, "boom");
    expect(await inbox.receive()).toEqual(erl`{'DOWN', ${byPid}, process, ${pid}, boom}`);
    const byName = inbox.monitor({ name: "watched", node: beam.atom });
    expect(await inbox.receive()).toEqual(
      erl`{'DOWN', ${byName}, process, {watched, ${beam.atom}}, noproc}`,
    );
  });

  test("is monitored and linked to, and its reason reaches both", async () => {
    const inbox = node.mailbox({ name: "closing" });
    const pid = await spawn("watcher");
    await within(pid, "process_flag", atom("trap_exit"), true);
    await within(pid, "link", inbox.pid);
    const byName = await within(pid, "monitor", atom("process"), at("closing"));
    await within(pid, "demonitor", await within(pid, "monitor", atom("process"), inbox.pid));
    inbox.close(erl`{shutdown, 1}`);
    expect(await seenBy(pid)).toEqual(erl`[
      {info, {'EXIT', ${inbox.pid}, {shutdown, 1}}},
      {info, {'DOWN', ${byName}, process, ${at("closing")}, {shutdown, 1}}}]`);
    await within(pid, "link", inbox.pid);
    expect(await seenBy(pid)).toEqual(erl`[{info, {'EXIT', ${inbox.pid}, noproc}}]`);
  });

  test("links and unlinks, from either end", async () => {
    const inbox = node.mailbox();
    const [linked, ours, theirs, again] = await Promise.all(["l1", "l2", "l3", "l4"].map(spawn));
    for (const pid of [linked, ours, theirs, again]) inbox.link(pid);
    inbox.unlink(ours);
    await within(theirs, "unlink", inbox.pid);
    // Unless its unlink is acknowledged, the BEAM ignores a new link.
    await within(again, "unlink", inbox.pid);
    inbox.link(again);
    await seenBy(again);
    for (const pid of [ours, theirs, linked]) await stop(pid, "boom");
    expect(await inbox.receive()).toEqual(erl`{'EXIT', ${linked}, boom}`);
    await stop(again, "again");
    expect(await inbox.receive()).toEqual(erl`{'EXIT', ${again}, again}`);
  });

  test("traps an exit signal, but for :kill", async () => {
    const inbox = node.mailbox();
    const from = await run(
      "seq_trace:set_token(label, 1), exit(Pid, please), exit(Pid, kill), self()",
      { Pid: inbox.pid },
    );
    expect(await inbox.receive()).toEqual(erl`{'EXIT', ${from}, please}`);
    await expect(inbox.receive()).rejects.toThrow(/was killed by/);
  });
});

test.skipIf(skipElixir)(
  "Elixir calls a server and a function, and reads their failures",
  async () => {
    const elixir = await cluster.beam({ runtime: "elixir" });
    const run = (code) => elixir.eval(code, { node: node.atom });
    expect(await run("Node.ping(node)")).toBe(atom("pong"));
    expect(await run("GenServer.call({:worker, node}, {:echo, ~D[2028-02-29]})")).toEqual(
      ex`~D[2028-02-29]`,
    );
    const explained = await run(`try do GenServer.call({:worker, node}, {:raise, "bad"})
    catch :exit, reason -> Exception.format_exit(reason) end`);
    expect(explained).toContain(
      "an exception was raised:\n        ** (RuntimeError) TypeError: bad",
    );
    const raised = await run(`try do :erpc.call(node, Js, :raise, ["bad"])
    catch :error, {:exception, error, _} -> {:raised, Exception.message(error)} end`);
    expect(isTagged(raised, "raised", 2) && raised.elements[1]).toBe("TypeError: bad");
  },
);
