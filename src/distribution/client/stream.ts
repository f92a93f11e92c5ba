// Reads an enumerable of the other node's, in batches. There a producer runs it, and a pump passes its
// rows on. The pump is a process of its own so that it can act while the producer is blocked.

import { clearTimeout, setTimeout } from "node:timers";
import { ArgumentError } from "../../base/errors.js";
import { Fifo } from "../../base/fifo.js";
import { Deadline, type WaitOptions } from "../../beam/deadline.js";
import { encodePooled } from "../../etf/pooled.js";
import { type ValueReader, valueReader } from "../../schema/compile/transport.js";
import type { Description } from "../../schema/description.js";
import { SchemaError } from "../../schema/error.js";
import { descriptionOf, type Schema, schemaOf } from "../../schema/schema.js";
import { atom } from "../../terms/atom.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";
import type { Name } from "../process/local-process.js";
import * as send from "../process/outgoing.js";
import type { Payload } from "../process/payload.js";
import { Process } from "../process/process.js";
import { type Application, bindingsOf, labelOf } from "./application.js";
import { Trace } from "./diagnostics.js";
import type { Erpc, RemoteOutcome } from "./erpc.js";
import type { Route } from "./route.js";
import type { RemoteCall, Rpc } from "./rpc.js";
import { noInterpreter, script } from "./script.js";

/** The options of `stream`. `timeout` applies to each batch of rows, not to the whole stream. */
export interface StreamOptions<T = Term> extends WaitOptions {
  /**
   * Reads each row as a typed value. Without a schema, a row is a term, unless the function is a
   * remote whose result is an array.
   */
  readonly schema?: Schema<T> | undefined;
  /**
   * An Ecto repo, such as `"Shop.Repo"`. The function and its stream then run in one transaction,
   * as `Repo.stream` requires. The transaction has no timeout, and is rolled back if the loop ends
   * before it has committed.
   */
  readonly repo?: Name | undefined;
}

/** After a batch of this many bytes, the producer waits until we begin to read it. */
const BATCH_BYTES = 500_000;
/** What a row counts for beyond its bytes, so that a batch has at most 500 rows. */
const ROW_BYTES = 1000;
/** How long leaving the loop waits for the other node to clean up. */
const HALT_MS = 1000;

/**
 * The producer puts each row in a table. `Push` has few variables, since each slows the interpreter.
 * The pump sends the rows as `{waiting | going | last, rows}`, and also every 20 ms, so that slow rows
 * need not fill a batch. It halts the producer by deleting the table. The producer then raises, which
 * runs the enumerable's clean-up and rolls back the transaction. If it is blocked, it is killed in 5 s.
 */
const SOURCE = `
  process_flag(trap_exit, true),
  OwnerMonitor = monitor(process, Owner),
  Pump = self(),
  Table = ets:new(rows, [ordered_set, public]),
  PushLater = fun(Row) ->
    Pump ! waiting,
    receive {Pump, more} -> ok; {Pump, halt} -> error(halted) end,
    ets:insert(Table, {0, Row}),
    erlang:external_size(Row) + ${ROW_BYTES}
  end,
  Push = fun
    (Row, Used) when Used < Room -> ets:insert(Table, {Used, Row}), Used + erlang:external_size(Row) + ${ROW_BYTES};
    (Row, _) -> PushLater(Row)
  end,
  Run = fun() ->
    case apply(Module, Function, Args) of
      List when is_list(List) -> lists:foldl(Push, 0, List);
      Enumerable -> 'Elixir.Enum':reduce(Enumerable, 0, Push)
    end
  end,
  Producer = spawn_link(fun() ->
    exit(try
      case Repo =:= nil andalso {ok, Run()} of
        false -> Repo:transaction(Run, [{timeout, infinity}]);
        Ran -> Ran
      end
    of
      {ok, _} -> {Pump, done};
      RolledBack -> {Pump, exit, RolledBack, []}
    catch Class:Why:Trace -> {Pump, Class, Why, Trace}
    end)
  end),
  Send = fun(State) ->
    {Keys, Rows} = lists:unzip(ets:tab2list(Table)),
    ets:select_delete(Table, [{{'$1', '_'}, [{'=<', '$1', lists:last([-1 | Keys])}], [true]}]),
    {State, Rows} =:= {going, []} orelse erlang:send(Owner, {State, Rows}, [noconnect])
  end,
  Loop = fun Loop(Patience) ->
    receive
      waiting -> Send(waiting), Loop(infinity);
      more -> Producer ! {Pump, more}, Loop(20);
      {'EXIT', Producer, {Pump, done}} -> Send(last), exit(normal);
      {'EXIT', Producer, {Pump, Kind, Reason, Stack}} -> Send(going), erlang:raise(Kind, Reason, Stack);
      {'EXIT', Producer, Reason} -> Send(going), exit(Reason);
      {'DOWN', OwnerMonitor, _, _, _} ->
        ets:delete(Table),
        Producer ! {Pump, halt},
        receive {'EXIT', Producer, _} -> ok after 5000 -> exit(Producer, kill) end,
        exit(normal)
    after Patience -> Send(going), Loop(Patience)
    end
  end,
  Loop(20).`;

export interface StreamPlan {
  readonly application: Application;
  /** The schema of a batch, which is a list of rows. */
  readonly schema: Schema<unknown[]> | undefined;
  readonly repo: AnyAtom;
  readonly wait: WaitOptions;
}

/** A schema's reader is generated once, so each type of row keeps one schema for its batches. */
const batchSchemas = /* @__PURE__ */ new WeakMap<Description, Schema<unknown[]>>();

/** The schema of a batch: from the option `schema`, or else from a remote that gives an array. */
export function batchSchema(
  row: Schema<unknown> | undefined,
  { signature }: Application,
): Schema<unknown[]> | undefined {
  const element =
    row === undefined
      ? signature && elementOf(descriptionOf(signature.result, "the result"))
      : descriptionOf(row, "the option schema");
  if (element === undefined) return undefined;
  const schema = batchSchemas.get(element) ?? schemaOf({ kind: "list", element });
  batchSchemas.set(element, schema);
  return schema;
}

/** The element type of an enumerable of this type. An unknown type yields terms. */
function elementOf(result: Description): Description | undefined {
  if (result.kind === "lazy") return elementOf(result.resolve());
  if (result.kind === "list") return result.element;
  if (result.kind === "mapSet" && result.as === "array") return result.member;
  if (result.kind === "map" && result.form.name === "pairs") {
    return { kind: "tuple", elements: [result.key, result.value] };
  }
  if (result.kind !== "union" && result.kind !== "codec") return undefined;
  throw new ArgumentError(
    "this remote's result does not say what a row is; give the option schema",
  );
}

/** A generator that is dropped half-way never runs its `finally`, and would keep a transaction open. */
const dropped = /* @__PURE__ */ new FinalizationRegistry<RemoteStream>(
  (stream) => void stream.halt(0),
);

export function streamOf(rpc: Rpc, route: Route, plan: StreamPlan): Rows {
  const stream = new RemoteStream(rpc, plan);
  const rows = rowsOf(stream, route, plan);
  dropped.register(rows, stream);
  return rows;
}

type Rows = AsyncGenerator<unknown, void, undefined>;

async function* rowsOf(stream: RemoteStream, route: Route, plan: StreamPlan): Rows {
  const trace = Trace.start("stream", plan.application.target.text, route.name);
  let hasFailed = false;
  try {
    await stream.start(route);
    while (!stream.isWhole) {
      for (const row of stream.read(await stream.nextBatch())) {
        plan.wait.signal?.throwIfAborted();
        yield row;
      }
    }
  } catch (error) {
    hasFailed = true;
    trace?.fail(error);
    throw error;
  } finally {
    await stream.halt(hasFailed ? 0 : HALT_MS);
    trace?.end(stream.node);
  }
}

class RemoteStream {
  /** Whether the last batch has been taken. */
  isWhole = false;
  readonly #rpc: Rpc;
  readonly #plan: StreamPlan;
  readonly #reader: ValueReader<unknown[]> | undefined;
  /** The process that the pump sends to, and monitors. */
  #owner: Process | undefined;
  /** Halts the stream on an abort, even if the program is not waiting for a row. */
  #abort: Deadline | undefined;
  readonly #batches = new Fifo<Payload>();
  #pump: Erpc | undefined;
  /** Leads to the pump's connection, and to no later one. */
  #route: Route | undefined;
  /** How the pump ended, or why we will not hear of that. */
  #end: { readonly outcome: RemoteOutcome } | { readonly error: unknown } | undefined;
  #wake = (): void => {};

  constructor(rpc: Rpc, plan: StreamPlan) {
    this.#rpc = rpc;
    this.#plan = plan;
    this.#reader = plan.schema && valueReader(plan.schema, () => `a row of ${this.#label()}`);
  }

  /** Where it runs, once it has started. */
  get node(): string | undefined {
    return this.#route?.name;
  }

  start(route: Route): Promise<void> {
    const rpc = this.#rpc;
    const { application, repo, wait } = this.#plan;
    this.#owner = new Process(rpc.router, {
      onMessage: ({ payload }) => {
        this.#batches.push(payload.keep());
        this.#wake();
      },
    });
    this.#abort = new Deadline({ signal: wait.signal }, Number.POSITIVE_INFINITY, this.#label);
    this.#abort.race(new Promise(() => {})).catch(() => this.halt(0));
    // A batch ends with the row that passes this, and must still be within `maxBytes`.
    const Room = Math.min(BATCH_BYTES, Math.floor(rpc.router.decoding.maxBytes / 4));
    const values = { Owner: this.#owner.pid, Repo: repo, Room };
    return rpc.within(route, this.#label, wait, async (call) => {
      const { connection, deadline } = call;
      await call.admit(application);
      const [pump, leader] = await deadline.race(
        Promise.all([
          script(rpc, connection, SOURCE, { ...bindingsOf(application), ...values }),
          rpc.leader(connection),
        ]),
      );
      if (pump === undefined) throw noInterpreter(connection, "a stream");
      pump.start(connection, leader, {
        onOutcome: (outcome) => this.#onEnd({ outcome }),
        onError: (error) => this.#onEnd({ error }),
      });
      this.#pump = pump;
      this.#route = { name: connection.node, pick: () => connection };
    });
  }

  /** The batches that came before a failure are given first. */
  nextBatch(): Promise<Payload> {
    return this.#rpc.within(this.#route!, this.#label, this.#plan.wait, async (call) => {
      while (this.#batches.length === 0) {
        if (this.#end) throw await this.#failure(call);
        await call.deadline.race(new Promise<void>((resolve) => (this.#wake = resolve)));
      }
      const batch = this.#batches.shift();
      const [state] = batch.leading(1);
      this.isWhole = state === atom("last");
      if (state === atom("waiting")) {
        send.message(
          call.connection,
          this.#owner!.pid,
          this.#pump!.pid!,
          encodePooled(atom("more")),
        );
      }
      return batch;
    });
  }

  read(batch: Payload): Iterable<unknown> {
    const reader = this.#reader;
    const terms = (): Term[] => (batch.read() as Tuple).elements[1] as Term[];
    try {
      return reader ? batch.readAs(reader, 1) : terms();
    } catch (error) {
      if (!(error instanceof SchemaError)) throw error;
      return this.#oneByOne(terms());
    }
  }

  /** Gives the rows before the one that does not fit, and then an error about that row alone. */
  *#oneByOne(terms: readonly Term[]): Generator<unknown> {
    const element = elementOf(descriptionOf(this.#plan.schema, "a batch"))!;
    const reader = valueReader(schemaOf(element), () => `a row of ${this.#label()}`);
    for (const term of terms) yield reader.fromTerm(term);
  }

  /** The pump halts the producer when it sees the owner go. This waits up to `timeout` for that. */
  async halt(timeout: number): Promise<void> {
    this.#abort?.clear();
    this.#owner?.exit(atom("normal"));
    if (this.#pump === undefined || this.#end || this.isWhole || timeout === 0) return;
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, timeout);
      this.#wake = () => resolve(clearTimeout(timer));
    });
  }

  #onEnd(end: { readonly outcome: RemoteOutcome } | { readonly error: unknown }): void {
    this.#end = end;
    this.#wake();
  }

  async #failure(call: RemoteCall): Promise<unknown> {
    const end = this.#end!;
    if ("error" in end) return end.error;
    const { target, arity } = this.#plan.application;
    call.assertRan(end.outcome, target, arity);
    return call.errorFor(end.outcome);
  }

  readonly #label = (): string => `the stream of ${labelOf(this.#plan.application)}`;
}
