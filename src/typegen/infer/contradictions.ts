// Finds the results of a function's body that its spec rules out.

import { atom } from "../../terms/atom.js";
import { printFlat } from "../../terms/print/flat.js";
import type { Type } from "../model.js";
import type { Project } from "./project.js";
import { mayEqual } from "./values/join.js";
import { kindsOf, moduleOf } from "./values/kinds.js";
import { type Member, onlyMember, type Value } from "./values/value.js";

/** Words for each result that the body can give, and that the spec rules out. */
export function contradictions(type: Type, value: Value, project: Project): string[] {
  // `no_return()` is often written for a function that returns only in theory.
  if (type.kind === "never") return [];
  const specified = project.read(type, "any term");
  const isAllowed = (member: Member): boolean =>
    member.kind === "unknown" || specified.some((other) => overlap(member, other));
  const ruledOut = value.filter((member) => !isAllowed(member));
  return [...new Set(ruledOut.map((member) => words(member, project)))];
}

/** Whether two members may have a term in common. Of containers, only tuples are looked into. */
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

/** A member as a spec would write it, such as `{:error, _}`. */
function words(member: Member, project: Project): string {
  if (member.kind === "atom") return printFlat(atom(member.name));
  if (member.kind === "tuple") {
    const parts = member.elements.map((element) => elementWords(element, project));
    return `{${parts.join(", ")}}`;
  }
  const module = moduleOf(member);
  return module === undefined ? `${kindsOf(member)[0]}()` : `%${project.label(module)}{}`;
}

function elementWords(element: Value, project: Project): string {
  const member = onlyMember(element);
  return member === undefined || member.kind === "unknown" ? "_" : words(member, project);
}
