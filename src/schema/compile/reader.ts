// Generates what `ObjectReading.read` does, for one schema. For `s.object({ id: s.integer })`, the
// heart of it is:
//
//   for (let i = 0; i < size; i++) {
//     const next = key.next;
//     switch (next.slot) {
//       case 0:
//         if (view.getInt32(at, true) !== 1684603511) break;      // the bytes of :id
//         at += 4; v0 = …an integer…; key = next; continue;
//     }
//     …any other key, as the interpreter reads it…
//   }
//   return { "id": v0 };
//
// So keys are compared with constants, the commonest values need no call, and the object is made
// whole by one literal. The order of the keys is data, which the code learns as the interpreter does.

import { defineOwn } from "../../base/properties.js";
import { giveUp } from "../../etf/read/direct.js";
import * as tags from "../../etf/tags.js";
import { keyWire } from "../../etf/write/layout.js";
import { atom } from "../../terms/atom.js";
import { isAtom } from "../../terms/guards.js";
import type { Term } from "../../terms/term.js";
import type { Description } from "../description.js";
import type { Reader } from "../direct/engine.js";
import { type ObjectReading, type Slot, UNKNOWN } from "../direct/read-object.js";
import { andInBounds, literal, piecesOf, Scope } from "./source.js";

/** Among more atoms than this, looking one up is quicker than trying each. */
const MAX_COMPARED_ATOMS = 6;

export function generateReader(reading: ObjectReading): Reader {
  const scope = new Scope();
  const self = scope.name(reading);
  const { slots } = reading;
  const each = (line: (slot: Slot, i: number) => string): string => slots.map(line).join("\n");
  return scope.evaluate(`function readObject(input, depth, context) {
    const size = ${self}.open(input, depth);
    if (size < 0) return ${self}.viaTerm(input, depth, context);
    const view = input.view, inner = depth + 1;
    let at = input.pos, key = ${self}.start, present = 0, unknown;
    ${each((_, i) => `let v${i};`)}
    for (let i = 0; i < size; i++) {
      const next = key.next;
      if (next !== undefined) switch (next.slot) {
        ${each((slot, i) => predictedCase(slot, i, scope))}
      }
      input.pos = at;
      key = ${self}.nextKey(input, key);
      switch (key.slot) {
        ${each((slot, i) => `case ${i}: v${i} = ${scope.name(slot.read)}(input, inner, context); break;`)}
        case ${UNKNOWN}: unknown = ${self}.readUnknown(input, inner, key, unknown); present++;
      }
      at = input.pos;
    }
    input.pos = at;
    ${each((slot, i) => `if (v${i} !== undefined) present++; ${ifAbsent(slot, i, scope)}`)}
    // A key that came twice has filled only one slot.
    if (present !== size) ${scope.name(giveUp)}();
    ${objectOf(slots, scope)}
    if (unknown !== undefined) ${self}.finishUnknown(object, unknown, context);
    return object;
  }`);
}

function predictedCase(slot: Slot, i: number, scope: Scope): string {
  const key = matching(slot.key);
  if (key === undefined) return "";
  const call = `{ input.pos = at; v${i} = ${scope.name(slot.read)}(input, inner, context); at = input.pos; }`;
  const branches = shortcuts(slot.description, scope).map(
    ({ test, value, length }) => `if (${test}) { v${i} = ${value}; at += ${length}; } else `,
  );
  return `case ${i}:
    if (!(${key.test})) break;
    at += ${key.length};
    ${branches.join("")}${call}
    key = next;
    continue;`;
}

/** A test for the bytes that OTP 26+ writes for `term`, which stops at the first that differ. */
function matching(term: Term): { test: string; length: number } | undefined {
  const wire = keyWire(term);
  if (wire === undefined) return undefined;
  const { length } = wire;
  const mask = length < 4 ? ` & ${256 ** length - 1}` : "";
  const tests = piecesOf(wire).map(
    ({ offset, type, value }) => `(view.get${type}(at + ${offset}, true)${mask}) === ${value}`,
  );
  return { test: tests.join(" && "), length };
}

/** A value that is read in place if `test` holds. It takes `length` bytes. */
interface Shortcut {
  readonly test: string;
  readonly value: string;
  readonly length: number;
}

const hasTag = (tag: number): string => `view.getUint8(at) === ${tag}`;

function atomShortcut(term: Term, value: string): Shortcut[] {
  const bytes = matching(term);
  if (bytes === undefined || bytes.length < 4) return [];
  // The tag comes first, as a shorter value at the very end has no whole word to read.
  const test = `${hasTag(tags.SMALL_ATOM_UTF8_EXT)} && ${bytes.test}`;
  return [{ test, value, length: bytes.length }];
}

function shortcuts(description: Description, scope: Scope): Shortcut[] {
  switch (description.kind) {
    case "integer":
    case "integerIn": {
      const integer = (tag: number, value: string, length: number): Shortcut => ({
        test: hasTag(tag) + andInBounds(value, description),
        value,
        length,
      });
      return [
        integer(tags.SMALL_INTEGER_EXT, "view.getUint8(at + 1)", 2),
        integer(tags.INTEGER_EXT, "view.getInt32(at + 1)", 5),
      ];
    }
    case "boolean":
      return [...atomShortcut(false, "false"), ...atomShortcut(true, "true")];
    case "atom":
      return description.names.length > MAX_COMPARED_ATOMS
        ? []
        : description.names.flatMap((name) => atomShortcut(atom(name), literal(name)));
    case "literal":
      return isAtom(description.value)
        ? atomShortcut(description.value, scope.name(description.value))
        : [];
    case "term":
      return atomShortcut(null, "null");
    case "nullable":
      return description.absent === null
        ? [...atomShortcut(null, "null"), ...shortcuts(description.inner, scope)]
        : [];
    default:
      return [];
  }
}

function ifAbsent({ absent }: Slot, i: number, scope: Scope): string {
  if (absent === "omitted") return "";
  if (absent === "required") return `else ${scope.name(giveUp)}();`;
  return `else v${i} = ${scope.name(absent)}(input, depth, context);`;
}

/** One literal up to the first property that may be left out, and then a statement for each. */
function objectOf(slots: readonly Slot[], scope: Scope): string {
  const properties: string[] = [];
  const statements: string[] = [];
  for (const [i, { name, isInherited, absent }] of slots.entries()) {
    if (name === undefined) continue;
    const key = literal(name);
    if (absent !== "omitted" && statements.length === 0) {
      // Only in brackets is `__proto__` the name of a property.
      properties.push(`${isInherited ? `[${key}]` : key}: v${i}`);
    } else if (isInherited) {
      statements.push(`if (v${i} !== undefined) ${scope.name(defineOwn)}(object, ${key}, v${i});`);
    } else statements.push(`if (v${i} !== undefined) object[${key}] = v${i};`);
  }
  return `const object = { ${properties.join(", ")} };\n${statements.join("\n")}`;
}
