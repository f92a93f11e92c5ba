import { getSystemErrorMap } from "node:util";
import { BeamTermsError, ParseError } from "../base/errors.js";
import { escapeControls } from "../base/messages.js";

/** An error that is told with the input or the form in which it arose. */
class PlacedError extends BeamTermsError {
  constructor(
    readonly place: string,
    override readonly cause: BeamTermsError,
  ) {
    super(cause.code, `${place}: ${cause.message}`);
  }
}

/** Puts `place`, if there is one, before the message of an error of ours. */
export function placed(error: unknown, place: string | undefined): unknown {
  return place && error instanceof BeamTermsError ? new PlacedError(place, error) : error;
}

/** Rewords an error of the operating system as a failure to do `what`, and passes others on. */
export function fileTrouble(error: unknown, what: string): unknown {
  const reason = getSystemErrorMap().get((error as NodeJS.ErrnoException)?.errno ?? 0)?.[1];
  if (reason === undefined) return error;
  const isFolder = (error as NodeJS.ErrnoException).code === "EISDIR";
  return new BeamTermsError("file_error", `${what}: ${isFolder ? "it is a directory" : reason}`);
}

/** By name, so that reporting an error does not load the testing kit. */
function isBeamError(error: unknown): boolean {
  return error instanceof BeamTermsError && error.name === "BeamError";
}

/** One line for any error. A syntax error adds its line of source, and a VM its last output. */
export function describeTrouble(error: unknown): string {
  if (error instanceof PlacedError) {
    return `${escapeControls(error.place)}: ${describeTrouble(error.cause)}`;
  }
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof ParseError || isBeamError(error))
    return message.split("\n").map(escapeControls).join("\n");
  return escapeControls(error instanceof BeamTermsError ? withFlagNames(message) : message);
}

/** The library's messages name its options, where the command has flags. */
function withFlagNames(message: string): string {
  return message
    .replace(
      /with max(Bytes|Elements|Depth|Atoms)\b/,
      (_, what) => `with --max-${what.toLowerCase()}`,
    )
    .replace(/the option (packet|limit)\b/, "--$1")
    .replace("decodeFirst allows that", "decode --all reads terms that lie back to back");
}
