import { attempt, builtin, isNode, isWorkerd } from "./host.js";
import { TextDecoder, TextEncoder } from "./text-codecs.js";

export { heapLimit } from "./heap.js";

/** The byte and text primitives that Node does faster than the web's standard APIs. */
export interface Platform {
  /** A view of the same memory that the functions below take. */
  view(buffer: ArrayBufferLike, offset: number, length: number): Uint8Array;
  /** One character for each byte. Only the characters of ASCII bytes are meaningful. */
  readAscii(view: Uint8Array, start: number, end: number): string;
  /** The text of valid UTF-8, with any BOM kept, or `undefined`. */
  readUtf8(view: Uint8Array, start: number, end: number): string | undefined;
  /** Writes `text`, for which there must be room. Returns its bytes, or -1 for a lone surrogate. */
  writeUtf8(view: Uint8Array, start: number, text: string): number;
  /** Writes the bytes that an even number of hex digits spell. There must be room for them. */
  writeHex(view: Uint8Array, start: number, hex: string): void;
  /** The first `length` bytes of `view`, in memory that nothing else will write to. */
  copyOut(view: Uint8Array, length: number): Uint8Array<ArrayBuffer>;
  /** Memory that many results can be views of, if it can be marked as not to be transferred. */
  pool(length: number): ArrayBuffer | undefined;
}

export function portablePlatform(): Platform {
  const singleByte = new TextDecoder("latin1");
  const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
  const strictUtf8 = new TextDecoder("utf-8", { ignoreBOM: true, fatal: true });
  const encoder = new TextEncoder();
  // Browsers refuse to decode shared or resizable memory in place.
  const part = (view: Uint8Array, start: number, end: number): Uint8Array =>
    isFixedMemory(view.buffer) ? view.subarray(start, end) : view.slice(start, end);
  return {
    view: (buffer, offset, length) => new Uint8Array(buffer, offset, length),
    readAscii: (view, start, end) => singleByte.decode(part(view, start, end)),
    readUtf8(view, start, end) {
      const bytes = part(view, start, end);
      const text = utf8.decode(bytes);
      if (!text.includes(REPLACEMENT)) return text;
      // The strict decoder refuses by throwing, which is slow. Most invalid input changes its
      // length when it is encoded again, so that is tried first.
      if (encoder.encode(text).length !== bytes.length) return undefined;
      try {
        return strictUtf8.decode(bytes);
      } catch {
        return undefined;
      }
    },
    writeUtf8: (view, start, text) =>
      text.isWellFormed() ? encoder.encodeInto(text, view.subarray(start)).written : -1,
    writeHex(view, start, hex) {
      for (let i = 0, at = start; i < hex.length; i += 2, at++) {
        view[at] = (hexValue(hex.charCodeAt(i)) << 4) | hexValue(hex.charCodeAt(i + 1));
      }
    },
    copyOut: (view, length) => view.slice(0, length),
    pool: () => undefined,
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

function nodePlatform(node: NodeBuffer): Platform {
  const { Buffer, constants, isAscii, isUtf8, transcode } = node;
  const readLong = (bytes: Buffer): string | undefined => {
    if (bytes.length > constants.MAX_STRING_LENGTH) return undefined;
    if (isAscii(bytes)) return bytes.toString("latin1");
    if (!isUtf8(bytes)) return undefined;
    // A Node built without ICU has none. Bun's is a stub that throws, which only `typeof` shows.
    if (typeof transcode !== "function") return bytes.toString();
    return transcode(bytes, "utf8", "utf16le").toString("utf16le");
  };
  return {
    view: (buffer, offset, length) => Buffer.from(buffer, offset, length),
    readAscii: (view, start, end) => (view as Buffer).toString("latin1", start, end),
    readUtf8(view, start, end) {
      if (end - start >= TRANSCODE_FROM) return readLong((view as Buffer).subarray(start, end));
      const text = (view as Buffer).toString(undefined, start, end);
      return !text.includes(REPLACEMENT) || isUtf8(view.subarray(start, end)) ? text : undefined;
    },
    writeUtf8(view, start, text) {
      const written = (view as Buffer).write(text, start);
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
    pool(length) {
      // workerd's mark does nothing, and its pool would be shared among requests.
      const mark = isWorkerd() ? undefined : builtin("node:worker_threads")?.markAsUntransferable;
      if (mark === undefined) return undefined;
      const memory = new ArrayBuffer(length);
      // Bun's mark throws.
      return attempt(() => {
        mark(memory);
        return memory;
      });
    },
  };
}

function detectPlatform(): Platform {
  const node = builtin("node:buffer");
  const isComplete = node?.Buffer && node.constants && node.isAscii && node.isUtf8;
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
