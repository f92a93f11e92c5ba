// Typed calls on a real BEAM. A caller with only `call` goes by terms, and so judges the path for bytes.
import { atom, erl, ex } from "beamterms";
import * as s from "beamterms/schema";
import { arbitraryOf } from "beamterms/testing";
import fc from "fast-check";
import { afterAll, describe, expect, test, vi } from "vitest";
import { Body } from "../src/etf/body.js";
import { rejection } from "../test/support/errors.js";
import { codecCalls, models } from "../test/support/models.js";
import { outcomeOf } from "../test/support/outcomes.js";
import { startCluster } from "./cluster/cluster.js";
import { scaled } from "./scale.js";
import * as ecto from "./typegen/ecto.js";
import * as samples from "./typegen/samples.js";

const cluster = await startCluster();
afterAll(() => cluster.stop());
const beam = await cluster.beam();
const node = await cluster.node();
const peer = await node.connect(beam.name);

const draw = (arbitrary, seed, numRuns) => fc.sample(fc.noBias(arbitrary), { seed, numRuns });

/** What a call gives or rejects with, the term on its error, and the codecs that it ran. */
async function settled(call) {
  codecCalls.length = 0;
  const [{ value, reason }] = await Promise.allSettled([call()]);
  const outcome = outcomeOf(() => {
    if (reason !== undefined) throw reason;
    return value;
  });
  return { ...outcome, term: outcomeOf(() => reason?.term), calls: codecCalls.toSorted() };
}

describe.each([
  ["a Peer", peer],
  ["a Beam", beam],
])("through %s", (_, caller) => {
  const byTerms = { call: (name, args) => caller.call(name, args) };
  const counts = () => ({ values: 0, errors: 0, direct: 0 });

  async function compare(count, remote, ...args) {
    const expected = await settled(() => remote(byTerms, ...args));
    const fallback = vi.spyOn(Body.prototype, "term");
    const actual = await settled(() => remote(caller, ...args));
    count[expected.error ? "errors" : "values"]++;
    if (!expected.error && fallback.mock.calls.length === 0) count.direct++;
    fallback.mockRestore();
    expect(actual).toEqual(expected);
  }

  test("bytes give what terms give, on random schemas and results that may not fit", async () => {
    const count = counts();
    for (const [i, { schema, terms }] of draw(models, 27, scaled(300)).entries()) {
      const read = s.remote(":erlang.hd", [s.list(s.term)], schema);
      const write = s.remote(":erlang.hd", [s.list(schema)], s.term);
      for (const term of draw(terms, i, 4)) {
        await compare(count, read, [term]);
        await compare(count, write, [schema.validate(term).value ?? term]);
      }
    }
    expect(count.errors).toBeGreaterThan(0.05 * count.values);
    // The half whose result is `s.term` has no direct path to take.
    expect(count.direct).toBeGreaterThan(0.3 * count.values);
  });

  test("and on what gen writes, each read as itself and as another type", async () => {
    const count = counts();
    const schemas = Object.values({ ...samples, ...ecto }).filter((each) => each["~standard"]);
    for (const [i, schema] of schemas.entries()) {
      const values = draw(arbitraryOf(schema), i, scaled(10));
      for (const result of [schema, schemas.at(i - 1)]) {
        const remote = s.remote(":erlang.hd", [s.list(schema)], result);
        for (const value of values) await compare(count, remote, [value]);
      }
    }
    expect(count.errors).toBeGreaterThan(0.5 * count.values);
    expect(count.direct).toBeGreaterThan(0.7 * count.values);
  });

  test("and where the function raises, throws, exits or is not there", async () => {
    const count = counts();
    for (const name of ["hd", "throw", "exit", "nothing"]) {
      await compare(count, s.remote(`:erlang.${name}`, [s.list(s.integer)], s.integer), []);
    }
    expect(count.errors).toBe(4);
  });

  const sleep = s.remote(":timer.sleep", [s.integer], s.atom("ok"));

  test("with sets the timeout, shorter or without end", async () => {
    const error = await rejection(sleep(caller.with({ timeout: 30 }), 60_000));
    expect(error).toMatchObject({
      code: "beam_timeout",
      message: expect.stringContaining("within 30 ms"),
    });
    const patient = caller.with({ timeout: 1 }).with({ timeout: Number.POSITIVE_INFINITY });
    expect(await sleep(patient, 50)).toBe("ok");
  });

  test("an abort rejects with its reason, and with kill ends the process; an earlier one sends nothing", async () => {
    const controller = new AbortController();
    const aborting = caller.with({ signal: controller.signal, kill: true });
    const start = () => aborting.call(":probe.sleep_as", [atom("sleeper")]);
    const isRunning = async () =>
      (await beam.call(":erlang.whereis", [atom("sleeper")])) !== atom("undefined");
    const waiting = rejection(start());
    await expect.poll(isRunning).toBe(true);
    controller.abort("enough");
    expect(await waiting).toBe("enough");
    await expect.poll(isRunning).toBe(false);
    expect(await rejection(start())).toBe("enough");
    expect(await isRunning()).toBe(false);
  });

  test("onOutput gets what that call prints, before it returns", async () => {
    const printed = [];
    const format = s.remote(":io.format", [s.charlist, s.list(s.term)], s.atom("ok"));
    const listening = caller.with({ onOutput: (text) => printed.push(text) });
    await format(listening, "é ~p ~ts", [1, "世"]);
    await format(caller, "", []);
    expect(printed).toEqual(["é 1 世"]);
    expect((await rejection(format(listening, "~p", []))).code).toBe("beam_raised");
  });

  test("a function that prints without end still times out", async () => {
    const options = { timeout: 100, onOutput() {} };
    const error = await rejection(caller.call(":probe.print_for_ever", [], options));
    expect(error.code).toBe("beam_timeout");
  });
});

test("a GenServer's reply is typed, whether it goes to the alias or to the pid", async () => {
  const server = peer.server(await beam.call(":probe.start", [erl`{local, typed}`]));
  const schema = s.result(s.list(s.float), s.atom());
  for (const request of [erl`{echo, {ok, [1.0]}}`, erl`{echo_by_hand, {ok, [1.0]}}`]) {
    expect(await server.call(request, { schema })).toEqual({ ok: true, value: [1] });
  }
  expect((await rejection(server.call(erl`{echo, 1}`, { schema }))).term).toBe(1);
  expect((await rejection(server.call(erl`{stop, now}`, { schema }))).kind).toBe("exit");
});

test("the BEAM calls what implements generated callbacks", async () => {
  node.implement("Pages", samples.RendererCallbacks, {
    render: (page, copies = 1) =>
      page ? { ok: true, value: page.repeat(copies) } : { ok: false, error: "gone" },
    isCached: ({ id }) => id === 7,
  });
  const call = async (name, ...args) => {
    const request = [node.atom, atom("Elixir.Pages"), atom(name), args];
    return (await beam.call(":probe.caught", [atom("erpc"), atom("call"), request])).elements[0];
  };
  expect(await call("render", "a", 2)).toEqual(ex`{:return, {:ok, "aa"}}`);
  expect(await call("render", "")).toEqual(ex`{:return, {:error, :gone}}`);
  expect(await call("cached?", ex`%Sample.Paid{id: 7}`)).toEqual(ex`{:return, true}`);
  expect(String(await call("render", "a", 100))).toContain(
    "argument 2 of Pages.render/2 does not fit",
  );
  expect(String(await call("warm_up"))).toMatch(/^\{:error, \{:exception, :undef,/);
});
