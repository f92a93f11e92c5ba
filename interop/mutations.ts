import { encode } from "beamterms";
import { arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import { extentAt } from "../src/etf/scan/extent.js";
import * as tags from "../src/etf/tags.js";

const TELLING_BYTES = [0, 0, 1, 2, 3, 8, 127, 128, 255, ...Object.values(tags)].filter(
  (value) => typeof value === "number",
);
const byte = fc.noBias(fc.oneof(fc.nat(255), fc.constantFrom(...TELLING_BYTES)));

/** Up to three times, replaces a few bytes with others, adds some, or takes some away. */
export function mutated(
  original: fc.Arbitrary<Uint8Array>,
  bytes = byte,
): fc.Arbitrary<Uint8Array> {
  const edit = fc.tuple(
    fc.noBias(fc.nat(99_999)),
    fc.constantFrom(1, 1, 1, 1, 0, 2, 5),
    fc.oneof(fc.tuple(bytes), fc.tuple(bytes), fc.array(bytes, { maxLength: 3 })),
  );
  return fc
    .tuple(original, fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([start, edits]) => {
      const result = [...start];
      for (const [place, removed, added] of edits) {
        result.splice(1 + (place % Math.max(result.length - 1, 1)), removed, ...added);
      }
      return Uint8Array.from(result);
    });
}

const valid = fc
  .tuple(
    arbitraryTerm(),
    fc.constantFrom(0, 1, 2, 2),
    fc.constantFrom(false, false, false, false, true),
  )
  .map(([term, minorVersion, compressed]) => encode(term, { minorVersion, compressed }));

/** Damaged terms, and runs of tags and small numbers that never were one. */
export const damagedEtf: fc.Arbitrary<Uint8Array> = fc.oneof(
  { weight: 5, arbitrary: mutated(valid) },
  {
    weight: 1,
    arbitrary: fc.array(byte, { maxLength: 40 }).map((rest) => Uint8Array.of(131, ...rest)),
  },
);

/** The offsets of the parts of a term that may be damaged, up to one whose layout is unknown. */
export function partOffsets(bytes: Uint8Array): number[] {
  const offsets: number[] = [];
  try {
    for (let at = 1, pending = 1; pending > 0 && at < bytes.length; pending--) {
      offsets.push(at);
      const { size, children } = extentAt(bytes, at) ?? { size: bytes.length, children: 0 };
      at += size;
      pending += children;
    }
  } catch {
    // The last offset is that of the part at fault.
  }
  return offsets;
}
