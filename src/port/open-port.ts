import { BeamTermsError } from "../base/errors.js";
import { decodeSettings } from "../etf/options.js";
import { encodePooled } from "../etf/pooled.js";
import { decodeStream } from "../etf/stream/stream.js";
import type { Term } from "../terms/term.js";
import { type PortOptions, packetOf } from "./options.js";
import { takePipes } from "./pipes.js";

/** The messages of the process that owns the port. They end when it closes the port or dies. */
export interface OwnerPort extends AsyncIterable<Term> {
  /**
   * Sends anything that `encode` takes, and resolves once the pipe has it all. Rejects with
   * `EncodeError`, having sent nothing, or with the code `port_closed`.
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
