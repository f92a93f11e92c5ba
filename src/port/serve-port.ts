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
 * Answers each `{id, request}` from the port's owner with `{id, {:ok, value}}`, or with
 * `{id, {:error, %{name: _, message: _, stack: _}}}` if the handler throws or the request is
 * refused. When the port closes it ends the process, which a timer or a socket would otherwise keep
 * alive. It rejects if the input has no length prefixes, or ends inside a frame.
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
