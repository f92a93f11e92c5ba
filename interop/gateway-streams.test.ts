// A generated server's streams: first their frames and processes, and then their renewal by the
// generated client.
import { setTimeout as sleep } from "node:timers/promises";
import { atom, decodeStream, ex, type Pid, type Term, type Tuple, tuple } from "beamterms";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { bodyFor, type Desk, openDesk, refusalIn, type Sending } from "./gateway/desk.js";
import { skipElixir } from "./live.js";

const KINDS = ["open", "message", "heartbeat", "renew", "end", "failure"];
const PATIENCE = { timeout: 60_000, interval: 10 };

const count = (n: number) => tuple(atom("count"), n);
/** That message on the wire: the first member of its union, and the only value of its tag. */
const counted = (n: number) => ["message", tuple(0, tuple(0, n))];
const upTo = (length: number) => Array.from({ length }, (_, i) => i);

describe.skipIf(skipElixir)("a gateway's stream", () => {
  let desk: Desk;
  let quick: Sending;
  beforeAll(async () => {
    desk = await openDesk();
    quick = { url: await desk.serve("heartbeat: 20") };
  });
  afterAll(() => desk?.close());

  let topics = 0;
  const newTopic = () => `secret topic ${++topics}`;
  const subscribers = (topic: string) => desk.probe("subscribers", topic) as Promise<Tuple[]>;
  const processes = () => desk.beam.call("Process.list") as Promise<Pid[]>;
  const infoOf = async (pid: Term, item: string) =>
    ((await desk.beam.call("Process.info", [pid, atom(item)])) as Tuple).elements[1];

  /** Waits until all processes have ended that started after `before`, but for idle connections and its own. */
  async function expectNoneLeft(before: Pid[]) {
    const left = `
      for pid <- Process.list() -- [self() | before],
          {_, [_ | _] = stack} <- [Process.info(pid, :current_stacktrace)],
          not Enum.any?(stack, &match?({StandIn.Http, :read_request, _, _}, &1)),
          not match?([{:beamterms_server, :await, _, _} | _], stack),
          do: inspect(stack)`;
    await vi.waitFor(
      async () => expect(await desk.beam.eval(left, { before })).toEqual([]),
      PATIENCE,
    );
  }

  async function open(deed = "ok", sending?: Sending, body?: (topic: string) => Uint8Array) {
    const topic = newTopic();
    const request = body?.(topic) ?? desk.body("watch", topic, deed);
    const response = await desk.start("watch", request, sending);
    const terms = decodeStream(response, { packet: 4 })[Symbol.asyncIterator]();
    async function next(): Promise<[kind: string, payload: Term] | undefined> {
      const [kind, , payload] = ((await terms.next()).value as Tuple)?.elements ?? [];
      return kind === undefined ? undefined : [KINDS[kind as number], payload];
    }
    async function rest() {
      const frames = [];
      for (let frame = await next(); frame; frame = await next()) frames.push(frame);
      return frames;
    }
    const first = await next();
    const broadcast = (...messages: unknown[]) => desk.probe("broadcast", topic, messages);
    return { topic, first, next, rest, broadcast, drop: () => response.destroy() };
  }

  /** The subscriber, and the connection's process. */
  async function endsOf(topic: string): Promise<Term[]> {
    const [subscriber, callers] = (await subscribers(topic))[0].elements;
    return [subscriber, (callers as Term[])[0]];
  }

  test("runs in a process of its own, which names the connection as its caller", async () => {
    await desk.probe("take", atom("connections"));
    const stream = await open();
    const [subscriber, caller] = await endsOf(stream.topic);
    expect(await desk.probe("take", atom("connections"))).toEqual([caller]);
    expect(subscriber).not.toEqual(caller);
    expect(stream.first).toEqual(["open", 15_000]);
    stream.drop();
  });

  test("sends the listed fields of its own messages, and drops all others", async () => {
    const stream = await open();
    await stream.broadcast(
      ...[
        count(1),
        atom("other"),
        tuple(atom("count"), "secret"),
        ex`{:note, %{id: 1, text: "secret"}}`,
      ],
      ...[
        ex`{:note, %Desk.Note{id: 2, text: "a", owner: "secret"}}`,
        ex`{:tag, {:ask, 1}}`,
        count(3),
      ],
    );
    expect([await stream.next(), await stream.next(), await stream.next()]).toEqual([
      counted(1),
      ["message", tuple(1, tuple(0, tuple(2, "a")))],
      counted(3),
    ]);
    expect(await desk.log()).toBe("");
    stream.drop();
  });

  test("lays its messages out for an older client", async () => {
    const member = (tag: string, shape: unknown) => [tag, ["tuple", ["enum", tag], shape]];
    const [note, number] = [
      ["row", ["text", "string"]],
      ["range", null, null],
    ];
    const event = [
      "union",
      member("note", note),
      member("bytes", "binary"),
      member("count", number),
    ];
    const signature = ["stream", event, []];
    const stream = await open("ok", {}, (topic) => bodyFor(signature, topic, "ok"));
    await stream.broadcast(ex`{:note, %Desk.Note{id: 2, text: "a", owner: "secret"}}`);
    expect(await stream.next()).toEqual(["message", tuple(0, tuple(0, tuple("a")))]);
    stream.drop();
  });

  test.each([
    ["unauthorized", 403, "unauthorized", ""],
    ["not_found", 404, "not_found", ""],
    ["wrong_tuple", 500, null, "Desk.Api.watch is a stream, and did not give :ok"],
    ["clause", 500, null, "Desk.Api.watch raised FunctionClauseError"],
    ["throw", 500, null, "Desk.Api.watch ended with an uncaught throw"],
    ["status 402", 402, null, "Desk.Api.watch raised Desk.Refusal"],
    ["linked_crash", 500, null, ""],
    ["kill", 500, null, ""],
    ["helpers unauthorized", 403, "unauthorized", ""],
  ])("whose function does %j gives %i, and leaves nothing", async (deed, status, code, logged) => {
    const before = await processes();
    const answer = await desk.call("watch", newTopic(), deed);
    expect(refusalIn(answer)).toMatchObject({ status, code });
    await expectNoneLeft(before);
    const log = await desk.log();
    expect(log).toContain(logged);
    expect(log + answer.bytes).not.toContain("secret");
  });

  test("fails if its process ends, and does not say why", async () => {
    const stream = await open();
    const [subscriber] = await endsOf(stream.topic);
    await desk.beam.call("Process.exit", [subscriber, "secret reason"]);
    expect(await stream.rest()).toEqual([["failure", "the stream's process ended"]]);
    expect(await desk.log()).toBe("");
  });

  test("has heartbeats while it is quiet", async () => {
    const stream = await open("ok", quick);
    expect([stream.first, await stream.next(), await stream.next()]).toEqual([
      ["open", 20],
      ["heartbeat", null],
      ["heartbeat", null],
    ]);
    stream.drop();
  });

  test("asks to be renewed, ends with its lifetime, and leaves the connection as it was", async () => {
    const [url, before] = [await desk.serve("lifetime: 500"), await processes()];
    const stream = await open("helpers greet", { url });
    const connection = ((await desk.probe("take", atom("connections"))) as Term[]).at(-1);
    expect(await stream.rest()).toEqual([counted(-1), ["renew", null], ["end", null]]);
    await expectNoneLeft(before);
    expect(await infoOf(connection, "messages")).toEqual([]);
    expect(await infoOf(connection, "monitors")).toEqual([]);
    expect(await desk.log()).toBe("");
  });

  /** Holds the subscriber until all of `messages` wait for it, as if they had come in one burst. */
  const BURST = `:erlang.suspend_process(pid); Enum.each(messages, &send(pid, &1)); :erlang.resume_process(pid)`;
  const BEHIND = ["failure", "the client has fallen too far behind the stream"];

  test("takes a burst within its backlog, and fails at one past that", async () => {
    const stream = await open("ok", { url: await desk.serve("max_backlog: 100") });
    const [pid] = await endsOf(stream.topic);
    // The connection's request for more frames may count as one of those that wait.
    await desk.beam.eval(BURST, { pid, messages: upTo(99).map(count) });
    for (const n of upTo(99)) expect(await stream.next()).toEqual(counted(n));
    await desk.beam.eval(BURST, { pid, messages: upTo(101).map(count) });
    expect(await stream.rest()).toEqual([BEHIND]);
  });

  test.each([
    ["max_backlog: 100", 100_000, 1000],
    ["", 1_000_000, 100],
  ])(
    "with [%s] fails for a client that does not read %i-byte messages",
    async (option, size, n) => {
      const stream = await open("ok", { url: await desk.serve(option) });
      const flood = `Desk.Probe.drip(topic, List.duplicate({:bytes, <<0::size(size)-unit(8)>>}, n), 0)`;
      await desk.beam.eval(flood, { topic: stream.topic, size, n });
      const frames = await stream.rest();
      expect(frames.length).toBeLessThan(n / 2);
      expect(frames.at(-1)).toEqual(BEHIND);
    },
  );

  test.each(["ok", "trap", "helpers ok"])(
    "that does %j ends when its client goes",
    async (deed) => {
      const before = await processes();
      (await open(deed, quick)).drop();
      await expectNoneLeft(before);
      expect(await desk.log()).toBe("");
    },
  );

  test("that never returns from its function ends with its connection", async () => {
    const [topic, before] = [newTopic(), await processes()];
    const sent = desk.call("watch", topic, "helpers hang").catch(() => "closed");
    await vi.waitUntil(async () => (await subscribers(topic)).length > 0, PATIENCE);
    await desk.beam.call("Process.exit", [(await endsOf(topic))[1], atom("kill")]);
    expect(await sent).toBe("closed");
    await expectNoneLeft(before);
  });

  test("ends when the frames of dispatch are no longer read", async () => {
    const topic = newTopic();
    const run = `
      {:stream, frames} = Desk.Api.Gateway.dispatch("watch", body, nil, heartbeat: 1)
      [{subscriber, _}] = Desk.Probe.subscribers(topic)
      monitor = Process.monitor(subscriber)
      Enum.take(frames, 3)
      receive do: ({:DOWN, ^monitor, _, _, reason} -> {reason, Process.info(self(), :messages)})`;
    const outcome = await desk.beam.eval(run, { topic, body: desk.body("watch", topic, "ok") });
    expect(outcome).toEqual(ex`{:shutdown, {:messages, []}}`);
  });

  test("leaves no process, after a thousand have opened and dropped", async () => {
    const before = await processes();
    for (const _ of upTo(20)) {
      const streams = await Promise.all(upTo(50).map(() => open("helpers ok", quick)));
      for (const stream of streams) stream.drop();
    }
    await expectNoneLeft(before);
    expect(await desk.log()).toBe("");
  });

  describe.concurrent("that the generated client renews", () => {
    const LAST = 1_000_000;

    interface Run {
      /** Half of it is left for a renewal, which must be enough on a busy machine too. */
      readonly lifetime?: number;
      readonly deed?: string;
      /** The milliseconds between two messages, and those that the loop takes for each. */
      readonly gap: number;
      readonly pause?: number;
      readonly numberOf: (i: number) => number;
    }

    /** Broadcasts until the stream has been renewed three times. Gives what was sent and what came. */
    async function run({ lifetime = 4000, deed = "ok", gap, pause, numberOf }: Run) {
      const [topic, url] = [newTopic(), await desk.serve(`lifetime: ${lifetime}`)];
      const [sent, received]: number[][] = [[], []];
      let [requests, feeding] = [0, Promise.resolve()];
      async function feed() {
        while (requests < 4) {
          const batch = upTo(Math.ceil(500 / gap)).map((i) => numberOf(sent.length + i));
          sent.push(...batch);
          await desk.probe("drip", topic, batch.map(count), gap);
        }
        await desk.probe("broadcast", topic, [count(LAST)]);
      }
      const headers = () => ({ authorization: `user ${++requests}` });
      function onOpen() {
        feeding = feed();
      }
      try {
        for await (const [, n] of desk.createClient({ url, headers, onOpen }).watch(topic, deed)) {
          if (n === LAST) break;
          received.push(n);
          if (pause) await sleep(pause);
        }
      } finally {
        requests = Number.POSITIVE_INFINITY;
        await feeding;
      }
      return { sent, received };
    }

    const [numbered, identical] = [(i: number) => i, () => 7];

    test.each<[string, Run]>([
      ["numbered and busy", { gap: 1, numberOf: numbered }],
      ["numbered and quiet", { gap: 700, numberOf: numbered }],
      ["numbered, for a slow loop", { gap: 20, pause: 22, numberOf: numbered }],
      [
        "numbered, from a slow function",
        { lifetime: 6000, deed: "dawdle", gap: 20, numberOf: numbered },
      ],
      ["identical and busy", { gap: 1, numberOf: identical }],
      ["identical and quiet", { gap: 300, numberOf: identical }],
      ["identical, for a slow loop", { gap: 20, pause: 22, numberOf: identical }],
      ["identical, with little overlap", { lifetime: 1800, gap: 100, numberOf: identical }],
    ])("loses and repeats no message: %s", async (_, options) => {
      const { sent, received } = await run(options);
      expect(received).toEqual(sent);
    });

    test("gives only once what its function sends to itself", async () => {
      const { sent, received } = await run({ deed: "greet", gap: 100, numberOf: numbered });
      expect(received).toEqual([-1, ...sent]);
    });

    test("ends at the renewal once its context is revoked", async () => {
      const [topic, url] = [newTopic(), await desk.serve("lifetime: 1000, heartbeat: 200")];
      const api = desk.createClient({ url, headers: { authorization: "user eve" } });
      const stream = api.watch(topic, "greet");
      expect((await stream.next()).value).toEqual(["count", -1]);
      await desk.probe("revoke", "eve");
      await expect(stream.next()).rejects.toMatchObject({ status: 401, code: "unauthorized" });
      await vi.waitFor(async () => expect(await subscribers(topic)).toEqual([]), PATIENCE);
    });
  });
});
