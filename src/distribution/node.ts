import { checkedTimeout } from "../beam/deadline.js";
import {
  assertFields,
  assertFunction,
  countOption,
  MAX_DELAY_MS,
  oneOf,
} from "../terms/arguments.js";
import type { AnyAtom, Term } from "../terms/term.js";
import { publishConnection } from "./client/diagnostics.js";
import { Peer } from "./client/peer.js";
import { routeTo } from "./client/route.js";
import { Rpc } from "./client/rpc.js";
import { Cluster } from "./cluster/cluster.js";
import { type ClusterOptions, discoveryFor } from "./cluster/discovery.js";
import { Members } from "./cluster/members.js";
import { ConnectError } from "./net/connect-error.js";
import type { ConnectOptions } from "./net/dial.js";
import { nodeName } from "./net/names.js";
import { checkedRoute, type NodeOptions, nodeSettings } from "./options.js";
import { ExposedModules, ownFunctions } from "./process/exposed.js";
import { type Callbacks, type Handlers, typedFunctions } from "./process/implement.js";
import { LocalProcess, type Name, registeredName } from "./process/local-process.js";
import { type InboxOptions, Mailbox } from "./process/mailbox.js";
import { Router } from "./process/router.js";
import { Server, type ServerOptions } from "./process/server.js";
import { startServices } from "./process/services.js";
import { serveSpawn } from "./process/spawn.js";
import { Warnings } from "./warnings.js";

/** The options of `mailbox`. */
export interface MailboxOptions<T = Term> extends InboxOptions<T> {
  /** A registered name that other processes can send to, instead of the mailbox's pid. */
  readonly name?: Name | undefined;
}

/** The options of a node's `close`. */
export interface CloseOptions {
  /** How long to wait for peers to confirm the sent messages, in ms. The default is 10,000. */
  readonly timeout?: number | undefined;
}

/** The arguments that each event passes to its listeners. */
type NodeEvents = {
  /** A connection with `node` was made. */
  nodeup: [node: string];
  /** The connection with `node` ended. */
  nodedown: [node: string, cause: Error];
  /**
   * A failure that no caller is waiting for, such as a handler that threw, a refused peer or a
   * failed attempt to subscribe again. Without a listener it is printed as a process warning. After
   * ten warnings in a second, further failures are only counted, in one more warning.
   */
  error: [error: Error];
};

type Listener<Event extends keyof NodeEvents> = (...args: NodeEvents[Event]) => void;

/**
 * A function that other nodes can call. It is typed as a method, so that its parameters may have
 * narrower types than `Term`.
 */
type Exposable = { call(...args: Term[]): unknown }["call"];

const EVENTS = ["nodeup", "nodedown", "error"] as const;
const CLOSE_TIMEOUT_MS = 10_000;
const SEARCH_INTERVAL_MS = 3000;
/** How many names of the pool a node that listens offers to epmd. */
const MAX_COLLISIONS = 32;

/**
 * Starts a node, through which this program joins an Erlang cluster. The node is hidden, so Elixir
 * leaves it out of `Node.list()`, and it takes no part in `:global`, the cluster-wide registry of
 * names.
 *
 * The node keeps the program running while it listens, or has a connection or a subscription, so
 * `close` it when you are done.
 */
export function startNode(options: NodeOptions): Promise<LocalNode> {
  return LocalNode.start(options);
}

/** This program's node. `startNode` creates it. */
export class LocalNode {
  /**
   * The node's full name, such as `thumbs@10.0.0.7`. If the node was started without a name, a peer
   * may know it by a different name, which is translated to this name in every message.
   */
  readonly name: string;
  readonly #router: Router;
  readonly #rpc: Rpc;
  readonly #exposed: ExposedModules;
  readonly #listeners: { [Event in keyof NodeEvents]: Set<Listener<Event>> } = {
    nodeup: new Set(),
    nodedown: new Set(),
    error: new Set(),
  };
  readonly #warnings = new Warnings();
  #closed: Promise<void> | undefined;

  private constructor(options: NodeOptions, collisions: number) {
    const { net, decoding, timeout, maxNewAtoms } = nodeSettings(options, collisions);
    this.name = net.credentials.name;
    this.#router = new Router(net, decoding, maxNewAtoms, {
      onUp: (node) => {
        publishConnection(node, "up");
        this.#emit("nodeup", node);
      },
      onDown: (node, cause) => {
        publishConnection(node, "down", cause);
        this.#emit("nodedown", node, cause);
      },
      onDialFailed: (node, cause) => publishConnection(node, "failed", cause),
      onError: (error) =>
        this.#listeners.error.size > 0 ? this.#emit("error", error) : this.#warnings.add(error),
      onSpawn: (connection, request) =>
        serveSpawn(this.#router, this.#exposed, connection, request),
    });
    this.#rpc = new Rpc(this.#router, timeout);
    this.#exposed = new ExposedModules(this.#router);
    startServices(this.#router, this.#exposed);
  }

  /** @internal */
  static async start(options: NodeOptions, collisions = 0): Promise<LocalNode> {
    const node = new LocalNode(options, collisions);
    try {
      await node.#router.network.start();
      return node;
    } catch (error) {
      await node.close();
      const isTaken = error instanceof ConnectError && error.code === "name_taken";
      if (!isTaken || options.name !== undefined || collisions >= MAX_COLLISIONS) throw error;
      return LocalNode.start(options, collisions + 1);
    }
  }

  /** The port that the node listens on, or `undefined` if it does not listen. */
  get port(): number | undefined {
    return this.#router.network.port;
  }

  /**
   * Connects to a node, or reuses the existing connection. Rejects with a `ConnectError` if no
   * connection can be made.
   */
  async connect(node: string | AnyAtom, options: ConnectOptions = {}): Promise<Peer> {
    const { network } = this.#router;
    const name = nodeName(node, network.settings.defaultHost);
    await network.connect(name, checkedRoute(options));
    return this.#peer(name);
  }

  /**
   * Finds the nodes of an application, through DNS or from a list, and follows them as they come
   * and go. Rejects with a `ConnectError` if no node is up.
   */
  async cluster(options: ClusterOptions): Promise<Cluster> {
    const { network } = this.#router;
    network.assertOpen();
    assertFields(options, "options");
    const { port, interval = SEARCH_INTERVAL_MS } = options;
    checkedRoute({ port });
    const members = new Members(this.#rpc, discoveryFor(network, options));
    const route = await members.start(countOption(interval, "interval", MAX_DELAY_MS));
    return new Cluster(this.#rpc, route);
  }

  /** Creates a process whose messages you read with `receive` or `for await`. */
  mailbox<T = Term>(options: MailboxOptions<T> = {}): Mailbox<NoInfer<T>> {
    assertFields(options);
    const { name } = options;
    return new Mailbox(this.#router, name === undefined ? name : registeredName(name), options);
  }

  /**
   * Creates a process that other nodes use as a GenServer: `GenServer.call({name, node}, …)`. On
   * the BEAM, `:sys.get_state` of this server returns `nil`, and `GenServer.stop` or a supervisor
   * closes it.
   */
  serve(name: Name, options: ServerOptions): LocalProcess {
    const otpOf = async (node: string): Promise<number> => (await this.#peer(node).versions()).otp;
    return new LocalProcess(new Server(this.#router, registeredName(name), options, otpOf).process);
  }

  /**
   * Lets other nodes call an object's own functions, with any number of arguments, as
   * `:erpc.call(node, module, name, args)`. `:rpc.call`, the casts of both modules, `erl_call -a`
   * and JInterface's rpc work too. Exposing a module again replaces all its functions.
   */
  expose(module: Name, functions: Readonly<Record<string, Exposable>>): void {
    this.#router.network.assertOpen();
    const name = registeredName(module);
    this.#exposed.add(name, ownFunctions(name, functions));
  }

  /**
   * Exposes typed functions. `callbacks` is an object of remotes, such as the `…Callbacks` that
   * `beamterms gen` writes for a behaviour, and `handlers` has a function under each of its keys.
   * Elixir calls a handler by the function name in its remote, under `module`.
   *
   * An argument or a result that does not fit its schema raises a `RuntimeError` in the caller. A
   * call with another arity, or to an optional callback that has no handler, fails as an undefined
   * function.
   */
  implement<C extends Callbacks<C>>(
    module: Name,
    callbacks: C,
    handlers: NoInfer<Handlers<C>>,
  ): void {
    this.#router.network.assertOpen();
    const name = registeredName(module);
    this.#exposed.add(name, typedFunctions(name, callbacks, handlers, this.#router.atoms));
  }

  /**
   * Adds a listener for `"nodeup"`, `"nodedown"` or `"error"`. Adding the same listener twice has
   * no effect.
   */
  on<Event extends keyof NodeEvents>(event: Event, listener: Listener<Event>): this {
    assertFunction(listener, "the listener");
    this.#listenersOf(event).add(listener);
    return this;
  }

  /** Removes a listener that `on` added, if it is there. */
  off<Event extends keyof NodeEvents>(event: Event, listener: Listener<Event>): this {
    this.#listenersOf(event).delete(listener);
    return this;
  }

  /**
   * Ends every connection and process, and rejects the calls that are waiting. Resolves once each
   * peer has confirmed all the messages and casts that were sent, whether or not you awaited them.
   *
   * If a peer has not confirmed within `timeout`, or disconnects first, `close` rejects with the
   * code `undelivered` and says how many messages may be lost. The node is closed either way.
   */
  async close(options: CloseOptions = {}): Promise<void> {
    assertFields(options, "options");
    const timeout = checkedTimeout(options.timeout ?? CLOSE_TIMEOUT_MS);
    // Only the first call tells of a loss, so that `await using` does not throw it a second time.
    if (this.#closed) return this.#closed;
    const closing = this.#close(timeout).finally(() => this.#warnings.flush());
    this.#closed = closing.catch(() => {});
    return closing;
  }

  /** Calls `close`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #close(timeout: number): Promise<void> {
    for (const { deadline, connection } of this.#rpc.killable)
      deadline.pass(connection.closedError());
    this.#exposed.close();
    return this.#router.close(timeout);
  }

  #peer(name: string): Peer {
    return new Peer(this.#rpc, routeTo(this.#router.network, name));
  }

  #listenersOf<Event extends keyof NodeEvents>(event: Event): Set<Listener<Event>> {
    oneOf("event", event ?? null, EVENTS);
    return this.#listeners[event];
  }

  /** Each listener runs in a microtask, so a listener that throws cannot interrupt the node. */
  #emit<Event extends keyof NodeEvents>(event: Event, ...args: NodeEvents[Event]): void {
    for (const listener of this.#listeners[event]) queueMicrotask(() => listener(...args));
  }
}
