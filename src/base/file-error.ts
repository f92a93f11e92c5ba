import { BeamTermsError } from "./errors.js";

/**
 * Turns an operating system error into a `BeamTermsError` whose message starts with `what`. Other
 * errors are returned unchanged.
 */
export function fileError(error: unknown, what: string): unknown {
  const { code = "", message } = Object(error) as NodeJS.ErrnoException;
  if (!/^E[A-Z\d]+$/.test(code)) return error;
  const reason = code === "EISDIR" ? "it is a directory" : SYSTEM_MESSAGE.exec(message)?.[1];
  return new BeamTermsError("file_error", `${what}: ${reason ?? message}`);
}

/**
 * Finds the reason in a message such as `EACCES: permission denied, open 'x'`. Node's table of
 * reasons, `getSystemErrorMap`, is missing from Bun and Deno.
 */
const SYSTEM_MESSAGE = /^E[A-Z\d]+: ([^,]+)/;
