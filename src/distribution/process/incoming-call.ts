import { encodePooled } from "../../etf/pooled.js";
import { atom } from "../../terms/atom.js";
import { isPid, isTuple } from "../../terms/guards.js";
import type { Pid } from "../../terms/identifiers.js";
import { strictEqual } from "../../terms/order.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { keyOf } from "./identity.js";
import type { Message } from "./incoming.js";
import * as send from "./outgoing.js";
import { encodeAround } from "./payload.js";
import type { Process } from "./process.js";
import { aliasIn, GEN_CALL, monitorIn } from "./tags.js";

/** A call to one of our processes, and the way back to its caller. */
export class IncomingCall {
  readonly from: Pid;
  readonly #server: Process;
  readonly #message: Message;
  readonly #tag: Term;

  private constructor(server: Process, message: Message, from: Pid, tag: Term) {
    this.from = from;
    this.#server = server;
    this.#message = message;
    this.#tag = tag;
  }

  /** `replyTo` is the call's `{pid, tag}`. If it is anything else, the message is no call. */
  static of(server: Process, message: Message, replyTo: unknown): IncomingCall | undefined {
    if (!isTuple(replyTo) || replyTo.elements.length !== 2) return undefined;
    const [from, tag] = replyTo.elements;
    return isPid(from) ? new IncomingCall(server, message, from, tag!) : undefined;
  }

  /** The call that a message makes, found without decoding its request. */
  static in(server: Process, message: Message): IncomingCall | undefined {
    const [label, replyTo] = message.payload.leading(2);
    return label === GEN_CALL ? IncomingCall.of(server, message, replyTo) : undefined;
  }

  /** Throws if `value` cannot be encoded, and the call can then still be failed. */
  reply(value: unknown): void {
    this.#send(new Tuple([this.#tag, value]), value);
  }

  /** Makes this caller, and no other, see the server go down. */
  fail(reason: Term): void {
    const watcher = this.#watcher();
    const monitor = monitorIn(this.#tag);
    if (watcher !== undefined) {
      send.down(watcher, encodePooled(reason));
      this.#server.watchers.delete(keyOf(watcher.ref));
    } else if (monitor !== undefined) {
      // The caller monitors another process, which passed the call on. It waits for this message.
      const down = [atom("DOWN"), monitor, atom("process"), this.#server.pid, reason];
      this.#send(new Tuple(down), reason);
    }
  }

  /** Calls `listener` when the caller stops waiting, which only its monitor on us can tell. */
  onAbandoned(listener: () => void): void {
    const watcher = this.#watcher();
    const { connection, sender = this.from } = this.#message;
    const isDirect = this.from.node === connection.node && strictEqual(sender, this.from);
    if (watcher !== undefined) watcher.onRemoved = listener;
    else if (connection.error || (isDirect && aliasIn(this.#tag))) listener();
  }

  #watcher(): send.Watcher | undefined {
    const { watchers } = this.#server;
    const monitor = monitorIn(this.#tag);
    if (monitor !== undefined) return watchers.get(keyOf(monitor));
    return [...watchers.values()].findLast(({ pid }) => strictEqual(pid, this.from));
  }

  /**
   * An answer takes the connection that brought the call, and is dropped if that is down: the
   * caller has been told so, and must not hear twice.
   */
  #send(answer: unknown, value: unknown): void {
    const { pid, router, isAlive } = this.#server;
    if (!isAlive || router.network.isClosed) return;
    const { connection } = this.#message;
    const to = aliasIn(this.#tag) ?? this.from;
    const relay = to.node === connection.node ? undefined : this.#relay();
    if (relay !== undefined) {
      // The relay's node can reach the caller's, which this one may be unable to dial.
      const forward = new Tuple([pid, atom("forward"), to, answer]);
      send.message(connection, pid, relay, encodeAround(forward, value));
    } else {
      const way = to.node === connection.node ? connection : router.network.to(to.node);
      send.message(way, pid, to, encodeAround(answer, value));
    }
  }

  /** The relay that brought the call, if one did. */
  #relay(): Pid | undefined {
    const { sender } = this.#message;
    const relays = [...this.#server.relays];
    return sender && relays.some(({ pid }) => pid && strictEqual(pid, sender)) ? sender : undefined;
  }
}
