// Opening and ending sockets, and reading them a step at a time, as epmd and the handshake need.

import { connect, type Socket } from "node:net";
import type { Duplex } from "node:stream";
import { clearTimeout, setTimeout } from "node:timers";

/** How long `hangUp` waits for the other side to do the same. */
const LINGER_MS = 2000;

export interface Address {
  readonly host: string;
  readonly port: number;
}

export function showAddress({ host, port }: Address): string {
  return host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;
}

/**
 * Opens a socket, which `signal` destroys whenever it aborts. Without `noDelay`, each call would
 * wait 40 ms for an acknowledgement.
 */
export function openSocket({ host, port }: Address, signal: AbortSignal): Promise<Socket> {
  signal.throwIfAborted();
  return established(connect({ host, port, noDelay: true }), "connect", signal);
}

/** Resolves when `socket` emits `event`, and rejects if it closes first. */
export function established(socket: Socket, event: string, signal: AbortSignal): Promise<Socket> {
  const destroy = (): void => void socket.destroy();
  signal.addEventListener("abort", destroy);
  return new Promise((resolve, reject) => {
    // The listener for errors stays, since an error with none would end the process.
    socket.on("error", reject).once(event, () => resolve(socket));
    socket.once("close", () => {
      signal.removeEventListener("abort", destroy);
      reject(new Error("closed"));
    });
  });
}

/** Whether nothing more will come. Bun does not close a socket that ends with output unsent. */
export function hasEnded(socket: Duplex): boolean {
  return socket.destroyed || socket.readableEnded;
}

/** Reading goes on to the end, since closing with input unread would discard our output too. */
export async function hangUp(socket: Duplex): Promise<void> {
  if (!hasEnded(socket)) {
    if (!socket.writableEnded) socket.end();
    await new Promise((resolve) => {
      const deadline = setTimeout(resolve, LINGER_MS);
      const onEnd = (): void => resolve(clearTimeout(deadline));
      socket.resume().once("end", onEnd).once("close", onEnd);
    });
  }
  socket.destroy();
}

/**
 * The next `count` bytes, or `undefined` if the socket closes first. What follows them stays in the
 * socket, which stops reading when its buffer is full.
 */
export async function readBytes(socket: Socket, count: number): Promise<Buffer | undefined> {
  if (count === 0) return Buffer.alloc(0);
  let wake = (): void => {};
  const onChange = (): void => wake();
  socket.on("readable", onChange).on("end", onChange).on("close", onChange);
  try {
    for (;;) {
      const bytes: Buffer | null = socket.read(count);
      if (bytes !== null) return bytes.length === count ? bytes : undefined;
      if (hasEnded(socket)) return undefined;
      await new Promise<void>((resolve) => (wake = resolve));
    }
  } finally {
    socket.off("readable", onChange).off("end", onChange).off("close", onChange);
  }
}

/** A big-endian integer of `size` bytes. */
export function unsigned(value: number, size: number): Buffer {
  const bytes = Buffer.alloc(size);
  bytes.writeUIntBE(value, 0, size);
  return bytes;
}

/** `parts` joined, behind their length in `prefix` bytes. Text is written as Latin-1. */
export function packet(prefix: number, ...parts: readonly (Uint8Array | string)[]): Buffer {
  const body = Buffer.concat(
    parts.map((part) => (typeof part === "string" ? Buffer.from(part, "latin1") : part)),
  );
  return Buffer.concat([unsigned(body.length, prefix), body]);
}
