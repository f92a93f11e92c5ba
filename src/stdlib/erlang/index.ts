/**
 * Erlang's `lists` and `maps`, with Erlang's results, its order of arguments and its positions, which
 * count from 1. Each is also an entry of its own, such as `beamterms/erlang/lists`, from which every
 * bundler can drop the functions that a program does not use.
 *
 * ```ts
 * import { lists, maps } from "beamterms/erlang";
 * ```
 *
 * @packageDocumentation
 */

export * as lists from "./lists/index.js";
export * as maps from "./maps/index.js";
