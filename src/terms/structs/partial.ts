import type { TermMap } from "../map/term-map.js";
import { STRUCT_SIZES } from "./size-table.js";

let sizes: ReadonlyMap<string, number> | undefined;

/**
 * Whether `map` has fewer keys than Elixir's own struct `name`, such as `URI`, if there is one.
 * Such a term must print as a map, since `%URI{…}` stands for a struct with its defaults filled in.
 */
export function isPartialStruct(name: string, map: TermMap): boolean {
  sizes ??= new Map(
    STRUCT_SIZES.flatMap(([size, names]) => names.split(" ").map((each) => [each, size] as const)),
  );
  return map.size < (sizes.get(name) ?? 0);
}
