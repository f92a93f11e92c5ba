import { assertFunction, MAX_DELAY_MS } from "../terms/arguments.js";
import { Calls, type Handler } from "./calls.js";
import { requestsOf } from "./frames.js";
import { type ServeOptions, serveSettings } from "./options.js";
import { takePipes } from "./pipes.js";
import { Server } from "./server.js";
import { watchedInput } from "./watchdog.js";

/** This long after the grace period the process exits, although replies are still unread. */
const EXIT_DELAY_MS = 500;
/** This long after the grace period the process is killed, since it is too busy to exit. */
const KILL_DELAY_MS = 1000;

/**
 * Answers each `{id, request}` from the port's owner with `{id, {:ok, value}}`. If the handler
 * throws or the request is refused, the reply is
 * `{id, {:error, %{name: _, message: _, stack: _}}}`. For an error of beamterms the map also has a
 * `code`, such as `"bad_argument"` for a message that is not a pair.
 *
 * The reply to a request that cannot be decoded still has its id, if the id lies in the first 4
 * KiB. Otherwise the id is `nil`. A frame longer than `maxBytes` is discarded as it arrives.
 *
 * When the port closes, `servePort` ends the process, even if a timer or a socket is still active.
 * If the owner does not read the last replies, the process exits half a second after `graceMs`.
 * Once the port is open, the promise rejects only if the input has no length prefixes, or ends
 * inside a frame.
 */
export async function servePort(handler: Handler, options: ServeOptions = {}): Promise<void> {
  assertFunction(handler);
  const settings = serveSettings(options);
  const pipes = takePipes(options.stdio);
  const calls = new Calls(handler, settings.timeout);
  const server = new Server(calls, pipes.write, settings);
  const afterGrace = (delay: number): number => Math.min(settings.graceMs + delay, MAX_DELAY_MS);
  const onEnd = (): void => {
    setTimeout(() => process.exit(), afterGrace(EXIT_DELAY_MS)).unref();
  };
  const input = watchedInput(pipes, { killAfterMs: afterGrace(KILL_DELAY_MS), onEnd });
  try {
    await server.serve(requestsOf(input, settings.packet, settings.decoding));
  } finally {
    calls.abort();
    await server.finish();
  }
  process.exit();
}
