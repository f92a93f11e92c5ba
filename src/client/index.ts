/**
 * The runtime that a gateway's generated client imports. Your own code needs only `GatewayError`
 * and the types of options and values. The other exports are for the generated file.
 *
 * @packageDocumentation
 */

export type { ZonedDateTime } from "../base/calendar.js";
export { connect, type Readers } from "./connect.js";
export { GatewayError } from "./error.js";
export type { CallOptions, ClientOptions } from "./options.js";
export type { Changeset, Json, Reader } from "./reader.js";
export type { Signature, Signatures } from "./signature.js";
export type { Stream } from "./stream.js";
