import { TextDecoder } from "./text-codecs.js";

/** What `readText` reads, in the words of a message. */
export const TEXT_ENCODINGS = "UTF-8, or UTF-16 with a byte order mark";

/**
 * The text of a file in one of `TEXT_ENCODINGS`, without its byte order mark and with `\n` for every
 * line end; or `undefined` if the bytes are not text.
 */
export function readText(bytes: Uint8Array): string | undefined {
  const text = startsWithZero(bytes) ? undefined : decodeAs(markedEncoding(bytes), bytes);
  return text && withLineFeeds(text.replace(/^\ufeff+/, ""));
}

/** UTF-16 with no mark starts so, and would otherwise pass for UTF-8 that is full of zeros. */
export function startsWithZero([first, second]: Uint8Array): boolean {
  return first === 0 || second === 0;
}

/** As `readText`, for a file in Latin-1. */
export function readLatin1(bytes: Uint8Array): string {
  // A `TextDecoder`'s "latin1" is Windows-1252. But each byte, made wider, is its own UTF-16.
  const wide = new Uint8Array(2 * bytes.length);
  for (let i = 0; i < bytes.length; i++) wide[2 * i] = bytes[i]!;
  return withLineFeeds(decodeAs("utf-16le", wide) ?? "");
}

function withLineFeeds(text: string): string {
  return text.replace(/\r{1,2}\n|\r/g, "\n");
}

function markedEncoding([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : "utf-8";
}

function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
