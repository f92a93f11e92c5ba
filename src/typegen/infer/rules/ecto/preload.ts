// What `preload` makes of a row's associations.

import type { Context } from "../../interpreter/context.js";
import { escapes } from "../../values/input.js";
import { across, join } from "../../values/join.js";
import { allOf } from "../../values/lists.js";
import {
  ANY_ATOM,
  atoms,
  fieldOf,
  isNothing,
  isStructOf,
  list,
  listOf,
  type Member,
  NIL,
  NOTHING,
  type StructMember,
  tuple,
  type Value,
  withFields,
} from "../../values/value.js";
import {
  type Association,
  associationOf,
  associationsOf,
  declaredField,
  isAssociation,
  isNotLoaded,
  isRow,
  loadedRow,
  type Row,
  rowsWith,
} from "./rows.js";

/** What a query finds. A preload can have a query, and a query can have preloads. */
type Found = (cx: Context, query: StructMember) => Value;

/** `rows`, which may also be `nil` or lists of rows, with associations loaded. */
export function preloaded(cx: Context, rows: Value, preloads: Value, found: Found): Value {
  return new Preloader(cx, found).all(rows, preloads);
}

class Preloader {
  readonly #cx: Context;
  readonly #found: Found;

  constructor(cx: Context, found: Found) {
    this.#cx = cx;
    this.#found = found;
  }

  all(rows: Value, preloads: Value): Value {
    return across(rows, (member) => {
      if (member.kind === "list")
        return list(
          member.items.map((item) => this.all(item, preloads)),
          this.all(member.rest, preloads),
        );
      if (isRow(member)) return across(preloads, (preload) => this.#one(member, preload));
      return member.kind === "map" && !isEmpty(preloads)
        ? this.#cx.lost("a preload into a map")
        : [member];
    });
  }

  #one(row: Row, preload: Member): Value {
    switch (preload.kind) {
      case "atom":
        return preload.name === "nil" ? [row] : this.#load(row, preload.name, list([]));
      case "list": {
        const sure = preload.items.reduce((all: Value, item) => this.all(all, item), [row]);
        return preload.rest.reduce((all: Value, item) => join(all, this.all(all, [item])), sure);
      }
      case "tuple": {
        const [names, how] = preload.elements;
        if (how === undefined) return NOTHING;
        return across(names!, (name) =>
          name.kind === "atom" ? this.#load(row, name.name, how) : this.#any(row, how),
        );
      }
      case "scalar":
        return this.#any(row, list([]));
      default:
        return this.#any(row, [preload]);
    }
  }

  /** Any of the associations may be loaded. */
  #any(row: Row, how: Value): Value {
    // Names alone load rows of each association's own type.
    const holds = (name: string): Value =>
      hasOnlyNames(how)
        ? declaredField(row, name)
        : this.#cx.lost("a preload that is computed, and may have a select");
    return withFields(
      row,
      associationsOf(row).map((name) => [name, join(fieldOf(row, name), holds(name))]),
    );
  }

  #load(row: Row, name: string, how: Value): Value {
    const association = associationOf(row, name);
    // What is loaded already stays, and only gets the nested preloads. So does an embedded schema.
    const present = fieldOf(row, name).filter((member) => !isNotLoaded(member));
    const kept = this.all(present, across(how, nestedOf));
    if (association === undefined) return isNothing(kept) ? [row] : withFields(row, [[name, kept]]);
    const children = across(how, (member) => this.#children(association, member));
    const loaded = association.isMany ? listOf(children) : join(children, NIL);
    // A `through:` also loads each association on its way.
    const [base] = (association.isThrough ? this.#any(row, how) : [row]) as [Row];
    return withFields(base, [[name, join(kept, loaded)]]);
  }

  #children(association: Association, how: Member): Value {
    const [loader, nested = list([])] =
      how.kind === "tuple" && how.elements[0]!.some(isLoader) ? how.elements : [[how]];
    return across(loader!, (member) => {
      if (!isLoader(member)) return this.all(loadedRow(this.#cx, association.module), [member]);
      if (!isStructOf(member, "Elixir.Ecto.Query"))
        return this.#cx.lost("what a preload's function gives", [member]);
      // A select can give `{owner's key, row}`, of which Ecto keeps the second.
      const rows = across(this.#found(this.#cx, member), (one) =>
        one.kind === "tuple" ? join([one], one.elements.at(-1)!) : [one],
      );
      return this.all(rows, nested);
    });
  }
}

function isLoader(member: Member): boolean {
  return member.kind === "struct" || member.kind === "fun" || member.kind === "unknown";
}

function nestedOf(how: Member): Value {
  if (how.kind === "tuple" && how.elements[0]!.some(isLoader)) return how.elements[1] ?? NOTHING;
  return how.kind === "struct" || how.kind === "fun" ? list([]) : [how];
}

function isEmpty(preloads: Value): boolean {
  return preloads.every((member) => member.kind === "list" && isEmpty(allOf(member)));
}

function hasOnlyNames(preloads: Value): boolean {
  return preloads.every((member) => {
    if (member.kind === "list") return hasOnlyNames(allOf(member));
    return member.kind === "tuple"
      ? member.elements.every(hasOnlyNames)
      : member.kind === "atom" || member.kind === "scalar";
  });
}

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

/** Notes that an argument whose associations are preloaded is a row that has them, or a list of such. */
export function wantOwners(cx: Context, rows: Value, preloads: Value): void {
  for (const member of rows) {
    if (member.kind === "list") wantOwners(cx, allOf(member), preloads);
    if (member.kind !== "input") continue;
    const owners = rowsWith(cx, namesIn(preloads), isAssociation);
    if (owners === undefined) escapes([member]);
    else member.is([...owners, ...listOf(owners)], "should");
  }
}

/** The associations that are preloaded at the top. */
function namesIn(preloads: Value): Value {
  return across(preloads, (member) => {
    if (member.kind === "list") return namesIn(allOf(member));
    return member.kind === "tuple" ? (member.elements[0] ?? NOTHING) : [member];
  });
}
