// The rule of OTP's `epp:read_encoding/1`, which `file:consult` follows: the first `coding:` or
// `coding=` that comes after a `%` on one of the first two lines, within the first 512 bytes.
const SEARCHED_BYTES = 512;
const CODING_COMMENT = /^(?:[^\n]*\n)??[^\n%]*%[^\n]*?coding *[:=] *([a-zA-Z\d-]*)/;
/** Emacs adds a suffix, as in `latin-1-unix`. `latin1` and `iso-8859-1` do not count. */
const LATIN_1 = /^latin-1(-|$)/i;
const UTF8_MARK = "\xef\xbb\xbf";

/** Whether a file of Erlang says that it is in Latin-1. Otherwise it is in UTF-8. */
export function declaresLatin1(bytes: Uint8Array): boolean {
  const head = String.fromCharCode(...bytes.subarray(0, SEARCHED_BYTES));
  const comment = CODING_COMMENT.exec(head);
  if (comment === null || comment[0].length === SEARCHED_BYTES) return false;
  // An editor that adds a byte order mark has also turned the file into UTF-8.
  return LATIN_1.test(comment[1]!) && !head.startsWith(UTF8_MARK);
}
