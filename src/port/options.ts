import { checkLimit } from "../base/budget.js";
import {
  type DecodeOptions,
  type DecodeSettings,
  decodeSettings,
  type PacketSize,
} from "../etf/options.js";
import {
  concurrencyOption,
  MAX_DELAY_MS,
  oneOf,
  timeoutOption,
  unsignedArgument,
} from "../terms/arguments.js";

/** How messages are framed and read. `decode`'s options apply to each message. */
export interface PortOptions extends DecodeOptions {
  /**
   * The size of each message's length prefix, in bytes. It must equal `packet` in the owner's
   * `Port.open`. The default is 4.
   */
  readonly packet?: 1 | 2 | 4 | undefined;
  /**
   * `true`, the default, uses standard input and output. `false` uses descriptors 3 and 4, for a
   * port opened with `:nouse_stdio`. With `true`, `console` and `process.stdout.write` are
   * redirected to standard error. Other output still corrupts the frames: that of a child process
   * or an addon, `Bun.stdout`, `Deno.stdout`, and lines printed before the port opens.
   */
  readonly stdio?: boolean | undefined;
}

/** The options of `openPort`, and limits on the requests that `servePort` handles. */
export interface ServeOptions extends PortOptions {
  /** How many requests are handled at once. Further requests wait in order. The default is 100. */
  readonly concurrency?: number | undefined;
  /**
   * How many requests may wait. Further requests get the error `port_busy`. The default is 100,000.
   */
  readonly maxWaiting?: number | undefined;
  /**
   * How many bytes the waiting requests may take in total. Further requests get the error
   * `port_busy`. The default is 256 MiB.
   */
  readonly maxWaitingBytes?: number | undefined;
  /**
   * The milliseconds from the start of a handler until its request gets the error `port_timeout`.
   * By default there is no timeout.
   */
  readonly timeout?: number | undefined;
  /**
   * The milliseconds that handlers get to finish once the port has closed. The default is 1,000.
   */
  readonly graceMs?: number | undefined;
}

/** `ServeOptions`, checked and with the defaults filled in. */
export interface ServeSettings {
  readonly packet: PacketSize;
  readonly decoding: DecodeSettings;
  readonly concurrency: number;
  readonly maxWaiting: number;
  readonly maxWaitingBytes: number;
  readonly timeout: number;
  readonly graceMs: number;
}

const DEFAULT_PACKET = 4;
const DEFAULT_CONCURRENCY = 100;
const DEFAULT_MAX_WAITING = 100_000;
const DEFAULT_MAX_WAITING_BYTES = 268_435_456;
const DEFAULT_GRACE_MS = 1000;

export function packetOf(options: PortOptions): PacketSize {
  return oneOf("packet", options.packet, [1, 2, 4] as const) ?? DEFAULT_PACKET;
}

export function serveSettings(options: ServeOptions): ServeSettings {
  const { maxWaiting, maxWaitingBytes, graceMs } = options;
  return {
    packet: packetOf(options),
    decoding: decodeSettings(options),
    concurrency: concurrencyOption(options.concurrency ?? DEFAULT_CONCURRENCY),
    maxWaiting: checkLimit("maxWaiting", maxWaiting) ?? DEFAULT_MAX_WAITING,
    maxWaitingBytes: checkLimit("maxWaitingBytes", maxWaitingBytes) ?? DEFAULT_MAX_WAITING_BYTES,
    timeout: timeoutOption(options.timeout ?? Number.POSITIVE_INFINITY, "timeout"),
    graceMs: unsignedArgument(graceMs ?? DEFAULT_GRACE_MS, MAX_DELAY_MS, "graceMs"),
  };
}
