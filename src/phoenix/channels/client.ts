// What the serializer must know of the `phoenix` client's insides. A socket is `unknown` here,
// because the serializer's functions can also be called with none.

import type { ChannelMessage } from "./frames.js";

interface ClientSocket {
  readonly channels?: readonly ClientChannel[];
  logger?: ((kind: string, text: string, data: unknown) => void) | null;
}

interface ClientChannel {
  /** The pushes that wait for the join's reply. Each stays here until all have been sent. */
  readonly pushBuffer: readonly { readonly ref: string | null }[];
  joinRef(): string | null;
  trigger(event: string, payload: unknown, ref: string | null): void;
}

/**
 * The message's channel, if the client sends this message at a time of its own choosing, where the
 * user could catch no error. That is so for a join, and for a push that waited for one.
 */
export function deferringChannel(
  socket: unknown,
  { ref }: ChannelMessage,
): ClientChannel | undefined {
  const { channels }: ClientSocket = Object(socket);
  return channels?.find(
    (channel) => channel.joinRef() === ref || channel.pushBuffer.some((push) => push.ref === ref),
  );
}

/**
 * Calls `deliver` with the message. A socket with a logger reads `payload.status` for its log line,
 * which throws if the payload is `null`. So that line is logged here, and the logger is set aside
 * while the message is delivered.
 */
export function deliverTo(
  socket: unknown,
  message: ChannelMessage,
  deliver: (message: ChannelMessage) => void,
): void {
  const client: ClientSocket = Object(socket);
  const { logger } = client;
  if (message.payload !== null || typeof logger !== "function") {
    deliver(message);
    return;
  }
  logger.call(client, "receive", ` ${message.topic} ${message.event}`, null);
  client.logger = null;
  try {
    deliver(message);
  } finally {
    client.logger = logger;
  }
}
