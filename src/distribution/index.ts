/**
 * Joins an Erlang cluster as a node, to call its functions and to exchange messages with its
 * processes. A node is one member of a cluster, named as `shop@10.0.0.5`. A process is one of the
 * BEAM's lightweight threads, and a GenServer is a process that answers requests.
 *
 * @packageDocumentation
 */

export { BeamError } from "../beam/error.js";
export type { Peer } from "./client/peer.js";
export type { RemoteServer } from "./client/remote-server.js";
export { ConnectError } from "./net/connect-error.js";
export { type LocalNode, startNode } from "./node.js";
export type { NodeOptions } from "./options.js";
export type { LocalProcess } from "./process/local-process.js";
export type { Mailbox } from "./process/mailbox.js";
export type { ServerOptions } from "./process/server.js";
