// The two formats, written from OTP's source. interop/files.test.ts has files that OTP wrote.
import { createHash } from "node:crypto";
import { atom, encode, ex, tuple } from "beamterms";
import { readDiskLog } from "beamterms/files";
import { bytes, u32 } from "../support/bytes.js";
import { drained } from "../support/errors.js";

export const CLOSED = bytes(1, 2, 3, 4, 99, 88, 77, 11);
export const OPEN = bytes(1, 2, 3, 4, 6, 7, 8, 9);

export function itemOf(etf: Uint8Array): Uint8Array {
  const size = bytes(u32(etf.length));
  const digest = etf.length < 65_528 ? bytes() : createHash("md5").update(size).digest();
  return Buffer.concat([size, bytes("bWLA"), digest, etf]);
}

export const logOf = (terms, header = CLOSED, options = undefined) =>
  Buffer.concat([header, ...terms.map((term) => itemOf(encode(term, options)))]);

/** The first term of an ETS dump, with the properties that `ets:file2tab` reads. */
export const dumpHeader = (size, extras = [], version = 1) =>
  tuple(
    ...ex`[name: :t, type: :set, protection: :public, named_table: false, keypos: 1, size: ${size},
           major_version: ${version}, extended_info: ${extras.map((name) => atom(name))}]`,
  );

export const readLog = (source, options = undefined) => drained(readDiskLog(source, options));

export const inPieces = (whole: Uint8Array, size: number) =>
  Array.from({ length: Math.ceil(whole.length / size) }, (_, i) =>
    whole.subarray(i * size, (i + 1) * size),
  );

export function beamFileOf(chunks: [name: string, data: Uint8Array][]): Uint8Array {
  const body = Buffer.concat(
    chunks.flatMap(([name, data]) => [
      Buffer.from(name, "latin1"),
      bytes(u32(data.length)),
      data,
      new Uint8Array(-data.length & 3),
    ]),
  );
  return Buffer.concat([bytes("FOR1", u32(body.length + 4), "BEAM"), body]);
}
