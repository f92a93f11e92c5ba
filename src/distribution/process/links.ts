import type { Pid } from "../../terms/identifiers.js";
import type { Term } from "../../terms/term.js";
import type { Connection } from "../net/connection.js";
import { keyOf } from "./identity.js";
import * as send from "./outgoing.js";

interface Link {
  readonly pid: Pid;
  readonly connection: Connection;
  /** Set from an unlink until it is acknowledged. Meanwhile the link counts as gone. */
  unlinkId?: number;
}

/**
 * One process's links, kept by the rules of
 * https://www.erlang.org/doc/apps/erts/erl_dist_protocol.html#link-protocol
 * Those make both ends agree even when one links while the other unlinks.
 */
export class Links {
  readonly #self: Pid;
  readonly #links = new Map<string, Link>();

  constructor(self: Pid) {
    this.#self = self;
  }

  link(connection: Connection, pid: Pid): void {
    if (this.#active(pid)) return;
    this.#links.set(keyOf(pid), { pid, connection });
    send.link(connection, this.#self, pid);
  }

  unlink(pid: Pid, id: number): void {
    const link = this.#active(pid);
    if (link === undefined) return;
    link.unlinkId = id;
    send.unlink(link.connection, this.#self, pid, id);
  }

  onLink(connection: Connection, pid: Pid): void {
    if (!this.#links.has(keyOf(pid))) this.#links.set(keyOf(pid), { pid, connection });
  }

  /** For the other end's unlink or exit. Returns whether there was a link. */
  remove(pid: Pid): boolean {
    return this.#active(pid) !== undefined && this.#links.delete(keyOf(pid));
  }

  onUnlinkAck(pid: Pid, id: Term): void {
    if (this.#links.get(keyOf(pid))?.unlinkId === id) this.#links.delete(keyOf(pid));
  }

  /** Forgets the links that went over `connection`, and returns the pids that were linked. */
  lose(connection: Connection): Pid[] {
    const lost = [...this.#links.values()].filter((link) => link.connection === connection);
    for (const { pid } of lost) this.#links.delete(keyOf(pid));
    return lost.filter(isActive).map(({ pid }) => pid);
  }

  exit(reason: Uint8Array): void {
    for (const link of this.#links.values()) {
      if (isActive(link)) send.linkExit(link.connection, this.#self, link.pid, reason);
    }
    this.#links.clear();
  }

  #active(pid: Pid): Link | undefined {
    const link = this.#links.get(keyOf(pid));
    return link && isActive(link) ? link : undefined;
  }
}

function isActive(link: Link): boolean {
  return link.unlinkId === undefined;
}
