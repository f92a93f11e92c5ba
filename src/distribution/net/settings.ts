import type { Credentials } from "./handshake.js";
import type { Address } from "./sockets.js";
import type { Tls } from "./tls.js";

/** The options of `startNode` that concern connections, checked and with the defaults filled in. */
export interface NetSettings {
  readonly credentials: Credentials;
  /** Whether the node's name is from the pool, so that it may take another; see `pool.ts`. */
  readonly isUnnamed: boolean;
  /** The host of another node whose name is given without one. */
  readonly defaultHost: string;
  readonly listen: Address | undefined;
  /** Unset if the node does without epmd. */
  readonly epmdPort: number | undefined;
  readonly tls: Tls | undefined;
  readonly connectTimeout: number;
  readonly tickSeconds: number;
  readonly maxUnsentBytes: number;
  /** The longest payload that is kept. */
  readonly maxBytes: number;
}
