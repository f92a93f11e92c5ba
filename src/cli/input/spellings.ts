/** The ways in which logs, shells and databases spell bytes as text. */

/** The bytes that a text spells, up to the first character that does not fit. */
export interface Reading {
  readonly bytes: Uint8Array;
  readonly stop?: { readonly index: number; readonly expected: string };
}

/**
 * The reader of each spelling, in the order in which detection tries them. The strictest comes
 * first, and `escaped` last because it accepts almost any text.
 */
export const SPELLINGS = {
  bytes: readByteList,
  hex: readHex,
  base64: readBase64,
  escaped: readEscaped,
} satisfies Record<string, (text: string) => Reading>;

export type Spelling = keyof typeof SPELLINGS;

/** What the sticky `pattern` matches at `index`. */
function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

function skip(pattern: RegExp, text: string, index: number): number {
  return index + (matchAt(pattern, text, index)?.[0].length ?? 0);
}

function reading(bytes: Uint8Array, text: string, index: number, expected: string): Reading {
  return index < text.length ? { bytes, stop: { index, expected } } : { bytes };
}

const SPACE = /\s*/y;
const LIST_OPENER = /<<|[[{(]/y;
const LIST_CLOSERS: Readonly<Record<string, string>> = { "<<": ">>", "[": "]", "{": "}", "(": ")" };
const LIST_ITEM = /\s*(0x[\da-f]{1,2}|\d{1,3})(?![\da-z])\s*,?/iy;

/** `<<131, 97, 1>>`, `[131, 97, 1]` or `131 97 1`; several in a row are joined. */
function readByteList(text: string): Reading {
  const bytes = new Uint8Array(Math.ceil(text.length / 2));
  let length = 0;
  let index = 0;
  const stopped = (expected: string): Reading => ({
    bytes: bytes.subarray(0, length),
    stop: { index, expected },
  });
  while (index < text.length) {
    const opener = matchAt(LIST_OPENER, text, index)?.[0] ?? "";
    index += opener.length;
    for (;;) {
      const item = matchAt(LIST_ITEM, text, index);
      if (item === null || Number(item[1]) > 0xff) break;
      bytes[length++] = Number(item[1]);
      index += item[0].length;
    }
    index = skip(SPACE, text, index);
    const closer = LIST_CLOSERS[opener];
    if (closer === undefined) {
      if (index < text.length) return stopped("a number from 0 to 255");
    } else {
      if (!text.startsWith(closer, index)) return stopped(`a number from 0 to 255, or ${closer}`);
      index = skip(SPACE, text, index + closer.length);
    }
  }
  return { bytes: bytes.subarray(0, length) };
}

// Postgres doubles the backslash in COPY output, and so does any string that quotes it.
const HEX_GROUP = /(?:0x|\\{1,2}x)?([\da-f]+)[\s,:-]*/iy;

/** `836101`, `83 61 01`, `0x836101` or `\x836101`. */
function readHex(text: string): Reading {
  const bytes = Buffer.alloc(Math.ceil(text.length / 2));
  let length = 0;
  /** A digit that is still without its partner. */
  let odd = "";
  let isBytewise = false;
  let index = 0;
  for (let group = matchAt(HEX_GROUP, text, 0); group; group = matchAt(HEX_GROUP, text, index)) {
    // Where each byte stands alone, some printers leave out a leading zero.
    const digits: string = odd + (isBytewise ? group[1]!.padStart(2, "0") : group[1]!);
    if (index === 0) isBytewise = digits.length === 2;
    odd = digits.length % 2 === 1 ? digits.slice(-1) : "";
    length += bytes.write(digits.slice(0, digits.length - odd.length), length, "hex");
    index += group[0].length;
  }
  const read = bytes.subarray(0, length);
  if (odd !== "") return { bytes: read, stop: { index, expected: "another hex digit" } };
  return reading(read, text, index, "a hex digit");
}

const BASE64_RUN = /([\w+/\s-]+)[=\s]*/y;

/** Either alphabet, padded or not, on any number of lines; padded runs in a row are joined. */
function readBase64(text: string): Reading {
  const bytes = Buffer.alloc(Math.ceil(text.length * 0.75));
  let length = 0;
  let index = 0;
  for (let run = matchAt(BASE64_RUN, text, 0); run; run = matchAt(BASE64_RUN, text, index)) {
    const digits = run[1]!.replace(/\s+/g, "");
    length += bytes.write(digits, length, "base64");
    if (digits.length % 4 === 1) {
      const stop = { index: index + run[1]!.length, expected: "another base64 character" };
      return { bytes: bytes.subarray(0, length), stop };
    }
    index += run[0].length;
  }
  return reading(bytes.subarray(0, length), text, index, "a base64 character");
}

const ESCAPED_PART = /([^\\\n]+)|\\x([\da-fA-F]{2})|\\([0-3][0-7]{2})|\\([abtnvfr\\"'])/y;
const NAMED_ESCAPES: Readonly<Record<string, number>> = {
  a: 7,
  b: 8,
  t: 9,
  n: 10,
  v: 11,
  f: 12,
  r: 13,
};

/** `\x83a\x01`, as redis-cli and Python print bytes, or with Postgres's octal: `\203a\001`. */
function readEscaped(text: string): Reading {
  const bytes = Buffer.alloc(Buffer.byteLength(text));
  let length = 0;
  let index = 0;
  for (let part = matchAt(ESCAPED_PART, text, 0); part; part = matchAt(ESCAPED_PART, text, index)) {
    const [whole, plain, hex, octal, named] = part;
    if (plain !== undefined) length += bytes.write(plain, length);
    else if (hex !== undefined) bytes[length++] = Number.parseInt(hex, 16);
    else if (octal !== undefined) bytes[length++] = Number.parseInt(octal, 8);
    else bytes[length++] = NAMED_ESCAPES[named!] ?? named!.charCodeAt(0);
    index += whole.length;
  }
  return reading(bytes.subarray(0, length), text, index, "a character or an escape such as \\x83");
}
