// The terms that `servePort` exchanges: `{id, request}`, and `{id, result}` in reply.

import { Z_NO_FLUSH, ZStream, zlibInflate, zlibInflateInit } from "pako";
import { BeamTermsError, DecodeError } from "../base/errors.js";
import { attempt } from "../base/host.js";
import { textIn } from "../base/thrown.js";
import { COMPRESSED_HEADER_BYTES } from "../etf/compression.js";
import { readInflated } from "../etf/decode.js";
import { decodeSettings } from "../etf/options.js";
import { extentAt } from "../etf/scan/extent.js";
import { COMPRESSED, LARGE_TUPLE_EXT, SMALL_TUPLE_EXT, VERSION } from "../etf/tags.js";
import { atom } from "../terms/atom.js";
import { TermMap } from "../terms/map/term-map.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";

/** The id of a request that is not decoded must lie within this many bytes of its start. */
export const ID_SEARCH_BYTES = 4096;

/** The id of a request that may be too large or damaged, or `null` if it cannot be read. */
export function idOf(frame: Uint8Array): Term {
  if (frame[0] !== VERSION) return null;
  const start = frame.subarray(0, ID_SEARCH_BYTES);
  const body = start[1] === COMPRESSED ? inflateStart(start) : start.subarray(1);
  if (body[0] !== SMALL_TUPLE_EXT && body[0] !== LARGE_TUPLE_EXT) return null;
  const header = extentAt(body, 0);
  if (header?.children !== 2) return null;
  try {
    // The port's own limits could refuse the id too, and so few bytes need none.
    return readInflated(body.subarray(header.size), decodeSettings(undefined), false);
  } catch (error) {
    if (error instanceof DecodeError) return null;
    throw error;
  }
}

/** The first bytes of a compressed term's body, as far as they are there and undamaged. */
function inflateStart(term: Uint8Array): Uint8Array {
  const input = term.subarray(COMPRESSED_HEADER_BYTES);
  const output = new Uint8Array(ID_SEARCH_BYTES);
  const stream = new ZStream();
  zlibInflateInit(stream);
  Object.assign(stream, { input, avail_in: input.length, output, avail_out: output.length });
  zlibInflate(stream, Z_NO_FLUSH);
  return output.subarray(0, stream.next_out);
}

export type Result = Tuple<readonly unknown[]>;

export function success(value: unknown): Result {
  return new Tuple([atom("ok"), value ?? null]);
}

/** The result for what a handler threw. */
export function failure(error: unknown): Result {
  return errorResult(error, true);
}

/** The result for an error of the port itself, whose stack would tell the owner nothing. */
export function refusal(error: unknown): Result {
  return errorResult(error, false);
}

/**
 * Builds `{:error, %{name: _, message: _, stack: _}}`, with `code` too for one of our errors. The
 * values are binaries and not atoms, because `binary_to_term(_, [:safe])` refuses atoms that the VM
 * does not have yet.
 */
function errorResult(error: unknown, withStack: boolean): Result {
  const isOurs = attempt(() => error instanceof BeamTermsError);
  const fields = {
    name: textIn(error, "name") ?? "Error",
    message: textIn(error, "message") ?? describe(error),
    stack: (withStack && textIn(error, "stack")) || "",
    ...(isOurs && { code: textIn(error, "code") ?? "" }),
  };
  const entries = Object.entries(fields).map(([key, text]) => [atom(key), text] as const);
  return new Tuple([atom("error"), TermMap.from(entries)]);
}

function describe(thrown: unknown): string {
  return attempt(() => (typeof thrown === "string" ? thrown : show(thrown)).toWellFormed()) ?? "";
}
