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
  /** The first `length` bytes of `view`, in memory that nothing else will write to. */
  copyOut(view: Uint8Array, length: number): Uint8Array<ArrayBuffer>;
  /** Memory that many results can be views of, where the platform's own results share memory. */
  readonly pool: ((length: number) => ArrayBuffer) | undefined;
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
    copyOut: (view, length) => view.slice(0, length),
    pool: undefined,
  };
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

function nodePlatform(node: typeof import("node:buffer")): Platform {
  const { Buffer, constants, isAscii, isUtf8, transcode } = node;
  const readLong = (bytes: Buffer): string | undefined => {
    if (bytes.length > constants.MAX_STRING_LENGTH) return undefined;
    if (isAscii(bytes)) return bytes.toString("latin1");
    return isUtf8(bytes) ? transcode(bytes, "utf8", "utf16le").toString("utf16le") : undefined;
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
    copyOut(view, length) {
      const memory = Buffer.allocUnsafeSlow(length);
      (view as Buffer).copy(memory, 0, 0, length);
      return new Uint8Array(memory.buffer, 0, length);
    },
    pool(length) {
      const memory = new ArrayBuffer(length);
      process.getBuiltinModule("node:worker_threads").markAsUntransferable(memory);
      return memory;
    },
  };
}

function detectPlatform(): Platform {
  // Unlike an import, this does not make bundlers look for a polyfill.
  const node = globalThis.process?.getBuiltinModule?.("node:buffer");
  return typeof node?.transcode === "function" ? nodePlatform(node) : portablePlatform();
}

export const platform: Platform = /* @__PURE__ */ detectPlatform();

/** What Node 20 counts in its heap's limit for the young generation, where no result can stay. */
const YOUNG_GENERATION_BYTES = 50_331_648;

/** The most bytes that lasting objects may take in the heap, if the runtime tells it. */
export function heapLimit(): number | undefined {
  const limit = globalThis.process
    ?.getBuiltinModule?.("node:v8")
    .getHeapStatistics().heap_size_limit;
  return limit === undefined ? undefined : limit - YOUNG_GENERATION_BYTES;
}
