import type { Socket } from "node:net";
import { clearTimeout, setTimeout } from "node:timers";
import { backOff } from "./backoff.js";
import { ConnectError, causeOf } from "./connect-error.js";
import { lookUpPort } from "./epmd.js";
import { Handshake } from "./handshake.js";
import { isNodeName, splitName } from "./names.js";
import type { NetSettings } from "./settings.js";
import { type Address, openSocket } from "./sockets.js";

/** Where to find a node, if not by its name. */
export type ConnectOptions = {
  /** The node's own port. With it, epmd is not asked. */
  readonly port?: number | undefined;
  /** The host to dial in place of the one in the node's name, as for a tunnel or a container. */
  readonly host?: string | undefined;
};

/**
 * How often to dial a node that has a connection under our name, which takes 1.5 s in all. That
 * gives it time to notice that a process which has just ended was the holder.
 */
const NAME_TAKEN_TRIES = 6;

/** One attempt to connect to a node. */
export class Dial {
  readonly #node: string;
  readonly #settings: NetSettings;
  readonly #route: ConnectOptions;
  readonly #ending = new AbortController();
  /** What is being waited for, and what to do if that never ends. */
  #stage = "";

  constructor(node: string, settings: NetSettings, route: ConnectOptions) {
    this.#node = node;
    this.#settings = settings;
    this.#route = route;
  }

  /** Resolves to a socket whose peer is proved, or rejects with a `ConnectError`. */
  async run(mayEvict: boolean): Promise<Socket> {
    const { connectTimeout } = this.#settings;
    const deadline = setTimeout(() => this.cancel(), connectTimeout);
    try {
      return await this.#connect(mayEvict);
    } catch (error) {
      // A plain node waits in silence for the rest of what it takes to be a long message.
      const isTls = this.#stage === TLS_STAGE;
      if (!this.#ending.signal.aborted || isTls) throw error;
      const reason = `after ${connectTimeout} ms, ${this.#stage}, or raise connectTimeout`;
      throw new ConnectError("connect_timeout", this.#node, reason);
    } finally {
      clearTimeout(deadline);
    }
  }

  cancel(): void {
    this.#ending.abort();
  }

  async #connect(mayEvict: boolean): Promise<Socket> {
    const { credentials } = this.#settings;
    const { signal } = this.#ending;
    const address = await this.#address();
    for (let tries = 1; ; tries++) {
      const socket = await this.#open(address);
      this.#stage = `${address.host}:${address.port} has not finished the handshake; check that it is a node's port`;
      const status = await new Handshake(socket, credentials, this.#node)
        .dial(mayEvict)
        .catch((error) => {
          socket.destroy();
          throw error;
        });
      if (status === "ok") return socket;
      socket.destroySoon();
      if (status === "alive" && tries >= NAME_TAKEN_TRIES) {
        const reason = `another ${credentials.name} is connected to it; stop that one, or choose another name`;
        throw new ConnectError("name_taken", this.#node, reason);
      }
      // On `nok` the peer is dialling us, and this attempt is cancelled when it arrives. If it
      // cannot reach us, its attempt fails and then ours is let in.
      this.#stage = `it still answers that it is dialling ${credentials.name}; check that this is not its own name`;
      await backOff(tries - 1, signal);
      signal.throwIfAborted();
    }
  }

  async #address(): Promise<Address> {
    const node = this.#node;
    if (!isNodeName(node) || node === "nonode@nohost") {
      throw new ConnectError("unknown_node", node, "that is not the name of a node in a cluster");
    }
    const { host = splitName(node).host, port } = this.#route;
    const { epmdPort } = this.#settings;
    if (port !== undefined) return { host, port };
    if (epmdPort === undefined) {
      throw new ConnectError("no_epmd", node, "with epmd: false, connect needs the option port");
    }
    this.#stage = `the epmd on ${host}:${epmdPort} has not answered; check that a firewall lets it`;
    return { host, port: await lookUpPort(node, { host, port: epmdPort }, this.#ending.signal) };
  }

  async #open(address: Address): Promise<Socket> {
    const { signal } = this.#ending;
    const { tls } = this.#settings;
    const place = `${address.host}:${address.port}`;
    const cure = "check that the node listens there, and that a firewall or container lets us in";
    this.#stage = `${place} has not answered; ${cure}`;
    const socket = await openSocket(address, signal).catch((error) => {
      const reason = `cannot reach ${place} (${causeOf(error)}); ${cure}`;
      throw new ConnectError("unreachable", this.#node, reason, error);
    });
    if (tls === undefined) return socket;
    this.#stage = TLS_STAGE;
    return tls.secure(socket, this.#node, signal);
  }
}

const TLS_STAGE = "TLS has not started";
