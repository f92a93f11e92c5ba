import { once } from "node:events";
import { type AddressInfo, createServer, type Server, type Socket } from "node:net";
import { nextTick } from "node:process";
import { clearTimeout, setTimeout } from "node:timers";
import type { TLSSocket } from "node:tls";
import { ConnectError, causeOf } from "./connect-error.js";
import { Handshake, type Link, type Status } from "./handshake.js";
import { isPoolName } from "./pool.js";
import type { NetSettings } from "./settings.js";
import { type Address, showAddress } from "./sockets.js";
import { tlsFailure } from "./tls.js";

/** Past this the oldest is dropped, so that idle sockets cannot keep a real peer out. */
const MAX_UNFINISHED_HANDSHAKES = 256;

export interface ListenerEvents {
  statusFor(node: string): Status;
  onAccepted(node: string, link: Link): void;
  onError(error: Error): void;
}

/** Accepts connections, and hands on those whose peer has proved the cookie. */
export class Listener {
  readonly #settings: NetSettings;
  readonly #events: ListenerEvents;
  readonly #server: Server;
  /** The sockets of unfinished handshakes, oldest first, by the address that they come from. */
  readonly #unfinished = new Map<string, Socket>();
  /** The names of the pool under which those have dialled, by the same addresses. */
  readonly #claims = new Map<string, string>();

  constructor(settings: NetSettings, events: ListenerEvents) {
    this.#settings = settings;
    this.#events = events;
    const { tls } = settings;
    this.#server = tls?.createServer() ?? createServer({ noDelay: true });
    // Under TLS "connection" gives the bare socket, so the bounds cover TLS's own handshake too.
    this.#server.prependListener("connection", (socket: Socket) => this.#admit(socket));
    // Bun resumes a socket just after this event, which would discard what is not yet read. Deno
    // does not, and there a pause would stall it.
    this.#server.on(tls ? "secureConnection" : "connection", (socket: Socket) =>
      nextTick(() => void this.#greet(socket.readableFlowing ? socket.pause() : socket)),
    );
    this.#server.on("tlsClientError", (error, socket: TLSSocket) => {
      // Bun emits the error on the socket too, which would end the process.
      socket.on("error", () => {});
      // Node reports a certificate that it has refused as a reset, like a mere health check.
      const refusal = socket.authorizationError;
      if (!refusal && causeOf(error) === "ECONNRESET") return;
      const cause = refusal ? new Error(String(refusal)) : error;
      events.onError(tlsFailure("a node that dialled us", cause));
    });
  }

  /** Resolves to the port. */
  async listen({ host, port }: Address): Promise<number> {
    try {
      await once(this.#server.listen(port, host), "listening");
    } catch (error) {
      const reason = `cannot listen on ${showAddress({ host, port })} (${causeOf(error)}); change the option listen`;
      throw new ConnectError("listen_failed", this.#settings.credentials.name, reason, error);
    }
    this.#server.on("error", (error) => this.#events.onError(error));
    return (this.#server.address() as AddressInfo).port;
  }

  close(): void {
    this.#server.close();
    for (const origin of this.#unfinished.keys()) this.#drop(origin);
  }

  #admit(socket: Socket): void {
    const origin = originOf(socket);
    if (this.#unfinished.size >= MAX_UNFINISHED_HANDSHAKES) {
      this.#drop(this.#unfinished.keys().next().value!);
    }
    this.#drop(origin);
    this.#unfinished.set(origin, socket);
    const dropIfUnfinished = (): void => {
      clearTimeout(deadline);
      if (this.#unfinished.get(origin) === socket) this.#drop(origin);
    };
    const deadline = setTimeout(dropIfUnfinished, this.#settings.connectTimeout);
    socket.once("close", dropIfUnfinished);
  }

  #drop(origin: string): void {
    this.#unfinished.get(origin)?.destroy();
    this.#unfinished.delete(origin);
  }

  async #greet(socket: Socket): Promise<void> {
    const origin = originOf(socket);
    // The handshake learns of an error from the close that follows it.
    socket.on("error", () => {});
    const handshake = new Handshake(socket, this.#settings.credentials, origin);
    let link: Link | undefined;
    try {
      link = await handshake.accept((node) => this.#statusFor(node, origin));
    } catch (error) {
      // A health check opens a socket and says nothing, which is no fault.
      if (socket.bytesRead > 0) this.#events.onError(error as Error);
    }
    this.#claims.delete(origin);
    if (link && this.#unfinished.delete(origin)) this.#events.onAccepted(handshake.peer, link);
    else socket.destroySoon();
  }

  /** Of two nodes that dial under one name of the pool, the second is sent away to take another. */
  #statusFor(node: string, origin: string): Status {
    if (isPoolName(node)) {
      if ([...this.#claims.values()].includes(node)) return "nok";
      this.#claims.set(origin, node);
    }
    return this.#events.statusFor(node);
  }
}

function originOf({ remoteAddress, remotePort }: Socket): string {
  return `${remoteAddress}:${remotePort}`;
}
