import { decodeUtf8 } from "./utf8.js";

/**
 * The text of a file saved as UTF-8 or UTF-16, without its byte order mark and with `\n` for every
 * line end; or `undefined` if the bytes are not text.
 */
export function readText(bytes: Uint8Array): string | undefined {
  const encoding = utf16Encoding(bytes);
  const text = encoding === undefined ? decodeUtf8(bytes) : decodeUtf16(bytes, encoding);
  return text?.replace(/^\ufeff+/, "").replace(/\r{1,2}\n|\r/g, "\n");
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
