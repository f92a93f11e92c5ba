// Tells files apart by their first bytes.

export type FileKind = "diskLog" | "beamFile" | "dets" | "crashDump" | "escript" | "zip" | "gzip";

/** How many bytes `kindOfFile` looks at. */
export const FILE_SIGNATURE_BYTES = 32;

/** The start of a `disk_log`. The next four bytes say whether it was closed. */
export const LOG_MAGIC = "\x01\x02\x03\x04";
export const OPEN_LOG = "\x01\x02\x03\x04\x06\x07\x08\x09";
export const CLOSED_LOG = "\x01\x02\x03\x04\x63\x58\x4d\x0b";
export const LOG_HEADER_BYTES = 8;

/** Each test gets the first bytes as Latin-1. */
const SIGNATURES: readonly (readonly [FileKind, (head: string) => boolean])[] = [
  ["diskLog", (head) => head.startsWith(OPEN_LOG) || head.startsWith(CLOSED_LOG)],
  ["beamFile", (head) => head.startsWith("FOR1") && head.startsWith("BEAM", 8)],
  // `MAGIC` of OTP's dets.hrl, after a pointer to the free lists.
  ["dets", (head) => head.startsWith("\x00\xab\xcd\xef", 4)],
  ["crashDump", (head) => head.startsWith("=erl_crash_dump:")],
  ["escript", (head) => /^#!.*escript/.test(head)],
  ["zip", (head) => head.startsWith("PK\x03\x04")],
  ["gzip", (head) => head.startsWith("\x1f\x8b")],
];

export function kindOfFile(bytes: Uint8Array): FileKind | undefined {
  const head = latin1At(bytes, 0, FILE_SIGNATURE_BYTES);
  return SIGNATURES.find(([, test]) => test(head))?.[0];
}

export const FILE_NAMES: Readonly<Record<FileKind, string>> = {
  diskLog: "a disk_log",
  beamFile: "a .beam file",
  dets: "a DETS table",
  crashDump: "a crash dump",
  escript: "an escript",
  zip: "a zip archive",
  gzip: "gzip data",
};

/** A few bytes as text, one character each. It is shorter where the bytes end. */
export function latin1At(bytes: Uint8Array, offset: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(offset, offset + length));
}
