/** Bytes from numbers, the UTF-8 of text, and other bytes. */
export const bytes = (...parts) =>
  Uint8Array.from(
    parts.flatMap((part) => (typeof part === "number" ? [part] : [...Buffer.from(part)])),
  );

export const u32 = (value: number) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);

// Parts of the External Term Format, written from its specification.
export const etf = (...parts) => bytes(131, ...parts);
export const binaryExt = (text) => bytes(109, u32(Buffer.from(text).length), text);
export const atomExt = (name: string) => bytes(119, Buffer.byteLength(name), name);
export const mapExt = (pairs) => bytes(116, u32(pairs.length), ...pairs.flat());

/** `depth` copies of `open`, then `middle`, then `depth` copies of `close`. */
export function nestedEtf(depth: number, open: number[], middle: number[], close: number[] = []) {
  const repeated = (part) =>
    Buffer.alloc(depth * part.length, Buffer.from(part.length ? part : [0]));
  return Buffer.concat([Buffer.from([131]), repeated(open), Buffer.from(middle), repeated(close)]);
}
