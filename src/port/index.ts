/**
 * Runs a Node program as an Erlang port: a child process that the BEAM starts, and exchanges terms
 * with over standard input and output. The port's owner is the BEAM process that opened it.
 *
 * @packageDocumentation
 */

export type { Handler } from "./calls.js";
export { type OwnerPort, openPort } from "./open-port.js";
export type { PortOptions, ServeOptions } from "./options.js";
export { servePort } from "./serve-port.js";
