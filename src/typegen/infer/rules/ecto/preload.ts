// What `preload` makes of a row's associations. A preload is a name, a list of preloads, or
// `{name, how}`, where `how` is nested preloads, a loader, or `{loader, nested preloads}`.
// A loader is a query or a function.

import type { Context } from "../../interpreter/context.js";
import { across, fits, join } from "../../values/join.js";
import { allOf } from "../../values/lists.js";
import {
  atoms,
  fieldOf,
  isNothing,
  isStructOf,
  list,
  listOf,
  type Member,
  NIL,
  NOTHING,
  type Value,
  withFields,
} from "../../values/value.js";
import { isRewritten } from "./callbacks.js";
import { QUERY } from "./queryable.js";
import {
  type Association,
  acrossRows,
  associationOf,
  associationsOf,
  declaredField,
  isNotLoaded,
  isRow,
  loadedRow,
  type Row,
  storedRow,
} from "./rows.js";

/** What a query finds. It is passed in because a preload can have a query, and a query preloads. */
type RowsFound = (cx: Context, queryable: Value, repo?: string) => Value;

const NO_PRELOADS = list([]);

/** `rows`, which may also be `nil` or lists of rows, with associations loaded. */
export function preloaded(
  cx: Context,
  rows: Value,
  preloads: Value,
  found: RowsFound,
  repo?: string,
): Value {
  return new Preloader(cx, found, repo).all(rows, preloads);
}

class Preloader {
  readonly #cx: Context;
  readonly #found: RowsFound;
  readonly #repo: string | undefined;

  constructor(cx: Context, found: RowsFound, repo: string | undefined) {
    this.#cx = cx;
    this.#found = found;
    this.#repo = repo;
  }

  all(rows: Value, preloads: Value): Value {
    if (isEmpty(preloads)) return rows;
    return across(rows, (member) => {
      if (member.kind === "list") {
        const items = member.items.map((item) => this.all(item, preloads));
        return list(items, this.all(member.rest, preloads));
      }
      if (member.kind === "map") return this.#cx.lost("a preload into a map");
      if (!isRow(member)) return [member];
      const loaded = across(preloads, (preload) => this.#one(member, preload));
      return acrossRows(loaded, (row) => this.#withThroughs(row));
    });
  }

  #one(row: Row, preload: Member): Value {
    switch (preload.kind) {
      case "atom":
        return preload.name === "nil" ? [row] : this.#load(row, preload.name, NO_PRELOADS);
      case "list": {
        const sure = preload.items.reduce((all: Value, item) => this.all(all, item), [row]);
        return preload.rest.reduce((all: Value, item) => join(all, this.all(all, [item])), sure);
      }
      case "tuple": {
        const [names, how] = preload.elements;
        if (names === undefined || how === undefined) return NOTHING;
        return across(names, (name) =>
          name.kind === "atom" ? this.#load(row, name.name, how) : this.#any(row, how),
        );
      }
      case "scalar":
        return this.#any(row, NO_PRELOADS);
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
    const kept = this.all(present, across(how, nestedIn));
    if (association === undefined) return isNothing(kept) ? [row] : withFields(row, [[name, kept]]);
    const children = across(how, (member) => this.#children(association, member));
    const loaded = association.isMany ? listOf(children) : join(children, NIL);
    // A `through:` also loads each association on its way.
    const owners = association.isThrough ? this.#any(row, how) : [row];
    return acrossRows(owners, (owner) => withFields(owner, [[name, join(kept, loaded)]]));
  }

  #children({ module, isThrough }: Association, how: Member): Value {
    const cx = this.#cx;
    const [loaders, nested] = withLoader(how) ?? [[how], NO_PRELOADS];
    const schema = module === null ? NOTHING : atoms(module);
    return across(loaders, (member) => {
      const isQuery = isStructOf(member, QUERY);
      if (this.#isRewritten(isQuery ? [member] : schema))
        return cx.lost("a preload whose query the repo changes", [member], nested);
      if (isQuery) return this.all(this.#found(cx, [member], this.#repo), nested);
      if (isLoader(member)) return cx.lost("what a preload's function gives", [member]);
      // The rows of a `through:` have whatever other preloads have loaded on its way.
      return this.all(isThrough ? storedRow(cx, module) : loadedRow(cx, module), [member]);
    });
  }

  /** To follow `prepare_query/3` might never end, since it can add a preload to each preload. */
  #isRewritten(queryable: Value): boolean {
    if (this.#repo === undefined || isNothing(queryable)) return false;
    return isRewritten(this.#cx, this.#repo, queryable);
  }

  /** A `through:` takes its rows from other associations, where a select may have changed them. */
  #withThroughs(row: Row): Value {
    const names = associationsOf(row).filter((name) => row.fields.has(name));
    const throughs = names.filter(
      (name) => associationOf(row, name)!.isThrough && !fieldOf(row, name).every(isNotLoaded),
    );
    const isAsDeclared = (name: string): boolean =>
      throughs.includes(name) || fits(fieldOf(row, name), declaredField(row, name));
    if (throughs.length === 0 || names.every(isAsDeclared)) return [row];
    const any = this.#cx.lost("a through: beside a preload that has a select");
    return withFields(
      row,
      throughs.map((name) => [name, any]),
    );
  }
}

function isLoader(member: Member): boolean {
  return member.kind === "struct" || member.kind === "fun" || member.kind === "unknown";
}

/** The two parts of `{loader, nested preloads}`. */
function withLoader(how: Member): [loader: Value, nested: Value] | undefined {
  const [loader, nested = NO_PRELOADS] = how.kind === "tuple" ? how.elements : [];
  return loader?.some(isLoader) ? [loader, nested] : undefined;
}

function nestedIn(how: Member): Value {
  if (how.kind === "struct" || how.kind === "fun") return NO_PRELOADS;
  return withLoader(how)?.[1] ?? [how];
}

function isEmpty(preloads: Value): boolean {
  return preloads.every((member) => member.kind === "list" && isEmpty(allOf(member)));
}

function hasOnlyNames(preloads: Value): boolean {
  return preloads.every((member) => {
    if (member.kind === "list") return hasOnlyNames(allOf(member));
    if (member.kind === "tuple") return member.elements.every(hasOnlyNames);
    return member.kind === "atom" || member.kind === "scalar";
  });
}
