import { ArgumentError } from "../base/errors.js";
import { DEFAULT_TIMEOUT_MS } from "../beam/call.js";
import { type DecodeOptions, type DecodeSettings, decodeSettings } from "../etf/options.js";
import {
  assertFields,
  countOption,
  limitOption,
  MAX_DELAY_MS,
  timeoutOption,
  unsignedArgument,
} from "../terms/arguments.js";
import { show } from "../terms/print/flat.js";
import { cookieSpellings } from "./net/cookie.js";
import type { ConnectOptions } from "./net/dial.js";
import { randomCreation } from "./net/handshake.js";
import { nodeName, shortHostname, splitName } from "./net/names.js";
import { poolName, UNLISTED_HOST } from "./net/pool.js";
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
   * is one of a small set, since a BEAM keeps every name that it has seen for ever.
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
  /**
   * The most distinct atoms that the node makes from strings, such as the `atom()` arguments of typed
   * calls. A BEAM never frees an atom. The default is 10,000.
   */
  readonly maxNewAtoms?: number | undefined;
}

export interface NodeSettings {
  readonly net: NetSettings;
  readonly decoding: DecodeSettings;
  readonly timeout: number;
  readonly maxNewAtoms: number;
}

const EPMD_PORT = 4369;
const MAX_PORT = 65_535;
const TICK_SECONDS = 60;
const CONNECT_TIMEOUT_MS = 7000;
const MAX_UNSENT_BYTES = 268_435_456;
const MAX_NEW_ATOMS = 10_000;

/** `collisions` counts the names of the pool that epmd has refused. */
export function nodeSettings(options: NodeOptions, collisions: number): NodeSettings {
  // What came instead is not shown, as it is most likely the cookie.
  if (typeof options !== "object" || options === null) {
    throw new ArgumentError("startNode takes an object of options, such as { cookie }");
  }
  const {
    maxNewAtoms = MAX_NEW_ATOMS,
    tickSeconds = TICK_SECONDS,
    timeout = DEFAULT_TIMEOUT_MS,
    connectTimeout = CONNECT_TIMEOUT_MS,
    maxUnsentBytes = MAX_UNSENT_BYTES,
  } = options;
  const decoding = decodeSettings(options);
  const listen = options.listen === undefined ? undefined : listenAddress(options.listen);
  const tls = options.tls === undefined ? undefined : new Tls(options.tls, listen !== undefined);
  const cookies = cookieSpellings(options.cookie);
  const isUnnamed = options.name === undefined;
  const name = isUnnamed ? defaultName(options, collisions) : nodeName(options.name);
  const net = {
    credentials: { name, creation: randomCreation(), cookies, isTls: !!tls },
    isUnnamed,
    defaultHost: isUnnamed ? shortHostname() : splitName(name).host,
    listen,
    epmdPort: epmdPort(options.epmd),
    tls,
    connectTimeout: countOption(connectTimeout, "connectTimeout", MAX_DELAY_MS),
    tickSeconds: countOption(tickSeconds, "tickSeconds", Math.floor(MAX_DELAY_MS / 1000)),
    maxUnsentBytes: countOption(maxUnsentBytes, "maxUnsentBytes"),
    maxBytes: decoding.maxBytes,
  };
  return {
    net,
    decoding,
    timeout: timeoutOption(timeout, "timeout"),
    maxNewAtoms: limitOption(maxNewAtoms, "maxNewAtoms", 0),
  };
}

/** A node that listens is dialled by its name. Without epmd, only chance keeps that name unique. */
function defaultName({ listen, epmd }: NodeOptions, collisions: number): string {
  if (listen === undefined) return poolName(UNLISTED_HOST, 0);
  return poolName(shortHostname(), epmd === false ? Number.POSITIVE_INFINITY : collisions);
}

export function checkedRoute(options: ConnectOptions): ConnectOptions {
  assertFields(options);
  const { host, port } = options;
  return {
    host: host === undefined ? host : checkedHost(host, "host"),
    port: port === undefined ? port : countOption(port, "port", MAX_PORT),
  };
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
