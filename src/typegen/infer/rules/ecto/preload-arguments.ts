// What `preload` asks of an argument that is given as its preloads, and which associations those name.

import { escapes } from "../../values/input.js";
import { across, join } from "../../values/join.js";
import { allOf } from "../../values/lists.js";
import {
  ANY_ATOM,
  atoms,
  isNothing,
  listOf,
  NOTHING,
  tuple,
  type Value,
} from "../../values/value.js";
import { associationsOf, isRow } from "./rows.js";

/** The names of nested associations are not listed, as that would make a very long type. */
const NESTED = listOf(join(ANY_ATOM, tuple(ANY_ATOM, listOf(ANY_ATOM))));

/** Notes that an argument which is given as the preloads of `rows` is a list of their associations. */
export function wantPreloads(rows: Value, preloads: Value): void {
  const owners = rows
    .flatMap((member) => (member.kind === "list" ? allOf(member) : [member]))
    .filter(({ kind }) => kind !== "atom");
  const names = owners.every(isRow)
    ? join(...owners.map((row) => atoms(...associationsOf(row))))
    : NOTHING;
  const one = join(names, tuple(names, NESTED));
  const visit = (value: Value, type: Value): void => {
    for (const member of value) {
      if (member.kind === "list") visit(allOf(member), join(one, listOf(one)));
      else if (member.kind === "input" && !isNothing(names)) member.is(type, "should");
      else escapes([member]);
    }
  };
  visit(preloads, listOf(one));
}

/** The associations that are preloaded at the top. */
export function namesIn(preloads: Value): Value {
  return across(preloads, (member) => {
    if (member.kind === "list") return namesIn(allOf(member));
    return member.kind === "tuple" ? (member.elements[0] ?? NOTHING) : [member];
  });
}
