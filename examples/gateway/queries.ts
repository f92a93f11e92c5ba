// The products in TanStack Query's cache. React's `useQuery` takes the same options.
import type { QueryClient } from "@tanstack/query-core";
import type { Client } from "./api.js";

export const productsQuery = (api: Client) => ({
  queryKey: ["products"],
  queryFn: ({ signal }: { signal: AbortSignal }) => api.with({ signal }).listProducts(),
});

/** Loads the products again after each change, until the signal aborts or the stream is lost. */
export async function keepFresh(api: Client, cache: QueryClient, signal: AbortSignal) {
  async function reload() {
    // A first load that is under way may have missed the change, and invalidating would keep it.
    await cache.cancelQueries({ queryKey: ["products"] });
    await cache.invalidateQueries({ queryKey: ["products"] });
  }
  for await (const _event of api.with({ signal, onOpen: reload }).watchProducts()) await reload();
}
