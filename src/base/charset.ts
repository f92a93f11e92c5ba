import { TextDecoder } from "./text-codecs.js";
import { decodeUtf8 } from "./utf8.js";

/**
 * The text of a file saved as UTF-8 or UTF-16, without its byte order mark and with `\n` for every
 * line end; or `undefined` if the bytes are not text.
 */
export function readText(bytes: Uint8Array): string | undefined {
  const encoding = utf16Encoding(bytes);
  const text = encoding === undefined ? decodeUtf8(bytes) : decodeUtf16(bytes, encoding);
  return text && withLineFeeds(text.replace(/^\ufeff+/, ""));
}

/** As `readText`, for a file in Latin-1. */
export function readLatin1(bytes: Uint8Array): string {
  // A `TextDecoder`'s "latin1" is Windows-1252. But each byte, made wider, is its own UTF-16.
  const wide = new Uint8Array(2 * bytes.length);
  for (let i = 0; i < bytes.length; i++) wide[2 * i] = bytes[i]!;
  return withLineFeeds(decodeUtf16(wide, "utf-16le") ?? "");
}

function withLineFeeds(text: string): string {
  return text.replace(/\r{1,2}\n|\r/g, "\n");
}

/** Without a mark, UTF-16 shows in the zero half of its first character, which is ASCII here. */
function utf16Encoding([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return undefined;
}

function decodeUtf16(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
