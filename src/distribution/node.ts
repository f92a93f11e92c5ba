import { assertFields, assertFunction, oneOf } from "../terms/arguments.js";
import type { AnyAtom, Term } from "../terms/term.js";
import { Peer } from "./client/peer.js";
import { Rpc } from "./client/rpc.js";
import type { ConnectOptions } from "./net/dial.js";
import { nodeName, splitName } from "./net/names.js";
import { checkedRoute, type NodeOptions, nodeSettings } from "./options.js";
import { ExposedModules, ownFunctions } from "./process/exposed.js";
import { type Callbacks, type Handlers, typedFunctions } from "./process/implement.js";
import { LocalProcess, type Name, registeredName } from "./process/local-process.js";
import { type InboxOptions, Mailbox } from "./process/mailbox.js";
import { Router } from "./process/router.js";
import { Server, type ServerOptions } from "./process/server.js";
import { startServices } from "./process/services.js";

/** The options of `mailbox`. */
export interface MailboxOptions<T = Term> extends InboxOptions<T> {
  /** A name that other processes can send to, in place of its pid. */
  readonly name?: Name | undefined;
}

/** What the listeners of each event get. */
type NodeEvents = {
  /** A connection with `node` was made. */
  nodeup: [node: string];
  /** The connection with `node` ended. */
  nodedown: [node: string, cause: Error];
  /** A failure that no caller is waiting to hear of, such as a handler's or a refused peer's. */
  error: [error: Error];
};

type Listener<Event extends keyof NodeEvents> = (...args: NodeEvents[Event]) => void;

/**
 * A function that other nodes can call. It is typed as a method, so that it may declare narrower
 * parameters than `Term`.
 */
type Exposable = { call(...args: Term[]): unknown }["call"];

const EVENTS = ["nodeup", "nodedown", "error"] as const;

/**
 * Makes this process a node of an Erlang cluster. It is a hidden one, which the others leave out of
 * `Node.list()`. It keeps the process running for as long as it listens, or has a connection or a
 * subscription, so `close` it when you are done.
 */
export function startNode(options: NodeOptions): Promise<LocalNode> {
  return LocalNode.start(options);
}

/** This process, as a node. Made by `startNode`. */
export class LocalNode {
  /** The node's whole name, such as `thumbs@10.0.0.7`. */
  readonly name: string;
  readonly #router: Router;
  readonly #rpc: Rpc;
  readonly #exposed: ExposedModules;
  readonly #listeners: { [Event in keyof NodeEvents]: Set<Listener<Event>> } = {
    nodeup: new Set(),
    nodedown: new Set(),
    error: new Set(),
  };
  #closed: Promise<void> | undefined;

  private constructor(options: NodeOptions) {
    const { net, decoding, timeout } = nodeSettings(options);
    this.name = net.credentials.name;
    this.#router = new Router(net, decoding, {
      onUp: (node) => this.#emit("nodeup", node),
      onDown: (node, cause) => this.#emit("nodedown", node, cause),
      onError: (error) => this.#emit("error", error),
      onSpawn: (connection, request) => this.#exposed.onSpawn(connection, request),
    });
    this.#rpc = new Rpc(this.#router, timeout);
    this.#exposed = new ExposedModules(this.#router);
    startServices(this.#router);
  }

  /** @internal */
  static async start(options: NodeOptions): Promise<LocalNode> {
    const node = new LocalNode(options);
    try {
      await node.#router.network.start();
    } catch (error) {
      await node.close();
      throw error;
    }
    return node;
  }

  /** The port that it listens on, if it does. */
  get port(): number | undefined {
    return this.#router.network.port;
  }

  /** Connects to a node, unless it is connected already. Rejects with a `ConnectError`. */
  async connect(node: string | AnyAtom, options: ConnectOptions = {}): Promise<Peer> {
    const name = nodeName(node, splitName(this.name).host);
    await this.#router.network.connect(name, checkedRoute(options));
    return new Peer(this.#rpc, name);
  }

  /** A new process, whose messages the program reads. With a `name` it is registered. */
  mailbox<T = Term>(options: MailboxOptions<T> = {}): Mailbox<NoInfer<T>> {
    assertFields(options);
    const { name } = options;
    return new Mailbox(this.#router, name === undefined ? name : registeredName(name), options);
  }

  /** A new process, which other nodes use as a GenServer: `GenServer.call({name, node}, …)`. */
  serve(name: Name, options: ServerOptions): LocalProcess {
    const otpOf = async (node: string): Promise<number> =>
      (await new Peer(this.#rpc, node).versions()).otp;
    return new LocalProcess(new Server(this.#router, registeredName(name), options, otpOf).process);
  }

  /**
   * Lets other nodes call an object's own functions, with any number of arguments:
   * `:erpc.call(node, module, name, args)`. They replace those that `module` had.
   */
  expose(module: Name, functions: Readonly<Record<string, Exposable>>): void {
    this.#router.network.assertOpen();
    const name = registeredName(module);
    this.#exposed.add(name, ownFunctions(name, functions));
  }

  /**
   * As `expose`, but typed. `callbacks` is an object of remotes, such as the one that `beamterms gen`
   * writes for a module's `@callback`s, and `handlers` has a function under each of its names. An
   * argument or a result that does not fit its schema fails that call.
   */
  implement<C extends Callbacks<C>>(
    module: Name,
    callbacks: C,
    handlers: NoInfer<Handlers<C>>,
  ): void {
    this.#router.network.assertOpen();
    const name = registeredName(module);
    this.#exposed.add(name, typedFunctions(name, callbacks, handlers));
  }

  /** Adds a listener for `"nodeup"`, `"nodedown"` or `"error"`. Adding one twice has no effect. */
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

  /** Sends what is unsent, and ends every connection and process. Waiting calls reject. */
  close(): Promise<void> {
    this.#closed ??= this.#router.close();
    return this.#closed;
  }

  /** Calls `close`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #listenersOf<Event extends keyof NodeEvents>(event: Event): Set<Listener<Event>> {
    oneOf("event", event ?? null, EVENTS);
    return this.#listeners[event];
  }

  /** A listener runs on its own, so that one which throws cannot leave the node half changed. */
  #emit<Event extends keyof NodeEvents>(event: Event, ...args: NodeEvents[Event]): void {
    for (const listener of this.#listeners[event]) queueMicrotask(() => listener(...args));
  }
}
