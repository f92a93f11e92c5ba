import { PassThrough } from "node:stream";
import { BeamTermsError } from "../../base/errors.js";
import { misconfigured, WrongName } from "./connect-error.js";
import { Connection, type ConnectionEvents } from "./connection.js";
import { type Claim, type ConnectOptions, Dial } from "./dial.js";
import { Registration } from "./epmd.js";
import { OFFERED } from "./flags.js";
import { type Link, SAME_NAME, type Status } from "./handshake.js";
import { Listener } from "./listener.js";
import { splitName } from "./names.js";
import { poolName, UNLISTED_HOST } from "./pool.js";
import type { NetSettings } from "./settings.js";

/** How many nodes' routes and past connections are remembered. Each deploy may bring new names. */
const MAX_REMEMBERED = 4096;

/** A node's connections: at most one to each other node, made when it is needed. */
export class Network {
  /** The port that this node listens on, if it does. */
  port: number | undefined;
  isClosed = false;
  /** Callbacks that run when the network closes, to end work that would keep the process alive. */
  readonly closers = new Set<() => void>();
  readonly settings: NetSettings;
  readonly #events: ConnectionEvents;
  readonly #connections = new Map<string, Connection>();
  readonly #dials = new Map<Connection, Dial>();
  /** What `connect` was told about each node, for connecting again. */
  readonly #routes = new Map<string, ConnectOptions>();
  /** The nodes that we have been connected to, with the name that each knew us by. */
  readonly #knownAs = new Map<string, string>();
  /** The other names that this node has drawn from the pool. Each peer is offered the same ones. */
  readonly #alternatives: string[] = [];
  /** Without epmd, nodes are taken to share a port number, as under `-erl_epmd_port`. */
  #sharedPort: number | undefined;
  #listener: Listener | undefined;
  #registration: Registration | undefined;

  constructor(settings: NetSettings, events: ConnectionEvents) {
    this.settings = settings;
    this.#events = events;
    this.#sharedPort = settings.listen?.port || undefined;
  }

  /** Listens and registers with epmd, if the settings say so. */
  async start(): Promise<void> {
    const { listen, epmdPort, credentials, connectTimeout } = this.settings;
    if (listen === undefined) return;
    const onError = (error: Error): void => this.#events.onError(error);
    this.#listener = new Listener(this.settings, {
      statusFor: (node) => this.#statusFor(node),
      onAccepted: (node, link) => this.#onAccepted(node, link),
      onError,
    });
    this.port = await this.#listener.listen(listen);
    if (epmdPort === undefined) return;
    this.#registration = new Registration(credentials.name, this.port, epmdPort, connectTimeout);
    await this.#registration.start(onError);
  }

  /** Resolves when `node` is connected. */
  async connect(node: string, route: ConnectOptions): Promise<Connection> {
    if (node === this.settings.credentials.name) {
      throw misconfigured("name_taken", node, SAME_NAME);
    }
    if (route.host !== undefined || route.port !== undefined) remember(this.#routes, node, route);
    this.#sharedPort = route.port ?? this.#sharedPort;
    const connection = this.to(node);
    if (!connection.wasUp) await connection.room();
    return connection;
  }

  /** What the node that is dialled as `guess` calls itself. No connection is kept. */
  async trueName(guess: string, route: ConnectOptions): Promise<string> {
    const alternative = (collisions: number): string => poolName(UNLISTED_HOST, collisions);
    // A peer that has not yet noticed the end of this handshake would refuse its name to the next.
    const name = this.settings.isUnnamed ? alternative(0) : this.settings.credentials.name;
    this.assertOpen();
    const dial = new Dial(guess, this.settings, route, { name, wasHeld: false, alternative });
    const cancel = (): void => dial.cancel();
    this.closers.add(cancel);
    try {
      (await dial.run()).socket.destroy();
      return guess;
    } catch (error) {
      if (error instanceof WrongName) return error.actual;
      throw error;
    } finally {
      this.closers.delete(cancel);
    }
  }

  /** The connection to `node`, which may be still in the making. */
  to(node: string): Connection {
    this.assertOpen();
    return this.#connections.get(node) ?? this.#open(node);
  }

  assertOpen(): void {
    if (this.isClosed) throw new BeamTermsError("node_closed", "this node has been closed");
  }

  /** Closes every connection, and then rejects if any of them has lost messages. */
  async close(timeout: number): Promise<void> {
    this.isClosed = true;
    for (const close of this.closers) close();
    this.#listener?.close();
    this.#registration?.stop();
    const closing = [...this.#connections.values()].map((connection) => connection.close(timeout));
    const losses = (await Promise.allSettled(closing)).flatMap((outcome) =>
      outcome.status === "rejected" ? [outcome.reason.message] : [],
    );
    if (losses.length > 0) throw new BeamTermsError("undelivered", losses.join("\n"));
  }

  #open(node: string): Connection {
    const connection = this.#add(node);
    // Signals between this node's own processes take the same way as any other, through a stream
    // that gives back what is written to it.
    if (node !== this.settings.credentials.name) this.#dial(connection);
    else connection.attach({ socket: new PassThrough(), flags: OFFERED, ownName: node });
    return connection;
  }

  #add(node: string): Connection {
    const events = this.#events;
    const connection = new Connection(node, this.settings, {
      ...events,
      onDown: (_, error) => {
        this.#connections.delete(node);
        this.#stopDialling(connection);
        events.onDown(connection, error);
      },
    });
    this.#connections.set(node, connection);
    return connection;
  }

  #dial(connection: Connection): void {
    const { node } = connection;
    const { host, port } = this.#routes.get(node) ?? {};
    const fallback = this.settings.epmdPort === undefined ? this.#sharedPort : undefined;
    const dial = new Dial(node, this.settings, { host, port: port ?? fallback }, this.#claim(node));
    this.#dials.set(connection, dial);
    dial.run().then(
      (link) =>
        this.#dials.has(connection) ? this.#attach(connection, link) : link.socket.destroy(),
      (error) => this.#dials.delete(connection) && connection.fail(error),
    );
  }

  #claim(node: string): Claim {
    const { credentials, isUnnamed } = this.settings;
    const { host } = splitName(credentials.name);
    const alternative = (collisions: number): string =>
      (this.#alternatives[collisions] ??= poolName(host, collisions));
    return {
      name: this.#knownAs.get(node) ?? credentials.name,
      wasHeld: this.#knownAs.has(node),
      alternative: isUnnamed ? alternative : undefined,
    };
  }

  #attach(connection: Connection, link: Link): void {
    this.#dials.delete(connection);
    remember(this.#knownAs, connection.node, link.ownName);
    connection.attach(link);
  }

  #stopDialling(connection: Connection): void {
    this.#dials.get(connection)?.cancel();
    this.#dials.delete(connection);
  }

  /** Anyone can claim a name, so nothing changes until `#onAccepted`. */
  #statusFor(node: string): Status {
    const connection = this.#connections.get(node);
    if (connection === undefined) return "ok";
    if (connection.wasUp) return "alive";
    // Both nodes are dialling, and the attempt of the greater name survives.
    return node > this.settings.credentials.name ? "ok_simultaneous" : "nok";
  }

  #onAccepted(node: string, link: Link): void {
    const old = this.#connections.get(node);
    if (old?.wasUp) old.lose("it connected again");
    const connection = this.#connections.get(node) ?? this.#add(node);
    this.#stopDialling(connection);
    this.#attach(connection, link);
  }
}

function remember<T>(memory: Map<string, T>, node: string, value: T): void {
  memory.delete(node);
  if (memory.set(node, value).size > MAX_REMEMBERED) memory.delete(memory.keys().next().value!);
}
