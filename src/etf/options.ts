import { type CostLimits, checkLimit } from "../base/budget.js";
import { DecodeError } from "../base/errors.js";
import { oneOf } from "../terms/arguments.js";

/** How to read terms, and limits on their size. Exceeding a limit throws `DecodeError`. */
export interface DecodeOptions {
  /**
   * With `"auto"`, the default, a binary that is valid UTF-8 becomes a `string`, and any other
   * binary becomes a `Uint8Array`. With `"bytes"`, every binary becomes a `Uint8Array`.
   */
  readonly binaries?: "auto" | "bytes" | undefined;
  /** The maximum size of a term, before and after decompression. The default is 256 MiB. */
  readonly maxBytes?: number | undefined;
  /** The maximum total of elements, keys and values in a term. The default is 20 million. */
  readonly maxElements?: number | undefined;
  /** The maximum depth of nesting. The default is 100,000. */
  readonly maxDepth?: number | undefined;
  /**
   * The maximum number of distinct atoms, not counting `true`, `false` and `nil`. The default is
   * 1,048,576.
   */
  readonly maxAtoms?: number | undefined;
  /** The maximum bytes of heap that the term may take. The default is 45% of the heap's limit. */
  readonly maxMemory?: number | undefined;
}

/** `DecodeOptions`, checked and with the defaults filled in. */
export type DecodeSettings = {
  readonly [Name in Exclude<keyof DecodeOptions, "maxMemory">]-?: Exclude<
    DecodeOptions[Name],
    undefined
  >;
} & {
  /** It stays `undefined` by default, and `Budget` asks the runtime only if a term is large. */
  readonly maxMemory: number | undefined;
};

/**
 * The size of a frame's length prefix, as in Erlang's `{packet, N}`. Ports and sockets have 1, 2 or
 * 4, and some files have 3, such as the dumps of Cachex.
 */
export type PacketSize = 1 | 2 | 3 | 4;

const DEFAULTS: DecodeSettings = {
  binaries: "auto",
  maxBytes: 268_435_456,
  maxElements: 20_000_000,
  maxDepth: 100_000,
  maxAtoms: 1_048_576,
  maxMemory: undefined,
};

/**
 * Strict limits for bytes from a sender that you do not trust. The worst input within these limits
 * takes under 64 MB and under a second. Pass this object as the options of any function that has
 * limits. Each function reads only the limits that apply to it.
 *
 * @example
 * decode(Uint8Array.of(131, 97, 1), UNTRUSTED_LIMITS); // => 1
 * decode(encode("a".repeat(5_000_000)), UNTRUSTED_LIMITS); // throws DecodeError
 */
export const UNTRUSTED_LIMITS: Readonly<Record<LimitName | keyof CostLimits, number>> =
  /* @__PURE__ */ Object.freeze({
    maxBytes: 2_097_152,
    maxElements: 150_000,
    maxDepth: 128,
    maxAtoms: 10_000,
    maxMemory: 16_777_216,
    maxDigits: 100_000,
    maxCollisions: 5_000_000,
  });

export function decodeSettings(options: DecodeOptions | undefined): DecodeSettings {
  // `buffers.map(decode)` passes an index here.
  if (typeof options !== "object" || options === null) return DEFAULTS;
  return {
    binaries: oneOf("binaries", options.binaries, BINARIES) ?? DEFAULTS.binaries,
    maxBytes: limit(options, "maxBytes"),
    maxElements: limit(options, "maxElements"),
    maxDepth: limit(options, "maxDepth"),
    maxAtoms: limit(options, "maxAtoms"),
    maxMemory: checkLimit("maxMemory", options.maxMemory),
  };
}

const BINARIES = ["auto", "bytes"] as const;
const PACKET_SIZES = [1, 2, 3, 4] as const;

export function packetSize(packet: PacketSize | undefined): PacketSize | undefined {
  return oneOf("packet", packet, PACKET_SIZES);
}

type LimitName = Exclude<keyof DecodeSettings, "binaries" | "maxMemory">;

function limit(options: DecodeOptions, name: LimitName): number {
  return checkLimit(name, options[name]) ?? DEFAULTS[name];
}

const LIMIT_CODES = {
  maxBytes: "too_large",
  maxElements: "too_many_elements",
  maxDepth: "too_deep",
  maxAtoms: "too_many_atoms",
} as const;

/** The error for passing a limit. `excess` says what passed it. */
export function limitError(
  settings: DecodeSettings,
  name: LimitName,
  offset: number,
  excess: string,
): DecodeError {
  const reason = `${excess} exceeds the limit of ${settings[name]}; raise it with ${name}`;
  return new DecodeError(LIMIT_CODES[name], offset, reason);
}

export function checkInputSize({ length }: Uint8Array, settings: DecodeSettings): void {
  if (length <= settings.maxBytes) return;
  throw limitError(settings, "maxBytes", 0, `an input of ${length} bytes`);
}
