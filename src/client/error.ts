import type { Code, GatewayCode } from "../base/error-codes.js";
import { BeamTermsError, type BeamTermsErrorOptions, type Path, showPath } from "../base/errors.js";

/** Thrown when a call through a gateway fails, or when a stream is refused or lost. */
export class GatewayError extends BeamTermsError {
  /** The name of the error's class. */
  override readonly name: string = "GatewayError";
  /** What went wrong, for a program to test. A later release may add codes. */
  declare readonly code: Code<GatewayCode>;
  /**
   * The response's HTTP status. The status is 400 if the client refused an argument before sending
   * it, and 0 if no response came.
   */
  readonly status: number;
  /**
   * With `bad_argument`, the path to the part at fault, as in `[1, "stock"]`. The path starts with
   * the argument's position, counting from 0.
   */
  readonly path: Path;

  /** Makes an error whose message is `reason`, followed by the path. */
  constructor(
    code: Code<GatewayCode>,
    status: number,
    reason: string,
    path: Path = [],
    options?: BeamTermsErrorOptions,
  ) {
    super(code, path.length > 0 ? `${reason} (in ${showPath(path)})` : reason, options);
    this.status = status;
    this.path = path;
  }
}

const CODES: Record<number, GatewayCode> = {
  400: "bad_argument",
  401: "unauthorized",
  403: "unauthorized",
  404: "not_found",
  408: "timeout",
  413: "too_large",
  422: "bad_argument",
  504: "timeout",
};

/** The code where a status is all that is known, as for an exception or a proxy's page. */
export function codeOfStatus(status: number): GatewayCode {
  return CODES[status] ?? (status >= 400 ? "server_error" : "network");
}
