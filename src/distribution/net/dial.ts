import type { Socket } from "node:net";
import { clearTimeout, setTimeout } from "node:timers";
import { backOff } from "./backoff.js";
import { ConnectError, causeOf, misconfigured } from "./connect-error.js";
import { lookUpPort } from "./epmd.js";
import { Handshake, type Link, type Setback, wrongCookie } from "./handshake.js";
import { isNodeName, splitName } from "./names.js";
import type { NetSettings } from "./settings.js";
import { type Address, openSocket, showAddress } from "./sockets.js";
import { isHangUp, speaksTls, tlsFailure } from "./tls.js";

/** The address of a node, for cases where its name does not lead to it. */
export type ConnectOptions = {
  /** The port that the node listens on. If it is set, epmd is not asked. */
  readonly port?: number | undefined;
  /** The host to dial instead of the host in the node's name, as for a tunnel or a container. */
  readonly host?: string | undefined;
};

/** The name to dial under. */
export interface Claim {
  readonly name: string;
  /** Whether the peer has known us by it, and so may have our pids, and a dead connection of ours. */
  readonly wasHeld: boolean;
  /** For a node of the pool: the name to try after this many others were in use. */
  readonly alternative: ((collisions: number) => string) | undefined;
}

/**
 * How often to dial a node that has a connection under our name, which takes 1.5 s in all. That
 * gives it time to notice that a process which has just ended was the holder.
 */
const NAME_TAKEN_TRIES = 6;
/**
 * A BEAM refuses a cookie or a certificate by hanging up, which a broken network does too. A refusal
 * is believed once it has come this often at the same step.
 */
const REFUSALS = 2;
/** A BEAM also hangs up at once on a name that others are asking for, as happens in the pool. */
const POOL_HANG_UPS = 8;
/** How long a node that did not answer gets to show that it differs from us about TLS. */
const DIAGNOSIS_MS = 1000;

/** One attempt to connect to a node, which may take several handshakes. */
export class Dial {
  readonly #node: string;
  readonly #settings: NetSettings;
  readonly #route: ConnectOptions;
  readonly #claim: Claim;
  readonly #ending = new AbortController();
  readonly #setbacks: Record<Setback, number> = { alive: 0, nok: 0, no_status: 0, no_ack: 0 };
  readonly #cookies: readonly Buffer[];
  #name: string;
  #collisions = 0;
  /** What is being waited for, and what to do if that never ends. */
  #stage = "";
  /** Set from the opening of a socket until TLS has started on it. */
  #startingTlsAt: Address | undefined;

  constructor(node: string, settings: NetSettings, route: ConnectOptions, claim: Claim) {
    this.#node = node;
    this.#settings = settings;
    this.#route = route;
    this.#claim = claim;
    this.#cookies = [...settings.credentials.cookies];
    this.#name = claim.name;
  }

  /** Resolves once the peer is proved, or rejects with a `ConnectError`. */
  async run(): Promise<Link> {
    const { connectTimeout } = this.#settings;
    let isLate = false;
    const deadline = setTimeout(() => {
      isLate = true;
      this.cancel();
    }, connectTimeout);
    try {
      return await this.#connect();
    } catch (error) {
      // A plain node waits in silence for the rest of what it takes to be a long message.
      const address = isLate || !this.#ending.signal.aborted ? this.#startingTlsAt : undefined;
      if (address && (await this.#speaksPlain(address))) throw tlsFailure(this.#node, undefined);
      if (!isLate) throw error;
      const reason = `after ${connectTimeout} ms, ${this.#stage}, or raise connectTimeout`;
      throw new ConnectError("connect_timeout", this.#node, reason);
    } finally {
      clearTimeout(deadline);
    }
  }

  cancel(): void {
    this.#ending.abort();
  }

  async #connect(): Promise<Link> {
    const address = await this.#address();
    for (;;) {
      const outcome = await this.#shakeHands(address);
      if (typeof outcome !== "string") return outcome;
      this.#ending.signal.throwIfAborted();
      await this.#recover(outcome, ++this.#setbacks[outcome], address);
    }
  }

  async #shakeHands(address: Address): Promise<Link | Setback> {
    const socket = await this.#open(address);
    const credentials = { ...this.#settings.credentials, name: this.#name };
    const cookie = this.#cookies[this.#setbacks.no_ack % this.#cookies.length]!;
    this.#stage = `${showAddress(address)} has not finished the handshake; check that it is a node's port`;
    try {
      const handshake = new Handshake(socket, credentials, this.#node);
      // In the pool, the holder of a name that we once had may be another node.
      const mayEvict = this.#claim.wasHeld && this.#claim.alternative === undefined;
      const outcome = await handshake.dial(cookie, mayEvict);
      if (typeof outcome === "string") socket.destroySoon();
      // Each wrong spelling is an error in the BEAM's log, so the next dial starts with this one.
      else credentials.cookies.sort((a, b) => Number(b === cookie) - Number(a === cookie));
      return outcome;
    } catch (error) {
      socket.destroy();
      throw error;
    }
  }

  /** Prepares the next handshake after the `count`th setback of a kind, or throws. */
  async #recover(setback: Setback, count: number, address: Address): Promise<void> {
    const { listen } = this.#settings;
    const { alternative, wasHeld } = this.#claim;
    if (setback === "no_ack") {
      if (count < REFUSALS * this.#cookies.length) return;
      throw wrongCookie(this.#node);
    }
    if (setback === "no_status" && count >= (alternative ? POOL_HANG_UPS : REFUSALS)) {
      throw await this.#hungUp(address);
    }
    // On `nok` the peer is dialling this name, and this attempt is cancelled when it arrives. If it
    // cannot reach us, its attempt fails and then ours is let in.
    const awaitsPeer = setback === "nok" && listen !== undefined;
    // Another name would cut off the pids that the peer has, so the former one gets some patience.
    const insists = wasHeld && this.#collisions === 0 && count < NAME_TAKEN_TRIES;
    if (alternative && !awaitsPeer && !insists) {
      this.#name = alternative(++this.#collisions);
      return;
    }
    if (setback === "no_status") return;
    if (setback === "alive" && count >= NAME_TAKEN_TRIES) {
      const reason = `another ${this.#name} is connected to it; stop that one, or choose another name`;
      throw new ConnectError("name_taken", this.#node, reason);
    }
    this.#stage = `it still answers that it is dialling ${this.#name}; check that this is not its own name`;
    await backOff(count - 1, this.#ending.signal);
  }

  /** The error for a peer that keeps hanging up before it has said anything. */
  async #hungUp(address: Address): Promise<ConnectError> {
    const fail = (cause: string): ConnectError =>
      new ConnectError(
        "tls_failed",
        this.#node,
        `it hung up at the start of the handshake, ${cause}`,
      );
    // Under TLS 1.3, a client hears that its certificate was refused only when it reads.
    if (this.#settings.tls) {
      return fail(
        "so it probably refused our certificate; check the option tls against its cacertfile",
      );
    }
    if (await this.#diagnose(address, speaksTls))
      return fail("and it uses TLS; give the option tls");
    return this.#cut(address);
  }

  #cut(address: Address): ConnectError {
    const reason = `${showAddress(address)} hung up without a word, as a tunnel or a proxy does whose node is down; try again, or check the port`;
    return new ConnectError("handshake_cut", this.#node, reason);
  }

  #speaksPlain(address: Address): Promise<boolean> {
    const credentials = { ...this.#settings.credentials, isTls: false };
    return this.#diagnose(address, (socket) =>
      new Handshake(socket, credentials, this.#node).getsStatus(),
    );
  }

  /** Asks a question over a socket of its own. No answer in time counts as no. */
  async #diagnose(
    address: Address,
    ask: (socket: Socket, signal: AbortSignal) => Promise<boolean>,
  ): Promise<boolean> {
    const ending = new AbortController();
    const deadline = setTimeout(() => ending.abort(), DIAGNOSIS_MS);
    try {
      return await ask(await openSocket(address, ending.signal), ending.signal);
    } catch {
      return false;
    } finally {
      clearTimeout(deadline);
      ending.abort();
    }
  }

  async #address(): Promise<Address> {
    const node = this.#node;
    if (!isNodeName(node) || node === "nonode@nohost") {
      throw misconfigured("unknown_node", node, "that is not the name of a node in a cluster");
    }
    const { host = splitName(node).host, port } = this.#route;
    const { epmdPort } = this.#settings;
    if (port !== undefined) return { host, port };
    if (epmdPort === undefined) {
      throw misconfigured("no_epmd", node, "with epmd: false, connect needs the option port");
    }
    const epmd = { host, port: epmdPort };
    this.#stage = `the epmd on ${showAddress(epmd)} has not answered; check that a firewall lets it`;
    return { host, port: await lookUpPort(node, epmd, this.#ending.signal) };
  }

  async #open(address: Address): Promise<Socket> {
    const { signal } = this.#ending;
    const { tls } = this.#settings;
    const place = showAddress(address);
    const cure = "check that the node listens there, and that a firewall or container lets us in";
    this.#stage = `${place} has not answered; ${cure}`;
    const socket = await openSocket(address, signal).catch((error) => {
      const reason = `cannot reach ${place} (${causeOf(error)}); ${cure}`;
      throw new ConnectError("unreachable", this.#node, reason, error);
    });
    if (tls === undefined) return socket;
    this.#stage = `${place} has not started TLS; check that it is a node's port`;
    this.#startingTlsAt = address;
    try {
      const secured = await tls.secure(socket, this.#node, signal);
      this.#startingTlsAt = undefined;
      return secured;
    } catch (error) {
      if (isHangUp(error)) throw this.#cut(address);
      this.#startingTlsAt = undefined;
      throw tlsFailure(this.#node, error);
    }
  }
}
