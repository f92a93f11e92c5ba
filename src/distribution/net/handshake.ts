// How two nodes introduce themselves and prove that they have the same cookie; see
// https://www.erlang.org/doc/apps/erts/erl_dist_protocol.html#distribution-handshake
//
//   dialler                                 acceptor
//   N flags, creation, name             →
//                                       ←   s status
//                                       ←   N flags, challenge, creation, name
//   r challenge, digest of the other's  →
//                                       ←   a digest
//
// None of this is a term, so nothing from a peer reaches the decoder before it has proved itself.

import { createHash, randomBytes, randomInt, timingSafeEqual } from "node:crypto";
import type { Socket } from "node:net";
import type { Duplex } from "node:stream";
import type { ConnectCode } from "../../base/error-codes.js";
import { ConnectError, WrongName } from "./connect-error.js";
import { hasFlags, MANDATORY, NAME_ME, OFFERED } from "./flags.js";
import { isNodeName } from "./names.js";
import { packet, readBytes, unsigned } from "./sockets.js";

/** The longest message is a challenge: 19 bytes and a name. Later releases may append to it. */
const MAX_MESSAGE_BYTES = 1024;
const DIGEST_BYTES = 16;
const FLAGS_BYTES = 8;
/** The first byte of a TLS alert or handshake. */
const TLS_RECORDS = [21, 22];
/** Creations below this are from the old, two-bit format. */
const MIN_CREATION = 4;

/** A number that tells one run of a node from the others that have had its name. */
export function randomCreation(): number {
  return randomInt(MIN_CREATION, 2 ** 32);
}

export interface Credentials {
  readonly name: string;
  readonly creation: number;
  /** The spellings of the cookie, of which the one that a peer took last is first; see `cookie.ts`. */
  readonly cookies: Buffer[];
  readonly isTls: boolean;
}

/** What an acceptor says to a name. `nok` and `alive` mean that it has, or is making, a connection. */
export type Status = "ok" | "ok_simultaneous" | "nok" | "alive";

/** Why a dialler must try again: a status, or the message before which the peer hung up. */
export type Setback = "nok" | "alive" | "no_status" | "no_ack";

/** A socket whose peer is proved. */
export interface Link {
  readonly socket: Duplex;
  /** What the peer offers. */
  readonly flags: bigint;
  /** The name that the peer knows this node by. */
  readonly ownName: string;
}

/** One handshake over one socket. Its methods throw `ConnectError`. */
export class Handshake {
  /** The other node's name, or its address until it has given one. */
  peer: string;
  readonly #socket: Socket;
  readonly #own: Credentials;
  /** Over TLS the lengths have four bytes from the start. */
  readonly #prefix: number;
  readonly #challenge = randomBytes(4);

  constructor(socket: Socket, own: Credentials, peer: string) {
    this.peer = peer;
    this.#socket = socket;
    this.#own = own;
    this.#prefix = own.isTls ? 4 : 2;
  }

  /** `mayEvict` lets the peer drop another connection that it has under our name. */
  async dial(cookie: Buffer, mayEvict: boolean): Promise<Link | Setback> {
    const status = await this.#introduce();
    if (status === undefined) return "no_status";
    if (status === "not_allowed") this.#notAllowed();
    if (status === "alive") this.#write("s", String(mayEvict));
    if (status === "nok" || (status === "alive" && !mayEvict)) return status;
    if (!["ok", "ok_simultaneous", "alive"].includes(status)) this.#malformed();

    const introduction = (await this.#read("N")) ?? this.#cut();
    const { flags, name } = this.#introduction(introduction, 8);
    if (name !== this.peer) throw new WrongName(this.peer, name);
    this.#checkFlags(flags);
    this.#write("r", this.#challenge, digest(cookie, introduction.subarray(FLAGS_BYTES)));
    const ack = await this.#read("a");
    if (ack === undefined) return "no_ack";
    this.#provedCookie(ack, [cookie]);
    return this.#link(flags);
  }

  /** Whether the other side answers a name as a node does. The handshake goes no further. */
  async getsStatus(): Promise<boolean> {
    return (await this.#introduce()) !== undefined;
  }

  /** Resolves to nothing if the peer gave way to another connection. */
  async accept(statusFor: (peer: string) => Status): Promise<Link | undefined> {
    const introduction = (await this.#read("N")) ?? this.#cut();
    const { flags, name } = this.#introduction(introduction, 4);
    // A node that was started with no name sends only its host, and takes the name that we give.
    const wantsName = flags & NAME_ME;
    const peer = wantsName ? `${randomBytes(8).toString("hex")}@${name}` : name;
    if (!isNodeName(peer)) this.#malformed();
    this.peer = peer;
    if (!hasFlags(flags, MANDATORY) || peer === this.#own.name) this.#write("s", "not_allowed");
    this.#checkFlags(flags);
    if (peer === this.#own.name) this.#fail("name_taken", SAME_NAME);

    if (wantsName) this.#write("s", "named:", packet(2, peer), unsigned(randomCreation(), 4));
    else if (!(await this.#offer(statusFor(peer)))) return undefined;

    const { name: own, creation } = this.#own;
    const offered = flagBytes(OFFERED | wantsName);
    this.#write("N", offered, this.#challenge, unsigned(creation, 4), packet(2, own));
    const reply = await this.#read("r");
    if (reply === undefined) {
      const cure = `unless the network failed, it must dial exactly ${own}`;
      this.#fail("wrong_name", `it hung up on hearing our name; ${cure}`);
    }
    const cookie = this.#provedCookie(reply.subarray(4), this.#own.cookies);
    this.#write("a", digest(cookie, reply));
    return this.#link(flags);
  }

  #link(flags: bigint): Link {
    return { socket: this.#socket, flags, ownName: this.#own.name };
  }

  /** Sends a status, and resolves to whether the handshake goes on. */
  async #offer(status: Status): Promise<boolean> {
    this.#write("s", status);
    if (status !== "alive") return status !== "nok";
    return (await this.#read("s"))?.toString("latin1") === "true";
  }

  /** Sends our name, and resolves to the peer's status. */
  async #introduce(): Promise<string | undefined> {
    const { name, creation } = this.#own;
    this.#write("N", flagBytes(OFFERED), unsigned(creation, 4), packet(2, name));
    return (await this.#read("s"))?.toString("latin1");
  }

  /** Reads the flags and the name of an `N` message, which has `gap` bytes between them. */
  #introduction(message: Buffer, gap: number): { flags: bigint; name: string } {
    const start = FLAGS_BYTES + gap + 2;
    const end = message.length < start ? start : start + message.readUInt16BE(start - 2);
    if (end > message.length) this.#malformed();
    return { flags: message.readBigUInt64BE(), name: message.toString("latin1", start, end) };
  }

  #checkFlags(flags: bigint): void {
    if (hasFlags(flags, MANDATORY)) return;
    const missing = (MANDATORY & ~flags).toString(16);
    this.#fail("not_allowed", `it lacks the flags 0x${missing}; a peer needs OTP 25 or later`);
  }

  /** The one of `cookies` with which the peer has answered our challenge. */
  #provedCookie(answer: Buffer, cookies: readonly Buffer[]): Buffer {
    if (answer.length !== DIGEST_BYTES) this.#malformed();
    const proved = cookies.find((cookie) =>
      timingSafeEqual(answer, digest(cookie, this.#challenge)),
    );
    if (proved === undefined) throw wrongCookie(this.peer);
    return proved;
  }

  #write(...parts: readonly (Uint8Array | string)[]): void {
    this.#socket.write(packet(this.#prefix, ...parts));
  }

  /** The next message, without its `tag`, or `undefined` if the socket closes first. */
  async #read(tag: string): Promise<Buffer | undefined> {
    const prefix = await readBytes(this.#socket, this.#prefix);
    if (prefix === undefined) return undefined;
    if (!this.#own.isTls && TLS_RECORDS.includes(prefix[0]!)) {
      this.#fail("tls_failed", "it uses TLS and this node does not; give the option tls");
    }
    const length = prefix.readUIntBE(0, this.#prefix);
    if (length > MAX_MESSAGE_BYTES) this.#malformed();
    const message = await readBytes(this.#socket, length);
    if (message !== undefined && message[0] !== tag.charCodeAt(0)) this.#malformed();
    return message?.subarray(1);
  }

  #cut(): never {
    return this.#fail("handshake_cut", "the connection was cut during the handshake; try again");
  }

  #notAllowed(): never {
    const cure = "add it with :net_kernel.allow there, or see that node's log for another reason";
    return this.#fail("not_allowed", `it does not allow ${this.#own.name} to connect; ${cure}`);
  }

  #malformed(): never {
    const reason = "what it sent is not the handshake of OTP 25 or later; check the host and port";
    return this.#fail("bad_handshake", reason);
  }

  #fail(code: ConnectCode, reason: string): never {
    throw new ConnectError(code, this.peer, reason);
  }
}

export const SAME_NAME = "this node has the same name; give each node a name of its own";

export function wrongCookie(peer: string): ConnectError {
  const cure = "use the cookie that Node.get_cookie() gives there, or its RELEASE_COOKIE";
  return new ConnectError("wrong_cookie", peer, `the cookies differ; ${cure}`);
}

/** The MD5 of the cookie and of the challenge that starts `bytes`, in decimal. */
function digest(cookie: Buffer, bytes: Buffer): Buffer {
  return createHash("md5").update(cookie).update(`${bytes.readUInt32BE()}`).digest();
}

function flagBytes(flags: bigint): Buffer {
  const bytes = Buffer.alloc(FLAGS_BYTES);
  bytes.writeBigUInt64BE(flags);
  return bytes;
}
