// What peers can make this process hold. There is one heap, so all nodes and queues share the counts.

import { heapShare, RUNNING_SHARE } from "../../base/budget.js";

/** One queue alone can take half of this share of the heap's limit. */
const WAITING_SHARE = 0.4;

/** The heap that a queue takes. It is apart from the queue, so that it can outlast it. */
export interface Holding {
  bytes: number;
}

let waitingBytes = 0;
let runningBytes = 0;
let heapBytes: number | undefined;

function share(fraction: number): number {
  heapBytes ??= heapShare(1);
  return fraction * heapBytes;
}

/** A closed mailbox keeps its messages, and the program may drop it without reading them. */
const dropped = /* @__PURE__ */ new FinalizationRegistry<Holding>((holding) =>
  hold(holding, -holding.bytes),
);

export function holdingFor(queue: object): Holding {
  const holding = { bytes: 0 };
  dropped.register(queue, holding);
  return holding;
}

/** Adds to what a queue takes, or with negative `bytes` subtracts. */
export function hold(holding: Holding, bytes: number): void {
  holding.bytes += bytes;
  waitingBytes += bytes;
}

/**
 * A queue may grow while it takes less memory than remains free for all queues together. So the
 * longest queues are refused first, and a short queue always finds room.
 */
export function mayGrow({ bytes }: Holding): boolean {
  return bytes === 0 || bytes < share(WAITING_SHARE) - waitingBytes;
}

/** The handlers that are running for one server, or for a node's exposed functions. */
export class Running {
  count = 0;

  /** One handler may always run, so that a stalled server cannot stop the other servers. */
  get hasRoom(): boolean {
    return this.count === 0 || runningBytes < share(RUNNING_SHARE);
  }

  /** `bytes` are those of its decoded request, and of what serves it. */
  start(bytes: number): void {
    this.count++;
    runningBytes += bytes;
  }

  end(bytes: number): void {
    this.count--;
    runningBytes -= bytes;
  }
}
