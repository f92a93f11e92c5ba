import { counted } from "../../base/messages.js";
import { COMPRESSED_HEADER_BYTES } from "../../etf/compression.js";
import * as tags from "../../etf/tags.js";
import { excerpt } from "../../terms/print/flat.js";
import type { Paint } from "../output/colour.js";
import { isMapValue, isTail, type Part } from "./parts.js";
import type { Survey } from "./survey.js";
import { tagName } from "./tags.js";

const BYTES_SHOWN = 6;
const BYTES_WIDTH = 3 * BYTES_SHOWN + 1;
const TAG_WIDTH = "SMALL_ATOM_UTF8_EXT".length;
const MAX_INDENTED_DEPTH = 24;

/** One row for each part: its offset, first bytes, tag and meaning. */
export function* listing(input: Uint8Array, survey: Survey, paint: Paint): Generator<string> {
  const { body, inflatedSize } = survey;
  const offsetWidth = Math.max("offset".length, String(body.length).length);
  const row = (offset: number | string, hex: string, tag: string, meaning: string): string => {
    const place = `${String(offset).padStart(offsetWidth)}  ${hex.padEnd(BYTES_WIDTH)}`;
    return `${paint("faint", place)}  ${paint("atom", tag.padEnd(TAG_WIDTH))}  ${meaning}`;
  };
  yield row("offset", "bytes", "tag", "meaning");
  yield row(0, hexOf(input, 0, 1), "", `format version ${tags.VERSION}`);
  if (inflatedSize !== undefined) {
    const meaning = `zlib data that inflates to ${counted(inflatedSize, "byte")}`;
    yield row(1, hexOf(input, 1, COMPRESSED_HEADER_BYTES - 1), "COMPRESSED", meaning);
    yield "Offsets from here on are in the inflated data.";
  }
  for (const part of survey.parts()) {
    yield row(
      part.offset,
      hexOf(body, part.offset, part.size),
      tagName(part.tag),
      indent(part) + meaningOf(part),
    );
  }
  const { stop } = survey;
  if (stop === undefined) return;
  yield row(
    stop,
    hexOf(body, stop, body.length - stop),
    "",
    paint("removed", "reading stopped here"),
  );
}

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

function hexOf(bytes: Uint8Array, offset: number, size: number): string {
  const end = Math.min(offset + Math.min(size, BYTES_SHOWN), bytes.length);
  let hex = "";
  for (let at = offset; at < end; at++) hex += (at > offset ? " " : "") + HEX[bytes[at]!];
  return size > BYTES_SHOWN ? `${hex} …` : hex;
}

function indent(part: Part): string {
  const { depth } = part;
  const spaces = "  ".repeat(Math.min(depth, MAX_INDENTED_DEPTH));
  const mark = isMapValue(part) ? "=> " : isTail(part) ? "| " : "";
  return spaces + (depth > MAX_INDENTED_DEPTH ? `(depth ${depth}) ` : "") + mark;
}

function meaningOf({ tag, children, value }: Part): string {
  if (value !== undefined) return excerpt(value);
  switch (tag) {
    case tags.LIST_EXT:
      return `list of ${counted(children - 1, "element")}`;
    case tags.MAP_EXT:
      return `map of ${counted(children / 2, "key")}`;
    case tags.NEW_FUN_EXT:
      return `local fun with ${counted(children, "free variable")}`;
    case tags.RECORD_EXT:
      return `native record of ${counted(children / 2, "field")}: the names, then the values`;
    default:
      return `tuple of ${counted(children, "element")}`;
  }
}
