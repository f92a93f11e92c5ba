/**
 * Tests that TypeScript code does what Erlang or Elixir code does, against a live BEAM or a
 * recording of one. It needs the package fast-check, whose generators of random values are called
 * arbitraries.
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
export { startBeam } from "../beam/start.js";
export { type AgreeOptions, agree } from "./agree.js";
export * from "./arbitraries/arbitraries.js";
export { FixtureError, MismatchError } from "./errors.js";
export { replay } from "./fixture/replay.js";
export type { CallOptions } from "./inputs.js";
export type { CompareOptions, Summary } from "./judge.js";
export { matchers, type TermMatchers } from "./matchers.js";
export { record } from "./record.js";
export { arbitraryOf } from "./schemas/arbitrary-of.js";
export { agreeOnServer, type ServerOptions } from "./server/agree-on-server.js";
export type { ServerCommand } from "./server/commands.js";
export type { ServerSummary } from "./server/judge.js";
export { replayOnServer } from "./server/replay-on-server.js";
export { unordered } from "./unordered.js";
