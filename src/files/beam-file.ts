// A compiled module is a container in the style of IFF, as OTP's beam_lib.erl reads it:
//
//   file:   "FOR1" | the size of the rest, as a u32 | "BEAM" | chunks
//   chunk:  a name of four bytes | size, as a u32 | data | padding to a multiple of four

import { Inflate, Z_BUF_ERROR } from "pako";
import { DecodeError } from "../base/errors.js";
import { unsignedAt } from "../base/integer.js";
import { counted } from "../base/messages.js";
import { asBytes, type BinaryInput } from "../etf/envelope.js";
import {
  checkInputSize,
  type DecodeOptions,
  type DecodeSettings,
  decodeSettings,
  limitError,
} from "../etf/options.js";
import { FILE_NAMES, kindOfFile, latin1At } from "./signatures.js";

const NAME_BYTES = 4;
/** A name and a size. The file starts as a chunk does, and is one. */
const HEADER_BYTES = 8;
const FIRST_CHUNK = 12;
const ALIGNMENT = 4;
/** A compiler writes fewer than twenty. A file of empty ones must not fill the heap. */
const MAX_CHUNKS = 1000;

/**
 * The chunks of a compiled module, a `.beam` file, by their four-letter names and in the file's
 * order. The file may be gzipped. `decode` reads the chunks that hold a term, such as `Docs`,
 * `Attr` and `Dbgi`. Of two chunks with one name, the first counts, as it does for OTP.
 *
 * Throws `DecodeError` for any other file, and for one that is cut short or damaged. `maxBytes`
 * bounds the file before and after inflating, by default to 256 MiB.
 *
 * @example
 * const file = Buffer.from("Rk9SMQAAABBCRUFNQXR0cgAAAAKDagAA", "base64");
 * const chunks = beamChunks(file);
 * [...chunks.keys()]; // => ["Attr"]
 * decode(chunks.get("Attr")!); // => []
 */
export function beamChunks(
  bytes: BinaryInput,
  options?: Pick<DecodeOptions, "maxBytes">,
): Map<string, Uint8Array> {
  const given = asBytes(bytes);
  const settings = decodeSettings(options);
  checkInputSize(given, settings);
  const file = kindOfFile(given) === "gzip" ? gunzip(given, settings) : given;
  checkHeader(file);
  const chunks = new Map<string, Uint8Array>();
  for (let at = FIRST_CHUNK, count = 1; at < file.length; count++) {
    if (count > MAX_CHUNKS) throw damaged(at, `it has more than ${MAX_CHUNKS} chunks`);
    const start = at + HEADER_BYTES;
    const end = start + (start <= file.length ? unsignedAt(file, at + NAME_BYTES, 4) : 0);
    if (end > file.length) throw damaged(at, "a chunk runs past its end");
    const name = latin1At(file, at, NAME_BYTES);
    // A copy, so that a chunk neither changes with the input nor keeps all of it alive.
    if (!chunks.has(name)) chunks.set(name, new Uint8Array(file.subarray(start, end)));
    at = ALIGNMENT * Math.ceil(end / ALIGNMENT);
  }
  return chunks;
}

function checkHeader(file: Uint8Array): void {
  if (file.length === 0) throw new DecodeError("truncated", 0, "the input is empty");
  const kind = kindOfFile(file);
  if (kind !== "beamFile") {
    const guess = kind ? `it looks like ${FILE_NAMES[kind]}` : "it lacks the marks FOR1 and BEAM";
    throw new DecodeError("not_beam_file", 0, `the input is not a .beam file: ${guess}`);
  }
  const size = HEADER_BYTES + unsignedAt(file, NAME_BYTES, 4);
  if (size > file.length) {
    const reason = `the .beam file is cut short: it has ${file.length} of its ${size} bytes`;
    throw new DecodeError("truncated", file.length, reason);
  }
  if (size < file.length) {
    throw damaged(size, `its header leaves out the last ${counted(file.length - size, "byte")}`);
  }
}

function damaged(offset: number, fault: string): DecodeError {
  return new DecodeError("bad_beam_file", offset, `the .beam file is damaged: ${fault}`);
}

function gunzip(bytes: Uint8Array, settings: DecodeSettings): Uint8Array {
  const inflater = new Inflate();
  const keep = inflater.onData.bind(inflater);
  let size = 0;
  inflater.onData = (piece) => {
    size += piece.length;
    if (size > settings.maxBytes) throw limitError(settings, "maxBytes", 0, "the inflated file");
    keep(piece);
  };
  if (inflater.push(bytes, true)) return inflater.result;
  if (inflater.err === Z_BUF_ERROR) {
    throw new DecodeError("truncated", bytes.length, "the input ends early, inside gzip data");
  }
  throw new DecodeError("bad_compression", 0, `the gzip data is damaged: ${inflater.msg}`);
}
