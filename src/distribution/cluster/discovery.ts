// Finds a cluster's nodes: first the places where they may be, and then the nodes at each place.

import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { isIP } from "node:net";
import { clearTimeout, setTimeout } from "node:timers";
import { ArgumentError } from "../../base/errors.js";
import { assertFunction } from "../../terms/arguments.js";
import { show } from "../../terms/print/flat.js";
import type { AnyAtom } from "../../terms/term.js";
import { ConnectError, causeOf, misconfigured } from "../net/connect-error.js";
import type { Connection } from "../net/connection.js";
import { listNames } from "../net/epmd.js";
import { nodeName, splitName } from "../net/names.js";
import type { Network } from "../net/network.js";
import { isPoolName } from "../net/pool.js";

/** Where to find a cluster's members. Either `dns` or `nodes` is required. */
export interface ClusterOptions {
  /**
   * A DNS name whose A and AAAA records are the members' addresses. The epmd at each address is
   * asked for the node's name.
   */
  readonly dns?: string | undefined;
  /** The members' names, such as `["shop@10.0.0.5", "shop@10.0.0.6"]`. */
  readonly nodes?: readonly (string | AnyAtom)[] | undefined;
  /**
   * With `dns`: a prefix of the members' names. It is required if a host runs several nodes, not
   * counting a release's remote shells.
   */
  readonly name?: string | undefined;
  /** With `dns`: returns the addresses for the DNS name, instead of the system's resolver. */
  readonly resolve?: ((dns: string) => readonly string[] | Promise<readonly string[]>) | undefined;
  /** The port that every member listens on. If it is set, epmd is not asked. */
  readonly port?: number | undefined;
  /** The milliseconds from one search for members to the next. The default is 3,000. */
  readonly interval?: number | undefined;
}

export interface Discovery {
  readonly name: string;
  /** Addresses, or nodes' names. Like the other methods, it rejects with a `ConnectError`. */
  places(): Promise<readonly string[]>;
  /** What the nodes at a place are probably named. */
  candidatesAt(place: string): Promise<readonly string[]>;
  connect(candidate: string): Promise<Connection>;
}

/** The most addresses or listed nodes. Each of them costs a socket in every search. */
const MAX_PLACES = 1024;
/** The short-lived nodes of a release's commands `rpc` and `remote`. */
const TOOL_NAME = /^(rpc|rem)-/;

/** `port` has been checked. */
export function discoveryFor(network: Network, options: ClusterOptions): Discovery {
  const { dns, nodes, name, resolve, port } = options;
  if ((dns === undefined) === (nodes === undefined)) {
    throw new ArgumentError("a cluster needs either dns or nodes");
  }
  if (nodes === undefined) return new DnsDiscovery(network, options);
  if (name !== undefined || resolve !== undefined) {
    throw new ArgumentError("the options name and resolve go with dns, and not with nodes");
  }
  if (!Array.isArray(nodes) || nodes.length === 0 || nodes.length > MAX_PLACES) {
    throw new ArgumentError(
      `nodes must be an array of 1 to ${MAX_PLACES} names, not ${show(nodes)}`,
    );
  }
  const names = [...new Set(nodes.map((node) => nodeName(node, network.settings.defaultHost)))];
  return {
    name: names.join(", "),
    places: async () => names,
    candidatesAt: async (place) => [place],
    connect: (candidate) => network.connect(candidate, { port }),
  };
}

class DnsDiscovery implements Discovery {
  readonly name: string;
  readonly #network: Network;
  readonly #prefix: string | undefined;
  readonly #resolve: NonNullable<ClusterOptions["resolve"]>;
  readonly #port: number | undefined;

  constructor(network: Network, { dns, name, resolve = resolveBySystem, port }: ClusterOptions) {
    assertFunction(resolve, "resolve");
    this.name = bareName(dns, "dns", "a host's name, such as shop.internal");
    this.#prefix = name === undefined ? name : bareName(name, "name", "the start of a node's name");
    if (port === undefined && network.settings.epmdPort === undefined) {
      throw new ArgumentError("with epmd: false, a cluster needs the option port");
    }
    this.#network = network;
    this.#resolve = resolve;
    this.#port = port;
  }

  async places(): Promise<readonly string[]> {
    const { name } = this;
    const resolve = this.#resolve;
    const unresolved = (why: string, cause?: unknown): ConnectError => {
      const reason = `that name gives no address (${why}); check it, or try again once a member is up`;
      return new ConnectError("unreachable", name, reason, cause);
    };
    const addresses = await this.#inTime(async (signal) => {
      const answer = resolve(name);
      const silence = once(signal, "abort").then(() => Promise.reject(new Error("no answer")));
      return Promise.race([answer, silence]);
    }).catch((error) => {
      throw unresolved(causeOf(error), error);
    });
    if (
      !Array.isArray(addresses) ||
      addresses.length > MAX_PLACES ||
      !addresses.every((it) => isIP(it))
    ) {
      const reason = `it must resolve to an array of at most ${MAX_PLACES} IP addresses, not ${show(addresses)}`;
      throw misconfigured("unreachable", name, reason);
    }
    if (addresses.length === 0) throw unresolved("no records");
    return [...new Set(addresses)];
  }

  async candidatesAt(host: string): Promise<readonly string[]> {
    if (this.#port !== undefined) return [`${this.#prefix ?? "node"}@${host}`];
    const epmd = { host, port: this.#network.settings.epmdPort! };
    const listed = await this.#inTime((signal) => listNames(epmd, signal));
    const names = listed.filter((alive) => this.#mayBeMember(alive));
    if (names.length === 0) {
      const which = this.#prefix === undefined ? "" : ` whose name starts with ${this.#prefix}`;
      throw new ConnectError("unknown_node", host, `the epmd there knows no node${which}`);
    }
    if (names.length > 1 && this.#prefix === undefined) {
      const reason = `it has several nodes (${names.sort().join(", ")}); choose by the option name, which is a prefix`;
      throw new ConnectError("ambiguous_name", host, reason);
    }
    return names.map((alive) => `${alive}@${host}`);
  }

  /** A node's name usually ends in its address. If it does not, the node is asked for its name. */
  async connect(candidate: string): Promise<Connection> {
    const network = this.#network;
    const route = { host: splitName(candidate).host, port: this.#port };
    try {
      return await network.connect(candidate, route);
    } catch (error) {
      // A node that knows us already, under its true name, refuses a second connection.
      if (!["wrong_name", "name_taken"].includes((error as ConnectError).code)) throw error;
    }
    const name = await network.trueName(candidate, route);
    if (name.startsWith(this.#prefix ?? "")) return network.connect(name, route);
    throw new ConnectError("wrong_name", name, `its name does not start with ${this.#prefix}`);
  }

  /** The signal aborts after `connectTimeout`, or when the node closes. */
  async #inTime<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const { settings, closers } = this.#network;
    this.#network.assertOpen();
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    const timer = setTimeout(abort, settings.connectTimeout);
    closers.add(abort);
    try {
      return await work(controller.signal);
    } finally {
      clearTimeout(timer);
      closers.delete(abort);
    }
  }

  #mayBeMember(alive: string): boolean {
    const { credentials, listen } = this.#network.settings;
    if (listen && alive === splitName(credentials.name).alive) return false;
    if (this.#prefix !== undefined) return alive.startsWith(this.#prefix);
    return !TOOL_NAME.test(alive) && !isPoolName(`${alive}@`);
  }
}

/** Unlike a query of DNS alone, this honours the hosts file and the search domains. */
async function resolveBySystem(dns: string): Promise<string[]> {
  return (await lookup(dns, { all: true })).map(({ address }) => address);
}

function bareName(value: string | undefined, option: string, wanted: string): string {
  if (typeof value === "string" && /^[^\s@/]+$/.test(value)) return value;
  throw new ArgumentError(`${option} must be ${wanted}, with no @, not ${show(value)}`);
}
