// A stream's messages, across the responses that carry it. At the end of a response's lifetime the
// server asks for a new request, so that it can check the context again. The old response goes on
// meanwhile, so no message is lost, and those that come in both are given only once.

import { Frames } from "./frames.js";
import type { Settings } from "./options.js";
import { Overlap } from "./overlap.js";
import type { Remote } from "./remote.js";

/**
 * A stream's messages, for `for await`. The stream subscribes when the loop starts, and closes when
 * the loop is left. To close the stream from outside the loop, abort the client's `signal`. The
 * loop throws a `GatewayError` with the code `network` if the connection is lost, or if three
 * heartbeats in a row do not arrive.
 */
export type Stream<T> = AsyncGenerator<T, void, undefined>;

export async function* stream(
  remote: Remote,
  args: unknown[],
  settings: Settings,
): Stream<unknown> {
  const body = remote.body(args);
  let current = new Frames(remote, settings);
  let next: Frames | undefined;
  // The overlaps of `current` with the response before it, and with `next`.
  let earlier: Overlap | undefined;
  let later: Overlap | undefined;
  try {
    await current.open(body);
    await settings.onOpen?.();
    for (;;) {
      const frame = await current.next();
      settings.signal?.throwIfAborted();
      if (next !== undefined && later?.endsWith(frame)) {
        current.close();
        [current, earlier] = [next, later];
        next = later = undefined;
      } else if (frame.kind === "end") {
        throw current.lost("the stream was renewed too late, and may have missed messages");
      } else if (frame.kind === "renew" && next === undefined) {
        next = new Frames(remote, settings);
        later = new Overlap(await next.open(body));
      } else if (frame.kind === "message" && !earlier?.isCopy(frame)) {
        yield frame.payload;
      }
    }
  } finally {
    current.close();
    next?.close();
  }
}
