// Our node calls a BEAM.
import { randomBytes } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { atom, charlist, erl, ex, strictEqual, toBytes, tuple } from "beamterms";
import { BeamError } from "beamterms/distribution";
import * as s from "beamterms/schema";
import {
  agree,
  agreeOnServer,
  arbitraryTerm,
  MismatchError,
  record,
  replay,
} from "beamterms/testing";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { beamterms } from "../test/support/command.js";
import { rejection } from "../test/support/errors.js";
import { scratchFolder } from "../test/support/folders.js";
import { newStack, stackOptions } from "../test/support/stack.js";
import { COOKIE, startCluster } from "./cluster/cluster.js";
import { otpRelease, skipElixir } from "./live.js";
import { hasLargeMapOfOpaqueKeys } from "./vm-dependent.js";

const scratch = scratchFolder();
const cluster = await startCluster();
afterAll(() => cluster.stop());
let printed = "";
const beam = await cluster.beam({ onOutput: (text) => (printed += text) });
const node = await cluster.node();
const peer = await node.connect(beam.name);
const startProbe = (name) => beam.call(":probe.start", [erl`{local, ${atom(name)}}`]);
const probePid = await startProbe("probe");
const probe = peer.server("probe");
const echo = (term) => tuple(atom("echo"), term);

test("the node is hidden, and the BEAM can ping it over the connection that we made", async () => {
  expect(await beam.eval("{nodes(), nodes(hidden)}")).toEqual(tuple([], [node.atom]));
  expect(await beam.call(":net_adm.ping", [node.atom])).toBe(atom("pong"));
  expect(await beam.call(":global.sync")).toBe(atom("ok"));
});

test("generated terms come back the same, and are the same to the BEAM as over a pipe", async () => {
  const terms = fc.sample(
    arbitraryTerm().filter((term) => !hasLargeMapOfOpaqueKeys(term)),
    { numRuns: 2000, seed: 15 },
  );
  const echoed = await Promise.all(terms.map((term) => probe.call(echo(term))));
  const expected = await beam.call(":erlang.hd", [[terms]]);
  expect(echoed.filter((term, i) => !strictEqual(term, expected[i]))).toEqual([]);
  await peer.call(":persistent_term.put", [atom("terms"), terms]);
  expect(await beam.eval("persistent_term:get(terms) =:= Terms", { Terms: terms })).toBe(true);
});

test("a binary of 100 MB goes there and back", async () => {
  const bytes = randomBytes(100_000_000);
  expect(bytes.equals(toBytes(await probe.call(echo(bytes))))).toBe(true);
});

test("10,000 calls at once each get their own answer", async () => {
  const numbers = Array.from({ length: 10_000 }, (_, i) => i);
  const late = (i) => probe.call(tuple(atom("echo_after"), (i * 7) % 50, i));
  expect(await Promise.all(numbers.map(late))).toEqual(numbers);
  expect(await Promise.all(numbers.map((i) => peer.call(":erlang.abs", [-i])))).toEqual(numbers);
  const monitors = await beam.call(":erlang.process_info", [probePid, atom("monitored_by")]);
  expect(monitors).toEqual(erl`{monitored_by, []}`);
});

describe.each(skipElixir ? ["erlang"] : ["erlang", "elixir"])("rpc under %s", async (runtime) => {
  const vm = runtime === "erlang" ? beam : await cluster.beam({ runtime });
  const remote = await node.connect(vm.name);
  const summary = ({ name, code, kind, reason }) => ({ name, code, kind, reason });

  test.each([
    [":erlang.error", [erl`{custom, 1}`], "error"],
    [":erlang.div", [1, 0], "error"],
    [":lists.nth", [0, []], "error"],
    [":erlang.throw", [atom("ball")], "throw"],
    [":erlang.exit", [erl`{shutdown, 1}`], "exit"],
    [":erlang.exit", [atom("killed")], "exit"],
    [":probe.linked_exit", [atom("linked")], "exit"],
    [":erlang.apply", [atom("no_module"), atom("f"), []], "error"],
    [":lists.no_function", [1], "error"],
    [":no_module.f", [], "error"],
  ])("%s fails as in the testing kit", async (name, args, kind) => {
    const error = await rejection(remote.call(name, args));
    expect(error).toBeInstanceOf(BeamError);
    expect(error.kind).toBe(kind);
    expect(summary(error)).toEqual(summary(await rejection(vm.call(name, args))));
  });

  test("an error has the BEAM's own account", async () => {
    const { message } = await rejection(remote.call(":erlang.div", [1, 0]));
    expect(message).toContain(`:erlang.div/2 on ${vm.name} raised`);
    expect(message).toMatch(runtime === "elixir" ? /\*\* \(ArithmeticError\)/ : /exception error/);
  });

  test("agree and record take a peer", async () => {
    const options = {
      call: ":erlang.div",
      inputs: fc.tuple(fc.nat(), fc.nat(3)),
      runs: 200,
      seed: 1,
    };
    const div = (a, b) => {
      if (b === 0) throw new RangeError("division by zero");
      return Math.trunc(a / b);
    };
    expect(await agree(div, { ...options, beam: remote })).toEqual(
      await agree(div, { ...options, beam: vm }),
    );
    const wrong = await rejection(agree((a, b) => div(a + 1, b), { ...options, beam: remote }));
    expect(wrong).toBeInstanceOf(MismatchError);

    const [ours, kits] = [scratch(`${runtime}-peer.jsonl`), scratch(`${runtime}-beam.jsonl`)];
    await record(ours, { ...options, beam: remote });
    await record(kits, { ...options, beam: vm });
    expect(readFileSync(ours, "utf8")).toBe(readFileSync(kits, "utf8"));
    await replay(ours, div);
  });

  test("agreeOnServer takes a peer, and records what it does on the same VM", async () => {
    const [ours, kits] = [scratch(`${runtime}-peer-server`), scratch(`${runtime}-beam-server`)];
    const options = { ...stackOptions(), runs: 10 };
    await agreeOnServer(newStack, { ...options, beam: remote, record: ours });
    await agreeOnServer(newStack, { ...options, beam: vm, record: kits });
    expect(readFileSync(ours, "utf8")).toBe(readFileSync(kits, "utf8"));
    expect(readFileSync(ours, "utf8")).toContain('"down"');
    expect(await vm.call(":erlang.whereis", [atom("stack_server")])).toBe(atom("undefined"));
  });
});

describe("rpc", () => {
  const sleeper = (name) => [
    erl`[{call, 1, {atom, 1, register}, [{atom, 1, ${atom(name)}}, {call, 1, {atom, 1, self}, []}]},
    {'receive', 1, [], {atom, 1, infinity}, [{atom, 1, ok}]}]`,
    [],
  ];
  const whereis = (name) => beam.call(":erlang.whereis", [atom(name)]);
  const expectRunning = (name) => expect.poll(() => whereis(name)).not.toBe(atom("undefined"));
  const expectGone = (name) => expect.poll(() => whereis(name)).toBe(atom("undefined"));

  test("a remote function is typed through a peer", async () => {
    const sum = s.remote(":lists.sum", [s.list(s.integer)], s.integer);
    expect(await sum(peer, [1, 2, 3])).toBe(6);
  });

  test("with kill, a timeout kills the process", async () => {
    const failure = rejection(
      peer.call(":erl_eval.exprs", sleeper("slow"), { timeout: 1000, kill: true }),
    );
    await expectRunning("slow");
    expect(await failure).toMatchObject({ code: "beam_timeout", kind: "timeout" });
    expect((await failure).message).not.toContain("still be running");
    await expectGone("slow");
  });

  test("with kill, an abort kills the process, and rejects with the signal's reason", async () => {
    const controller = new AbortController();
    const failure = rejection(
      peer.with({ kill: true }).call(":erl_eval.exprs", sleeper("aborted"), controller),
    );
    await expectRunning("aborted");
    controller.abort("enough");
    expect(await failure).toBe("enough");
    await expectGone("aborted");
  });

  test("a process that is killed says so", async () => {
    const failure = rejection(peer.call(":erl_eval.exprs", sleeper("victim")));
    await expectRunning("victim");
    await beam.eval("exit(whereis(victim), kill)");
    expect(await failure).toMatchObject({ code: "beam_killed", reason: atom("killed") });
  });

  test("output goes to the BEAM's console, or to onOutput", async () => {
    await peer.call(":io.format", [charlist("console ~p~n"), [1]]);
    await expect.poll(() => printed).toContain("console 1\n");

    const texts = [];
    const options = { onOutput: (text) => texts.push(text) };
    await peer.call(":io.format", [charlist("~ts ~p~n"), ["Zoë 🌍", erl`{a, 1}`]], options);
    await peer.call(":io.put_chars", [["é", 0x1f30d]], options);
    await peer.call(":file.write", [atom("standard_io"), Uint8Array.of(233)], options);
    expect(texts).toEqual(["Zoë 🌍 {a,1}\n", "é🌍", "é"]);
    expect(await peer.call(":io.get_line", [""], options)).toBe(atom("eof"));
    expect(await peer.call(":io.columns", [], options)).toEqual(erl`{error, enotsup}`);
    const badFormat = await rejection(peer.call(":io.format", [charlist("~p"), []], options));
    expect(badFormat.reason).toBe(atom("badarg"));
    expect(printed).not.toContain("Zo");
  });

  test("what is logged under onOutput stays in the BEAM's log", async () => {
    await peer.call(":logger.error", ["for the log"], { onOutput: () => {} });
    await expect.poll(() => printed, { timeout: 5000 }).toContain("for the log");
  });
});

describe("a server", () => {
  test("is found by name, by pid, in :global and through :via", async () => {
    await beam.call(":probe.start", [erl`{global, {shop, 1}}`]);
    await startProbe("Elixir.Shop.Stock");
    const names = ["Shop.Stock", atom("probe"), probePid, { global: erl`{shop, 1}` }];
    for (const name of [...names, { via: ["probe", erl`{key, probe}`] }]) {
      const server = peer.server(name);
      // None of these is awaited, and they still arrive in order.
      server.cast(1);
      server.send(2);
      server.cast(3);
      expect(await server.call(atom("seen"))).toEqual(erl`[{cast, 1}, {info, 2}, {cast, 3}]`);
    }
  });

  test("that lives on a third node is dialled there", async () => {
    const third = await cluster.beam();
    await third.eval("pong = net_adm:ping(Node), global:sync()", { Node: beam.atom });
    await third.call(":probe.start", [erl`{global, elsewhere}`]);
    const server = peer.server({ global: atom("elsewhere") });
    expect(await server.call(erl`{apply, erlang, node, []}`)).toBe(third.atom);
    await third.stop();
  });

  test("that is missing exits with :noproc, and a cast to it is silent", async () => {
    const dead = await beam.eval(
      "{P, M} = spawn_monitor(fun() -> ok end), receive {_, M, _, _, _} -> P end",
    );
    for (const name of ["nobody", dead, { global: 1 }, { via: ["probe", erl`{key, nobody}`] }]) {
      const error = await rejection(peer.server(name).call(1));
      expect(error).toMatchObject({ code: "beam_raised", kind: "exit", reason: atom("noproc") });
      await peer.server(name).cast(1);
    }
  });

  test("that stops or crashes exits with its reason", async () => {
    const stopped = await rejection(peer.server(await startProbe("a")).call(erl`{stop, now}`));
    expect(stopped).toMatchObject({ kind: "exit", reason: erl`{shutdown, now}` });
    const crashed = await rejection(peer.server(await startProbe("b")).call(atom("unknown")));
    expect(crashed.reason.elements[0]).toBe(atom("function_clause"));
  });

  test("that is late times out, and its reply goes to no other call", async () => {
    const error = await rejection(probe.call(erl`{echo_after, 200, late}`, { timeout: 20 }));
    expect(error).toMatchObject({ code: "beam_timeout", kind: "timeout" });
    expect(await probe.call(erl`{echo_after, 400, next}`)).toBe(atom("next"));
  });

  test("may reply to the pid, and not the alias", async () => {
    expect(await probe.call(erl`{echo_by_hand, 7}`)).toBe(7);
  });

  test("whose reply passes a limit fails that call alone", async () => {
    const strict = await cluster.node({ maxBytes: 1000, maxDepth: 3 });
    const remote = await strict.connect(beam.name);
    const downs = [];
    strict.on("nodedown", (name) => downs.push(name));
    const outcomes = await Promise.allSettled([
      remote.server("probe").call(erl`{bytes, 5000000}`),
      remote.server("probe").call(erl`{bytes, 2000}`),
      remote.server("probe").call(echo([[[[[atom("deep")]]]]])),
      remote.call(":binary.copy", ["a", 5_000_000]),
      remote.server("probe").call(echo(1)),
    ]);
    expect(outcomes.map(({ reason, value }) => reason?.code ?? value)).toEqual([
      ...["too_large", "too_large", "too_deep", "too_large"],
      1,
    ]);
    expect(downs).toEqual([]);
  });
});

describe("beamterms call", () => {
  process.env.ERL_EPMD_PORT = `${cluster.epmdPort}`;
  const call = (args, env = { RELEASE_COOKIE: COOKIE }) =>
    beamterms(["call", beam.name, ...args], "", { env });

  test("prints the result as decode would, and the function's output apart", async () => {
    expect(await call([":lists.zip", "[1, -2]", '[:a, "b"]'])).toMatchObject({
      status: 0,
      out: '[{1, :a}, {-2, "b"}]\n',
    });
    expect((await call(["maps:from_list", "[{a, 1}]", "--to", "json", "--width", "0"])).out).toBe(
      '{"a":1}\n',
    );
    expect((await call([":erlang.abs", "-5", "--to", "erlang"])).out).toBe("5.\n");
    expect(await call([":io.put_chars", '"\\e]0;title\\a"'])).toMatchObject({
      out: ":ok\n",
      err: "\\u{1b}]0;title\\u{7}",
    });
  });

  test("leaves a process that the function has started able to print", async () => {
    expect((await call([":erlang.spawn", ":shop", ":transfer", "[1, 1000]"])).status).toBe(0);
    await expect.poll(() => printed, { timeout: 10_000 }).toContain("half-way");
  });

  test("reads a cookie's file however it was saved", async () => {
    const utf16 = Buffer.from(`\ufeff${COOKIE}\r\n`, "utf16le");
    for (const content of [COOKIE, `${COOKIE}\n`, `\ufeff${COOKIE} \r\n\r\n`, utf16]) {
      writeFileSync(scratch(".erlang.cookie"), content);
      const flags = ["--cookie-file", scratch(".erlang.cookie")];
      expect((await call([":erlang.abs", "1", ...flags], { RELEASE_COOKIE: "no" })).out).toBe(
        "1\n",
      );
      expect((await call([":erlang.abs", "1"], { HOME: scratch() })).out).toBe("1\n");
    }
  });

  test.each([
    [[":erlang.div", "1", "0"], COOKIE, "raised :badarith"],
    [[":timer.sleep", "5000", "--timeout", "200"], COOKIE, "within 200 ms; --timeout allows more"],
    [[":binary.copy", '"a"', "99", "--max-bytes", "50"], COOKIE, "raise it with --max-bytes"],
    [[":erlang.node"], "stale-secret", "the cookies differ"],
  ])("%j fails with its cause", async (args, cookie, cause) => {
    const { status, out, err } = await call(args, { RELEASE_COOKIE: cookie });
    expect({ status, out }).toEqual({ status: 2, out: "" });
    expect(err).toContain(cause);
    expect(err).not.toContain(cookie);
  });
});

test.runIf(otpRelease >= 28)("a priority message is an ordinary one", async () => {
  const inbox = node.mailbox();
  await beam.eval("erlang:send(Pid, urgent, [priority])", { Pid: inbox.pid });
  expect(await inbox.receive()).toEqual(ex`:urgent`);
});
