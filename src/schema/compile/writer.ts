// Generates what `ObjectWriting.write` does, for one schema. For `s.object({ id: s.integer })`, the
// core of the generated function is:
//
//   value = object["id"];
//   view.setInt32(at, 1684603511, true);      // the bytes of :id
//   at = putInteger(value, at + 4, call);
//
// The function leaves an object to `ObjectWriting.write` if the object is not plain, has kept
// fields other than `usualKeptKeys`, may lack its `__meta__`, or has a property in `Plan.unnamed`.

import { ENTRY_BYTES } from "../../base/heap-sizes.js";
import type { WireBytes } from "../../base/wire-bytes.js";
import { giveUp } from "../../etf/read/direct.js";
import { MAP_EXT, MAP_HEADER_BYTES, SMALL_INTEGER_EXT } from "../../etf/tags.js";
import { atomWire } from "../../etf/write/layout.js";
import { isAtom } from "../../terms/guards.js";
import type { AnyAtom } from "../../terms/term.js";
import type { Description } from "../description.js";
import type { Writer } from "../direct/engine.js";
import { putTerm } from "../direct/write-leaves.js";
import type { EntryStep, ObjectWriting, Plan } from "../direct/write-object.js";
import type { IntegerRange } from "../leaf/leaf.js";
import { KEPT } from "../unknown-fields.js";
import { andInRange, comparedAtoms, literal, piecesOf, Scope } from "./source.js";

export function generateWriter(writing: ObjectWriting, plan: Plan): Writer {
  const scope = new Scope();
  const self = scope.name(writing);
  const { unknown, row } = writing.description;
  const keptBytes = (writing.usualKeptKeys.length * ENTRY_BYTES) / 2;
  const interpret = `return ${self}.write(object, start, call);`;
  const isUnusual = [
    "(given !== undefined && kept === undefined)",
    ...plan.unnamed.map((name) => `object[${literal(name)}] !== undefined`),
    ...(row?.primaryKey ?? []).map(
      (name) => `(kept === undefined && object[${literal(name)}] !== null)`,
    ),
    // Once a property has been read, V8 knows the object's class, which makes the next two tests
    // cheap.
    "Object.getPrototypeOf(object) !== Object.prototype",
    "Symbol.iterator in object",
    ...(plan.isSorted ? [] : ["call.deterministic"]),
  ];
  return scope.evaluate(`function writeObject(object, start, call) {
    if (typeof object !== "object" || object === null) ${interpret}
    const given = object[${scope.name(KEPT)}];
    const kept = given === undefined ? undefined : ${self}.usualKept(given);
    if (${isUnusual.join(" || ")}) ${interpret}
    ${unknown === "reject" ? `${self}.refuseUnknown(object);` : ""}
    call.context.budget.spend(kept === undefined ? ${plan.bytes} : ${plan.bytes + keptBytes});
    const output = call.output;
    let view = output.viewAt(start), at = start + ${MAP_HEADER_BYTES}, size = ${plan.steps.length}, value;
    ${plan.steps.map((step) => stepOf(step, scope)).join("\n")}
    view = output.view;
    view.setUint8(start, ${MAP_EXT});
    view.setUint32(start + 1, size);
    return at;
  }`);
}

function stepOf(step: EntryStep, scope: Scope): string {
  const { name, isInherited, constant, isOptional } = step;
  const key = `view = output.viewAt(at); ${put(step.key)}`;
  let otherwise = isOptional ? "size--;" : `${scope.name(giveUp)}();`;
  if (isAtom(constant)) otherwise = `${key} ${putAtom(constant)}`;
  else if (constant !== undefined) {
    otherwise = `${key} at = ${scope.name(putTerm)}(${scope.name(constant)}, at, call);`;
  }
  if (name === undefined) {
    const putKept = `at = ${scope.name(putTerm)}(kept[${step.usuallyKeptAt}], at, call);`;
    return `if (kept === undefined) { ${otherwise} } else { ${key} ${putKept} }`;
  }
  const property = `object[${literal(name)}]`;
  const own = `Object.hasOwn(object, ${literal(name)}) ? ${property} : undefined`;
  return `value = ${isInherited ? own : property};
    if (value !== undefined) {
      ${key}
      ${shortcuts(step.description!, scope)} at = ${scope.name(step.write)}(value, at, call);
    } else { ${otherwise} }`;
}

/** The branches that write the most common values inline. Each branch ends in `else`. */
function shortcuts(description: Description, scope: Scope): string {
  const atom = (written: AnyAtom, value: unknown): string =>
    `if (value === ${scope.name(value)}) { ${putAtom(written)} } else `;
  if (description.kind === "nullable") {
    return atom(description.absent, null) + shortcuts(description.inner, scope);
  }
  if (description.kind !== "leaf") return "";
  const { integers } = description;
  const atoms = comparedAtoms(description).map(([written, value]) => atom(written, value));
  return atoms.join("") + (integers === undefined ? "" : byteShortcut(integers));
}

function byteShortcut(range: IntegerRange): string {
  return `if (typeof value === "number" && (value & 255) === value${andInRange("value", range)}) {
    view.setUint16(at, ${SMALL_INTEGER_EXT << 8} | value); at += 2;
  } else `;
}

function putAtom(atom: AnyAtom): string {
  return put(atomWire(atom));
}

function put(wire: WireBytes): string {
  const stores = piecesOf(wire).map(
    ({ offset, type, value }) => `view.set${type}(at + ${offset}, ${value}, true);`,
  );
  return `${stores.join(" ")} at += ${wire.length};`;
}
