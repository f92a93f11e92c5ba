/**
 * Joins an Erlang cluster as a node, to call its functions and to exchange messages with its
 * processes. A node is one member of a cluster, named as `shop@10.0.0.5`. A process is one of the
 * BEAM's lightweight threads, and a GenServer is a process that answers requests.
 *
 * @packageDocumentation
 */

export type { WaitOptions } from "../beam/deadline.js";
export { BeamError } from "../beam/error.js";
export type { RpcOptions } from "../beam/rpc-options.js";
export type { JoinOptions, Peer, SubscribeOptions } from "./client/peer.js";
export type { Gap } from "./client/relay.js";
export type { RemoteServer, ServerCallOptions } from "./client/remote-server.js";
export type { StreamOptions } from "./client/stream.js";
export type { Cluster } from "./cluster/cluster.js";
export type { ClusterOptions } from "./cluster/discovery.js";
export { ConnectError } from "./net/connect-error.js";
export type { ConnectOptions } from "./net/dial.js";
export type { TlsOptions } from "./net/tls.js";
export { type CloseOptions, type LocalNode, type MailboxOptions, startNode } from "./node.js";
export type { NodeOptions } from "./options.js";
export type { Handlers } from "./process/implement.js";
export type { LocalProcess, Name } from "./process/local-process.js";
export type { InboxOptions, Mailbox } from "./process/mailbox.js";
export type { QueueLimits } from "./process/queue.js";
export type { CallContext, ServerOptions } from "./process/server.js";
