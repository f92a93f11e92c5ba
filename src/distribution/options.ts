import { randomBytes } from "node:crypto";
import { ArgumentError } from "../base/errors.js";
import { DEFAULT_TIMEOUT_MS } from "../beam/call.js";
import { type DecodeOptions, type DecodeSettings, decodeSettings } from "../etf/options.js";
import {
  assertFields,
  countOption,
  MAX_DELAY_MS,
  timeoutOption,
  unsignedArgument,
} from "../terms/arguments.js";
import { MAX_ATOM_CHARACTERS } from "../terms/atom.js";
import { show } from "../terms/print/flat.js";
import type { ConnectOptions } from "./net/dial.js";
import { randomCreation } from "./net/handshake.js";
import { nodeName } from "./net/names.js";
import type { NetSettings } from "./net/settings.js";
import type { Address } from "./net/sockets.js";
import { Tls, type TlsOptions } from "./net/tls.js";

/**
 * The node's name, secret and network settings. `decode`'s options apply to each message and reply
 * that comes to it.
 */
export interface NodeOptions extends DecodeOptions {
  /** The cluster's secret, which gives full control of it. */
  readonly cookie: string;
  /**
   * The node's name, such as `thumbs@10.0.0.7`. With no host it gets this machine's. By default it
   * is made up.
   */
  readonly name?: string | undefined;
  /** Lets other nodes dial this one. Without it, this node only dials out. */
  readonly listen?:
    | {
        /** The address to listen on. The default is 127.0.0.1. */
        readonly host?: string | undefined;
        /** The port to listen on. The default is a free one. */
        readonly port?: number | undefined;
      }
    | undefined;
  /**
   * Where to find epmd, the daemon that tells which port each node of a host listens on. With
   * `false` it is not used.
   */
  readonly epmd?:
    | {
        /** Its port on every host. The default is `ERL_EPMD_PORT`, or else 4369. */
        readonly port?: number | undefined;
      }
    | false
    | undefined;
  /** Uses TLS for every connection. The other nodes must run with `-proto_dist inet_tls`. */
  readonly tls?: TlsOptions | undefined;
  /** A peer that is silent for this long is taken to be gone. The default is 60, as on the BEAM. */
  readonly tickSeconds?: number | undefined;
  /** The milliseconds that a call may take, unless it says otherwise. The default is 5,000. */
  readonly timeout?: number | undefined;
  /** The milliseconds that making a connection may take. The default is 7,000, as on the BEAM. */
  readonly connectTimeout?: number | undefined;
  /** Calls and sends to a node are refused while this much is unsent. The default is 256 MiB. */
  readonly maxUnsentBytes?: number | undefined;
}

export interface NodeSettings {
  readonly net: NetSettings;
  readonly decoding: DecodeSettings;
  readonly timeout: number;
}

const EPMD_PORT = 4369;
const MAX_PORT = 65_535;
const TICK_SECONDS = 60;
const CONNECT_TIMEOUT_MS = 7000;
const MAX_UNSENT_BYTES = 268_435_456;

export function nodeSettings(options: NodeOptions): NodeSettings {
  // What came instead is not shown, as it is most likely the cookie.
  if (typeof options !== "object" || options === null) {
    throw new ArgumentError("startNode takes an object of options, such as { cookie }");
  }
  const {
    name = `beamterms_${randomBytes(6).toString("hex")}`,
    tickSeconds = TICK_SECONDS,
    timeout = DEFAULT_TIMEOUT_MS,
    connectTimeout = CONNECT_TIMEOUT_MS,
    maxUnsentBytes = MAX_UNSENT_BYTES,
  } = options;
  const decoding = decodeSettings(options);
  const listen = options.listen === undefined ? undefined : listenAddress(options.listen);
  const tls = options.tls === undefined ? undefined : new Tls(options.tls, listen !== undefined);
  const cookie = cookieBytes(options.cookie);
  const net = {
    credentials: { name: nodeName(name), creation: randomCreation(), cookie, isTls: !!tls },
    listen,
    epmdPort: epmdPort(options.epmd),
    tls,
    connectTimeout: countOption(connectTimeout, "connectTimeout", MAX_DELAY_MS),
    tickSeconds: countOption(tickSeconds, "tickSeconds", Math.floor(MAX_DELAY_MS / 1000)),
    maxUnsentBytes: countOption(maxUnsentBytes, "maxUnsentBytes"),
    maxBytes: decoding.maxBytes,
  };
  return { net, decoding, timeout: timeoutOption(timeout, "timeout") };
}

export function checkedRoute(options: ConnectOptions): ConnectOptions {
  assertFields(options);
  const { host, port } = options;
  return {
    host: host === undefined ? host : checkedHost(host, "host"),
    port: port === undefined ? port : countOption(port, "port", MAX_PORT),
  };
}

/** Reading a cookie's file may leave a byte order mark or a line end, which are not part of it. */
function cookieBytes(cookie: string): Buffer {
  const text = typeof cookie === "string" ? cookie.replace(/^\ufeff|\r?\n$/g, "") : "";
  if (text === "") throw new ArgumentError("cookie must be a string that is not empty");
  if (text.length > MAX_ATOM_CHARACTERS || /[^\0-\xff]/.test(text)) {
    throw new ArgumentError(`cookie must be at most ${MAX_ATOM_CHARACTERS} Latin-1 characters`);
  }
  return Buffer.from(text, "latin1");
}

function listenAddress(listen: NonNullable<NodeOptions["listen"]>): Address {
  assertFields(listen);
  const { host = "127.0.0.1", port = 0 } = listen;
  return {
    host: checkedHost(host, "listen.host"),
    port: unsignedArgument(port, MAX_PORT, "listen.port"),
  };
}

/** To Node, an empty host means every address. */
function checkedHost(host: string, option: string): string {
  if (typeof host === "string" && host !== "") return host;
  throw new ArgumentError(`${option} must be a host's name or address, not ${show(host)}`);
}

function epmdPort(epmd: NodeOptions["epmd"] = {}): number | undefined {
  if (epmd === false) return undefined;
  assertFields(epmd);
  if (epmd.port !== undefined) return countOption(epmd.port, "epmd.port", MAX_PORT);
  const given = process.env.ERL_EPMD_PORT;
  return given ? countOption(Number(given), "ERL_EPMD_PORT", MAX_PORT) : EPMD_PORT;
}
