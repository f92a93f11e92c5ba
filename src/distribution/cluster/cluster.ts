import { type RpcOptions, withDefaults } from "../../beam/rpc-options.js";
import { Peer } from "../client/peer.js";
import type { Rpc } from "../client/rpc.js";
import type { ClusterRoute } from "./members.js";

/**
 * Several nodes that run the same application, used as one `Peer`. Its `name` is the one in DNS, or
 * the list of nodes. Each call goes to the next member that is up, and is never sent a second time.
 * Made by a node's `cluster`, and ends with that node, or once nothing refers to it.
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

  /** The names of the nodes that calls go to at present, in alphabetical order. */
  get members(): string[] {
    return this.#route
      .chosen()
      .map(({ node }) => node)
      .sort();
  }

  /** The same cluster, as a caller whose calls all have these options unless they give their own. */
  override with(options: RpcOptions): Cluster {
    return new Cluster(this.#rpc, this.#route, withDefaults(options, this.#options));
  }
}
