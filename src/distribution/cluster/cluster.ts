import { type RpcOptions, withDefaults } from "../../beam/rpc-options.js";
import { Peer } from "../client/peer.js";
import type { Rpc } from "../client/rpc.js";
import type { ClusterRoute } from "./members.js";

/**
 * Several nodes of one application, used as one `Peer`. `node.cluster` creates it. Its `name` is
 * the DNS name, or the list of nodes. It ends when the local node closes, or when it is garbage
 * collected.
 *
 * Each call goes to the next member that is up, and is never sent twice. A member that has left
 * DNS, or has not answered for a whole `interval`, gets calls only if there is no other member. A
 * release that is stopping gets no more calls once its first application has ended, or within 50
 * ms. If DNS fails, the members stay as they are.
 *
 * If no member is up, a call searches for up to 2 seconds, and then rejects with a `ConnectError`.
 * A permanent refusal by a member, such as a wrong cookie, is reported once to the node's `"error"`
 * listeners.
 */
export class Cluster extends Peer {
  readonly #rpc: Rpc;
  readonly #route: ClusterRoute;
  readonly #options: RpcOptions;

  /** @internal */
  constructor(rpc: Rpc, route: ClusterRoute, options: RpcOptions = {}) {
    super(rpc, route, options);
    this.#rpc = rpc;
    this.#route = route;
    this.#options = options;
  }

  /** The names of the nodes that currently receive calls, in alphabetical order. */
  get members(): string[] {
    return this.#route
      .chosen()
      .map(({ node }) => node)
      .sort();
  }

  /** Returns the same cluster with default options, which the options of a single call override. */
  override with(options: RpcOptions): Cluster {
    return new Cluster(this.#rpc, this.#route, withDefaults(options, this.#options));
  }
}
