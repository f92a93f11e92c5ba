import { ArgumentError, DecodeError } from "../base/errors.js";
import { oneOf } from "../terms/arguments.js";
import { show } from "../terms/print/flat.js";

export interface DecodeOptions {
  /** `"auto"` gives a `string` for a binary that is valid UTF-8; `"bytes"` never does. */
  readonly binaries?: "auto" | "bytes" | undefined;
  /** The most bytes in a term, before and after inflating. The default is 256 MiB. */
  readonly maxBytes?: number | undefined;
  /** The most elements, keys and values in all containers together. The default is 20 million. */
  readonly maxElements?: number | undefined;
  /** The most containers inside one another. The default is 100,000. */
  readonly maxDepth?: number | undefined;
  /** The most distinct atoms, `true`, `false` and `nil` aside. The default is 1,048,576. */
  readonly maxAtoms?: number | undefined;
}

/** `DecodeOptions`, checked and with the defaults filled in. */
export type DecodeSettings = {
  readonly [Name in keyof DecodeOptions]-?: Exclude<DecodeOptions[Name], undefined>;
};

/** The size of a frame's length prefix, as in Erlang's `{packet, N}`. */
export type PacketSize = 1 | 2 | 4;

const DEFAULTS: DecodeSettings = {
  binaries: "auto",
  maxBytes: 268_435_456,
  maxElements: 20_000_000,
  maxDepth: 100_000,
  maxAtoms: 1_048_576,
};

export function decodeSettings(options: DecodeOptions | undefined): DecodeSettings {
  // `buffers.map(decode)` passes an index here.
  if (typeof options !== "object" || options === null) return DEFAULTS;
  return {
    binaries: oneOf("binaries", options.binaries, BINARIES) ?? DEFAULTS.binaries,
    maxBytes: limit(options, "maxBytes"),
    maxElements: limit(options, "maxElements"),
    maxDepth: limit(options, "maxDepth"),
    maxAtoms: limit(options, "maxAtoms"),
  };
}

const BINARIES = ["auto", "bytes"] as const;
const PACKET_SIZES = [1, 2, 4] as const;

export function packetSize(packet: PacketSize | undefined): PacketSize | undefined {
  return oneOf("packet", packet, PACKET_SIZES);
}

type LimitName = Exclude<keyof DecodeSettings, "binaries">;

function limit(options: DecodeOptions, name: LimitName): number {
  const value = options[name] ?? DEFAULTS[name];
  if (value >= 0 && (Number.isInteger(value) || value === Number.POSITIVE_INFINITY)) return value;
  throw new ArgumentError(`${name} must be a whole number or Infinity, not ${show(value)}`);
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
