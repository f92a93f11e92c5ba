import { BeamTermsError } from "../base/errors.js";
import { decodeSettings } from "../etf/options.js";
import { encodePooled } from "../etf/pooled.js";
import { decodeStream } from "../etf/stream/stream.js";
import type { Term } from "../terms/term.js";
import { type PortOptions, packetOf } from "./options.js";
import { takePipes } from "./pipes.js";

/**
 * The messages from the port's owner. Each message is decoded only when you ask for it. The
 * iteration ends when the owner closes the port or dies, and throws at the first decoding error.
 */
export interface OwnerPort extends AsyncIterable<Term> {
  /**
   * Sends any value that `encode` takes, and resolves once it is written to the pipe. Rejects with
   * an `EncodeError` before sending anything, or with the code `port_closed`.
   */
  send(value: unknown): Promise<void>;
}

/**
 * Opens this process's side of the Erlang port that started it. Read the owner's messages from the
 * result with `for await`, and write to the owner with its `send`.
 */
export function openPort(options: PortOptions = {}): OwnerPort {
  const packet = packetOf(options);
  const settings = decodeSettings(options);
  const pipes = takePipes(options.stdio);
  const terms = decodeStream(pipes.read(), { ...settings, packet });
  return {
    [Symbol.asyncIterator]: () => terms,
    send: (value) =>
      new Promise((resolve, reject) => {
        pipes.write(encodePooled(value, { packet }), (cause) => {
          if (cause) reject(new BeamTermsError("port_closed", "the port is closed", { cause }));
          else resolve();
        });
      }),
  };
}
