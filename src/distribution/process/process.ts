import { BeamTermsError } from "../../base/errors.js";
import { encode } from "../../etf/encode.js";
import { atom } from "../../terms/atom.js";
import { Pid, type Reference } from "../../terms/identifiers.js";
import { show } from "../../terms/print/flat.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import type { Connection } from "../net/connection.js";
import { keyOf } from "./identity.js";
import type { Message, Recipient } from "./incoming.js";
import { Links } from "./links.js";
import * as send from "./outgoing.js";
import { noticePayload, type Payload, readReason, termPayload } from "./payload.js";
import type { Router } from "./router.js";

/** What a kind of process does with its messages. Neither method may throw. */
export interface Behaviour {
  /** Whether the exit signal `:shutdown` ends it, which is how a supervisor stops its child. */
  readonly isSupervisable?: boolean;
  onMessage(message: Message): void;
  /** `failure` is set unless the program itself closed the process or the node. */
  onExit?(failure: BeamTermsError | undefined): void;
}

/** A process on another node that stands in for one of ours; see `client/relay.ts`. */
export interface StandIn {
  readonly pid: Pid | undefined;
  onNodeUp(node: string): void;
  onOwnerExit(): void;
}

const NO_CONNECTION = /* @__PURE__ */ termPayload(/* @__PURE__ */ atom("noconnection"));

/** What a pid of this node stands for. It has links and monitors, and traps exits. */
export class Process {
  readonly router: Router;
  readonly pid: Pid;
  readonly name: AnyAtom | undefined;
  readonly links: Links;
  /** The monitors that others have on it, by the keys of their references. */
  readonly watchers = new Map<string, send.Watcher>();
  readonly relays = new Set<StandIn>();
  isAlive = true;
  readonly #behaviour: Behaviour;
  /** How to remove each monitor that it has on others, by the keys of their references. */
  readonly #demonitors = new Map<string, () => void>();

  constructor(router: Router, behaviour: Behaviour, name?: AnyAtom) {
    this.router = router;
    this.pid = router.identity.newPid();
    this.name = name;
    this.links = new Links(this.pid);
    this.#behaviour = behaviour;
    router.add(this);
  }

  /** Its name or its pid, for messages. */
  get label(): string {
    return show(this.name === undefined ? this.pid : this.name);
  }

  deliver(message: Message): void {
    if (this.isAlive) this.#behaviour.onMessage(message);
  }

  monitor(connection: Connection, target: Recipient): Reference {
    const { router, pid } = this;
    const ref = router.identity.newReference();
    const key = keyOf(ref);
    const object = target instanceof Pid ? target : new Tuple([target, atom(connection.node)]);
    const onDown = (reason: Payload): void => {
      this.#demonitors.delete(key);
      this.#notify(connection, [atom("DOWN"), ref, atom("process"), object], reason);
    };
    router.watch(ref, { connection, onDown, onLost: () => onDown(NO_CONNECTION) });
    this.#demonitors.set(key, () => {
      router.unwatch(ref);
      send.demonitor(connection, pid, target, ref);
    });
    send.monitor(connection, pid, target, ref);
    return ref;
  }

  demonitor(ref: Reference): void {
    this.#demonitors.get(keyOf(ref))?.();
    this.#demonitors.delete(keyOf(ref));
  }

  removeWatcher(ref: Reference): void {
    const key = keyOf(ref);
    const watcher = this.watchers.get(key);
    this.watchers.delete(key);
    watcher?.onRemoved?.();
  }

  onLinkExit(connection: Connection, from: Pid, reason: Payload): void {
    if (this.links.remove(from)) this.#notify(connection, [atom("EXIT"), from], reason);
  }

  /** For `Process.exit/2`, whose reason `:kill` cannot be trapped. */
  onExitSignal(connection: Connection, from: Pid, reason: Payload): void {
    const term = readReason(reason);
    if (term === atom("kill")) {
      const message = `${this.label} was killed by ${show(from)} on ${connection.node}`;
      this.exit(atom("killed"), new BeamTermsError("mailbox_closed", message));
    } else if (term === atom("shutdown") && this.#behaviour.isSupervisable) this.exit(term);
    else this.#notify(connection, [atom("EXIT"), from], reason);
  }

  onConnectionLost(connection: Connection): void {
    for (const watcher of this.watchers.values()) {
      if (watcher.connection === connection) this.removeWatcher(watcher.ref);
    }
    for (const pid of this.links.lose(connection)) {
      this.#notify(connection, [atom("EXIT"), pid], NO_CONNECTION);
    }
  }

  /** Ends the process. If `reason` cannot be encoded, this throws and nothing has changed. */
  exit(reason: unknown, failure?: BeamTermsError): void {
    if (!this.isAlive) return;
    const encoded = encode(reason);
    this.isAlive = false;
    this.router.remove(this);
    for (const demonitor of this.#demonitors.values()) demonitor();
    this.#demonitors.clear();
    this.links.exit(encoded);
    for (const watcher of this.watchers.values()) send.down(watcher, encoded);
    this.watchers.clear();
    for (const relay of this.relays) relay.onOwnerExit();
    this.#behaviour.onExit?.(failure);
  }

  /** Turns a signal into a message: a tuple of `start` and then the reason. */
  #notify(connection: Connection, start: readonly Term[], reason: Payload): void {
    this.deliver({ connection, sender: undefined, payload: noticePayload(start, reason) });
  }
}
