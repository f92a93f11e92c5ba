import type { Connection } from "../net/connection.js";
import type { Network } from "../net/network.js";

/** Where a peer's work goes: to one node, or to a member of a cluster. */
export interface Route {
  /** Names the route in error messages. */
  readonly name: string;
  /**
   * The connection for the next piece of work, which is `preferred` if that is as good as any. It is
   * a promise only if none is to be had at once.
   */
  pick(preferred?: Connection): Connection | Promise<Connection>;
}

export function routeTo(network: Network, name: string): Route {
  return { name, pick: () => network.to(name) };
}

/** A route that stays with one member for as long as it can, so that messages keep their order. */
export function steady(route: Route): Route {
  let last: Connection | undefined;
  const keep = (connection: Connection): Connection => (last = connection);
  return {
    name: route.name,
    pick() {
      const picked = route.pick(last);
      return picked instanceof Promise ? picked.then(keep) : keep(picked);
    },
  };
}
