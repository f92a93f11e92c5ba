import { DecodeError } from "../../base/errors.js";
import { GROWING_SLOT_BYTES } from "../../base/heap-sizes.js";
import { narrowInteger } from "../../base/integer.js";
import { ExternalFun, type FunCode, MAX_ARITY } from "../../terms/funs.js";
import { MAX_REFERENCE_WORDS, Pid, Port, Reference } from "../../terms/identifiers.js";
import type { RecordDefinition } from "../../terms/native-record.js";
import { IDENTIFIER_BYTES, REFERENCE_BYTES } from "../../terms/sizes.js";
import { wrongTag } from "../errors.js";
import * as tags from "../tags.js";
import { readName } from "./atoms.js";
import type { Input } from "./input.js";
import { readIntegerField } from "./numbers.js";

// Reads pids, ports, references, funs and native records. The caller of each exported function has
// just read the term's tag.

/** The old tags have one byte for the creation, and use only two of its bits. */
const MAX_OLD_CREATION = 3;
/** The old reference tags use 18 bits of the first word. */
const MAX_OLD_FIRST_WORD = 2 ** 18 - 1;

function badField(input: Input, size: number, reason: string): DecodeError {
  return new DecodeError("bad_field", input.pos - size, reason);
}

function readCreation(input: Input, isOldTag: boolean): number {
  if (!isOldTag) return input.u32();
  const creation = input.u8();
  if (creation <= MAX_OLD_CREATION) return creation;
  throw badField(
    input,
    1,
    `creation ${creation} is above ${MAX_OLD_CREATION}, the most for this tag`,
  );
}

export function readPid(input: Input, tag: number): Pid {
  input.budget.spend(IDENTIFIER_BYTES);
  const node = readName(input);
  const id = input.u32();
  const serial = input.u32();
  return new Pid(node, id, serial, readCreation(input, tag === tags.PID_EXT));
}

export function readPort(input: Input, tag: number): Port {
  input.budget.spend(IDENTIFIER_BYTES);
  const node = readName(input);
  const id =
    tag === tags.V4_PORT_EXT ? narrowInteger(input.view.getBigUint64(input.take(8))) : input.u32();
  return new Port(node, id, readCreation(input, tag === tags.PORT_EXT));
}

export function readReference(input: Input, tag: number): Reference {
  input.budget.spend(REFERENCE_BYTES);
  if (tag === tags.REFERENCE_EXT) {
    const node = readName(input);
    const word = readOldFirstWord(input);
    return new Reference(node, readCreation(input, true), [word]);
  }
  const isOldTag = tag === tags.NEW_REFERENCE_EXT;
  const count = input.u16();
  if (count > MAX_REFERENCE_WORDS || (isOldTag && count === 0)) {
    throw badField(input, 2, `a reference cannot have ${count} words`);
  }
  const node = readName(input);
  const creation = readCreation(input, isOldTag);
  const words = isOldTag ? [readOldFirstWord(input)] : [];
  while (words.length < count) words.push(input.u32());
  return new Reference(node, creation, words);
}

function readOldFirstWord(input: Input): number {
  const word = input.u32();
  if (word <= MAX_OLD_FIRST_WORD) return word;
  throw badField(input, 4, `a reference's first word, ${word}, is too large for this tag`);
}

export function readExternalFun(input: Input): ExternalFun {
  input.budget.spend(IDENTIFIER_BYTES);
  const module = readName(input);
  const name = readName(input);
  return new ExternalFun(module, name, readBounded(input, 0, MAX_ARITY, "a fun's arity"));
}

function readBounded(input: Input, min: number, max: number, role: string): number {
  const start = input.pos;
  const value = readIntegerField(input);
  if (value >= min && value <= max) return Number(value);
  throw badField(input, input.pos - start, `${role} must be from ${min} to ${max}`);
}

/** Reads a local fun as far as its free variables. Returns the code and the number of variables. */
export function readFunCode(input: Input): [code: FunCode, freeCount: number] {
  // Skip the fun's size field, which the BEAM does not check either.
  input.take(4);
  const arity = input.u8();
  const uniq = input.copy(input.take(tags.FUN_UNIQ_BYTES), input.pos);
  const index = input.u32();
  const freeCount = input.u32();
  const module = readName(input);
  const oldIndex = readBounded(input, -(2 ** 31), 2 ** 31 - 1, "a fun's old index");
  const oldUniq = readBounded(input, -(2 ** 31), 2 ** 31 - 1, "a fun's old uniq");
  const pidTag = input.u8();
  if (!tags.isPidTag(pidTag)) throw wrongTag("a pid", pidTag, input.pos - 1);
  return [
    { arity, uniq, index, module, oldIndex, oldUniq, pid: readPid(input, pidTag) },
    freeCount,
  ];
}

/** Reads a native record up to its values. */
export function readRecordDefinition(input: Input): RecordDefinition {
  const count = input.u32();
  const flags = input.u8();
  if (flags > 1) throw badField(input, 1, `unknown record flags ${flags}`);
  const module = readName(input);
  const name = readName(input);
  input.claim(count);
  input.budget.spend(GROWING_SLOT_BYTES * count);
  const fields = Array.from({ length: count }, () => readName(input));
  return { module, name, exported: flags === 1, fields };
}
