import { toJS } from "../../convert/to-js.js";
import { readAtom } from "../../etf/read/atoms.js";
import { Decoder } from "../../etf/read/decoder.js";
import type { Input } from "../../etf/read/input.js";
import { readBig } from "../../etf/read/numbers.js";
import * as tags from "../../etf/tags.js";
import { Atom } from "../../terms/atom.js";
import { isInstance } from "../../terms/kind.js";
import type { Term } from "../../terms/term.js";

/** erlpack returns a big integer as decimal text if it has more bytes than this. */
const MAX_NUMBER_BYTES = 4;

const lenientUtf8 = /* @__PURE__ */ new TextDecoder("utf-8", { ignoreBOM: true });

/** Reads any term but a container that `begin` opens. Its tag has already been consumed. */
export function readLeaf(input: Input, tag: number): unknown {
  if (tag === tags.SMALL_INTEGER_EXT) return input.u8();
  if (tag === tags.INTEGER_EXT) return input.i32();
  if (tag === tags.NIL_EXT) return [];
  if (tag === tags.BINARY_EXT) {
    const start = input.take(input.u32());
    return input.text(start, input.pos) ?? lenientUtf8.decode(input.copy(start, input.pos));
  }
  if (tags.isAtomTag(tag)) {
    const term = readAtom(input, tag);
    return term instanceof Atom ? (term.name === "null" ? null : term.name) : term;
  }
  if (tags.isIntegerTag(tag)) {
    const digitsStart = input.pos + (tag === tags.SMALL_BIG_EXT ? 2 : 5);
    const value = readBig(input, tag);
    return input.pos - digitsStart <= MAX_NUMBER_BYTES && value >= -(2 ** 31) ? value : `${value}`;
  }
  input.pos--;
  return plainOf(new Decoder(input).run());
}

function plainOf(term: Term): unknown {
  if (!isInstance(term)) return term instanceof Uint8Array ? lenientUtf8.decode(term) : term;
  switch (term.termType) {
    case "pid":
      return { node: term.node, id: term.id, serial: term.serial, creation: term.creation };
    case "port": {
      const id = typeof term.id === "bigint" ? `${term.id}` : term.id;
      return { node: term.node, id, creation: term.creation };
    }
    case "reference":
      return { node: term.node, creation: term.creation, id: term.id };
    case "externalFun":
      return { mod: term.module, fun: term.name, arity: term.arity };
    default:
      return toJS(term);
  }
}
