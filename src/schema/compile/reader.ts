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
//   return new Row(v0);                                         // { id: v0 }
//
// So keys are compared with constants, the commonest values need no call, and the object is made
// whole in one step. The order of the keys is data, which the code learns as the interpreter does.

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
    // A key that came twice has filled only one slot.
    if (present !== size) ${scope.name(giveUp)}();
    const object = new ${scope.name(constructorOf(slots))}(${valuesOf(slots)});
    if (unknown !== undefined) ${self}.finishUnknown(object, unknown, context);
    return object;
  }`);
}

/** A loop that only one schema uses always calls the same reader, which V8 can then inline. */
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
 * Most fields of a database's row are nullable. A map or a list with elements cannot be `nil`, so
 * it skips the reader that would ask.
 */
function callOf({ read, readPresent }: Slot, scope: Scope): string {
  const call = (reader: Reader): string => `${scope.name(reader)}(input, inner, context)`;
  if (readPresent === undefined) return call(read);
  const isList = `${hasTag(tags.LIST_EXT)} && view.getUint32(at + 1) > 0`;
  return `${hasTag(tags.MAP_EXT)} || (${isList}) ? ${call(readPresent)} : ${call(read)}`;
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

/** A value that is read in place if `test` holds, and that ends at the position `end`. */
interface Shortcut {
  readonly test: string;
  readonly value: string;
  readonly end: string;
}

const hasTag = (tag: number): string => `tag === ${tag}`;

function atomShortcut(term: Term, value: string): Shortcut[] {
  const bytes = matching(term);
  if (bytes === undefined || bytes.length < 4) return [];
  // The tag comes first, as a shorter value at the very end has no whole word to read.
  const test = `${hasTag(tags.SMALL_ATOM_UTF8_EXT)} && ${bytes.test}`;
  return [{ test, value, end: `at + ${bytes.length}` }];
}

/** Only a leaf has any, with or without a `nullable` around it. */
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
 * The constructor of a schema's objects, which takes a value for each slot. They are plain objects
 * all the same, as their prototype is that of a literal. A literal itself would be slower: if V8 sees
 * most of a literal's objects outlive one collection, as the rows of a long list do, it allocates all
 * later ones as long-lived, which doubles the time of reading. It does not watch constructors so.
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
