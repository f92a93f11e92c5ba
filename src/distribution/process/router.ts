import { ArgumentError } from "../../base/errors.js";
import { Deadline } from "../../beam/deadline.js";
import { encode } from "../../etf/encode.js";
import type { DecodeSettings } from "../../etf/options.js";
import type { Frame } from "../../etf/stream/frame-reader.js";
import { atom } from "../../terms/atom.js";
import { Pid, Reference } from "../../terms/identifiers.js";
import type { AnyAtom } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import type { Connection } from "../net/connection.js";
import { Network } from "../net/network.js";
import type { NetSettings } from "../net/settings.js";
import { AtomLedger } from "./atoms.js";
import { downgrade } from "./downgrade.js";
import { Identity, keyOf } from "./identity.js";
import { type Recipient, readSignal, type Signal, type SpawnRequest } from "./incoming.js";
import { MONITOR_P, MONITOR_P_EXIT } from "./operations.js";
import * as send from "./outgoing.js";
import { OWN_SETTINGS, type Payload } from "./payload.js";
import { Process } from "./process.js";
import { aliasIn } from "./tags.js";

/**
 * A caller that waits under one of our references. The reference names a monitor, and also serves
 * as an alias for replies and as the id of a spawn request. `onDown` or `onLost` ends the watch.
 */
export interface Watch {
  readonly connection: Connection;
  onDown(reason: Payload): void;
  onLost(error: Error): void;
  onReply?(reply: Payload): void;
  /** `result` is the new process, or an atom that says why there is none. */
  onSpawned?(result: Recipient): void;
}

export interface RouterEvents {
  onUp(node: string): void;
  onDown(node: string, error: Error): void;
  onDialFailed(node: string, error: Error): void;
  /** A failure that no caller is waiting to hear of. */
  onError(error: Error): void;
  onSpawn(connection: Connection, request: SpawnRequest): void;
}

/** A name that no process has, so a monitor on it is answered at once. */
const PROBE = "$beamterms_probe";
/** What a node of ours answers a probe with once it drops messages, in place of `:noproc`. */
const CLOSING = "closing";

/** Takes each signal that arrives to the process or the watch that it is for. */
export class Router {
  readonly identity: Identity;
  readonly network: Network;
  readonly events: RouterEvents;
  /** The process in whose name the node makes its calls. */
  readonly caller: Process;
  readonly decoding: DecodeSettings;
  readonly atoms: AtomLedger;
  /** The reference of every probe. A peer answers each at once, and so remembers none. */
  readonly #probe: Reference;
  readonly #processes = new Map<number, Process>();
  readonly #names = new Map<AnyAtom, Process>();
  readonly #unsent = new Set<Promise<unknown>>();
  readonly #watches = new Map<number, Watch>();

  constructor(
    settings: NetSettings,
    decoding: DecodeSettings,
    maxNewAtoms: number,
    events: RouterEvents,
  ) {
    const { name, creation } = settings.credentials;
    this.identity = new Identity(name, creation);
    this.events = events;
    this.decoding = decoding;
    this.atoms = new AtomLedger(maxNewAtoms);
    this.#probe = this.identity.newReference();
    this.network = new Network(settings, {
      onUp: ({ node }) => node !== name && this.#onUp(node),
      onFrame: (connection, frame) => this.#onFrame(connection, frame),
      onDown: (connection, error) => this.#onLost(connection, error),
      onError: events.onError,
      probe: () => new Tuple([MONITOR_P, this.caller.pid, atom(PROBE), this.#probe]),
      downgrade: (connection, flags) =>
        downgrade(flags, (answer) => queueMicrotask(() => this.#dispatch(connection, answer))),
    });
    // A server that replies by hand may send to the caller's pid, and not to the alias in the tag.
    this.caller = new Process(this, {
      onMessage: ({ payload }) => this.#watchOf(aliasIn(payload.leading(1)[0]))?.onReply?.(payload),
    });
  }

  add(process: Process): void {
    this.network.assertOpen();
    const { name, pid } = process;
    if (name !== undefined && this.#names.has(name)) {
      throw new ArgumentError(`this node already has a process named ${process.label}`);
    }
    if (name !== undefined) this.#names.set(name, process);
    this.#processes.set(this.identity.numberOf(pid), process);
  }

  remove({ name, pid }: Process): void {
    if (name !== undefined) this.#names.delete(name);
    this.#processes.delete(this.identity.numberOf(pid));
  }

  watch(ref: Reference, watch: Watch): void {
    this.#watches.set(this.identity.numberOf(ref), watch);
  }

  /** Returns whether anything was waiting under `ref`. */
  unwatch(ref: Reference): boolean {
    return this.#watches.delete(this.identity.numberOf(ref));
  }

  /** Makes `close` wait for a signal that cannot be sent until its recipient is known. */
  holdClose(sent: Promise<unknown>): void {
    const release = (): boolean => this.#unsent.delete(sent);
    this.#unsent.add(sent);
    sent.then(release, release);
  }

  /** Lets the relays for a peer or a cluster of this name try again at once. */
  wakeRelays(name: string): void {
    for (const { relays } of this.#processes.values()) {
      for (const relay of relays) relay.onNodeUp(name);
    }
  }

  async close(timeout: number): Promise<void> {
    if (this.#unsent.size === 0) return this.#closeNow(timeout);
    const start = performance.now();
    // A cast that has not found its server by then rejects, and so tells its own sender.
    const deadline = new Deadline({}, timeout, () => "");
    await deadline.race(Promise.allSettled(this.#unsent)).catch(() => {});
    deadline.clear();
    return this.#closeNow(Math.max(timeout - Math.floor(performance.now() - start), 0));
  }

  /** The connections go first, so other nodes see the same as when a BEAM halts. */
  #closeNow(timeout: number): Promise<void> {
    const closed = this.network.close(timeout);
    for (const [number, watch] of this.#watches) {
      this.#watches.delete(number);
      watch.onLost(watch.connection.error!);
    }
    for (const process of this.#processes.values()) process.exit(atom("shutdown"));
    return closed;
  }

  processOf(to: Recipient): Process | undefined {
    return to instanceof Pid
      ? this.#processes.get(this.identity.numberOf(to))
      : this.#names.get(to);
  }

  #watchOf(ref: Reference | undefined): Watch | undefined {
    return ref && this.#watches.get(this.identity.numberOf(ref));
  }

  #onUp(node: string): void {
    this.wakeRelays(node);
    this.events.onUp(node);
  }

  #onFrame(connection: Connection, frame: Frame): void {
    const signal = readSignal(frame, connection.node, this.decoding);
    if (signal.kind === "down" && this.#isProbe(signal.ref)) {
      connection.onProbeAnswered(signal.reason.read(OWN_SETTINGS) !== atom(CLOSING));
    } else if (!this.network.isClosed) this.#dispatch(connection, signal);
    else if (signal.kind === "monitor" && signal.to === atom(PROBE)) {
      // Two nodes that close at once would otherwise each wait for the other's receipt.
      const { to, from, ref } = signal;
      connection.refuseProbe(new Tuple([MONITOR_P_EXIT, to, from, ref, atom(CLOSING)]));
    }
  }

  #isProbe(ref: Reference): boolean {
    return this.identity.numberOf(ref) === this.identity.numberOf(this.#probe);
  }

  #dispatch(connection: Connection, signal: Signal): void {
    switch (signal.kind) {
      case "message": {
        const { from, to, payload } = signal;
        if (to instanceof Reference) this.#watchOf(to)?.onReply?.(payload);
        else this.processOf(to)?.deliver({ connection, sender: from, payload });
        break;
      }
      case "monitor": {
        const watcher = { connection, pid: signal.from, ref: signal.ref, target: signal.to };
        const process = this.processOf(signal.to);
        if (process) process.watchers.set(keyOf(signal.ref), watcher);
        else send.down(watcher, encode(atom("noproc")));
        break;
      }
      case "demonitor":
        this.processOf(signal.to)?.removeWatcher(signal.ref);
        break;
      case "down": {
        const watch = this.#watchOf(signal.ref);
        if (watch?.connection !== connection) break;
        this.unwatch(signal.ref);
        watch.onDown(signal.reason);
        break;
      }
      case "link": {
        const process = this.processOf(signal.to);
        if (process) process.links.onLink(connection, signal.from);
        else send.linkExit(connection, signal.to, signal.from, encode(atom("noproc")));
        break;
      }
      case "unlink":
        this.processOf(signal.to)?.links.remove(signal.from);
        if (signal.id !== undefined) send.unlinkAck(connection, signal.to, signal.from, signal.id);
        break;
      case "unlinkAck":
        this.processOf(signal.to)?.links.onUnlinkAck(signal.from, signal.id);
        break;
      case "linkExit":
        this.processOf(signal.to)?.onLinkExit(connection, signal.from, signal.reason);
        break;
      case "exit": {
        const process = this.processOf(signal.to);
        // A server that kills its client must not end the calls of the whole node.
        if (process !== this.caller) process?.onExitSignal(connection, signal.from, signal.reason);
        break;
      }
      case "spawn":
        this.events.onSpawn(connection, signal);
        break;
      case "spawnReply":
        this.#watchOf(signal.ref)?.onSpawned?.(signal.result);
        break;
    }
  }

  #onLost(connection: Connection, error: Error): void {
    for (const [number, watch] of this.#watches) {
      if (watch.connection !== connection) continue;
      this.#watches.delete(number);
      watch.onLost(error);
    }
    for (const process of this.#processes.values()) process.onConnectionLost(connection);
    const { node, wasUp } = connection;
    if (!wasUp) this.events.onDialFailed(node, error);
    else if (node !== this.identity.name) this.events.onDown(node, error);
  }
}
