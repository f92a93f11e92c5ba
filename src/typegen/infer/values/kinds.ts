// What the BEAM's type tests say of a member.

import type { LeafName } from "../../leaves.js";
import { type Member, unknown, type Value } from "./value.js";

export type Kind =
  | "atom"
  | "integer"
  | "float"
  | "binary"
  | "list"
  | "tuple"
  | "map"
  | "function"
  | "pid"
  | "reference"
  | "other";

const ALL: readonly Kind[] = [
  "atom",
  "integer",
  "float",
  "binary",
  "list",
  "tuple",
  "map",
  "function",
  "pid",
  "reference",
  "other",
];

/** The leaves that are no struct. A decimal column holds a number until its row is loaded again. */
const LEAF_KINDS: Partial<Record<LeafName, readonly Kind[]>> = {
  atom: ["atom"],
  float: ["float"],
  string: ["binary"],
  binary: ["binary"],
  uuid: ["binary"],
  rawUuid: ["binary"],
  columnUuid: ["binary"],
  columnDecimal: ["map", "integer", "float"],
  pid: ["pid"],
  reference: ["reference"],
  json: ALL,
};

/** The leaf that takes every struct of a module. */
export const STRUCT_LEAVES: ReadonlyMap<string, LeafName> = new Map([
  ["Elixir.Date", "date"],
  ["Elixir.Time", "time"],
  ["Elixir.NaiveDateTime", "naiveDateTime"],
  ["Elixir.DateTime", "zonedDateTime"],
  ["Elixir.Decimal", "decimal"],
]);

/** The kinds of term that a member can be. */
export function kindsOf(member: Member): readonly Kind[] {
  switch (member.kind) {
    case "unknown":
    case "input":
      return ALL;
    case "scalar":
      return member.type.kind === "integer"
        ? ["integer"]
        : (LEAF_KINDS[member.type.name] ?? ["map"]);
    case "set":
    case "struct":
      return ["map"];
    case "fun":
      return ["function"];
    default:
      return [member.kind];
  }
}

export function mayBe(member: Member, kind: Kind): boolean {
  return kindsOf(member).includes(kind);
}

/** Whether every term of a value is of this kind. */
export function isSurely(value: Value, kind: Kind): boolean {
  return value.every((member) => kindsOf(member).every((one) => one === kind));
}

export function leafOf(member: Member): LeafName | undefined {
  return member.kind === "scalar" && member.type.kind === "leaf" ? member.type.name : undefined;
}

/** The module of a member that is a struct whenever it is a map. */
export function moduleOf(member: Member): string | undefined {
  if (member.kind === "struct") return member.shape.module;
  if (member.kind === "set") return "Elixir.MapSet";
  const leaves = widerLeaves(leafOf(member));
  if (leaves.includes("columnDecimal")) return "Elixir.Decimal";
  if (leaves.includes("dateTime")) return "Elixir.DateTime";
  return [...STRUCT_LEAVES].find(([, leaf]) => leaves.includes(leaf))?.[0];
}

/** What is inside a member that may be a container of which nothing more is known. */
export function partOf(member: Member): Value {
  return member.kind === "unknown"
    ? [member]
    : unknown("a part of a value that has no known parts");
}

/** The next leaf that takes all the terms of a leaf. */
const WIDER: Partial<Record<LeafName, LeafName>> = {
  uuid: "string",
  columnUuid: "string",
  string: "binary",
  rawUuid: "binary",
  decimal: "columnDecimal",
  time0: "time",
  time6: "time",
  naiveDateTime0: "naiveDateTime",
  naiveDateTime6: "naiveDateTime",
  dateTime0: "dateTime",
  dateTime6: "dateTime",
};

/** A leaf, and each that takes all its terms. */
export function widerLeaves(name: LeafName | undefined): LeafName[] {
  return name === undefined ? [] : [name, ...widerLeaves(WIDER[name])];
}
