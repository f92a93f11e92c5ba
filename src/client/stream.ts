// A stream's messages, across the responses that carry it. At the end of a response's lifetime the
// server asks for a new request, so that it can check the context again. The old response goes on
// meanwhile, so no message is lost, and those that come in both are given only once.

import { type Frame, Frames } from "./frames.js";
import type { Settings } from "./options.js";
import type { Remote } from "./remote.js";

/** The times of a message's two copies differ by less than this, even if two nodes made them. */
const CLOCK_SLACK_MS = 1000;

/** A stream's messages, for `for await`. It subscribes when the loop starts, and ends when the loop is left. */
export type Stream<T> = AsyncGenerator<T, void, undefined>;

export async function* stream(
  remote: Remote,
  args: readonly unknown[],
  settings: Settings,
): Stream<unknown> {
  const body = remote.body(args);
  let current = new Frames(remote, settings);
  let next: Frames | undefined;
  // What the response before `current` gave, and what `current` gives while `next` is open too.
  let [earlier, overlap] = [new Given(), new Given()];
  try {
    await current.open(body);
    await settings.onOpen?.();
    for (;;) {
      const frame = await current.next();
      settings.signal?.throwIfAborted();
      if (next !== undefined && takesOver(next, frame)) {
        current.close();
        [current, next, earlier, overlap] = [next, undefined, overlap, new Given()];
      } else if (frame.kind === "end") {
        throw current.lost("the stream was renewed too late, and may have missed messages");
      } else if (frame.kind === "renew" && next === undefined) {
        next = new Frames(remote, settings);
        await next.open(body);
      } else if (frame.kind === "message") {
        if (next !== undefined && frame.time > next.openedAt - CLOCK_SLACK_MS) overlap.add(frame);
        if (!earlier.take(frame)) yield frame.payload;
      }
    }
  } finally {
    current.close();
    next?.close();
  }
}

/** Whether `next` surely has this frame of the old response, and all that would follow it. */
function takesOver({ openedAt }: Frames, { kind, time }: Frame): boolean {
  return time > openedAt + (kind === "end" ? 0 : CLOCK_SLACK_MS);
}

/** Messages that have been given, and may come again. Equal messages are told apart by their times. */
class Given {
  readonly #times = new Map<string, number[]>();
  #latest = Number.NEGATIVE_INFINITY;

  add({ payloadBytes, time }: Frame): void {
    const key = payloadBytes.join();
    const times = this.#times.get(key) ?? [];
    times.push(time);
    this.#times.set(key, times);
    this.#latest = time;
  }

  /** Whether a frame is the copy of one of them. It then takes the nearest in time away. */
  take({ payloadBytes, time }: Frame): boolean {
    if (time > this.#latest + CLOCK_SLACK_MS) return false;
    const times = this.#times.get(payloadBytes.join()) ?? [];
    const distances = times.map((other) => Math.abs(other - time));
    const least = distances.reduce((a, b) => Math.min(a, b), CLOCK_SLACK_MS);
    if (least < CLOCK_SLACK_MS) times.splice(distances.indexOf(least), 1);
    return least < CLOCK_SLACK_MS;
  }
}
