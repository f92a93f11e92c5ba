// The signals that this node sends, one function for each. Messages and reasons come encoded.

import { atom } from "../../terms/atom.js";
import { Pid, Reference } from "../../terms/identifiers.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import type { Connection } from "../net/connection.js";
import type { Recipient } from "./incoming.js";
import * as op from "./operations.js";

/** Fills the place where the cookie once was. */
const UNUSED = /* @__PURE__ */ atom("");
const LINKED = 1;
const MONITORED = 2;

export function message(
  over: Connection,
  from: Pid,
  to: Recipient | Reference,
  payload: Uint8Array,
): void {
  if (to instanceof Pid) over.signal(new Tuple([op.SEND, UNUSED, to]), payload);
  else if (to instanceof Reference) over.signal(new Tuple([op.ALIAS_SEND, from, to]), payload);
  else over.signal(new Tuple([op.REG_SEND, from, UNUSED, to]), payload);
}

/** A message of the program's that gets no answer, so that only a receipt tells of its arrival. */
export function oneWay(
  over: Connection,
  from: Pid,
  to: Recipient | Reference,
  payload: Uint8Array,
): Promise<void> {
  over.assertRoom();
  message(over, from, to, payload);
  over.expectReceipt(payload);
  return over.room();
}

export function monitor(over: Connection, from: Pid, to: Recipient, ref: Reference): void {
  over.signal(new Tuple([op.MONITOR_P, from, to, ref]));
}

export function demonitor(over: Connection, from: Pid, to: Recipient, ref: Reference): void {
  over.signal(new Tuple([op.DEMONITOR_P, from, to, ref]));
}

/** A monitor that another process has on one of ours. */
export interface Watcher {
  readonly connection: Connection;
  readonly pid: Pid;
  readonly ref: Reference;
  /** The pid or the name that it asked for, under which the process goes down. */
  readonly target: Recipient;
  onRemoved?: (() => void) | undefined;
}

export function down({ connection, target, pid, ref }: Watcher, reason: Uint8Array): void {
  connection.signal(new Tuple([op.PAYLOAD_MONITOR_P_EXIT, target, pid, ref]), reason);
}

export function link(over: Connection, from: Pid, to: Pid): void {
  over.signal(new Tuple([op.LINK, from, to]));
}

export function unlink(over: Connection, from: Pid, to: Pid, id: number): void {
  over.signal(new Tuple([op.UNLINK_ID, id, from, to]));
}

export function unlinkAck(over: Connection, from: Pid, to: Pid, id: Term): void {
  over.signal(new Tuple([op.UNLINK_ID_ACK, id, from, to]));
}

/** Tells a linked process that `from` has ended. */
export function linkExit(over: Connection, from: Pid, to: Pid, reason: Uint8Array): void {
  over.signal(new Tuple([op.PAYLOAD_EXIT, from, to]), reason);
}

export function kill(over: Connection, from: Pid, to: Pid): void {
  over.signal(new Tuple([op.EXIT2, from, to, atom("kill")]));
}

export interface Spawn {
  readonly ref: Reference;
  readonly from: Pid;
  /** The group leader, which gets the new process's output. */
  readonly leader: Pid;
  /** `{module, function, arity}` */
  readonly entry: Tuple;
  readonly args: Uint8Array;
}

/** The new process is monitored under the request's `ref`. */
export function spawn(over: Connection, { ref, from, leader, entry, args }: Spawn): void {
  over.signal(new Tuple([op.SPAWN_REQUEST, ref, from, leader, entry, [atom("monitor")]]), args);
}

/** `result` is the new pid, or an atom that says why there is none. */
export function spawnReply(
  over: Connection,
  { ref, from }: { readonly ref: Reference; readonly from: Pid },
  result: Recipient,
  { isLinked = false, isMonitored = false } = {},
): void {
  const flags = (isLinked ? LINKED : 0) | (isMonitored ? MONITORED : 0);
  over.signal(new Tuple([op.SPAWN_REPLY, ref, from, flags, result]));
}
