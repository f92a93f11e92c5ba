// A spec wins over inference, which only narrows the spec's `term()` and `map()`.

import type { Type } from "../model.js";
import { mapParts } from "../rewrite.js";
import { tagOfTuple } from "../unions.js";
import type { ArgumentWriter } from "./arguments/argument-type.js";
import type { Demand } from "./arguments/demand.js";
import type { Project } from "./project.js";
import { TypeWriter } from "./to-type.js";
import { join, untagged } from "./values/join.js";
import { allOf } from "./values/lists.js";
import { isFullyTyped, isNothing, onlyAtom, type Value, withoutAtoms } from "./values/value.js";

/** Whether a type is `term()` or `map()`. */
export function isLoose(type: Type): boolean {
  return (
    type.kind === "term" ||
    (type.kind === "map" && type.key.kind === "term" && type.value.kind === "term")
  );
}

/** The type of an argument that a spec calls `term()` or `map()`, given what the code asks of it. */
export function narrowedArgument(specified: Type, demand: Demand, writer: ArgumentWriter): Type {
  // A spec that allows any term is not overruled by a use that would take any term too.
  if (demand.some((option) => option.kind === "any" || option.strength === "may")) return specified;
  const inferred = writer.write(demand);
  const isMap = inferred.kind === "object" && !inferred.isKeyword;
  if (isMap && inferred.keys === "string") return inferred;
  // A caller could pass a whole map before, whose other keys must not be dropped now.
  if (!isFullyTyped(inferred) || (isMap && inferred.others === "strip")) return specified;
  const isStruct = inferred.kind === "reference" || inferred.kind === "extension";
  return specified.kind === "term" || isMap || isStruct ? inferred : specified;
}

/** A spec's result, with each loose part replaced by what the body gives there, if that is known. */
export function narrowedResult(specified: Type, value: Value, project: Project): Type {
  if (isNothing(value) || value.some(({ kind }) => kind === "unknown")) return specified;
  const inside = (type: Type, part: Value): Type => narrowedResult(type, part, project);
  if (isLoose(specified)) return narrowedLoose(specified, value, project);
  switch (specified.kind) {
    case "result":
      if (!hasKnownTags(value)) return specified;
      return {
        kind: "result",
        value: inside(specified.value, payload(value, "ok", 2, 1)),
        error: inside(specified.error, payload(value, "error", 2, 1)),
      };
    case "tuple": {
      const [tag, size] = [tagOfTuple(specified), specified.elements.length];
      if (tag === undefined || !hasKnownTags(value)) return specified;
      const elements = specified.elements.map((type, i) =>
        i === 0 ? type : inside(type, payload(value, tag, size, i)),
      );
      return { kind: "tuple", elements };
    }
    case "list":
      return { ...specified, inner: inside(specified.inner, elementsOfLists(value)) };
    case "nullable":
      return { ...specified, inner: inside(specified.inner, withoutAtoms(value, "nil")) };
    case "union":
      return mapParts(specified, (member) => (isLoose(member) ? member : inside(member, value)));
    default:
      return specified;
  }
}

/** `term()` gives way to any type that is fully known, and `map()` only to maps and structs. */
function narrowedLoose(specified: Type, value: Value, project: Project): Type {
  const writer = new TypeWriter(project);
  const type = writer.write(value);
  const areMaps = value.every(({ kind }) => kind === "map" || kind === "struct");
  return writer.losses.size === 0 && (specified.kind === "term" || areMaps) ? type : specified;
}

/** With a tag that is not known, nothing says which part of the spec a tuple belongs to. */
function hasKnownTags(value: Value): boolean {
  return value.every((member) => member.kind !== "tuple" || onlyAtom(member.elements[0]));
}

/** What the tuples with this tag and this size hold at a position. The tag is at 0. */
function payload(value: Value, tag: string, size: number, position: number): Value {
  return join(...untagged(value, tag, size).map((elements) => elements[position - 1]!));
}

function elementsOfLists(value: Value): Value {
  return join(...value.filter((member) => member.kind === "list").map(allOf));
}
