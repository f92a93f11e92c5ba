import {
  atom,
  DecodeError,
  decodeFirst,
  LocalFun,
  strictEqual,
  type Term,
  toBytes,
} from "beamterms";
import * as tags from "../../src/etf/tags.js";
import type { Check } from "../check.js";
import { damagedEtf, partOffsets } from "../mutations.js";
import { holds } from "../vm-dependent.js";

const MAX_CLAIMED_BYTES = 1 << 20;

/** Whether a part can kill a VM, make it read past the part, or allocate all that is claimed. */
function isDangerous(part: Buffer): boolean {
  if (part.length < 5) return false;
  if (part[0] === tags.NEWER_REFERENCE_EXT || part[0] === tags.NEW_REFERENCE_EXT) {
    return part.readUInt16BE(1) === 0;
  }
  if (part[0] === tags.BIT_BINARY_EXT) return part.readUInt32BE(1) === 0;
  return part[0] === tags.COMPRESSED && part.readUInt32BE(1) > MAX_CLAIMED_BYTES;
}

/** Whether the input meets one of the differences that docs/codec.md lists. */
function isListed(bytes: Uint8Array): boolean {
  try {
    return holds(decodeFirst(bytes).term, isOddlyLocal);
  } catch (error) {
    return /an index into an atom table|a fun's (arity|old index|old uniq) must/.test(
      error.message,
    );
  }
}

/** The judging VM checks its own node's identifiers against tighter ranges. */
function isOddlyLocal(term: Term): boolean {
  const id = term instanceof LocalFun ? term.pid : term;
  return id?.node === "nonode@nohost" && id.creation === 0 && (id.id !== 0 || id.serial !== 0);
}

const canBeJudged = (bytes: Uint8Array) =>
  !partOffsets(bytes).some((at) => isDangerous(Buffer.from(bytes.subarray(at)))) &&
  !isListed(bytes);

function read(bytes: Term) {
  try {
    const { term, used } = decodeFirst(toBytes(bytes));
    return [term, used];
  } catch (error) {
    if (error instanceof DecodeError) return atom("refused");
    throw error;
  }
}

/** A VM mixes a closure's fields with those of closures that it has read before. */
function sameReading(ours: Term, theirs: Term): boolean {
  const hasClosure = (reading: Term) => holds(reading, (part) => part instanceof LocalFun);
  return hasClosure(ours) && hasClosure(theirs) ? ours[1] === theirs[1] : strictEqual(ours, theirs);
}

export default [
  {
    name: "damaged-bytes",
    runtime: "erlang",
    call: ":codec_judge.read",
    inputs: damagedEtf.filter(canBeJudged).map((bytes) => [bytes]),
    ours: read,
    equal: sameReading,
    runs: 50_000,
    recorded: 1000,
    minOtp: 27,
  },
] satisfies Check[];
