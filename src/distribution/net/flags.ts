// The capabilities that nodes exchange in the handshake, with their names from OTP's dist.hrl.

const EXTENDED_REFERENCES = 0x4n;
export const DIST_MONITOR = 0x8n;
const FUN_TAGS = 0x10n;
export const DIST_MONITOR_NAME = 0x20n;
const NEW_FUN_TAGS = 0x80n;
const EXTENDED_PIDS_PORTS = 0x100n;
const EXPORT_PTR_TAG = 0x200n;
const BIT_BINARIES = 0x400n;
const NEW_FLOATS = 0x800n;
const UNICODE_IO = 0x1000n;
const SMALL_ATOM_TAGS = 0x4000n;
const UTF8_ATOMS = 0x1_0000n;
const MAP_TAG = 0x2_0000n;
const BIG_CREATION = 0x4_0000n;
const SEND_SENDER = 0x8_0000n;
const BIG_SEQTRACE_LABELS = 0x10_0000n;
export const EXIT_PAYLOAD = 0x40_0000n;
const HANDSHAKE_23 = 0x100_0000n;
export const UNLINK_ID = 0x200_0000n;
const MANDATORY_25_DIGEST = 0x400_0000n;
export const SPAWN = 0x1_0000_0000n;
export const NAME_ME = 0x2_0000_0000n;
const V4_NC = 0x4_0000_0000n;
export const ALIAS = 0x8_0000_0000n;
const NATIVE_RECORDS = 0x40_0000_0000n;

/** What OTP 25 requires of a peer, and so do we. */
export const MANDATORY: bigint =
  EXTENDED_REFERENCES |
  FUN_TAGS |
  NEW_FUN_TAGS |
  EXTENDED_PIDS_PORTS |
  EXPORT_PTR_TAG |
  BIT_BINARIES |
  NEW_FLOATS |
  UTF8_ATOMS |
  MAP_TAG |
  BIG_CREATION |
  HANDSHAKE_23;

/** What a peer needs to answer a probe, which is a monitor on a name. */
export const PROBES: bigint = DIST_MONITOR | DIST_MONITOR_NAME;

/** What a peer needs to take each of our signals as it is. Every BEAM has these. */
export const ALL_SIGNALS: bigint = PROBES | EXIT_PAYLOAD | UNLINK_ID | SPAWN | ALIAS;

export function hasFlags(flags: bigint, wanted: bigint): boolean {
  return (flags & wanted) === wanted;
}

/**
 * Three are left out on purpose. PUBLISHED would make the node visible, and `:global` hangs on a
 * visible node that does not speak its protocol. DIST_HDR_ATOM_CACHE and FRAGMENTS would each
 * replace plain frames by distribution headers.
 */
export const OFFERED: bigint =
  MANDATORY |
  DIST_MONITOR |
  DIST_MONITOR_NAME |
  UNICODE_IO |
  SMALL_ATOM_TAGS |
  SEND_SENDER |
  BIG_SEQTRACE_LABELS |
  EXIT_PAYLOAD |
  UNLINK_ID |
  MANDATORY_25_DIGEST |
  SPAWN |
  V4_NC |
  ALIAS |
  NATIVE_RECORDS;
