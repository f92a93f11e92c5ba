import type { Code, ConnectCode } from "../../base/error-codes.js";
import { BeamTermsError } from "../../base/errors.js";
import { escapeControls } from "../../base/messages.js";

/** The faults that a restart, a deploy or a break in the network can cause. */
const PASSING: readonly string[] = [
  "connect_timeout",
  "handshake_cut",
  "name_taken",
  "no_epmd",
  "no_members",
  "unknown_node",
  "unreachable",
] satisfies ConnectCode[];

/**
 * A connection could not be made, so nothing was sent. The message gives the likely cause and the
 * fix, and never contains the cookie.
 */
export class ConnectError extends BeamTermsError {
  /** The name of the error's class. */
  override readonly name: string = "ConnectError";
  /** What went wrong, for a program to test. A later release may add codes. */
  declare readonly code: Code<ConnectCode>;
  /** The other node's name, or its address if the name is not known. */
  readonly node: string;
  /**
   * Whether the failure may be temporary, as during a restart, so that a later retry can succeed.
   */
  readonly retryable: boolean;

  /** Makes an error whose message names `node`, and then gives `reason`. */
  constructor(code: Code<ConnectCode>, node: string, reason: string, cause?: unknown) {
    const options = cause === undefined ? undefined : { cause };
    super(code, escapeControls(`no connection with ${node}: ${reason}`), options);
    this.node = node;
    this.retryable = PASSING.includes(code);
  }
}

/** An error that comes from this node's own options, and so will not pass, whatever its code. */
export function misconfigured(code: ConnectCode, node: string, reason: string): ConnectError {
  return Object.assign(new ConnectError(code, node, reason), { retryable: false });
}

/** The node at an address has another name than the one that was dialled. */
export class WrongName extends ConnectError {
  readonly actual: string;

  constructor(node: string, actual: string) {
    const cure = "connect to exactly that name, with the option host if its host is not in reach";
    super("wrong_name", node, `the node there calls itself ${actual}; ${cure}`);
    this.actual = actual;
  }
}

/** The shortest name for what went wrong with a socket, such as `ECONNREFUSED`. */
export function causeOf(error: unknown): string {
  const { code, message } = Object(error) as NodeJS.ErrnoException;
  return code ?? message ?? "closed";
}
