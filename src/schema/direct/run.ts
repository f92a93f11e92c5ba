// Runs one call of a schema's `decode` or `encode`. The call tries the direct path first, and takes
// the term path if the direct path gives up. `engine.ts` describes the two paths.

import type { CostLimits } from "../../base/budget.js";
import type { Body } from "../../etf/body.js";
import { type EncodeOptions, type WriteBody, writeMessage, writeTerm } from "../../etf/encode.js";
import { assertGaveUp, giveUp } from "../../etf/read/direct.js";
import type { Input } from "../../etf/read/input.js";
import { Encoder } from "../../etf/write/encoder.js";
import type { Output } from "../../etf/write/output.js";
import { atomsInterned } from "../../terms/atom.js";
import type { Term } from "../../terms/term.js";
import { CodecLog } from "../codec-log.js";
import { Context } from "../context.js";
import { type Description, isLeaf } from "../description.js";
import { ATOM_BYTES } from "../leaf/scalars.js";
import { Deferred, mayRunCodec } from "./deferred.js";
import { type Engine, indirect, type Reader, type Writer } from "./engine.js";
import { directReader } from "./read.js";
import { directWriter } from "./write.js";

/** Converts the decoded term on the term path, and throws if the term does not fit. */
type FromTerm<T> = (term: Term, context: Context) => T;
type Decode = <T>(body: Body, limits: CostLimits | undefined, fromTerm: FromTerm<T>) => T;

export function directDecode(description: Description, engine: Engine): Decode {
  let reader: Reader | undefined;
  let isDirect = false;
  return <T>(body: Body, limits: CostLimits | undefined, fromTerm: FromTerm<T>): T => {
    if (reader === undefined) {
      reader = unlessTooDeep(() => directReader(description, engine)) ?? giveUp;
      isDirect = !indirect.has(reader) && !isLeaf(description, "term");
    }
    const direct = new Context(limits, undefined, true);
    const read = (input: Input, depth: number): unknown => reader!(input, depth, direct);
    const value = isDirect ? body.tryRead(direct.budget, read) : undefined;
    if (value instanceof Deferred) {
      direct.codecs = new CodecLog("read");
      try {
        return value.settle(direct) as T;
      } catch (error) {
        // The term path will meet the same fault, and report it together with any other faults.
        assertGaveUp(error);
      }
    } else if (value !== undefined) return value as T;
    const term = body.term();
    const context = new Context(limits, term, true);
    context.codecs = direct.codecs?.rewind();
    return fromTerm(term, context);
  };
}

type Encode<T> = (value: T, options?: EncodeOptions & CostLimits) => Uint8Array<ArrayBuffer>;

/**
 * `finish` turns the output into the result. Only a transport, whose bytes no user sees, may pass
 * its own `finish`.
 */
export function directEncode<T>(
  description: Description,
  engine: Engine,
  toTerm: (value: T, context: Context) => Term,
  finish = (output: Output): Uint8Array<ArrayBuffer> => output.finish(),
): Encode<T> {
  let writer: Writer | undefined;
  let isDirect = false;
  let needsLog = false;
  return (value, options) => {
    const direct = new Context(options);
    if (writer === undefined) {
      writer = unlessTooDeep(() => directWriter(description, engine)) ?? giveUp;
      isDirect = !indirect.has(writer);
      needsLog = unlessTooDeep(() => mayRunCodec(description)) ?? true;
    }
    if (!isDirect || (options?.minorVersion ?? 2) !== 2)
      return finish(writeMessage(writeTerm, toTerm(value, direct), options));
    if (needsLog) direct.codecs = new CodecLog("write");
    const writeBody: WriteBody<T> = (root, output, settings) => {
      const encoder = new Encoder(output, settings);
      const call = { output, context: direct, encoder, deterministic: settings.deterministic };
      output.pos = writer!(root, output.pos, call);
    };
    const atoms = atomsInterned();
    try {
      return finish(writeMessage(writeBody, value, options));
    } catch (error) {
      // The term path will meet any real fault again, and report it together with any other faults.
      assertGaveUp(error);
    }
    const context = new Context(options);
    // The atoms that the first attempt made are still in memory. The second attempt will not see
    // them as new, so they are charged here.
    context.budget.spend(Math.min(ATOM_BYTES * (atomsInterned() - atoms), direct.budget.spent));
    context.codecs = direct.codecs?.rewind();
    return finish(writeMessage(writeTerm, toTerm(value, context), options));
  };
}

/**
 * Runs `derive`, and returns `undefined` if the schema is too deep for the call stack. Such a
 * schema takes the term path.
 */
function unlessTooDeep<T>(derive: () => T): T | undefined {
  try {
    return derive();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
