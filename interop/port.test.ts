// A worker behind a real Elixir Port, on each runtime. `bun` and `deno` must be on PATH.
import { fileURLToPath } from "node:url";
import { ex } from "beamterms";
import { describe, expect, test } from "vitest";
import { expectToEnd, expectToRun } from "../test/support/processes.js";
import { liveBeam, skipElixir } from "./live.js";

const worker = fileURLToPath(new URL("../test/port/worker.js", import.meta.url));

const OPEN = `
  open = fn ->
    flags = if stdio, do: [], else: [:nouse_stdio]
    [name | args] = command ++ [worker, JSON.encode!(Map.put(options, "stdio", stdio))]
    program = System.find_executable(name) || raise "#{name} is not on PATH"
    Port.open({:spawn_executable, program}, [:binary, :exit_status, packet: 4, args: args] ++ flags)
  end
  ask = fn port, id, request -> Port.command(port, :erlang.term_to_binary({id, request})) end
  answer = fn port ->
    receive do
      {^port, {:data, data}} -> :erlang.binary_to_term(data, [:safe])
      {^port, {:exit_status, status}} -> raise "the worker ended with status #{status}"
    end
  end
  _ = {:name, :message, :stack, :code}
`;

const COMMANDS = { node: [process.execPath], bun: ["bun"], deno: ["deno", "run", "--allow-run"] };
const SETUPS = Object.keys(COMMANDS).flatMap((runtime) => [
  [runtime, true],
  [runtime, false],
]);

describe.skipIf(skipElixir).each(SETUPS)("on %s with stdio: %s", (runtime, stdio) => {
  const command = COMMANDS[runtime];
  const owner = async (code, options = { graceMs: 100 }) =>
    (await liveBeam("elixir")).eval(OPEN + code, { command, worker, stdio, options });

  test("10,000 requests and a 10 MB message come back identical", async () => {
    const identical = await owner(`
      port = open.()
      values = [:rand.bytes(10_000_000) | Enum.map(1..10_000, &{&1, &1 / 1, %{ref: make_ref()}})]
      for {value, id} <- Enum.with_index(values), do: ask.(port, id, {:echo, value})
      replies = Map.new(values, fn _ -> answer.(port) end)
      values |> Enum.with_index() |> Enum.count(fn {value, id} -> replies[id] === {:ok, value} end)`);
    expect(identical).toBe(10_001);
  });

  test("a handler that throws or logs disturbs no later request", async () => {
    const replies = await owner(`
      port = open.()
      for request <- [throw: "no", log: "noise", echo: 1.0] do
        ask.(port, 0, request)
        with {0, {:error, error}} <- answer.(port), do: {error.name, error.message}
      end`);
    expect(replies).toEqual(ex`[{"TypeError", "no"}, {0, {:ok, true}}, {0, {:ok, 1.0}}]`);
  });

  test("a request over a limit gets an error under its reference, with 50 in flight", async () => {
    const code = `
      port = open.()
      for id <- 1..50, do: ask.(port, id, {:crowd, nil})
      refs = for flags <- [[], [:compressed]] do
        ref = make_ref()
        Port.command(port, :erlang.term_to_binary({ref, <<0::8_000_000>>}, flags))
        ref
      end
      replies = Map.new(1..52, fn _ -> answer.(port) end)
      served = Enum.count(1..50, &match?({:ok, _}, replies[&1]))
      {served, Enum.map(refs, &elem(replies[&1], 1).code)}`;
    expect(await owner(code, { maxBytes: 100_000 })).toEqual(ex`{50, ["too_large", "too_large"]}`);
  });

  test("a request that finds no place, or takes too long, gets an error", async () => {
    const code = `
      port = open.()
      for id <- 1..2, do: ask.(port, id, {:hang, nil})
      for _ <- 1..2, do: with({id, {:error, error}} <- answer.(port), do: {id, error.code})`;
    const replies = await owner(code, { concurrency: 1, maxWaiting: 0, timeout: 1000 });
    expect(replies).toEqual(ex`[{2, "port_busy"}, {1, "port_timeout"}]`);
  });

  test("no process is left if a handler computes when the port is closed", async () => {
    const pid = await owner(`
      port = open.()
      {:os_pid, pid} = Port.info(port, :os_pid)
      ask.(port, 0, {:echo, nil})
      answer.(port)
      ask.(port, 1, {:spin, nil})
      Process.sleep(200)
      Port.close(port)
      pid`);
    await expectToEnd(pid);
  });

  test("no process is left after the owner dies", async () => {
    const [pid] = await owner(`
      caller = self()
      owner = spawn(fn ->
        port = open.()
        ask.(port, 0, {:hang, nil})
        ask.(port, 1, {:echo, nil})
        answer.(port)
        send(caller, Port.info(port, :os_pid))
        Process.sleep(:infinity)
      end)
      Process.register(owner, :owner)
      receive do {:os_pid, pid} -> [pid] end`);
    expectToRun(pid);
    await owner("Process.exit(Process.whereis(:owner), :kill)");
    await expectToEnd(pid);
  });
});
