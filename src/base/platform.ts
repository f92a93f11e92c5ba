import { attempt, builtin, hostProcess, isNode } from "./host.js";
import { TextDecoder, TextEncoder } from "./text-codecs.js";

export { heapLimit } from "./heap.js";

/** The byte and text primitives that Node does faster than the web's standard APIs. */
export interface Platform {
  /** Up to this length, a loop writes text sooner than `writeUtf8` does. */
  readonly maxLoopedText: number;
  /** This many short strings can be built one by one in the time of one `readWindow`. */
  readonly textsACall: number;
  /** A view of the same memory that the functions below take. */
  view(buffer: ArrayBufferLike, offset: number, length: number): Uint8Array;
  /** The text of ASCII bytes. Any other byte gives something that is not ASCII. */
  readAscii(view: Uint8Array, start: number, end: number): string;
  /**
   * One character for each of up to `WINDOW_BYTES` bytes, so that text can be cut from the result by
   * position. Only the characters of ASCII bytes are meaningful.
   */
  readWindow(view: Uint8Array, start: number, end: number): string;
  /** The text of valid UTF-8, with any BOM kept, or `undefined`. */
  readUtf8(view: Uint8Array, start: number, end: number): string | undefined;
  /** Writes `text`, for which there must be room. Returns its bytes, or -1 for a lone surrogate. */
  writeUtf8(view: Uint8Array, start: number, text: string): number;
  /** Writes the bytes that an even number of hex digits spell. There must be room for them. */
  writeHex(view: Uint8Array, start: number, hex: string): void;
  /** The first `length` bytes of `view`, as all of a buffer of their own. */
  copyOut(view: Uint8Array, length: number): Uint8Array<ArrayBuffer>;
}

/** A slice keeps its window alive, so this is also the most that a kept string can retain. */
export const WINDOW_BYTES = 2048;

/** From this many bytes, the strict decoder saves more on text than its throw costs on the rest. */
const STRICT_FROM = 8192;

export function portablePlatform(): Platform {
  const copy = new Uint8Array(WINDOW_BYTES);
  const words = new Int32Array(copy.buffer);
  const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
  const strictUtf8 = new TextDecoder("utf-8", { ignoreBOM: true, fatal: true });
  const encoder = new TextEncoder();
  // Browsers refuse to decode shared or resizable memory in place.
  const part = (view: Uint8Array, start: number, end: number): Uint8Array =>
    isFixedMemory(view.buffer) ? view.subarray(start, end) : view.slice(start, end);
  const readStrictly = (bytes: Uint8Array): string | undefined =>
    attempt(() => strictUtf8.decode(bytes));
  return {
    maxLoopedText: 64,
    textsACall: 6,
    view: (buffer, offset, length) => new Uint8Array(buffer, offset, length),
    readAscii: (view, start, end) => utf8.decode(part(view, start, end)),
    // The decoder for Latin-1 is several times as slow as that for UTF-8 is on ASCII. So this clears
    // the high bit of each byte, in a copy, and decodes that.
    readWindow(view, start, end) {
      const length = end - start;
      copy.set(view.subarray(start, end));
      for (let i = (length + 3) >>> 2; i-- > 0; ) words[i]! &= 0x7f7f7f7f;
      return utf8.decode(length === WINDOW_BYTES ? copy : copy.subarray(0, length));
    },
    readUtf8(view, start, end) {
      const bytes = part(view, start, end);
      if (bytes.length >= STRICT_FROM) return readStrictly(bytes);
      const text = utf8.decode(bytes);
      if (!text.includes(REPLACEMENT)) return text;
      // The strict decoder refuses by throwing, which is slow. Most invalid input changes its
      // length when it is encoded again, so that is tried first.
      return encoder.encode(text).length === bytes.length ? readStrictly(bytes) : undefined;
    },
    writeUtf8: (view, start, text) =>
      text.isWellFormed() ? encoder.encodeInto(text, view.subarray(start)).written : -1,
    writeHex(view, start, hex) {
      for (let i = 0, at = start; i < hex.length; i += 2, at++) {
        view[at] = (hexValue(hex.charCodeAt(i)) << 4) | hexValue(hex.charCodeAt(i + 1));
      }
    },
    copyOut: (view, length) => view.slice(0, length),
  };
}

/** The value of a hex digit, from its ASCII. A letter has bit 6 set, and its low bits are 9 short. */
function hexValue(code: number): number {
  return (code & 15) + 9 * (code >>> 6);
}

const REPLACEMENT = "\ufffd";

function isFixedMemory(buffer: ArrayBufferLike): boolean {
  return buffer instanceof ArrayBuffer && !(buffer as { resizable?: boolean }).resizable;
}

/**
 * From this length, Node's `isUtf8` and `transcode` are faster, although they take more native
 * calls.
 */
const TRANSCODE_FROM = 512;
/** From this many bytes, a native search is faster than checking the string. */
const SEARCH_FROM = 512;
/** From this many bytes, memory that is not filled with zeros is worth the slower call for it. */
const UNFILLED_FROM = 2048;

type NodeBuffer = typeof import("node:buffer");

/**
 * The methods behind a Buffer's `toString` and `write`, which for short text take as long again to
 * sort out their arguments. They are not documented, so `detectPlatform` looks for them.
 */
interface RawBuffer extends Buffer {
  latin1Slice(start: number, end: number): string;
  utf8Slice(start: number, end: number): string;
  utf8Write(text: string, start: number, room: number): number;
}

function nodePlatform(node: NodeBuffer): Platform {
  const { Buffer, constants, isAscii, isUtf8, transcode } = node;
  const readLatin1 = (view: Uint8Array, start: number, end: number): string =>
    (view as RawBuffer).latin1Slice(start, end);
  const readLong = (bytes: Buffer): string | undefined => {
    if (bytes.length > constants.MAX_STRING_LENGTH) return undefined;
    if (isAscii(bytes)) return bytes.toString("latin1");
    if (!isUtf8(bytes)) return undefined;
    // A Node built without ICU has none. Bun's is a stub that throws, which only `typeof` shows.
    if (typeof transcode !== "function") return bytes.toString();
    return transcode(bytes, "utf8", "utf16le").toString("utf16le");
  };
  return {
    // Bun reads characters about twice as fast as Node does.
    maxLoopedText: hostProcess()?.versions?.bun === undefined ? 20 : 48,
    textsACall: 0,
    view: (buffer, offset, length) => Buffer.from(buffer, offset, length),
    readAscii: readLatin1,
    readWindow: readLatin1,
    readUtf8(view, start, end) {
      if (end - start >= TRANSCODE_FROM) return readLong((view as Buffer).subarray(start, end));
      const text = (view as RawBuffer).utf8Slice(start, end);
      return !text.includes(REPLACEMENT) || isUtf8(view.subarray(start, end)) ? text : undefined;
    },
    writeUtf8(view, start, text) {
      const written = (view as RawBuffer).utf8Write(text, start, view.length - start);
      if (written === text.length) return written;
      // A lone surrogate is written as U+FFFD, whose bytes are quicker to search for than it is.
      const isSuspect =
        written < SEARCH_FROM ||
        (view as Buffer).subarray(start, start + written).includes(REPLACEMENT);
      return isSuspect && !text.isWellFormed() ? -1 : written;
    },
    writeHex(view, start, hex) {
      (view as Buffer).write(hex, start, "hex");
    },
    copyOut(view, length) {
      const copy =
        length < UNFILLED_FROM
          ? new Uint8Array(length)
          : new Uint8Array(Buffer.allocUnsafeSlow(length).buffer, 0, length);
      (view as Buffer).copy(copy, 0, 0, length);
      return copy;
    },
  };
}

function detectPlatform(): Platform {
  // Deno has Node's primitives too, but reads text with them up to ten times as slowly.
  if (hostProcess()?.versions?.deno !== undefined) return portablePlatform();
  const node = builtin("node:buffer");
  const raw: Partial<RawBuffer> | undefined = node?.Buffer?.prototype;
  const isComplete =
    raw?.latin1Slice &&
    raw.utf8Slice &&
    raw.utf8Write &&
    node?.constants &&
    node.isAscii &&
    node.isUtf8;
  return isComplete ? nodePlatform(node as NodeBuffer) : portablePlatform();
}

export const platform: Platform = /* @__PURE__ */ detectPlatform();

/** Node keeps a string of this many UTF-16 units or more outside the heap (its `EXTERN_APEX`). */
const EXTERNAL_STRING_UNITS = 1_031_913;
const MAX_BYTES_PER_UNIT = 3;

function offHeapTextFrom(): number {
  const isNative = isNode() && builtin("node:buffer")?.transcode !== undefined;
  return isNative ? MAX_BYTES_PER_UNIT * EXTERNAL_STRING_UNITS : Number.POSITIVE_INFINITY;
}

/**
 * From this many bytes, the string that `platform.readUtf8` makes lives outside the heap, whatever
 * its characters. ASCII gets there at a third of the length.
 */
export const OFF_HEAP_TEXT_FROM: number = /* @__PURE__ */ offHeapTextFrom();
