// Generates what `ObjectReading.read` does, for one schema. For `s.object({ id: s.integer })`, the
// core of the generated function is:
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
//   return new Row(v0);                                         // { id: v0 }
//
// So keys are compared with constants, the most common values need no call, and the object is built
// in one step. The order of the keys is not compiled in: the function learns the order at run time,
// as `ObjectReading.read` does.

import { defineOwn } from "../../base/properties.js";
import { giveUp } from "../../etf/read/direct.js";
import * as tags from "../../etf/tags.js";
import { keyWire } from "../../etf/write/layout.js";
import type { Term } from "../../terms/term.js";
import type { Description } from "../description.js";
import type { Reader } from "../direct/engine.js";
import { closeList, openList } from "../direct/read-list.js";
import { type ObjectReading, type Slot, UNKNOWN } from "../direct/read-object.js";
import type { IntegerRange } from "../leaf/leaf.js";
import { andInRange, comparedAtoms, literal, piecesOf, Scope } from "./source.js";

export function generateReader(reading: ObjectReading): Reader {
  const scope = new Scope();
  const self = scope.name(reading);
  const { slots } = reading;
  const each = (line: (slot: Slot, i: number) => string): string => slots.map(line).join("\n");
  return scope.evaluate(`function readObject(input, depth, context) {
    const size = ${self}.open(input, depth);
    if (size < 0) return ${self}.viaTerm(input, depth, context);
    const view = input.view, inner = depth + 1;
    let at = input.pos, key = ${self}.start, present = 0, tag = 0, unknown;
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
    // A duplicate key has filled only one slot, so the counts differ.
    if (present !== size) ${scope.name(giveUp)}();
    const object = new ${scope.name(constructorOf(slots))}(${valuesOf(slots)});
    if (unknown !== undefined) ${self}.finishUnknown(object, unknown, context);
    return object;
  }`);
}

/**
 * Generates a loop for one list schema. The loop always calls the same reader, which V8 can inline.
 */
export function generateListReader(element: Reader, viaTerm: Reader): Reader {
  const scope = new Scope();
  return scope.evaluate(`function readList(input, depth, context) {
    const items = ${scope.name(openList)}(input, depth);
    if (items === undefined) return ${scope.name(viaTerm)}(input, depth, context);
    for (let i = 0; i < items.length; i++) items[i] = ${scope.name(element)}(input, depth + 1, context);
    return ${scope.name(closeList)}(input, items);
  }`);
}

function predictedCase(slot: Slot, i: number, scope: Scope): string {
  const key = matching(slot.key);
  if (key === undefined) return "";
  const branches = shortcuts(slot.description, scope).map(
    ({ test, value, end }) => `if (${test}) { v${i} = ${value}; at = ${end}; } else `,
  );
  return `case ${i}:
    if (!(${key.test})) break;
    at += ${key.length};
    tag = view.getUint8(at);
    ${branches.join("")}{ input.pos = at; v${i} = ${callOf(slot, scope)}; at = input.pos; }
    key = next;
    continue;`;
}

/**
 * The code that calls a field's reader. Most fields of a database row are nullable, but a map or a
 * list with elements cannot be `nil`, so for those terms the code skips the check for `nil`.
 */
function callOf({ read, readPresent }: Slot, scope: Scope): string {
  const call = (reader: Reader): string => `${scope.name(reader)}(input, inner, context)`;
  if (readPresent === undefined) return call(read);
  const isList = `${hasTag(tags.LIST_EXT)} && view.getUint32(at + 1) > 0`;
  return `${hasTag(tags.MAP_EXT)} || (${isList}) ? ${call(readPresent)} : ${call(read)}`;
}

/**
 * The code that tests for the bytes that OTP 26+ writes for `term`. It stops at the first
 * difference.
 */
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

/** Code for reading a value inline: if `test` holds, the value is `value`, and it ends at `end`. */
interface Shortcut {
  readonly test: string;
  readonly value: string;
  readonly end: string;
}

const hasTag = (tag: number): string => `tag === ${tag}`;

function atomShortcut(term: Term, value: string): Shortcut[] {
  const bytes = matching(term);
  if (bytes === undefined || bytes.length < 4) return [];
  // The tag is tested first, because a shorter value at the end of the input has no whole word.
  const test = `${hasTag(tags.SMALL_ATOM_UTF8_EXT)} && ${bytes.test}`;
  return [{ test, value, end: `at + ${bytes.length}` }];
}

/** The inline cases for a schema. Only a leaf, or a `nullable` around a leaf, has any. */
function shortcuts(description: Description, scope: Scope): Shortcut[] {
  if (description.kind === "nullable" && description.absent === null) {
    return [...atomShortcut(null, "null"), ...shortcuts(description.inner, scope)];
  }
  if (description.kind !== "leaf") return [];
  const { integers, usual } = description;
  return [
    ...comparedAtoms(description).flatMap(([atom, value]) => atomShortcut(atom, scope.name(value))),
    ...(integers === undefined ? [] : integerShortcuts(integers)),
    ...(usual === undefined
      ? []
      : [
          {
            test: hasTag(usual.tag),
            value: `${scope.name(usual.read)}(input, at + 1)`,
            end: "input.pos",
          },
        ]),
  ];
}

function integerShortcuts(range: IntegerRange): Shortcut[] {
  const integer = (tag: number, value: string, length: number): Shortcut => ({
    test: hasTag(tag) + andInRange(value, range),
    value,
    end: `at + ${length}`,
  });
  return [
    integer(tags.SMALL_INTEGER_EXT, "view.getUint8(at + 1)", 2),
    integer(tags.INTEGER_EXT, "view.getInt32(at + 1)", 5),
  ];
}

function ifAbsent({ absent }: Slot, i: number, scope: Scope): string {
  if (absent === "omitted") return "";
  if (absent === "required") return `else ${scope.name(giveUp)}();`;
  return `else v${i} = ${scope.name(absent)}(input, depth, context);`;
}

/**
 * Generates the constructor of a schema's objects, which takes one value for each slot. The objects
 * are still plain objects, because their prototype is `Object.prototype`.
 *
 * An object literal would be slower. If most objects from one literal survive a garbage collection,
 * as the rows of a long list do, V8 allocates all later objects from that literal as long-lived,
 * which doubles the time of reading. V8 does not track constructors in this way.
 */
function constructorOf(slots: readonly Slot[]): unknown {
  const scope = new Scope();
  const assignment = ({ name, isInherited, absent }: Slot, i: number): string => {
    if (name === undefined) return "";
    const key = literal(name);
    const store = isInherited
      ? `${scope.name(defineOwn)}(this, ${key}, v${i});`
      : `this[${key}] = v${i};`;
    return absent === "omitted" ? `if (v${i} !== undefined) ${store}` : store;
  };
  const made = scope.evaluate<() => void>(`function (${valuesOf(slots)}) {
    ${slots.map(assignment).join("\n")}
  }`);
  made.prototype = Object.prototype;
  return made;
}

function valuesOf(slots: readonly Slot[]): string {
  return slots.map((_, i) => `v${i}`).join(", ");
}
