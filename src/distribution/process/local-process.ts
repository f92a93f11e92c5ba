import { ArgumentError, BeamTermsError } from "../../base/errors.js";
import { encodePooled } from "../../etf/pooled.js";
import { atom, atomName, moduleAtom } from "../../terms/atom.js";
import { isAtom } from "../../terms/guards.js";
import { Pid, Reference } from "../../terms/identifiers.js";
import { show } from "../../terms/print/flat.js";
import type { AnyAtom } from "../../terms/term.js";
import type { Connection } from "../net/connection.js";
import { nodeName } from "../net/names.js";
import type { Recipient } from "./incoming.js";
import * as send from "./outgoing.js";
import type { Process } from "./process.js";

/**
 * A registered name. A string stands for an atom, and gets the prefix `Elixir.` if it is
 * capitalised.
 */
export type Name = string | AnyAtom;

/** A process, identified by its pid, by its name on this node, or by its name on another node. */
export type Destination =
  | Pid
  | Name
  | {
      /** The name that the process is registered under. */
      readonly name: Name;
      /** The node that the process runs on. */
      readonly node: string | AnyAtom;
    };

export function registeredName(name: Name): AnyAtom {
  if (typeof name === "string") return moduleAtom(name);
  if (isAtom(name)) return name;
  throw new ArgumentError(`expected a name, as a string or an atom, got ${show(name)}`);
}

/**
 * A process of this node: a server or a mailbox. It traps exits, which means that an exit signal
 * arrives as a message and does not end the process. The exceptions are a `Process.exit` with the
 * reason `:kill` and, for a server, with `:shutdown`, which a supervisor sends.
 */
export class LocalProcess {
  /**
   * The process's address, which other processes can send to. It stays valid across reconnects, but
   * on a node without a `name`, a pid that a BEAM has kept may not.
   */
  readonly pid: Pid;
  readonly #process: Process;

  /** @internal */
  constructor(process: Process) {
    this.pid = process.pid;
    this.#process = process;
  }

  /** @internal */
  get process(): Process {
    const process = this.#process;
    process.router.network.assertOpen();
    if (process.isAlive) return process;
    throw closedError(process);
  }

  /**
   * Sends any value that `encode` takes to a process, or to an alias, which is a reference that
   * stands for a process. Resolves when the socket has room for more. As on the BEAM, sending to a
   * process that does not exist is not an error.
   */
  async send(to: Destination | Reference, message: unknown): Promise<void> {
    const payload = encodePooled(message);
    const [connection, recipient] =
      to instanceof Reference ? [this.#connectionTo(to.node), to] : this.#locate(to);
    return send.oneWay(connection, this.pid, recipient, payload);
  }

  /**
   * Watches another process. When `target` ends, this process gets the message
   * `{:DOWN, ref, :process, target, reason}`. Returns `ref`.
   */
  monitor(target: Destination): Reference {
    return this.process.monitor(...this.#locate(target));
  }

  /** Removes a monitor. A `:DOWN` message that has already arrived is not removed. */
  demonitor(ref: Reference): void {
    if (!(ref instanceof Reference)) {
      throw new ArgumentError(`expected the reference that monitor gave, got ${show(ref)}`);
    }
    this.#process.demonitor(ref);
  }

  /**
   * Links this process to another. When `pid` ends, this process gets the message
   * `{:EXIT, pid, reason}`. When this process ends, `pid` gets an exit signal.
   */
  link(pid: Pid): void {
    this.process.links.link(this.#connectionTo(checkedPid(pid).node), pid);
  }

  /** Removes the link to `pid`, if there is one. */
  unlink(pid: Pid): void {
    const { links, router } = this.#process;
    links.unlink(checkedPid(pid), router.identity.next());
  }

  /**
   * Ends the process, and frees its name. Links and monitors get `reason`, by default `:normal`.
   * Messages that are waiting in a mailbox can still be read.
   */
  close(reason: unknown = atom("normal")): void {
    this.#process.exit(reason);
  }

  /** Calls `close`, for `using`. */
  [Symbol.dispose](): void {
    this.close();
  }

  #connectionTo(node: string): Connection {
    return this.process.router.network.to(node);
  }

  #locate(to: Destination): [Connection, Recipient] {
    const own = this.pid.node;
    if (to instanceof Pid) return [this.#connectionTo(to.node), to];
    if (typeof to === "string" || isAtom(to)) return [this.#connectionTo(own), registeredName(to)];
    if (to?.name === undefined || to.node === undefined) {
      throw new ArgumentError(`expected a pid, a name or { name, node }, got ${show(to)}`);
    }
    const name = registeredName(to.name);
    const { network, atoms } = this.#process.router;
    if (typeof to.name === "string") atoms.assertAdmits([atomName(name)], () => "this name");
    return [this.#connectionTo(nodeName(to.node, network.settings.defaultHost)), name];
  }
}

export function closedError({ label }: Process): BeamTermsError {
  return new BeamTermsError("mailbox_closed", `the process ${label} has been closed`);
}

function checkedPid(pid: Pid): Pid {
  if (pid instanceof Pid) return pid;
  throw new ArgumentError(`expected a pid, got ${show(pid)}`);
}
