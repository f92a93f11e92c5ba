import { arbitraryBinary } from "beamterms/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { platform, portablePlatform } from "../../src/base/platform.js";

const strictly = (bytes) => {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
};

test.each([
  ["Node's", platform],
  ["the portable", portablePlatform()],
])("%s primitives agree with the standard's strict decoder", (_, primitives) => {
  const viewOf = (bytes) => primitives.view(bytes.buffer, bytes.byteOffset, bytes.length);
  const property = fc.property(arbitraryBinary(), fc.constantFrom(1, 300), (binary, times) => {
    const bytes = Buffer.concat(Array(times).fill(Buffer.from(binary)));
    const text = strictly(bytes);
    expect(primitives.readUtf8(viewOf(bytes), 0, bytes.length)).toBe(text);
    if (text === undefined) return;
    const room = viewOf(Buffer.alloc(3 * text.length + 4));
    expect(Buffer.compare(room.subarray(1, 1 + primitives.writeUtf8(room, 1, text)), bytes)).toBe(
      0,
    );
    expect(primitives.writeUtf8(room, 1, `${text}\udc00`)).toBe(-1);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
