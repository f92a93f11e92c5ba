import type { Code, ConnectCode } from "../../base/error-codes.js";
import { BeamTermsError } from "../../base/errors.js";
import { escapeControls } from "../../base/messages.js";

/** A connection that could not be made, so nothing was sent over it. The message names a cure. */
export class ConnectError extends BeamTermsError {
  /** The name of the error's class. */
  override readonly name: string = "ConnectError";
  /** What went wrong, for a program to test. A later release may add codes. */
  declare readonly code: Code<ConnectCode>;
  /** The other node's name, or its address if it has not given one. */
  readonly node: string;

  /** Makes an error whose message names `node`, and then gives `reason`. */
  constructor(code: Code<ConnectCode>, node: string, reason: string, cause?: unknown) {
    const options = cause === undefined ? undefined : { cause };
    super(code, escapeControls(`no connection with ${node}: ${reason}`), options);
    this.node = node;
  }
}

/** The shortest name for what went wrong with a socket, such as `ECONNREFUSED`. */
export function causeOf(error: unknown): string {
  const { code, message } = Object(error) as NodeJS.ErrnoException;
  return code ?? message ?? "closed";
}
