import { ArgumentError } from "../../base/errors.js";
import { parseTarget, type Versions, type Vm } from "../../beam/call.js";
import type { WaitOptions } from "../../beam/deadline.js";
import { describeCall } from "../../beam/describe.js";
import { decodeArgs } from "../../beam/encoding.js";
import { raised } from "../../beam/error.js";
import type { Case } from "../../beam/outcome.js";
import { type RpcOptions, withDefaults } from "../../beam/rpc-options.js";
import { fromJS } from "../../convert/from-js.js";
import { encodePooled } from "../../etf/pooled.js";
import { valueReader } from "../../schema/compile/transport.js";
import { CALL_TYPED, resultOf, type Signature } from "../../schema/remote.js";
import { assertFunction } from "../../terms/arguments.js";
import { atom, moduleAtom } from "../../terms/atom.js";
import { isStruct } from "../../terms/guards.js";
import { show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import { LocalProcess, type Name, registeredName } from "../process/local-process.js";
import { type InboxOptions, Mailbox } from "../process/mailbox.js";
import { OWN_SETTINGS } from "../process/payload.js";
import {
  type AnyRemote,
  type Application,
  type ArgumentsOf,
  application,
  labelOf,
  type ResultOf,
  type RowOf,
  typedApplication,
} from "./application.js";
import { Trace } from "./diagnostics.js";
import { Erpc } from "./erpc.js";
import { type Gap, type Membership, Relay } from "./relay.js";
import { RemoteServer, type ServerName } from "./remote-server.js";
import { type Route, steady } from "./route.js";
import type { Rpc } from "./rpc.js";
import { batchSchema, type StreamOptions, streamOf } from "./stream.js";

/**
 * The options of `subscribe` and `listen`. `timeout` and `signal` apply to starting the
 * subscription, and the limits and `schema` apply to its mailbox.
 */
export interface SubscribeOptions<T = Term> extends WaitOptions, InboxOptions<T> {
  /**
   * Called when a lost subscription is back, before any later message is delivered. Messages sent
   * during the gap are lost, so reload your data here. Without this option, the gap is reported to
   * the node's `"error"` listeners.
   */
  readonly onGap?: ((gap: Gap) => unknown) | undefined;
}

/** The options of `join`. */
export interface JoinOptions extends WaitOptions {
  /** The `:pg` scope, a separate set of groups. The default is `:pg`. */
  readonly scope?: Name | undefined;
}

/**
 * Another node, as `connect` returns it. If the connection is lost, the next use reconnects. A peer
 * can be the caller of a remote, and the `beam` of the testing kit's `agree` and `record`.
 *
 * The other node need not be a BEAM. But on a node such as JInterface's, a monitor may fire only
 * when the connection is lost, and `call` fails with `{:erpc, :notsup}`.
 */
export class Peer implements Vm {
  /** The other node's name, such as `shop@10.0.0.5`. */
  readonly name: string;
  readonly #rpc: Rpc;
  readonly #route: Route;
  /** The default options that `with` has set. */
  readonly #options: RpcOptions;

  /** @internal */
  constructor(rpc: Rpc, route: Route, options: RpcOptions = {}) {
    this.name = route.name;
    this.#route = route;
    this.#rpc = rpc;
    this.#options = options;
  }

  /**
   * Calls a function, such as `"Shop.Orders.get"` or `":lists.sort"`, in a new process on the other
   * node, as `:erpc.call` does. The arguments can be any values that `encode` takes. Rejects with a
   * `BeamError` if the function fails or times out. After a timeout or an abort the function keeps
   * running, unless `kill` is set.
   *
   * The function's logs go to the BEAM's log. Its printed output goes to the BEAM's console, or to
   * `onOutput` while you wait. Leave `onOutput` out if the function starts processes that outlive
   * it and print, because their output would have nowhere to go.
   */
  call(name: string, args?: readonly unknown[], options?: RpcOptions): Promise<Term>;
  /** Calls a remote, which types the arguments and the result. */
  call<R extends AnyRemote, Args extends readonly unknown[] | []>(
    remote: R,
    args: Args & ArgumentsOf<R>,
    options?: RpcOptions,
  ): Promise<ResultOf<R, Args>>;
  async call(
    callee: string | AnyRemote,
    args: readonly unknown[] = [],
    options: RpcOptions = {},
  ): Promise<unknown> {
    return this.#call(application(callee, args), withDefaults(options, this.#options));
  }

  /**
   * Returns a peer for the same node, with default options for its calls, servers, subscriptions
   * and groups. Use it to give a typed call a timeout or a signal. The options of a single call
   * override these defaults.
   */
  with(options: RpcOptions): Peer {
    return new Peer(this.#rpc, this.#route, withDefaults(options, this.#options));
  }

  /** @internal */
  [CALL_TYPED](name: string, signature: Signature, values: readonly unknown[]): Promise<unknown> {
    return this.#call(typedApplication(name, signature, values), this.#options);
  }

  #call(applied: Application, options: RpcOptions): Promise<unknown> {
    const rpc = this.#rpc;
    const { target, arity, args, signature, atoms } = applied;
    const result = signature && valueReader(signature.result, resultOf(target.text, arity));
    const erpc = new Erpc(rpc.router, target, args, { result });
    const trace = Trace.start("function", target.text, this.name);
    let node: string | undefined;
    const returned = rpc.within(
      this.#route,
      () => labelOf(applied),
      options,
      async (call) => {
        node = call.connection.node;
        if (atoms?.size) await call.admit(applied);
        const outcome = await call.run(erpc, options);
        if (outcome.kind === "return") return outcome.value;
        call.assertRan(outcome, target, arity);
        throw await call.errorFor(outcome);
      },
    );
    if (trace) void returned.catch((error) => trace.fail(error)).then(() => trace.end(node));
    return returned;
  }

  /**
   * Calls a function that returns an enumerable, such as a list or a `Stream`, and yields its
   * elements, called rows. On a node without Elixir the function must return a list. Nothing runs
   * until you ask for the first row.
   *
   * Rows arrive in batches of up to 500 rows or about 500 kB, and the BEAM runs at most two batches
   * ahead of you. Rows that are produced slowly are sent within 20 ms.
   *
   * If the enumerable raises, a row does not fit the schema or the connection is lost, the loop
   * throws after yielding the earlier rows. Ending the loop early halts the enumerable and runs its
   * clean-up. An enumerable that is blocked is killed after 5 seconds.
   */
  stream<T = Term>(
    name: string,
    args?: readonly unknown[],
    options?: StreamOptions<T>,
  ): AsyncGenerator<NoInfer<T>, void, undefined>;
  /** Streams a remote, which types the arguments. With no `schema`, its result types the rows. */
  stream<R extends AnyRemote, T = RowOf<R>>(
    remote: R,
    args: ArgumentsOf<R>,
    options?: StreamOptions<T>,
  ): AsyncGenerator<NoInfer<T>, void, undefined>;
  stream(
    callee: string | AnyRemote,
    args: readonly unknown[] = [],
    options: StreamOptions<unknown> = {},
  ): AsyncGenerator<unknown, void, undefined> {
    const wait = withDefaults(options, this.#options);
    const applied = application(callee, args);
    const repo = options.repo === undefined ? null : registeredName(options.repo);
    const schema = batchSchema(options.schema, applied);
    return streamOf(this.#rpc, this.#route, { application: applied, schema, repo, wait });
  }

  /**
   * Returns a client for a GenServer or another process. `server` is a name on this peer, a pid,
   * `{ global: name }` or `{ via: [module, name] }`. A `global` or `via` name is looked up on each
   * use, and if its process is on a third node, that node is dialled.
   *
   * In a cluster, the client stays with one member while that member is up, so that its messages
   * keep their order.
   */
  server(server: ServerName): RemoteServer {
    const route = steady(this.#route);
    const peer = new Peer(this.#rpc, route, this.#options);
    return new RemoteServer(this.#rpc, route, server, this.#options, (...args) =>
      peer.call(...args),
    );
  }

  /**
   * Subscribes to a topic of Phoenix.PubSub, and resolves to a mailbox of the topic's messages.
   * Close the mailbox to unsubscribe. A lost subscription is restored automatically, with up to 5
   * seconds between attempts.
   */
  async subscribe<T = Term>(
    pubsub: Name,
    topic: string,
    options: SubscribeOptions<T> = {},
  ): Promise<Mailbox<NoInfer<T>>> {
    const registry = registeredName(pubsub);
    const applied = application("Phoenix.PubSub.subscribe", [registry, checkedTopic(topic)]);
    const label = `subscribe(${show(registry)}, ${show(topic)})`;
    return this.#listen({ label, application: applied, registry }, options);
  }

  /**
   * Calls a function that subscribes its caller, such as `"Shop.Catalog.subscribe_products"`, in a
   * long-lived process. Resolves to a mailbox of the messages that this process receives. Rejects
   * if the function returns `{:error, _}` or `:error`. The function runs again whenever a lost
   * subscription is restored.
   */
  listen<T = Term>(
    name: string,
    args?: readonly unknown[],
    options?: SubscribeOptions<T>,
  ): Promise<Mailbox<NoInfer<T>>>;
  /** Listens with a remote, which types the arguments. `schema` types the messages. */
  listen<R extends AnyRemote, T = Term>(
    remote: R,
    args: ArgumentsOf<R>,
    options?: SubscribeOptions<T>,
  ): Promise<Mailbox<NoInfer<T>>>;
  async listen(
    callee: string | AnyRemote,
    args: readonly unknown[] = [],
    options: SubscribeOptions<unknown> = {},
  ): Promise<Mailbox<unknown>> {
    const applied = application(callee, args);
    return this.#listen({ label: labelOf(applied), application: applied }, options);
  }

  async #listen<T>(membership: Membership, options: SubscribeOptions<T>): Promise<Mailbox<T>> {
    const wait = withDefaults(options, this.#options);
    const { onGap } = options;
    if (onGap !== undefined) assertFunction(onGap, "onGap");
    const mailbox = new Mailbox(this.#rpc.router, undefined, options);
    try {
      await new Relay(this.#rpc, this.#route, mailbox.process, { ...membership, onGap }).start(
        wait,
      );
      return mailbox;
    } catch (error) {
      mailbox.close();
      throw error;
    }
  }

  /**
   * Sends `message` to every subscriber of `topic`, including this node's subscriptions, as
   * `Phoenix.PubSub.broadcast` does. `pubsub` is the name of the PubSub server, such as
   * `"Shop.PubSub"`. A `%Phoenix.Socket.Broadcast{}` reaches the clients of a channel.
   */
  async broadcast(
    pubsub: Name,
    topic: string,
    message: unknown,
    options: WaitOptions = {},
  ): Promise<void> {
    const name = "Phoenix.PubSub.broadcast";
    const args = [registeredName(pubsub), checkedTopic(topic), message];
    // Only this dispatcher takes the message past a channel's process, which could not handle it.
    if (isForChannels(message)) args.push(moduleAtom("Phoenix.Channel.Server"));
    const result = await this.call(name, args, options);
    if (result !== atom("ok"))
      throw raised(`${name}/${args.length} on ${this.name}`, "error", result);
  }

  /**
   * Adds a server or a mailbox to a process group of Erlang's `:pg`, until the member is closed.
   * The group's name is a term, so write `atom("workers")` for Elixir's `:workers`. The member
   * joins again after a lost connection.
   *
   * `:pg.get_members` returns the pid of a relay process, which forwards calls from any node of the
   * cluster. A caller monitors the relay and not your server. So the handler's `signal` does not
   * abort when that caller gives up, and after a failed call the caller gets a stray `:DOWN`
   * message when the relay ends.
   */
  async join(group: unknown, member: LocalProcess, options: JoinOptions = {}): Promise<void> {
    if (!(member instanceof LocalProcess) || member.process.router !== this.#rpc.router) {
      throw new ArgumentError(`expected a server or a mailbox of this node, got ${show(member)}`);
    }
    const wait = withDefaults(options, this.#options);
    const { scope = "pg" } = options;
    const registry = registeredName(scope);
    const label = `join(${show(registry)}, ${show(fromJS(group))})`;
    const applied = application(":pg.join", [registry, group]);
    const membership = { label, application: applied, registry, isJoin: true };
    await new Relay(this.#rpc, this.#route, member.process, membership).start(wait);
  }

  /** @internal */
  versions(): Promise<Versions> {
    const rpc = this.#rpc;
    const label = (): string => "the question of the release";
    return rpc.within(this.#route, label, this.#options, ({ connection, deadline }) =>
      deadline.race(rpc.versions(connection)),
    );
  }

  /** @internal */
  callTimeout(): number {
    return this.#options.timeout ?? this.#rpc.timeout;
  }

  /** @internal One call at a time, as the function may have state and the node is in use. */
  async *run(
    name: string,
    argLists: Iterable<Uint8Array>,
    timeout?: number,
  ): AsyncGenerator<readonly Case[]> {
    const rpc = this.#rpc;
    const target = parseTarget(name);
    const options = withDefaults({ timeout, kill: true }, this.#options);
    const route = steady(this.#route);
    for (const encoded of argLists) {
      // A fixture's bytes may be compressed, and then could not be a part of the request.
      const args = decodeArgs(encoded);
      const erpc = new Erpc(rpc.router, target, encodePooled(args), { settings: OWN_SETTINGS });
      const label = (): string => describeCall(name, args);
      const outcome = await rpc.within(route, label, options, async (call) => {
        const outcome = await call.run(erpc, options);
        call.assertRan(outcome, target, args.length);
        return call.normalize(outcome);
      });
      yield [{ args: encoded, outcome }];
    }
  }
}

function isForChannels(message: unknown): boolean {
  return isStruct(message instanceof Map ? fromJS(message) : message, "Phoenix.Socket.Broadcast");
}

function checkedTopic(topic: string): string {
  if (typeof topic === "string") return topic;
  throw new ArgumentError(`expected a topic as a string, got ${show(topic)}`);
}
