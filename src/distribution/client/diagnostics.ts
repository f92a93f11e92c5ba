// What a node publishes on `node:diagnostics_channel`. A message holds names, times and error codes,
// and never an argument, a result or an error's text, any of which may be secret.

import { channel } from "node:diagnostics_channel";
import { BeamTermsError } from "../../base/errors.js";

const callStart = /* @__PURE__ */ channel("beamterms:call:start");
const callEnd = /* @__PURE__ */ channel("beamterms:call:end");
const connections = /* @__PURE__ */ channel("beamterms:connection");
const gaps = /* @__PURE__ */ channel("beamterms:gap");

/** One call. Its start and its end publish the same object, so a subscriber can pair them. */
export class Trace {
  readonly #message: object;
  readonly #startedAt = performance.now();
  #code: string | undefined;

  private constructor(message: object) {
    this.#message = message;
    callStart.publish(message);
  }

  /** Returns `undefined` if the channels have no subscriber. */
  static start(
    kind: "function" | "server" | "stream",
    name: string,
    peer: string,
  ): Trace | undefined {
    const isWanted = callStart.hasSubscribers || callEnd.hasSubscribers;
    return isWanted ? new Trace({ kind, name, peer }) : undefined;
  }

  fail(error: unknown): void {
    this.#code = codeOf(error);
  }

  /** `node` is where the call went, if it got so far. */
  end(node: string | undefined): void {
    const duration = performance.now() - this.#startedAt;
    callEnd.publish(Object.assign(this.#message, { node, duration, code: this.#code }));
  }
}

export function publishConnection(
  node: string,
  state: "up" | "down" | "failed",
  error?: Error,
): void {
  connections.publish({ node, state, code: error && codeOf(error) });
}

export function publishGap(node: string, duration: number, cause: Error): void {
  gaps.publish({ node, duration, code: codeOf(cause) });
}

/** An error that is not ours is the reason of a signal. */
function codeOf(error: unknown): string {
  return error instanceof BeamTermsError ? error.code : "aborted";
}
