// One call of a schema's `decode` or `encode`: first straight, and if that gives up, through terms.

import type { CostLimits } from "../../base/budget.js";
import { attempt } from "../../base/host.js";
import { Body } from "../../etf/body.js";
import { type EncodeOptions, encode, encodeWith, type WriteBody } from "../../etf/encode.js";
import { asBytes, type BinaryInput } from "../../etf/envelope.js";
import { type DecodeOptions, decodeSettings } from "../../etf/options.js";
import { giveUp } from "../../etf/read/direct.js";
import type { Input } from "../../etf/read/input.js";
import { Encoder } from "../../etf/write/encoder.js";
import { atomsInterned } from "../../terms/atom.js";
import type { Term } from "../../terms/term.js";
import { CodecLog } from "../codec-log.js";
import { Context } from "../context.js";
import type { Description } from "../description.js";
import { ATOM_BYTES } from "../write.js";
import { Deferred, mayRunCodec } from "./deferred.js";
import { INTERPRETER, indirect, type Reader, type Writer } from "./engine.js";
import { directReader } from "./read.js";
import { directWriter } from "./write.js";

type Decode<T> = (bytes: BinaryInput, options?: DecodeOptions & CostLimits) => T;

export function directDecode<T>(
  description: Description,
  fromTerm: (term: Term, context: Context) => T,
): Decode<T> {
  let reader: Reader | undefined;
  let isDirect = false;
  return (input, options) => {
    const bytes = asBytes(input);
    const body = new Body(bytes, decodeSettings(options));
    if (reader === undefined) {
      // A schema that is too deep for the call stack gets its error by way of terms.
      reader = attempt(() => directReader(description, INTERPRETER)) ?? giveUp;
      isDirect = !indirect.has(reader) && description.kind !== "term";
    }
    const direct = new Context(options, undefined, true);
    const read = (source: Input): unknown => reader!(source, 0, direct);
    const value = isDirect ? body.tryRead(direct.budget, read) : undefined;
    if (value instanceof Deferred) {
      direct.codecs = new CodecLog("read");
      try {
        return value.settle(direct) as T;
      } catch {
        // The term's reader meets the fault again, and reports it with all the others.
      }
    } else if (value !== undefined) return value as T;
    const term = body.term();
    const context = new Context(options, term, true);
    context.codecs = direct.codecs?.rewind();
    return fromTerm(term, context);
  };
}

type Encode<T> = (value: T, options?: EncodeOptions & CostLimits) => Uint8Array<ArrayBuffer>;

export function directEncode<T>(
  description: Description,
  toTerm: (value: T, context: Context) => Term,
): Encode<T> {
  let writer: Writer | undefined;
  let isDirect = false;
  let needsLog = false;
  return (value, options) => {
    const direct = new Context(options);
    if (writer === undefined) {
      writer = attempt(() => directWriter(description, INTERPRETER)) ?? giveUp;
      isDirect = !indirect.has(writer);
      needsLog = attempt(() => mayRunCodec(description)) ?? true;
    }
    if (!isDirect || (options?.minorVersion ?? 2) !== 2)
      return encode(toTerm(value, direct), options);
    if (needsLog) direct.codecs = new CodecLog("write");
    const writeBody: WriteBody<T> = (root, output, settings) => {
      const encoder = new Encoder(output, settings);
      const call = { output, context: direct, encoder, deterministic: settings.deterministic };
      output.pos = writer!(root, output.pos, call);
    };
    const atoms = atomsInterned();
    try {
      return encodeWith(writeBody, value, options);
    } catch {
      // The term's writer meets any real fault again, and reports it with all the others.
    }
    const context = new Context(options);
    // The atoms that the first attempt made are still in memory, and will not be found new.
    context.budget.spend(Math.min(ATOM_BYTES * (atomsInterned() - atoms), direct.budget.spent));
    context.codecs = direct.codecs?.rewind();
    return encode(toTerm(value, context), options);
  };
}
