import { BeamTermsError, ParseError } from "../base/errors.js";
import { escapeControls } from "../base/messages.js";
import type { Io } from "./io.js";

/**
 * An error whose message is prefixed with where it arose: the input's name, or how the input was
 * decoded.
 */
class ContextError extends BeamTermsError {
  constructor(
    readonly context: string,
    override readonly cause: BeamTermsError,
  ) {
    super(cause.code, `${context}: ${cause.message}`);
  }
}

/**
 * Prefixes the message of a `BeamTermsError` with `context`, if there is one. Other errors are
 * returned unchanged.
 */
export function withContext(error: unknown, context: string | undefined): unknown {
  return context && error instanceof BeamTermsError ? new ContextError(context, error) : error;
}

/** Tells the user something that is no error, on standard error. */
export function warn(io: Io, message: string): void {
  io.stderr.write(`beamterms: ${escapeControls(message)}\n`);
}

/** Tests the name and not the class, so that reporting an error does not load src/beam. */
function isBeamError(error: unknown): boolean {
  return error instanceof BeamTermsError && error.name === "BeamError";
}

function listsFaults(error: unknown): boolean {
  return error instanceof BeamTermsError && error.code === "bad_gateway";
}

/**
 * The text to print for an error, with control characters escaped. It is one line, except that a
 * `ParseError` shows its source line, a `BeamError` the VM's output and a gateway each of its faults.
 */
export function describeError(error: unknown): string {
  if (error instanceof ContextError) {
    return `${escapeControls(error.context)}: ${describeError(error.cause)}`;
  }
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof ParseError || isBeamError(error) || listsFaults(error)) {
    const [first = "", ...quoted] = message.split("\n");
    return [withFlagNames(first), ...quoted].map(escapeControls).join("\n");
  }
  if (!(error instanceof BeamTermsError)) return escapeControls(message);
  // The further lines of a message are indented, and here it is told in one.
  return escapeControls(withFlagNames(message).replaceAll("\n  ", "; "));
}

/** Rewrites the library's option names in a message, such as `maxBytes`, as the command's flags. */
function withFlagNames(message: string): string {
  return message
    .replace(
      /with max(Bytes|Elements|Depth|Atoms|Memory|Digits|Collisions)\b/,
      (_, what) => `with --max-${what.toLowerCase()}`,
    )
    .replace(/the option (packet|limit|exact|host|port|timeout)\b/, "--$1")
    .replace(/the option tls\b/, "--tls-ca")
    .replace(
      /list the exception in the option errors, or set allowAllRaised/,
      "or give --allow-all-raised",
    )
    .replace(/(use|with) readDiskLog/, "$1 decode --as-log")
    .replace("or set allowConstant", "or give --allow-constant")
    .replace("decodeFirst allows that", "decode --all reads terms that lie back to back");
}
