// Reads a frame as a signal. A frame is the byte 112, a control message, and sometimes a payload.

import { readBody } from "../../etf/decode.js";
import type { DecodeSettings } from "../../etf/options.js";
import type { Frame } from "../../etf/stream/frame-reader.js";
import { VERSION } from "../../etf/tags.js";
import {
  isAtom,
  isInteger,
  isPid,
  isProperList,
  isReference,
  isTuple,
} from "../../terms/guards.js";
import type { Pid, Reference } from "../../terms/identifiers.js";
import { show } from "../../terms/print/flat.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";
import type { Connection } from "../net/connection.js";
import { PASS_THROUGH } from "../net/outbox.js";
import * as op from "./operations.js";
import { EncodedPayload, OWN_SETTINGS, type Payload, termPayload } from "./payload.js";

/** A process, by its pid or by its registered name. */
export type Recipient = Pid | AnyAtom;

export interface Message {
  readonly connection: Connection;
  readonly sender: Pid | undefined;
  readonly payload: Payload;
}

export interface SpawnRequest {
  readonly ref: Reference;
  readonly from: Pid;
  /** `{module, function, arity}` */
  readonly entry: Tuple;
  readonly options: readonly Term[];
  readonly args: Payload;
}

export type Signal =
  | { kind: "message"; from: Pid | undefined; to: Recipient | Reference; payload: Payload }
  | { kind: "link"; from: Pid; to: Pid }
  | { kind: "unlink"; id: Term | undefined; from: Pid; to: Pid }
  | { kind: "unlinkAck"; id: Term; from: Pid; to: Pid }
  | { kind: "linkExit" | "exit"; from: Pid; to: Pid; reason: Payload }
  | { kind: "monitor" | "demonitor"; from: Pid; to: Recipient; ref: Reference }
  | { kind: "down"; ref: Reference; reason: Payload }
  | ({ kind: "spawn" } & SpawnRequest)
  | { kind: "spawnReply"; ref: Reference; result: Recipient }
  | { kind: "ignored" };

/** Throws if the frame, which came from `node`, breaks the protocol. */
export function readSignal(frame: Frame, node: string, settings: DecodeSettings): Signal {
  const control = new Control(frame, node, settings);
  const { operation } = control;
  switch (operation) {
    case op.SEND:
    case op.SEND_TT:
      return message(undefined, control.at(2, isPid), control);
    case op.SEND_SENDER:
    case op.SEND_SENDER_TT:
      return message(control.sender(), control.at(2, isPid), control);
    case op.REG_SEND:
    case op.REG_SEND_TT:
      return message(control.sender(), control.at(3, isAtom), control);
    case op.ALIAS_SEND:
    case op.ALIAS_SEND_TT:
      return message(control.sender(), control.at(2, isReference), control);
    case op.MONITOR_P:
    case op.DEMONITOR_P:
      return {
        kind: operation === op.MONITOR_P ? "monitor" : "demonitor",
        from: control.peersPid(1),
        to: control.at(2, isRecipient),
        ref: control.at(3, isReference),
      };
    case op.MONITOR_P_EXIT:
      return { kind: "down", ref: control.at(3, isReference), reason: control.inline(4) };
    case op.PAYLOAD_MONITOR_P_EXIT:
      return { kind: "down", ref: control.at(3, isReference), reason: control.payload() };
    case op.LINK:
      return { kind: "link", from: control.peersPid(1), to: control.at(2, isPid) };
    case op.UNLINK:
      return { kind: "unlink", id: undefined, from: control.peersPid(1), to: control.at(2, isPid) };
    case op.UNLINK_ID:
    case op.UNLINK_ID_ACK:
      return {
        kind: operation === op.UNLINK_ID ? "unlink" : "unlinkAck",
        id: control.at(1, isInteger),
        from: control.peersPid(2),
        to: control.at(3, isPid),
      };
    case op.EXIT:
    case op.EXIT_TT:
      return exit("linkExit", control, control.inline(operation === op.EXIT ? 3 : 4));
    case op.EXIT2:
    case op.EXIT2_TT:
      return exit("exit", control, control.inline(operation === op.EXIT2 ? 3 : 4));
    case op.PAYLOAD_EXIT:
    case op.PAYLOAD_EXIT_TT:
      return exit("linkExit", control, control.payload());
    case op.PAYLOAD_EXIT2:
    case op.PAYLOAD_EXIT2_TT:
      return exit("exit", control, control.payload());
    case op.SPAWN_REQUEST:
    case op.SPAWN_REQUEST_TT:
      return {
        kind: "spawn",
        ref: control.at(1, isReference),
        from: control.peersPid(2),
        entry: control.at(4, isTuple),
        options: control.at(5, isProperList),
        args: control.payload(),
      };
    case op.SPAWN_REPLY:
    case op.SPAWN_REPLY_TT:
      return {
        kind: "spawnReply",
        ref: control.at(1, isReference),
        result: control.at(4, isRecipient),
      };
    case op.NODE_LINK:
    case op.GROUP_LEADER:
      return { kind: "ignored" };
    default:
      throw control.malformed();
  }
}

function message(from: Pid | undefined, to: Recipient | Reference, control: Control): Signal {
  return { kind: "message", from, to, payload: control.payload() };
}

function exit(kind: "linkExit" | "exit", control: Control, reason: Payload): Signal {
  return { kind, from: control.at(1, isPid), to: control.at(2, isPid), reason };
}

export function isRecipient(term: unknown): term is Recipient {
  return isPid(term) || isAtom(term);
}

/** A control message, whose elements are checked as they are taken. */
class Control {
  readonly #frame: Frame;
  readonly #node: string;
  readonly #settings: DecodeSettings;
  readonly #term: Term;
  readonly #elements: readonly Term[];
  /** Where the payload starts. */
  readonly #end: number;

  constructor(frame: Frame, node: string, settings: DecodeSettings) {
    const { bytes } = frame;
    if (bytes[0] !== PASS_THROUGH || bytes[1] !== VERSION) {
      throw new Error(`a frame starts with ${bytes.subarray(0, 2).join(", ")}`);
    }
    const { term, used } = readBody(bytes, 2, OWN_SETTINGS, false);
    this.#frame = frame;
    this.#node = node;
    this.#settings = settings;
    this.#term = term;
    this.#elements = isTuple(term) ? term.elements : [];
    this.#end = used;
  }

  get operation(): Term | undefined {
    return this.#elements[0];
  }

  at<T>(index: number, isRight: (term: unknown) => term is T): T {
    const element = this.#elements[index];
    if (isRight(element)) return element;
    throw this.malformed();
  }

  /** A message can come from a port too, or from the runtime itself. */
  sender(): Pid | undefined {
    const sender = this.#elements[1];
    return isPid(sender) ? sender : undefined;
  }

  /** What ties two processes together lasts as long as the connection between their nodes. */
  peersPid(index: number): Pid {
    const pid = this.at(index, isPid);
    if (pid.node === this.#node) return pid;
    throw this.malformed();
  }

  /** An exit reason in the older form, inside the control message. */
  inline(index: number): Payload {
    if (index >= this.#elements.length) throw this.malformed();
    return termPayload(this.#elements[index]!, this.#end);
  }

  payload(): Payload {
    const { bytes, length } = this.#frame;
    if (length === this.#end) throw new Error(`${show(this.#term)} came with no payload`);
    return new EncodedPayload(bytes.subarray(this.#end), length - this.#end, this.#settings);
  }

  malformed(): Error {
    return new Error(`${show(this.#term)} is no control message that it may send`);
  }
}
