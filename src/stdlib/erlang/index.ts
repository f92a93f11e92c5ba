/**
 * Erlang's `lists` and `maps`, with Erlang's results, its order of arguments and its positions from
 * 1. Each is also an entry of its own, `beamterms/erlang/lists` and `beamterms/erlang/maps`, from
 * which every bundler can drop the functions that a program does not use.
 *
 * ```ts
 * import { lists, maps } from "beamterms/erlang";
 * ```
 *
 * @packageDocumentation
 */

export * as lists from "./lists/index.js";
export * as maps from "./maps/index.js";
