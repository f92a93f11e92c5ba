// The expression of a `select`, which Ecto keeps as a syntax tree of its own: `p.name` is
// `{{:., [], [{:&, [], [0]}, :name]}, [], []}`, where 0 is the position of the source `p`.

import type { Context } from "../../interpreter/context.js";
import { across, fits, join } from "../../values/join.js";
import { isSurely } from "../../values/kinds.js";
import { acrossTuples, itemsOf } from "../../values/lists.js";
import { EMPTY_MAP, lookUp, merge, put } from "../../values/maps.js";
import {
  BOOLEAN,
  COUNT,
  FLOAT,
  hasAtom,
  INTEGER,
  isNothing,
  list,
  type Member,
  NIL,
  NOTHING,
  onlyAtom,
  STRING,
  scalar,
  tuple,
  type Value,
  withoutAtoms,
} from "../../values/value.js";
import { newStruct } from "../kernel.js";
import { primitive } from "./columns.js";

/** How the select finds the query's sources. */
export interface Sources {
  /** A source as `select: p` gives it. */
  readonly whole: (binding: Value) => Value;
  /** A source's rows, to take a field from. */
  readonly rows: (binding: Value) => Value;
}

const DECIMAL = scalar("decimal");
/** In SQL, each of these is NULL if an operand is. */
const CONDITIONS = new Set("== != < <= > >= and or not in like ilike".split(" "));
/** A decimal column takes any number. */
const NUMERIC = scalar("columnDecimal");

export class Selection {
  readonly #cx: Context;
  readonly #sources: Sources;

  constructor(cx: Context, sources: Sources) {
    this.#cx = cx;
    this.#sources = sources;
  }

  value(expression: Value): Value {
    return across(expression, (member) => this.#member(member));
  }

  #member(member: Member): Value {
    if (member.kind === "list")
      return list(
        member.items.map((item) => this.value(item)),
        this.value(member.rest),
      );
    if (member.kind === "atom" || member.kind === "scalar" || member.kind === "unknown")
      return [member];
    const [head, , rest] =
      member.kind === "tuple" && member.elements.length === 3 ? member.elements : [];
    const args = rest && itemsOf(rest);
    if (head === undefined || args === undefined) return this.#lost("an expression");
    return across(head, (name) =>
      name.kind === "atom" ? this.#call(name.name, args) : this.#field(name),
    );
  }

  #lost(what: string): Value {
    return this.#cx.lost(`${what} in a select`);
  }

  #field(dot: Member): Value {
    const [source, name] = argumentsOf([dot], ".") ?? [];
    if (source === undefined || name === undefined) return this.#lost("an expression");
    const rows = this.#sources.rows(argumentsOf(source, "&")?.[0] ?? source);
    const value = lookUp(rows, name).value;
    return isNothing(value)
      ? this.#lost("a field")
      : join(value, hasAtom(rows, "nil") ? NIL : NOTHING);
  }

  #call(name: string, args: readonly Value[]): Value {
    const [first = NOTHING, second = NOTHING] = args;
    switch (name) {
      case "&":
        return this.#sources.whole(first);
      case "{}":
        return tuple(...args.map((arg) => this.value(arg)));
      case "%{}":
        return this.#map(EMPTY_MAP, args);
      case "%":
        return this.#map(newStruct(this.#cx, onlyAtom(first) ?? ""), argumentsOf(second, "%{}"));
      case "merge":
        return mergedRows(this.value(first), this.value(second));
      case "selected_as":
      case "filter":
      case "over":
        return args.length === 2 ? this.value(first) : this.#lost(name);
      case "count":
      case "row_number":
      case "rank":
      case "dense_rank":
        return COUNT;
      case "min":
      case "max":
      case "sum":
      case "avg":
        return isField(first)
          ? aggregated(this.#cx, name, this.value(first))
          : this.#lost(`${name} of an expression`);
      case "type":
        return join(primitive(this.#cx, second), NIL);
      case "coalesce":
        return this.#coalesced(join(withoutAtoms(this.value(first), "nil"), this.value(second)));
      case "is_nil":
      case "exists":
        return BOOLEAN;
      default:
        if (CONDITIONS.has(name)) return join(BOOLEAN, NIL);
        return this.#lost(name === "^" ? "a pinned value" : name);
    }
  }

  /** Ecto gives what the database sent, with no type applied, so only the plainest values are sure. */
  #coalesced(value: Value): Value {
    const present = withoutAtoms(value, "nil");
    if (fits(present, STRING)) return join(value, STRING);
    if (!fits(present, NUMERIC)) return this.#lost("coalesce");
    if (isSurely(present, "float")) return join(value, FLOAT);
    return isSurely(present, "integer") ? join(value, COUNT) : value;
  }

  /** `empty` with these pairs, unless they update a source, as in `%{p | score: 1}`. */
  #map(empty: Value, pairs: readonly Value[] | undefined): Value {
    const [updated, changes] = argumentsOf(pairs?.[0] ?? NOTHING, "|") ?? [];
    if (updated === undefined || changes === undefined) return this.#withPairs(empty, pairs);
    const base = this.value(updated);
    return join(this.#withPairs(base, itemsOf(changes)), hasAtom(base, "nil") ? NIL : NOTHING);
  }

  #withPairs(base: Value, pairs: readonly Value[] | undefined): Value {
    if (pairs === undefined) return this.#lost("a map");
    const withPair = (all: Value, pair: Value): Value => {
      if (!pair.every((one) => one.kind === "tuple" && one.elements.length === 2))
        return this.#lost("a map");
      return acrossTuples(pair, 2, (key, value) => put(all, this.value(key), this.value(value)));
    };
    return pairs.reduce(withPair, base);
  }
}

/** The arguments of `{name, [], arguments}`. */
function argumentsOf(expression: Value, name: string): readonly Value[] | undefined {
  const [only, ...others] = expression;
  const isIt =
    only?.kind === "tuple" &&
    others.length === 0 &&
    only.elements.length === 3 &&
    onlyAtom(only.elements[0]) === name;
  return isIt ? itemsOf(only.elements[2]!) : undefined;
}

/** The `name` of `p.name`, or nothing for any other expression. */
export function nameOfField(expression: Member): Value {
  const head = expression.kind === "tuple" ? expression.elements[0] : undefined;
  return argumentsOf(head ?? NOTHING, ".")?.[1] ?? NOTHING;
}

function isField(expression: Value): boolean {
  return expression.every((member) => !isNothing(nameOfField(member)));
}

/** Whether an expression is a source itself, such as `p`. */
export function isWholeSource(expression: Value): boolean {
  return argumentsOf(expression, "&") !== undefined;
}

/**
 * Ecto loads an aggregate as its field's type if it can, and otherwise leaves what the database sent:
 * PostgreSQL gives a decimal for the average of integers, and for the sum of `bigint`s.
 */
export function aggregated(cx: Context, name: string, column: Value): Value {
  if (isNothing(column)) return cx.lost(`the ${name} of a field that is not known`);
  const present = withoutAtoms(column, "nil");
  if (name === "min" || name === "max" || isSurely(present, "float")) return join(column, NIL);
  if (isSurely(present, "integer")) return join(name === "sum" ? INTEGER : FLOAT, DECIMAL, NIL);
  return fits(present, NUMERIC) ? join(NUMERIC, NIL) : cx.lost(`the ${name} of what is no number`);
}

/** `merge/2` and `select_merge`. Ecto leaves either side as it is where the other is `nil`. */
export function mergedRows(left: Value, right: Value): Value {
  const isMap = (member: Member): boolean => member.kind !== "atom" && member.kind !== "struct";
  const merged = merge(left, right.filter(isMap));
  const kept = right.every(isMap) ? NOTHING : left;
  return join(
    merged,
    kept,
    right.filter(({ kind }) => kind === "struct"),
    hasAtom(left, "nil") ? right : NOTHING,
  );
}
