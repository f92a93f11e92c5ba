// The live BEAM of beamterms/testing.
import { mkdirSync, writeFileSync } from "node:fs";
import { atom, ex, tuple } from "beamterms";
import { startBeam } from "beamterms/testing";
import { describe, expect, test } from "vitest";
import { rejection } from "../test/support/errors.js";
import { scratchFolder } from "../test/support/folders.js";
import { expectToEnd, expectToRun, started } from "../test/support/processes.js";
import { skipElixir } from "./live.js";

const inScratch = scratchFolder();

describe.each(skipElixir ? ["erlang"] : ["erlang", "elixir"])("under %s", (runtime) => {
  test("whatever a function does, the result is clear and the next call works", async () => {
    let output = "";
    await using beam = await startBeam({
      runtime,
      timeout: 1500,
      onOutput: (text) => (output += text),
    });
    for (const [call, args, expected] of [
      [":erlang.throw", [1], { code: "beam_raised", kind: "throw", reason: 1 }],
      [":erlang.exit", [atom("bye")], { code: "beam_raised", kind: "exit", reason: atom("bye") }],
      [
        ":erlang.div",
        [1, 0],
        { code: "beam_raised", kind: "error", message: expect.stringMatching(/arith/i) },
      ],
      [":timer.sleep", [atom("infinity")], { code: "beam_timeout", kind: "timeout" }],
      [":lists.nothing", [], { code: "undefined_function" }],
    ]) {
      expect(await rejection(beam.call(call, args))).toMatchObject(expected);
      expect(await beam.call(":lists.sort", [[2, 1]])).toEqual([1, 2]);
    }
    expect(await beam.call(":io.put_chars", ["printed\n"])).toBe(atom("ok"));
    expect(await beam.call(":logger.error", ["logged"])).toBe(atom("ok"));
    await expect.poll(() => output).toMatch(/printed[\s\S]*logged/);
  });

  test("arguments and bindings travel as terms, never as source text", async () => {
    await using beam = await startBeam({ runtime });
    const hostile = '"), erlang:halt(), System.halt(), #{System.halt()}';
    const name = runtime === "erlang" ? "X" : "x";
    expect(await beam.eval(`{${name}}`, { [name]: hostile })).toEqual(tuple(hostile));
    expect(await beam.call(":erlang.hd", [[hostile]])).toBe(hostile);
  });

  test("if the VM dies, waiting calls fail with its last output", async () => {
    await using beam = await startBeam({ runtime });
    const waiting = rejection(beam.call(":timer.sleep", [atom("infinity")]));
    await beam.call(":io.put_chars", ["last words\n"]);
    await rejection(beam.call(":erlang.halt", [3]));
    expect(await waiting).toMatchObject({
      code: "beam_died",
      message: expect.stringMatching(/status 3[\s\S]*last words/),
    });
  });

  test("a call that restarts the VM rejects at its timeout, and the next call works", async () => {
    await using beam = await startBeam({ runtime, timeout: 5000 });
    const code =
      runtime === "elixir"
        ? ":init.restart(); Process.sleep(60_000)"
        : "init:restart(), timer:sleep(60000)";
    expect(await rejection(beam.eval(code))).toMatchObject({
      code: "beam_timeout",
      kind: "timeout",
    });
    expect(await beam.call(":lists.sort", [[2, 1]], { timeout: 60_000 })).toEqual([1, 2]);
  });

  test("no VM outlives its process, even one that is killed in mid-call", async () => {
    const script = `
      import { startBeam } from "beamterms/testing";
      const beam = await startBeam({ runtime: "${runtime}", timeout: 600000 });
      console.log(String.fromCharCode(...(await beam.call(":os.getpid"))));
      await beam.call(":timer.sleep", [600000]);`;
    const { child, line } = started(process.execPath, ["--input-type=module", "-e", script]);
    const pid = Number(await line());
    expectToRun(pid);
    child.kill("SIGKILL");
    await expectToEnd(pid);
  });
});

test("20,000 calls at once each get their own answer", async () => {
  await using beam = await startBeam({ runtime: "erlang" });
  const numbers = Array.from({ length: 20_000 }, (_, i) => i);
  expect(await Promise.all(numbers.map((i) => beam.call(":erlang.abs", [-i])))).toEqual(numbers);
});

test("loads source files and compiled modules, and says why one does not compile", async () => {
  writeFileSync(inScratch("answer.erl"), "-module(answer). -export([get/0]). get() -> 42.");
  writeFileSync(inScratch("broken.erl"), "-module(broken).\nget( -> 42.");
  await using compiler = await startBeam({ runtime: "erlang", require: [inScratch("answer.erl")] });
  expect(await compiler.call("answer:get")).toBe(42);
  await compiler.eval("compile:file(binary_to_list(F), [{outdir, binary_to_list(D)}])", {
    F: inScratch("answer.erl"),
    D: inScratch(),
  });
  await using beam = await startBeam({ runtime: "erlang", paths: [inScratch()] });
  expect(await beam.call(":answer.get")).toBe(42);
  await expect(
    startBeam({ runtime: "erlang", require: [inScratch("broken.erl")] }),
  ).rejects.toThrow("broken.erl:2");
});

test.skipIf(skipElixir)("runs inside a Mix project", async () => {
  mkdirSync(inScratch("my app/lib"), { recursive: true });
  writeFileSync(
    inScratch("my app/mix.exs"),
    'defmodule App.MixProject do\n use Mix.Project\n def project, do: [app: :app, version: "1.0.0"]\nend',
  );
  writeFileSync(
    inScratch("my app/lib/app.ex"),
    "defmodule App do\n def hello(name), do: {:hello, name}\nend",
  );
  await using beam = await startBeam({ project: inScratch("my app") });
  expect(await beam.call("App.hello", ["you"])).toEqual(ex`{:hello, "you"}`);
});
