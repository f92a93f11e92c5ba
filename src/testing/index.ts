/**
 * Tests that TypeScript code does what Erlang or Elixir code does, against a live BEAM or a
 * recording of its answers. This entry needs the package fast-check, whose generators of random
 * values are called arbitraries.
 *
 * ```ts
 * import { agree, arbitraryTerm, record, replay, startBeam } from "beamterms/testing";
 * ```
 *
 * @packageDocumentation
 */

export type { Beam } from "../beam/beam.js";
export { BeamError } from "../beam/error.js";
export type { BeamOptions } from "../beam/options.js";
export type { Outcome } from "../beam/outcome.js";
export type { RpcOptions } from "../beam/rpc-options.js";
export { startBeam } from "../beam/start.js";
export { type AgreeOptions, agree } from "./agree.js";
export * from "./arbitraries/arbitraries.js";
export type { AnyRemote, RemoteFunction } from "./callee.js";
export type { RaiseOptions } from "./coverage.js";
export type { ErrorClasses } from "./error-table.js";
export { FixtureError, MismatchError } from "./errors.js";
export { type ReplayOptions, replay } from "./fixture/replay.js";
export type { CallOptions, RemoteOptions } from "./inputs.js";
export type { CompareOptions, Summary } from "./judge.js";
export { matchers, type TermMatchers } from "./matchers.js";
export { record } from "./record.js";
export { arbitraryOf, type DrawOptions } from "./schemas/arbitrary-of.js";
export { agreeOnServer, type ServerOptions } from "./server/agree-on-server.js";
export type { ServerCommand } from "./server/commands.js";
export type { ServerSummary } from "./server/judge.js";
export { replayOnServer } from "./server/replay-on-server.js";
export { unordered } from "./unordered.js";
