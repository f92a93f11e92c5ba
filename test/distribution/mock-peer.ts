// The other end of a connection, written apart from the product, for saying what no BEAM would.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { atom, decodeFirst, encode, Pid, Reference, tuple } from "beamterms";
import { startNode } from "beamterms/distribution";
import { onTestFinished } from "vitest";

export const COOKIE = "oatmeal-raisin";
export const MOCK = "mock@127.0.0.1";
export const mockPid = new Pid(MOCK, 1, 0, 7);
export const mockRef = (number: number) => new Reference(MOCK, 7, [number, 0, 0]);

const FLAGS = "0000000d075f5fbc";
/** Only those that OTP 25 requires. */
export const FEW_FLAGS = "0000000001070f94";
const CHALLENGE = 0xfedc_ba98;

let count = 0;

/** A node without epmd that lasts for the test, with the `errors` and `downs` that it has reported. */
export async function testNode(options = {}) {
  const name = `js${++count}@127.0.0.1`;
  const node = await startNode({ cookie: COOKIE, name, epmd: false, listen: {}, ...options });
  onTestFinished(() => node.close());
  const [errors, downs] = [[], []];
  node.on("error", (error) => errors.push(error)).on("nodedown", (_, why) => downs.push(why));
  return Object.assign(node, { errors, downs, dial: (other) => node.connect(other.name, other) });
}

const bytes = (...parts) =>
  Buffer.concat(
    parts.map((part) => Buffer.from(part, typeof part === "string" ? "latin1" : undefined)),
  );
const hex = (digits) => Buffer.from(digits, "hex");
const number = (value, size) => hex(value.toString(16).padStart(2 * size, "0"));
const digest = (cookie, challenge) =>
  createHash("md5").update(cookie).update(`${challenge}`).digest();

export const prefixed = (size: number, ...parts) => {
  const body = bytes(...parts);
  return bytes(number(body.length, size), body);
};

/** The messages of a handshake, each with its length. */
export const says = {
  name: (name = MOCK, flags = FLAGS) =>
    prefixed(2, "N", hex(flags), number(7, 4), prefixed(2, name)),
  status: (status) => prefixed(2, "s", status),
  challenge: (name = MOCK, flags = FLAGS) =>
    prefixed(2, "N", hex(flags), number(CHALLENGE, 4), number(7, 4), prefixed(2, name)),
  reply: (challenge, cookie = COOKIE) =>
    prefixed(2, "r", number(CHALLENGE, 4), digest(cookie, challenge)),
  ack: (challenge, cookie = COOKIE) => prefixed(2, "a", digest(cookie, challenge)),
};

/** A frame's bytes after its length. */
export const frameBody = (control, ...payload) =>
  bytes([112], ...[control, ...payload].map((term) => encode(term)));
export const toName = (name) => tuple(6, mockPid, atom(""), atom(name));

export class MockPeer {
  #unread = Buffer.alloc(0);
  #wake = () => {};
  #reply;

  constructor(socket) {
    this.socket = socket.setNoDelay().on("error", () => {});
    this.closed = new Promise((resolve) => socket.on("close", resolve));
    socket.on("close", () => this.#wake());
    socket.on("data", (chunk) => {
      this.#unread = Buffer.concat([this.#unread, chunk]);
      this.#wake();
    });
  }

  /** Opens a socket to one of our nodes, and says nothing. */
  static async open({ port }) {
    const peer = new MockPeer(connect(port, "127.0.0.1"));
    await once(peer.socket, "connect");
    return peer;
  }

  /** Resolves once the node has proved the cookie. */
  static async dial(node, { flags = FLAGS, cookie = COOKIE } = {}) {
    const peer = await MockPeer.open(node);
    peer.write(says.reply(await peer.introduce(MOCK, flags), cookie));
    if (!(await peer.read(2))?.equals(says.ack(CHALLENGE, cookie).subarray(2)))
      throw new Error("no ack");
    return peer;
  }

  /** Listens for the length of the test, and resolves to the port. */
  static async listen(onPeer) {
    const server = createServer((socket) => onPeer(new MockPeer(socket))).listen(0, "127.0.0.1");
    onTestFinished(() => void server.close());
    await once(server, "listening");
    return server.address().port;
  }

  /** Gives its name, and resolves to the node's challenge. */
  async introduce(name = MOCK, flags = FLAGS) {
    this.write(says.name(name, flags));
    if (`${await this.read(2)}` === "salive") this.write(says.status("true"));
    return (await this.read(2))?.readUInt32BE(9);
  }

  /** Plays the acceptor up to the ack, and resolves to the node's challenge. */
  async greet(flags = FLAGS) {
    await this.read(2);
    this.write(says.status("ok"), says.challenge(MOCK, flags));
    this.#reply = await this.read(2);
    return this.#reply?.readUInt32BE(1);
  }

  /** Whether the node's reply to `greet` was made with this cookie. */
  hasProved(cookie) {
    return this.#reply.subarray(5).equals(digest(cookie, CHALLENGE));
  }

  write(...parts) {
    this.socket.write(bytes(...parts));
  }

  send(control, ...payload) {
    this.write(prefixed(4, frameBody(control, ...payload)));
  }

  /** What comes behind the next length, or `undefined` if the socket closes first. */
  async read(prefix: number) {
    for (;;) {
      const unread = this.#unread;
      const end = unread.length < prefix ? prefix : prefix + unread.readUIntBE(0, prefix);
      if (end <= unread.length) {
        this.#unread = unread.subarray(end);
        return unread.subarray(prefix, end);
      }
      if (this.socket.destroyed) return undefined;
      await new Promise((resolve) => (this.#wake = resolve));
    }
  }

  /** The next frame that is no tick, as its control message and its payload. */
  async receive() {
    const frame = await this.read(4);
    if (frame === undefined) return undefined;
    if (frame.length === 0) return this.receive();
    const { term, used } = decodeFirst(frame.subarray(1));
    return frame.length > used + 1 ? [term, decodeFirst(frame.subarray(used + 1)).term] : [term];
  }
}
