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
 * The node's name, secret and network settings. The options of `decode` apply to each message and
 * reply that the node receives.
 */
export interface NodeOptions extends DecodeOptions {
  /**
   * The cluster's shared secret, which gives full control of the cluster. Pass it as you find it: a
   * cookie with a trailing newline or with non-ASCII characters is tried in each form that a BEAM
   * may have given it.
   */
  readonly cookie: string;
  /**
   * The node's name, such as `thumbs@10.0.0.7`. A name without `@host` gets this machine's short
   * host name. The default comes from a pool of 32 names, which grows when names collide, because a
   * BEAM never forgets a node's name. A default name has the host 127.0.0.1, or this machine's host
   * name if the node listens.
   */
  readonly name?: string | undefined;
  /** Lets other nodes connect to this node. By default the node only opens connections. */
  readonly listen?:
    | {
        /** The address to listen on. The default is 127.0.0.1. */
        readonly host?: string | undefined;
        /** The port to listen on. The default is a free port, which `node.port` returns. */
        readonly port?: number | undefined;
      }
    | undefined;
  /**
   * Where to find epmd, the daemon that knows the port of each node on a host. A node that listens
   * registers with epmd, but does not start it. With `false`, epmd is not used: a node whose port
   * is not known is dialled on the last `port` given to `connect`, or else on `listen.port`.
   */
  readonly epmd?:
    | {
        /** The port of epmd on every host. The default is `ERL_EPMD_PORT`, or else 4369. */
        readonly port?: number | undefined;
      }
    | false
    | undefined;
  /** Uses TLS for every connection. The other nodes must run with `-proto_dist inet_tls`. */
  readonly tls?: TlsOptions | undefined;
  /**
   * The seconds of silence after which a peer is disconnected. The default is 60, as on the BEAM.
   */
  readonly tickSeconds?: number | undefined;
  /**
   * The timeout of a call, in milliseconds. The default is 5,000. `peer.with` overrides this
   * timeout, and the options of a single call override both.
   */
  readonly timeout?: number | undefined;
  /** The timeout for making a connection, in milliseconds. The default is 7,000, as on the BEAM. */
  readonly connectTimeout?: number | undefined;
  /**
   * While this many bytes wait to be sent to a node, calls and sends to that node reject with
   * `send_queue_full`. Await each `send` to stay below the limit. The default is 256 MiB.
   */
  readonly maxUnsentBytes?: number | undefined;
  /**
   * The most distinct atoms that the node may create from strings: through schemas, in typed
   * arguments and results, and as the names of servers. A BEAM never frees an atom. Beyond the
   * limit, a call is refused with `too_many_atoms` unless the peer already has its atoms. Atoms
   * that you create with the function `atom` of `beamterms` do not count. The default is 10,000.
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
