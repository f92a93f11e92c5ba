// The definitions of the leaves, except for those that are built from other leaves, which have
// their own files. `leaf.ts` explains the members of a `Leaf`. Where a function makes the public
// schema, a function makes its leaf too. Each leaf is a separate export, so that a bundle includes
// only the leaves that it uses.

import { narrowInteger } from "../../base/integer.js";
import { either } from "../../base/messages.js";
import { BINARY_EXT, NEW_FLOAT_EXT } from "../../etf/tags.js";
import { atom, atomName } from "../../terms/atom.js";
import { isAtom, isNumber } from "../../terms/guards.js";
import { isBytes, termTypeOf } from "../../terms/kind.js";
import { show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import { type Convert, isText } from "../converter.js";
import { notANumber, notAnInstance, notBytes } from "../copies.js";
import { ANY_HEADS, type Head } from "../direct/heads.js";
import * as fromBytes from "../direct/read-leaves.js";
import { calendarWriter } from "../direct/write-calendar.js";
import * as toBytes from "../direct/write-leaves.js";
import { MISMATCH } from "../failure.js";
import { COPY_TYPE, constantType, FLOAT_COPY_TYPE, type ValueType } from "../value-types.js";
import { anyTerm, exactly, hideWithin, untypedTerm } from "../whole-terms.js";
import { boundsOf, type CalendarSettings, type IntegerRange, type Leaf } from "./leaf.js";
import {
  integerBetween,
  lookUp,
  readBigint,
  readBytes,
  readCharlist,
  readFloat,
  readInteger,
  readString,
  writeAtom,
  writeCharlist,
  writeFloat,
} from "./scalars.js";
import { calendarFromText, calendarToText, decimalFromText, decimalToText } from "./struct-text.js";
import { readRawUuid, readUuid, writeRawUuid, writeUuid } from "./uuid.js";

const asText = (): ValueType[] => [{ form: "term", types: ["binary"] }];
const asNumber = (): ValueType[] => [{ form: "term", types: ["integer", "float"] }];
const noContainer = (): Head[] => [];

const anyBoolean: Convert = (input) => (typeof input === "boolean" ? input : MISMATCH);

export const TERM: Leaf<"term"> = {
  kind: "leaf",
  name: "term",
  settings: undefined,
  read: untypedTerm,
  write: anyTerm,
  expected: () => "a term",
  valueTypes: () => [{ form: "term" }],
  heads: () => ANY_HEADS,
  takesObjects: true,
  directReader: () => (input, depth, context) =>
    hideWithin(fromBytes.readTerm(input, depth), context),
  constants: () => [[null, null]],
};

export const STRING: Leaf<"string"> = {
  kind: "leaf",
  name: "string",
  settings: undefined,
  read: readString,
  write: (input) => (isText(input) ? input : MISMATCH),
  expected: () => "a string",
  valueTypes: asText,
  heads: noContainer,
  takesObjects: false,
  directReader: () => fromBytes.readString,
  directWriter: () => toBytes.putString,
  usual: { tag: BINARY_EXT, read: fromBytes.stringAt },
};

export const BYTES: Leaf<"bytes"> = {
  kind: "leaf",
  name: "bytes",
  settings: undefined,
  read: readBytes,
  write: (input) => (isBytes(input) ? input : notBytes(input)),
  expected: (reads) => (reads ? "a binary" : "a Uint8Array"),
  valueTypes: () => [...asText(), COPY_TYPE],
  heads: noContainer,
  takesObjects: true,
};

export const CHARLIST: Leaf<"charlist"> = {
  kind: "leaf",
  name: "charlist",
  settings: undefined,
  read: readCharlist,
  write: writeCharlist,
  expected: (reads) => (reads ? "a charlist" : "a string"),
  valueTypes: asText,
  heads: () => [{ container: "list" }],
  takesObjects: false,
};

export const BOOLEAN: Leaf<"boolean"> = {
  kind: "leaf",
  name: "boolean",
  settings: undefined,
  read: anyBoolean,
  write: anyBoolean,
  expected: () => "a boolean",
  valueTypes: () => [true, false].map(constantType),
  heads: noContainer,
  takesObjects: false,
  directReader: () => fromBytes.readBoolean,
  directWriter: () => toBytes.putBoolean,
  constants: () => [false, true].map((value) => [value, value]),
};

export const INTEGER: Leaf<"integer"> = {
  kind: "leaf",
  name: "integer",
  settings: undefined,
  read: readInteger,
  write: (input) => (Number.isSafeInteger(input) ? input : MISMATCH),
  expected: (reads) => (reads ? "an integer" : "a safe integer"),
  valueTypes: asNumber,
  heads: noContainer,
  takesObjects: false,
  directReader: () => fromBytes.readInteger,
  directWriter: () => toBytes.putInteger,
  integers: { min: undefined, max: undefined },
};

export const BIGINT: Leaf<"bigint"> = {
  kind: "leaf",
  name: "bigint",
  settings: undefined,
  read: readBigint,
  write: (input) => (typeof input === "bigint" ? narrowInteger(input) : MISMATCH),
  expected: (reads) => (reads ? "an integer" : "a bigint"),
  valueTypes: asNumber,
  heads: noContainer,
  takesObjects: false,
  directReader: () => fromBytes.readBigint,
  directWriter: () => toBytes.putBigint,
};

export function integerInLeaf(range: IntegerRange): Leaf<"integerIn"> {
  const convert = integerBetween(range);
  return {
    kind: "leaf",
    name: "integerIn",
    settings: range,
    read: convert,
    write: convert,
    expected: () => integerText(range),
    valueTypes: asNumber,
    heads: noContainer,
    takesObjects: false,
    directReader: () => fromBytes.integerReader(...boundsOf(range)),
    directWriter: () => toBytes.integerWriter(...boundsOf(range)),
    integers: range,
  };
}

function integerText({ min, max }: IntegerRange): string {
  if (min === undefined) {
    return max === undefined ? "an integer" : `an integer of at most ${show(max)}`;
  }
  if (max === undefined) return `an integer of at least ${show(min)}`;
  return `an integer from ${show(min)} to ${show(max)}`;
}

export const FLOAT: Leaf<"float"> = {
  kind: "leaf",
  name: "float",
  settings: undefined,
  read: readFloat,
  write: writeFloat,
  expected: (reads) => (reads ? "a float" : "a finite number"),
  valueTypes: asNumber,
  heads: noContainer,
  takesObjects: false,
  directReader: () => fromBytes.readFloat,
  directWriter: () => toBytes.putAnyFloat,
  usual: { tag: NEW_FLOAT_EXT, read: fromBytes.floatAt },
};

export const NUMBER: Leaf<"number"> = {
  kind: "leaf",
  name: "number",
  settings: undefined,
  read: (input) => (isNumber(input) ? input : MISMATCH),
  write: (input) => (isNumber(input) ? input : notANumber(input)),
  expected: () => "a number",
  valueTypes: () => [...asNumber(), FLOAT_COPY_TYPE],
  heads: noContainer,
  takesObjects: true,
};

export function literalLeaf(value: Term): Leaf<"literal"> {
  const convert = exactly(value);
  return {
    kind: "leaf",
    name: "literal",
    settings: { value },
    read: convert,
    write: convert,
    expected: () => show(value),
    valueTypes: () => [constantType(value)],
    heads: () => ANY_HEADS.filter(({ container }) => container === termTypeOf(value)),
    takesObjects: true,
    constants: () => (isAtom(value) ? [[value, value]] : []),
  };
}

export function anyAtomLeaf(): Leaf<"anyAtom"> {
  return {
    kind: "leaf",
    name: "anyAtom",
    settings: undefined,
    read: (input) => (isAtom(input) ? atomName(input) : MISMATCH),
    write: writeAtom,
    expected: (reads) => (reads ? "an atom" : "an atom's name"),
    valueTypes: asText,
    heads: noContainer,
    takesObjects: false,
    directReader: () => fromBytes.readAnyAtom,
    directWriter: toBytes.anyAtomWriter,
  };
}

export function atomLeaf(names: readonly string[]): Leaf<"atom"> {
  const pairs = names.map((name) => [atom(name), name] as const);
  return {
    kind: "leaf",
    name: "atom",
    settings: { names },
    read: lookUp(pairs),
    write: lookUp(pairs.map(([term, name]) => [name, term])),
    expected: (reads) => either(pairs.map(([term, name]) => show(reads ? term : name))),
    valueTypes: () => names.map(constantType),
    heads: noContainer,
    takesObjects: false,
    directReader: () => fromBytes.atomReader(names),
    directWriter: () => toBytes.atomWriter(names),
    constants: () => pairs,
  };
}

export function calendarLeaf(settings: CalendarSettings): Leaf<"calendar"> {
  const { struct, example } = settings;
  const read: Convert = (input, context) => calendarToText(struct, input, context);
  return {
    kind: "leaf",
    name: "calendar",
    settings,
    read,
    write: (input, context) => calendarFromText(settings, input, context),
    expected: (reads) => (reads ? `a ${struct.name} struct` : `text such as "${example}"`),
    valueTypes: asText,
    heads: () => [{ container: "map", name: atom(struct.module) }],
    takesObjects: false,
    directReader: () => fromBytes.calendarReader(struct, read),
    directWriter: (viaTerm) => calendarWriter(settings, viaTerm),
  };
}

export const DECIMAL: Leaf<"decimal"> = {
  kind: "leaf",
  name: "decimal",
  settings: undefined,
  read: decimalToText,
  write: decimalFromText,
  expected: (reads) => (reads ? "a Decimal struct" : 'text such as "19.90"'),
  valueTypes: asText,
  heads: () => [{ container: "map" }],
  takesObjects: false,
};

export function uuidLeaf(raw: boolean): Leaf<"uuid"> {
  return {
    kind: "leaf",
    name: "uuid",
    settings: { raw },
    read: raw ? readRawUuid : readUuid,
    write: raw ? writeRawUuid : writeUuid,
    expected: (reads) => (reads && raw ? "a UUID of 16 bytes" : "a UUID of 36 characters"),
    valueTypes: asText,
    heads: noContainer,
    takesObjects: false,
  };
}

/** The leaf for a pid or a reference, whose JavaScript value is the term itself. */
export function identifierLeaf(name: "pid" | "reference"): Leaf<"pid" | "reference"> {
  return {
    kind: "leaf",
    name,
    settings: undefined,
    read: (input) => (termTypeOf(input) === name ? input : MISMATCH),
    write: (input) => (termTypeOf(input) === name ? input : notAnInstance(input)),
    expected: () => `a ${name}`,
    valueTypes: () => [{ form: "term", types: [name] }, COPY_TYPE],
    heads: noContainer,
    takesObjects: true,
  };
}
