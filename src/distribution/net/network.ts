import type { Socket } from "node:net";
import { PassThrough } from "node:stream";
import { BeamTermsError } from "../../base/errors.js";
import { ConnectError } from "./connect-error.js";
import { Connection, type ConnectionEvents } from "./connection.js";
import { type ConnectOptions, Dial } from "./dial.js";
import { Registration } from "./epmd.js";
import { SAME_NAME, type Status } from "./handshake.js";
import { Listener } from "./listener.js";
import type { NetSettings } from "./settings.js";

/** How many of the nodes that we have been connected to are remembered. */
const MAX_REMEMBERED = 4096;

export interface NetworkEvents extends ConnectionEvents {
  /** A failure that no caller is waiting to hear of. */
  onError(error: Error): void;
}

/** A node's connections: at most one to each other node, made when it is needed. */
export class Network {
  /** The port that this node listens on, if it does. */
  port: number | undefined;
  isClosed = false;
  readonly #settings: NetSettings;
  readonly #events: NetworkEvents;
  readonly #connections = new Map<string, Connection>();
  readonly #dials = new Map<Connection, Dial>();
  /** What `connect` was told about each node, for connecting again. */
  readonly #routes = new Map<string, ConnectOptions>();
  /** Nodes that may still hold a dead connection of ours, which we are entitled to replace. */
  readonly #formerPeers = new Set<string>();
  /** Without epmd, nodes are taken to share a port number, as under `-erl_epmd_port`. */
  #sharedPort: number | undefined;
  #listener: Listener | undefined;
  #registration: Registration | undefined;

  constructor(settings: NetSettings, events: NetworkEvents) {
    this.#settings = settings;
    this.#events = events;
    this.#sharedPort = settings.listen?.port || undefined;
  }

  /** Listens and registers with epmd, if the settings say so. */
  async start(): Promise<void> {
    const { listen, epmdPort, credentials, connectTimeout } = this.#settings;
    if (listen === undefined) return;
    const onError = (error: Error): void => this.#events.onError(error);
    this.#listener = new Listener(this.#settings, {
      statusFor: (node) => this.#statusFor(node),
      onAccepted: (node, socket) => this.#onAccepted(node, socket),
      onError,
    });
    this.port = await this.#listener.listen(listen);
    if (epmdPort === undefined) return;
    this.#registration = new Registration(credentials.name, this.port, epmdPort, connectTimeout);
    await this.#registration.start(onError);
  }

  /** Resolves when `node` is connected. */
  async connect(node: string, route: ConnectOptions): Promise<void> {
    if (node === this.#settings.credentials.name) {
      throw new ConnectError("name_taken", node, SAME_NAME);
    }
    if (route.host !== undefined || route.port !== undefined) this.#routes.set(node, route);
    this.#sharedPort = route.port ?? this.#sharedPort;
    const connection = this.to(node);
    if (!connection.wasUp) await connection.room();
  }

  /** The connection to `node`, which may be still in the making. */
  to(node: string): Connection {
    return this.#connections.get(node) ?? this.#open(node);
  }

  assertOpen(): void {
    if (this.isClosed) throw new BeamTermsError("node_closed", "this node has been closed");
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.#listener?.close();
    this.#registration?.stop();
    await Promise.all([...this.#connections.values()].map((connection) => connection.close()));
  }

  #open(node: string): Connection {
    this.assertOpen();
    const connection = this.#add(node);
    // Signals between this node's own processes take the same way as any other, through a stream
    // that gives back what is written to it.
    if (node === this.#settings.credentials.name) connection.attach(new PassThrough());
    else this.#dial(connection);
    return connection;
  }

  #add(node: string): Connection {
    const events = this.#events;
    const connection = new Connection(node, this.#settings, {
      ...events,
      onDown: (_, error) => {
        this.#connections.delete(node);
        this.#stopDialling(connection);
        if (connection.wasUp) this.#remember(node);
        events.onDown(connection, error);
      },
    });
    this.#connections.set(node, connection);
    return connection;
  }

  #dial(connection: Connection): void {
    const { node } = connection;
    const { host, port } = this.#routes.get(node) ?? {};
    const fallback = this.#settings.epmdPort === undefined ? this.#sharedPort : undefined;
    const dial = new Dial(node, this.#settings, { host, port: port ?? fallback });
    this.#dials.set(connection, dial);
    dial.run(this.#formerPeers.has(node)).then(
      (socket) => (this.#dials.delete(connection) ? connection.attach(socket) : socket.destroy()),
      (error) => this.#dials.delete(connection) && connection.fail(error),
    );
  }

  #stopDialling(connection: Connection): void {
    this.#dials.get(connection)?.cancel();
    this.#dials.delete(connection);
  }

  #remember(node: string): void {
    const former = this.#formerPeers;
    former.delete(node);
    if (former.add(node).size > MAX_REMEMBERED) former.delete(former.values().next().value!);
  }

  /** Anyone can claim a name, so nothing changes until `#onAccepted`. */
  #statusFor(node: string): Status {
    const connection = this.#connections.get(node);
    if (connection === undefined) return "ok";
    if (connection.wasUp) return "alive";
    // Both nodes are dialling, and the attempt of the greater name survives.
    return node > this.#settings.credentials.name ? "ok_simultaneous" : "nok";
  }

  #onAccepted(node: string, socket: Socket): void {
    const old = this.#connections.get(node);
    if (old?.wasUp) old.lose("it connected again");
    const connection = this.#connections.get(node) ?? this.#add(node);
    this.#stopDialling(connection);
    connection.attach(socket);
  }
}
