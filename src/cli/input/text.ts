import { readText } from "../../base/charset.js";

/** An input as each syntax reads it. At least one of the two is there. */
export interface Texts {
  /** For Elixir and JSON: the UTF-8 or UTF-16, if it is valid. */
  readonly unicode: string | undefined;
  /** The same, unless a comment says that the file is in Latin-1. */
  readonly erlang: string;
}

/** The text of an input, or `undefined` if it is not text. An argument is always Unicode. */
export function textsOf(bytes: Uint8Array, isArgument: boolean): Texts | undefined {
  const unicode = unfenced(readText(bytes));
  const isLatin1 = !isArgument && declaresLatin1(bytes);
  const erlang = isLatin1 ? unfenced(readText(Buffer.from(latin1(bytes)))) : unicode;
  return erlang === undefined ? undefined : { unicode, erlang };
}

// The rule of OTP's `epp:read_encoding/1`, which `file:consult` follows: the first `coding:` or
// `coding=` that comes after a `%` on one of the first two lines, within the first 512 bytes.
const SEARCHED_BYTES = 512;
const CODING_COMMENT = /^(?:[^\n]*\n)??[^\n%]*%[^\n]*?coding *[:=] *([a-zA-Z\d-]*)/;
/** Emacs adds a suffix, as in `latin-1-unix`. `latin1` and `iso-8859-1` do not count. */
const LATIN_1 = /^latin-1(-|$)/i;
const UTF8_MARK = "\xef\xbb\xbf";

function declaresLatin1(bytes: Uint8Array): boolean {
  const head = latin1(bytes.subarray(0, SEARCHED_BYTES));
  const comment = CODING_COMMENT.exec(head);
  if (comment === null || comment[0].length === SEARCHED_BYTES) return false;
  // An editor that adds a byte order mark has also turned the file into UTF-8.
  return LATIN_1.test(comment[1]!) && !head.startsWith(UTF8_MARK);
}

/** `TextDecoder` cannot serve, because its "latin1" is Windows-1252. */
function latin1({ buffer, byteOffset, length }: Uint8Array): string {
  return Buffer.from(buffer, byteOffset, length).toString("latin1");
}

/** Removes a Markdown code fence from around the text, keeping line numbers as they were. */
function unfenced(text: string | undefined): string | undefined {
  const opening = /^\s*```\w*(?=\n)/.exec(text ?? "")?.[0];
  const trimmed = text?.trimEnd();
  if (opening === undefined || !trimmed?.endsWith("\n```")) return text;
  return opening.replace(/`.*/, "") + trimmed.slice(opening.length, -3);
}
