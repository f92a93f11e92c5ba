// UTF-8 in plain loops, for text so short that a call to the platform would cost more than the
// work.
import { unitAt } from "../../base/utf8.js";

const CONTINUATION = 0x80;
const LOW_SIX_BITS = 0x3f;
const FIRST_SURROGATE = 0xd800;
const LAST_SURROGATE = 0xdfff;
const FIRST_ASTRAL = 0x10000;

/** Writes `text`, of `length` units, given room. Returns its bytes, or -1 for a lone surrogate. */
export function writeShortText(
  view: DataView,
  start: number,
  text: string,
  length: number,
): number {
  let i = 0;
  for (; i + 4 <= length; i += 4) {
    const a = unitAt(text, i);
    const b = unitAt(text, i + 1);
    const c = unitAt(text, i + 2);
    const d = unitAt(text, i + 3);
    if ((a | b | c | d) >= 0x80) break;
    view.setInt32(start + i, a | (b << 8) | (c << 16) | (d << 24), true);
  }
  for (; i < length; i++) {
    const unit = unitAt(text, i);
    if (unit >= 0x80) return writeBeyondAscii(view, start, text, i);
    view.setUint8(start + i, unit);
  }
  return length;
}

/** Goes on after the first `from` characters, which took a byte each. */
function writeBeyondAscii(view: DataView, start: number, text: string, from: number): number {
  let at = start + from;
  for (let i = from, { length } = text; i < length; i++) {
    let point = unitAt(text, i);
    if (point < 0x80) {
      view.setUint8(at++, point);
      continue;
    }
    if (point < 0x800) view.setUint8(at++, 0xc0 | (point >> 6));
    else {
      if (point < FIRST_SURROGATE || point > LAST_SURROGATE) {
        view.setUint8(at++, 0xe0 | (point >> 12));
      } else {
        point = text.codePointAt(i++)!;
        if (point < FIRST_ASTRAL) return -1;
        view.setUint8(at++, 0xf0 | (point >> 18));
        view.setUint8(at++, CONTINUATION | ((point >> 12) & LOW_SIX_BITS));
      }
      view.setUint8(at++, CONTINUATION | ((point >> 6) & LOW_SIX_BITS));
    }
    view.setUint8(at++, CONTINUATION | (point & LOW_SIX_BITS));
  }
  return at - start;
}
