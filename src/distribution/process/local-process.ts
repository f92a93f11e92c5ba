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

/** A registered name. A string is an atom, and a capitalised one gets `Elixir.` before it. */
export type Name = string | AnyAtom;

/** A process: by its pid, by its name on this node, or by its name on another. */
export type Destination =
  | Pid
  | Name
  | {
      /** The name that the process is registered under. */
      readonly name: Name;
      /** The node that it runs on. */
      readonly node: string | AnyAtom;
    };

export function registeredName(name: Name): AnyAtom {
  if (typeof name === "string") return moduleAtom(name);
  if (isAtom(name)) return name;
  throw new ArgumentError(`expected a name, as a string or an atom, got ${show(name)}`);
}

/**
 * A process of this node: a server or a mailbox. When a process that it links to or monitors ends,
 * it gets a message.
 */
export class LocalProcess {
  /** Its address, which other processes can send to. */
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
   * Sends anything that `encode` takes to a process, or to a reference that is an alias of one.
   * Resolves when the socket has room for more. As on the BEAM, nothing tells whether the process
   * is there.
   */
  async send(to: Destination | Reference, message: unknown): Promise<void> {
    const payload = encodePooled(message);
    const [connection, recipient] =
      to instanceof Reference ? [this.#connectionTo(to.node), to] : this.#locate(to);
    return send.oneWay(connection, this.pid, recipient, payload);
  }

  /**
   * Watches another process. When `target` ends, this one gets the message
   * `{:DOWN, ref, :process, target, reason}`. Returns `ref`.
   */
  monitor(target: Destination): Reference {
    return this.process.monitor(...this.#locate(target));
  }

  /** Removes a monitor. A `:DOWN` message that has already come stays. */
  demonitor(ref: Reference): void {
    if (!(ref instanceof Reference)) {
      throw new ArgumentError(`expected the reference that monitor gave, got ${show(ref)}`);
    }
    this.#process.demonitor(ref);
  }

  /**
   * Ties this process to another. When `pid` ends, this one gets the message
   * `{:EXIT, pid, reason}`. When this one ends, `pid` gets an exit signal.
   */
  link(pid: Pid): void {
    this.process.links.link(this.#connectionTo(checkedPid(pid).node), pid);
  }

  /** Removes the link to `pid`, if there is one. */
  unlink(pid: Pid): void {
    const { links, router } = this.#process;
    links.unlink(checkedPid(pid), router.identity.next());
  }

  /** Ends the process, and frees its name. Links and monitors get `reason`, by default `:normal`. */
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
