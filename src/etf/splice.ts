// Messages that hold a part which is already encoded, such as the arguments of a call.

import { writeMessage } from "./encode.js";
import { finishPooled } from "./pooled.js";
import { LIST_EXT, NIL_EXT } from "./tags.js";
import { Encoder } from "./write/encoder.js";

/**
 * The bytes of a list of `terms` and then of `encoded`, each of which is what `encode` gave for one
 * more element, without compression. The result may be a view of the pool; see `pooled.ts`.
 */
export function encodeList(terms: readonly unknown[], encoded: readonly Uint8Array[]): Uint8Array {
  const count = terms.length + encoded.length;
  const list = writeMessage(
    (_, output, settings) => {
      if (count > 0) output.tagged32(LIST_EXT, count);
      const encoder = new Encoder(output, settings);
      for (const term of terms) output.pos = encoder.put(term, output.pos);
      // Each starts with the version byte, which a part of a term does not have.
      for (const bytes of encoded) output.raw(bytes.subarray(1));
      output.u8(NIL_EXT);
    },
    undefined,
    undefined,
  );
  return finishPooled(list);
}
