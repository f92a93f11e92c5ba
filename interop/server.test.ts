// agreeOnServer of beamterms/testing, against beam/stack_server.erl.
import { existsSync, readFileSync } from "node:fs";
import { ArgumentError, atom } from "beamterms";
import * as s from "beamterms/schema";
import {
  agreeOnServer,
  BeamError,
  MismatchError,
  replayOnServer,
  startBeam,
  unordered,
} from "beamterms/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rejection } from "../test/support/errors.js";
import { scratchFolder } from "../test/support/folders.js";
import { newStack, Stack, stackCommand, stackOptions } from "../test/support/stack.js";
import { liveBeam, skipElixir } from "./live.js";
import { thinned } from "./scale.js";

const inScratch = scratchFolder();
const beam = await liveBeam();
const OK = atom("ok");

const check = (make, names?, more = {}) =>
  agreeOnServer(make, { beam, ...stackOptions(names), runs: 30, ...more });
/** A stack with some methods replaced. */
const stackWith = (methods) => () => Object.assign(new Stack(), methods);
const isRunning = async (vm = beam) =>
  (await vm.call(":erlang.whereis", [atom("stack_server")])) !== atom("undefined");

/** The steps of a mismatch's report, without the module's name. */
async function stepsOf(checking) {
  const error = await rejection(checking);
  expect(error).toBeInstanceOf(MismatchError);
  return error.message.match(/(?<=^ {4}:stack_server\.).*/gm);
}

test("each run has a server and a port of its own, and stops the server", async () => {
  const [up, down] = await beam.call(":stack_server.count");
  let ports = 0;
  const summary = await check(async () => ports++ < 99 && new Stack());
  expect(summary).toMatchObject({
    cases: 30,
    raised: expect.any(Number),
    steps: expect.any(Number),
  });
  expect([summary.raised > 0, summary.raised < 30, summary.steps > 100]).toEqual([
    true,
    true,
    true,
  ]);
  expect([ports, await beam.call(":stack_server.count")]).toEqual([30, [up + 30, down + 30]]);
  expect(await isRunning()).toBe(false);
});

test("a server that is not linked is stopped in good order too", async () => {
  const [up, down] = await beam.call(":stack_server.count");
  await check(newStack, "push sum", { start: { call: ":stack_server.start_unlinked" }, runs: 3 });
  expect(await beam.call(":stack_server.count")).toEqual([up + 3, down + 3]);
});

test("a step that differs is reported, and not a later one that cannot be made", async () => {
  const checking = check(stackWith({ sum: () => -1 }), "sum sum sum peek", { seed: 3 });
  expect(await stepsOf(checking)).toEqual(["sum(server) # <- differs"]);
});

test("maxSteps bounds a run", async () => {
  expect(await check(newStack, "push sum", { maxSteps: 1 })).toMatchObject({ steps: 30 });
});

describe("a failure shrinks to the shortest sequence", () => {
  test("and is printed as Elixir, with the step that differs", async () => {
    const queue = stackWith({
      pop() {
        return this.items.length > 0 ? this.items.shift() : Stack.prototype.pop.call(this);
      },
    });
    const error = await rejection(check(queue, "push pop sum"));
    expect(error.message.replace(/run \d+|\d+ time/g, "N")).toBe(`mismatch in step 3 of
    {:ok, server} = :stack_server.start_link([])
    :stack_server.push(server, 0) #=> :ok
    :stack_server.push(server, 1) #=> :ok
    :stack_server.pop(server) # <- differs
  expected: returned 1
  actual:   returned 0
  first difference at $: expected 1, found 0
  found in N with seed 1, shrunk N(s)`);
    expect([error.args, error.theirs, error.ours]).toEqual([
      [],
      { kind: "return", value: 1 },
      { kind: "return", value: 0 },
    ]);
  });

  test.each([1, 2, 3])("with one large argument in place of several, for seed %i", async (seed) => {
    const capped = stackWith({
      sum() {
        return Math.min(Stack.prototype.sum.call(this), 90);
      },
    });
    expect(await stepsOf(check(capped, "push pop sum", { seed }))).toEqual([
      "push(server, 91) #=> :ok",
      "sum(server) # <- differs",
    ]);
  });

  test("in which a key that several commands need is found, and shrinks in all", async () => {
    const keepsFirst = stackWith({
      store(key, value) {
        return this.stored.has(key) ? OK : Stack.prototype.store.call(this, key, value);
      },
    });
    const steps = await stepsOf(check(keepsFirst, "store fetch"));
    expect(steps.map((step) => /^\w+\(server, "[^"]*"/.exec(step)?.[0])).toEqual(
      ["store", "store", "fetch"].map((name) => `${name}(server, "     "`),
    );
  });

  test("even if steps can only go in pairs", async () => {
    // It differs once it has stored a key above two items, and has then been emptied. Without a push
    // a pop crashes the server, and without a pop it is not empty.
    const wrongWhenEmpty = stackWith({
      store() {
        this.isSpoilt ||= this.items.length >= 2;
        return OK;
      },
      sum() {
        return this.items.length === 0 && this.isSpoilt ? -1 : Stack.prototype.sum.call(this);
      },
    });
    for (const seed of thinned([1, 2, 3])) {
      expect(
        await stepsOf(check(wrongWhenEmpty, "push pop store sum", { seed, runs: 1000 })),
      ).toHaveLength(6);
    }
  });
});

describe("a crash is an outcome", () => {
  test("that a port must throw for", async () => {
    const forgiving = stackWith({
      pop() {
        return this.items.pop() ?? null;
      },
    });
    const checking = check(forgiving, "push pop");
    expect(await stepsOf(checking)).toEqual([
      "pop(server) # <- differs, and the server ends with :badarg",
    ]);
    expect((await rejection(checking)).theirs).toEqual({ kind: "exit", value: atom("badarg") });
  });

  test("whose reason the option errors knows, for a call and for a cast", async () => {
    for (const names of ["push pop", "push drop"]) {
      const summary = await check(newStack, names, { errors: { badarg: RangeError } });
      expect([summary.raised > 0, summary.unusedErrors]).toEqual([true, undefined]);
      const wrong = check(newStack, names, { errors: { badarg: TypeError } });
      expect(await stepsOf(wrong)).toHaveLength(1);
    }
  });

  test("also after a cast, where the port may throw at once or at the next call", async () => {
    const dropping = (isFatal) =>
      stackWith({
        drop() {
          if (this.items.pop() === undefined && isFatal)
            this.sum = () => this.pop(this.items.splice(0));
          return OK;
        },
      });
    await check(dropping(true), "push drop sum");
    expect(await stepsOf(check(dropping(false), "push drop sum"))).toEqual([
      "drop(server) #=> :ok, and the server ends with :badarg",
      "sum(server) # <- differs",
    ]);
  });

  test("but an orderly stop is none: its reply counts, and the next call exits", async () => {
    const fail = () => new Stack().pop();
    const retiring = stackWith({
      retire() {
        return Object.assign(this, { sum: fail, retire: fail, push: fail }) && OK;
      },
    });
    await check(retiring, "push sum retire");
    expect(await stepsOf(check(stackWith({ retire: fail }), "sum retire"))).toEqual([
      "retire(server) # <- differs, and the server ends with :normal",
    ]);
  });

  test("and a raise in the caller lets the run go on", async () => {
    const wrongAfterwards = stackWith({
      refuse() {
        this.items.push(1);
        throw new Error("refused");
      },
    });
    expect(await stepsOf(check(wrongAfterwards, "refuse sum"))).toEqual([
      "refuse(server) # raised :refused",
      "sum(server) # <- differs",
    ]);
  });

  test.skipIf(skipElixir)("which under Elixir is an exception", async () => {
    const options = { beam: await liveBeam("elixir"), errors: { ArgumentError: RangeError } };
    expect((await check(newStack, "push pop", options)).unusedErrors).toBeUndefined();
  });

  test("unless every step crashes, which tests nothing", async () => {
    const error = await rejection(check(newStack, "pop"));
    expect([error.constructor, error.message]).toEqual([
      ArgumentError,
      expect.stringContaining("raise on the BEAM"),
    ]);
    expect(await check(newStack, "pop", { allowAllRaised: true })).toMatchObject({ raised: 30 });
  });
});

test("the timeout is for each step, and a server that hangs is killed", async () => {
  const source = new URL("beam/stack_server.erl", import.meta.url);
  await using hasty = await startBeam({ runtime: "erlang", require: [source], timeout: 1000 });
  const nap = { call: ":stack_server.nap", inputs: [[60]], run: () => OK };
  const { steps } = await check(newStack, "sum", {
    beam: hasty,
    commands: [nap],
    runs: 3,
    maxSteps: 20,
    allowConstant: true,
  });
  // The third run is a long one, and so has all 20 steps.
  expect(steps).toBeGreaterThan(20);

  const error = await rejection(check(newStack, "spin", { beam: hasty }));
  expect([error.constructor, error.code]).toEqual([BeamError, "beam_timeout"]);
  expect(error.message).toContain(
    ":stack_server.spin(server), in step 1, did not finish within 1000 ms",
  );
  expect(await isRunning(hasty)).toBe(false);
});

test("a process that is no OTP server is started and stopped too", async () => {
  const commands = [{ call: ":erlang.is_process_alive", run: () => true }];
  await check(newStack, "sum", {
    start: { call: ":stack_server.start_plain" },
    commands,
    allowConstant: true,
  });
  expect(await isRunning()).toBe(false);
});

test.each([
  [
    { start: { call: ":stack_server.start_link", args: [1] } },
    "server_not_started",
    "start_link(1) returned :ignore",
  ],
  [{ start: { call: ":erlang.hd", args: [[]] } }, "server_not_started", "raised :badarg"],
  [{ start: { call: ":stack_server.start" } }, "undefined_function", "start() is undefined"],
  [
    { commands: [stackCommand("peek")] },
    "undefined_function",
    "peek(server), in step 1, is undefined",
  ],
  [{ commands: [] }, "bad_argument", "commands must list at least one"],
  [{ commands: [{ call: ":a.b" }] }, "bad_argument", "run in the command :a.b"],
  [{ commands: [{ ...stackCommand("push"), inputs: [] }] }, "bad_argument", "inputs is empty"],
  [
    { commands: [{ ...stackCommand("sum"), call: s.remote(":a.b", [], s.term) }] },
    "bad_argument",
    "takes no argument",
  ],
  [{ maxSteps: 0 }, "bad_argument", "maxSteps must be"],
  [{ seed: 0.5 }, "bad_argument", "seed must be"],
])("%j is refused with %s", async (options, code, text) => {
  const error = await rejection(check(newStack, "sum", options));
  expect([error.code, error.message]).toEqual([code, expect.stringContaining(text)]);
  expect(await isRunning()).toBe(false);
});

test("a server of that name that is running already is left alone", async () => {
  await beam.eval("{ok, P} = gen_server:start({local, stack_server}, stack_server, [], []), P");
  expect((await rejection(check(newStack))).message).toContain(":already_started");
  expect(await isRunning()).toBe(true);
  await beam.call(":gen_server.stop", [atom("stack_server")]);
});

test("a remote draws and converts a command's arguments, and converts its reply", async () => {
  const store = s.remote(":stack_server.store", [s.pid, s.atom("a", "b"), s.float], s.atom("ok"));
  const fetch = s.remote(":stack_server.fetch", [s.pid, s.atom("a", "b")], s.nullable(s.float));
  const keys = new Set();
  const commands = [
    { call: store, run: (stack, key, value) => stack.store(key, value).name },
    {
      call: fetch,
      inputs: fc.constant(["a"]),
      run: (stack, key) => keys.add(key) && stack.fetch(key),
    },
  ];
  const start = { call: s.remote(":stack_server.start_link", [s.charlist], s.term), args: [""] };
  await check(newStack, "sum", { start, commands });
  expect([...keys]).toEqual(["a"]);
});

test("a command's equal goes before the option equal", async () => {
  const commands = [{ ...stackCommand("sum"), run: () => -1 }];
  await check(newStack, "sum", { commands, equal: () => true, allowConstant: true });
  const strict = [{ ...commands[0], equal: unordered }];
  expect(
    await stepsOf(check(newStack, "sum", { commands: strict, equal: () => true })),
  ).toHaveLength(1);
});

describe("record", () => {
  test("writes the same bytes each time, which replay with no BEAM", async () => {
    const [first, second] = [inScratch("first.jsonl"), inScratch("second.jsonl")];
    // Two commands with one function are told apart by their order.
    const asked = (request) => ({
      call: "gen_server:call",
      inputs: [[atom(request)]],
      run: (stack) => stack[request](),
    });
    const commands = [stackCommand("push"), stackCommand("drop"), asked("sum"), asked("pop")];
    const summary = await check(newStack, "sum", { commands, seed: undefined, record: first });
    await check(newStack, "sum", { commands, seed: undefined, record: second });
    expect(readFileSync(second, "utf8")).toBe(readFileSync(first, "utf8"));
    expect(await replayOnServer(first, newStack, { commands })).toEqual(summary);
  });

  test("writes nothing if the two differ", async () => {
    const record = inScratch("none.jsonl");
    await stepsOf(check(stackWith({ sum: () => -1 }), "sum", { record }));
    expect(existsSync(record)).toBe(false);
  });
});

describe("a server that is reached by its name", () => {
  const start = { call: ":stack_server.start_link", args: [[]] };
  const whereis = { call: ":erlang.is_atom", run: () => true };
  const commands = [...stackOptions("push sum").commands, whereis];

  test.each(["stack_server", atom("stack_server")])("gets %o in the pid's place", async (name) => {
    const summary = await check(newStack, "push", { start: { ...start, name }, commands });
    expect(summary.outcomes[":erlang.is_atom true"]).toBeGreaterThan(0);
  });

  test("is refused if no process has that name", async () => {
    const error = await rejection(check(newStack, "sum", { start: { ...start, name: "stack" } }));
    expect([error.code, error.message]).toEqual([
      "server_not_started",
      ":stack_server.start_link started a server, but no process has the name :stack",
    ]);
  });

  test("has that in its report, and in that of its recording", async () => {
    const file = inScratch("named.jsonl");
    const named = { start: { ...start, name: "stack_server" }, commands };
    const wrong = stackWith({ sum: () => -1 });
    await check(newStack, "push", { ...named, record: file });
    for (const checking of [
      () => check(wrong, "push", named),
      () => replayOnServer(file, wrong, named),
    ]) {
      expect((await rejection(checking())).message).toContain("    server = :stack_server\n");
    }
  });
});

test("some runs are long", async () => {
  const forgetful = stackWith({
    sum() {
      return this.items.slice(-100).reduce((a, b) => a + b, 0);
    },
  });
  expect(await stepsOf(check(forgetful, "push sum"))).toHaveLength(102);
});

test("a run in which the server hangs is shrunk, and has its seed, even if it starts slowly", async () => {
  const start = { call: ":stack_server.start_slowly" };
  const commands = [
    ...stackOptions("push sum store").commands,
    { call: ":stack_server.spin", run() {} },
  ];
  const error = await rejection(
    check(newStack, "push", { beam: beam.with({ timeout: 1000 }), start, commands, seed: 4 }),
  );
  expect(error.code).toBe("beam_timeout");
  expect(error.message.split("\n").slice(1)).toEqual([
    "    {:ok, server} = :stack_server.start_slowly()",
    "    :stack_server.spin(server)",
    expect.stringMatching(/found in run \d+ with seed 4, shrunk [1-9]/),
  ]);
});

test("an argument shrinks to the very edge of a fault", async () => {
  const push = {
    ...stackCommand("push"),
    inputs: fc.tuple(fc.nat()),
    run: (stack, n) => stack.push(Math.min(n, 123_455)),
  };
  const steps = await stepsOf(check(newStack, "sum", { commands: [push, stackCommand("sum")] }));
  expect(steps[0]).toBe("push(server, 123456) #=> :ok");
});
