// A spec wins over inference, which only narrows its `term()` and `map()`, and tells where the body
// disagrees with it.

import { atom } from "../../terms/atom.js";
import { printFlat } from "../../terms/print/flat.js";
import type { Type } from "../model.js";
import { mapParts } from "../rewrite.js";
import { tagOfTuple } from "../unions.js";
import type { ArgumentWriter } from "./arguments/argument-type.js";
import type { Demand } from "./arguments/demand.js";
import type { Project } from "./project.js";
import { TypeWriter } from "./to-type.js";
import { join, mayEqual, untagged } from "./values/join.js";
import { kindsOf, moduleOf } from "./values/kinds.js";
import { allOf } from "./values/lists.js";
import {
  isFullyTyped,
  isNothing,
  type Member,
  onlyAtom,
  type Value,
  withoutAtoms,
} from "./values/value.js";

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
  const payload = (tag: string, size: number, at: number): Value =>
    join(...untagged(value, tag, size).map((elements) => elements[at]!));
  // With a tag that is not known, nothing says which part of the spec a tuple belongs to.
  const hasTags = value.every((member) => member.kind !== "tuple" || onlyAtom(member.elements[0]));
  if (isLoose(specified)) {
    const writer = new TypeWriter(project);
    const type = writer.write(value);
    const areMaps = value.every(({ kind }) => kind === "map" || kind === "struct");
    return writer.losses.size === 0 && (specified.kind === "term" || areMaps) ? type : specified;
  }
  switch (specified.kind) {
    case "result":
      if (!hasTags) return specified;
      return {
        kind: "result",
        value: inside(specified.value, payload("ok", 2, 0)),
        error: inside(specified.error, payload("error", 2, 0)),
      };
    case "tuple": {
      const [tag, size] = [tagOfTuple(specified), specified.elements.length];
      if (tag === undefined || !hasTags) return specified;
      const elements = specified.elements.map((type, i) =>
        i === 0 ? type : inside(type, payload(tag, size, i - 1)),
      );
      return { kind: "tuple", elements };
    }
    case "list":
      return {
        ...specified,
        inner: inside(
          specified.inner,
          join(...value.map((member) => (member.kind === "list" ? allOf(member) : []))),
        ),
      };
    case "nullable":
      return { ...specified, inner: inside(specified.inner, withoutAtoms(value, "nil")) };
    case "union":
      return mapParts(specified, (member) => (isLoose(member) ? member : inside(member, value)));
    default:
      return specified;
  }
}

/** Words for each result that the body can give, and that the spec rules out. */
export function contradictions(type: Type, value: Value, project: Project): string[] {
  // `no_return()` is often written for a function that returns only in theory.
  if (type.kind === "never") return [];
  const specified = project.read(type, "any term");
  const ruledOut = value.filter((member) => !specified.some((other) => overlap(member, other)));
  return [
    ...new Set(
      ruledOut.filter(({ kind }) => kind !== "unknown").map((member) => words(member, project)),
    ),
  ];
}

function overlap(a: Member, b: Member): boolean {
  if (a.kind === "atom") return mayEqual([b], [a]);
  if (b.kind === "atom") return mayEqual([a], [b]);
  if (a.kind === "tuple" && b.kind === "tuple") {
    const share = (x: Value, i: number): boolean =>
      x.some((one) => b.elements[i]!.some((other) => overlap(one, other)));
    return a.elements.length === b.elements.length && a.elements.every(share);
  }
  const [first, second] = [moduleOf(a), moduleOf(b)];
  if (first !== undefined && second !== undefined) return first === second;
  return kindsOf(a).some((kind) => kindsOf(b).includes(kind));
}

function words(member: Member, project: Project): string {
  if (member.kind === "atom") return printFlat(atom(member.name));
  if (member.kind === "tuple") {
    const parts = member.elements.map(([first, ...others]) =>
      first!.kind === "unknown" || others.length > 0 ? "_" : words(first!, project),
    );
    return `{${parts.join(", ")}}`;
  }
  const module = moduleOf(member);
  return module === undefined ? `${kindsOf(member)[0]}()` : `%${project.label(module)}{}`;
}
