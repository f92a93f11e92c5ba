// epmd is the daemon on each host that knows the ports of its nodes. The protocol is in
// https://www.erlang.org/doc/apps/erts/erl_dist_protocol.html#epmd-protocol

import type { Socket } from "node:net";
import { backOff } from "./backoff.js";
import { ConnectError, causeOf } from "./connect-error.js";
import { splitName } from "./names.js";
import { type Address, openSocket, packet, readBytes, showAddress, unsigned } from "./sockets.js";

const NAMES_REQ = 110;
const ALIVE2_X_RESP = 118;
const PORT2_RESP = 119;
const ALIVE2_REQ = 120;
const ALIVE2_RESP = 121;
const PORT_PLEASE2_REQ = 122;
const HIDDEN_NODE = 72;
const TCP_IPV4 = 0;
const PROTOCOL_VERSION = 6;
/** A list of names ends when epmd hangs up. One that is longer than this is not epmd's. */
const MAX_NAMES_BYTES = 65_536;

/** Asks the epmd at `epmd` for the port of `node`. */
export async function lookUpPort(
  node: string,
  epmd: Address,
  signal: AbortSignal,
): Promise<number> {
  const { alive } = splitName(node);
  const cure = "start the node, or give the option port if it runs without epmd";
  const socket = await openEpmd(node, epmd, cure, signal);
  try {
    socket.write(packet(2, Uint8Array.of(PORT_PLEASE2_REQ), alive));
    const [tag, result] = (await readBytes(socket, 2)) ?? [];
    if (tag === PORT2_RESP && result !== 0) {
      const reason = `the epmd on ${epmd.host} knows no node named ${alive}`;
      throw new ConnectError("unknown_node", node, `${reason}; \`epmd -names\` there lists them`);
    }
    const port = tag === PORT2_RESP ? await readBytes(socket, 2) : undefined;
    if (port === undefined) throw notEpmd(node, epmd);
    return port.readUInt16BE();
  } finally {
    socket.destroy();
  }
}

/** Asks the epmd at `epmd` for the names of its nodes, which lack their hosts. */
export async function listNames(epmd: Address, signal: AbortSignal): Promise<string[]> {
  const cure = "start the node, or give the option port if it runs without epmd";
  const socket = await openEpmd(epmd.host, epmd, cure, signal);
  let text = "";
  try {
    socket.setEncoding("latin1").write(packet(2, Uint8Array.of(NAMES_REQ)));
    for await (const chunk of socket) {
      text += chunk;
      if (text.length > MAX_NAMES_BYTES) throw new Error("the list is too long");
    }
  } catch {
    throw notEpmd(epmd.host, epmd);
  }
  // The first four bytes are epmd's own port.
  return Array.from(text.slice(4).matchAll(/^name (\S+) at port \d+$/gm), ([, name]) => name!);
}

/** Keeps a node's name and port in the epmd of this machine, until `stop`. */
export class Registration {
  readonly #node: string;
  readonly #port: number;
  readonly #epmd: Address;
  readonly #timeout: number;
  readonly #stopping = new AbortController();

  constructor(node: string, port: number, epmdPort: number, timeout: number) {
    this.#node = node;
    this.#port = port;
    // epmd takes registrations only from the loopback address.
    this.#epmd = { host: "127.0.0.1", port: epmdPort };
    this.#timeout = timeout;
  }

  /** Rejects if the first registration fails. `onError` gets the failures of later ones. */
  async start(onError: (error: Error) => void): Promise<void> {
    const socket = await this.#register();
    // A registration lasts as long as its socket, which closes if epmd is restarted.
    socket.resume().once("close", () => void this.#startAgain(onError));
  }

  stop(): void {
    this.#stopping.abort();
  }

  async #startAgain(onError: (error: Error) => void): Promise<void> {
    const { signal } = this.#stopping;
    for (let failures = 0; !signal.aborted; failures++) {
      await backOff(failures, signal);
      try {
        return await this.start(onError);
      } catch (error) {
        if (!signal.aborted) onError(error as Error);
      }
    }
  }

  async #register(): Promise<Socket> {
    const node = this.#node;
    const { alive } = splitName(node);
    const cure = "start it with `epmd -daemon`, or do without it by the option epmd: false";
    const socket = await openEpmd(node, this.#epmd, cure, this.#stopping.signal);
    socket.setTimeout(this.#timeout, () => socket.destroy());
    const version = unsigned(PROTOCOL_VERSION, 2);
    const kind = Uint8Array.of(HIDDEN_NODE, TCP_IPV4);
    const where = [unsigned(this.#port, 2), kind, version, version];
    // The request ends with extra data, which is empty.
    socket.write(packet(2, Uint8Array.of(ALIVE2_REQ), ...where, packet(2, alive), packet(2)));
    const [tag, result] = (await readBytes(socket, 2)) ?? [];
    const isAnswer = tag === ALIVE2_X_RESP || tag === ALIVE2_RESP;
    if (isAnswer && result === 0) return socket.setTimeout(0);
    socket.destroy();
    if (!isAnswer) throw notEpmd(node, this.#epmd);
    const reason = `epmd already has a node named ${alive}; stop that one, or choose another name`;
    throw new ConnectError("name_taken", node, reason);
  }
}

async function openEpmd(
  node: string,
  epmd: Address,
  cure: string,
  signal: AbortSignal,
): Promise<Socket> {
  try {
    return await openSocket(epmd, signal);
  } catch (error) {
    const cause = causeOf(error);
    if (cause === "ECONNREFUSED") {
      const reason = `no epmd listens on ${showAddress(epmd)}; ${cure}`;
      throw new ConnectError("no_epmd", node, reason, error);
    }
    const reason = `cannot reach the host ${epmd.host} (${cause}); the option host gives another`;
    throw new ConnectError("unreachable", node, reason, error);
  }
}

function notEpmd(node: string, epmd: Address): ConnectError {
  const reason = `what listens on ${showAddress(epmd)} does not answer as epmd does; check the option epmd and ERL_EPMD_PORT`;
  return new ConnectError("no_epmd", node, reason);
}
