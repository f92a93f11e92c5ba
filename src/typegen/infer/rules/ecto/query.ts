// Building queries. Ecto's macros expand to a literal `%Ecto.Query{}`, or to calls of its private
// builders. A builder that has no rule here gives a query of which nothing is known.

import type { Context, Rule, Rules } from "../../interpreter/context.js";
import { escapes } from "../../values/input.js";
import { across, join } from "../../values/join.js";
import { concatenated, elementsOf, itemsOf } from "../../values/lists.js";
import { EMPTY_MAP, lookUp, put } from "../../values/maps.js";
import {
  BOOLEAN,
  COUNT,
  constant,
  fieldOf,
  isNothing,
  list,
  listOf,
  NIL,
  NOTHING,
  onlyAtom,
  type StructMember,
  struct,
  tagged,
  type Value,
  withoutAtoms,
} from "../../values/value.js";
import { gives } from "../common.js";
import { wantConditions, wantPins, wantUpdates, withoutPins } from "./pins.js";
import { wantPreloads } from "./preload-arguments.js";
import {
  acrossQueries,
  EMPTY_PARTS,
  type Part,
  QUERY,
  queriesOf,
  SUBQUERY,
  sourceOf,
  withParts,
} from "./queryable.js";
import { FIRST, sourceAt } from "./sources.js";

const BUILDER = `${QUERY}.Builder`;

/** Sees a query that a macro has written out whole. */
export function onQuery(cx: Context, { shape, fields }: StructMember): Value {
  const parts = [["from", NIL] as const, ...EMPTY_PARTS].map(
    ([name, empty]): Part => [name, fields.get(name) ?? empty],
  );
  return withParts(cx, struct(shape, parts), (query) => {
    for (const part of fields.values()) wantPins(cx, query, part);
    wantPreloads(sourceAt(cx, query, FIRST), fieldOf(query, "preloads"));
    return ["joins", "select"].map((name) => [name, withoutPins(fieldOf(query, name))]);
  });
}

/** A builder that adds a part which is not kept, such as a filter, an order or a limit. */
const filtering: Rule = (cx, queryable, ...args) =>
  acrossQueries(cx, queryable, (query) => {
    for (const member of args.flat()) {
      wantPins(cx, query, [member]);
      if (member.kind !== "struct") escapes([member]);
    }
    return [query];
  });

/** A builder that checks a name or the like at run time, and gives it back. */
const checking: Rule = (_, subject, ...others) => {
  escapes(subject, ...others);
  return subject;
};

const notNil: Rule = (_, value) => withoutAtoms(value, "nil");

function appended(query: StructMember, name: string, items: Value): Part {
  return [name, concatenated(fieldOf(query, name), items)];
}

/** A source that has no `as:` comes with the name `nil`. */
function withAlias(aliases: Value, name: Value, position: Value): Value {
  const isSure = (onlyAtom(name) ?? "nil") !== "nil";
  escapes(name);
  return put(aliases, withoutAtoms(name, "nil"), position, !isSure);
}

function aliased(query: StructMember, name: Value, position: Value): Part {
  return ["aliases", withAlias(fieldOf(query, "aliases"), name, position)];
}

function addJoin(cx: Context, queryable: Value, joined: Value, name: Value, at: Value): Value {
  const longer = withParts(cx, queryable, (query) => [
    appended(query, "joins", list([withoutPins(joined)])),
    aliased(query, name, at),
  ]);
  for (const query of queriesOf(cx, longer)) wantPins(cx, query, joined);
  return longer;
}

function addPreloads(cx: Context, queryable: Value, preloads: Value, assocs = list([])): Value {
  return withParts(cx, queryable, (query) => {
    wantPreloads(sourceAt(cx, query, FIRST), preloads);
    return [appended(query, "preloads", list([preloads])), appended(query, "assocs", assocs)];
  });
}

function addSelect(cx: Context, queryable: Value, select: Value, isMerge: boolean): Value {
  return withParts(cx, queryable, (query) => {
    wantPins(cx, query, select);
    const bare = withoutPins(select);
    return [isMerge ? appended(query, "merges", list([bare])) : ["select", bare]];
  });
}

/** `select: ^fields` is a list of the first source's fields, or else a map that may hold anything. */
function selectAtRunTime(cx: Context, kind: Value, queryable: Value, fields: Value): Value {
  const expr = fields.every((member) => member.kind === "list")
    ? tagged("&", list([]), list([FIRST]))
    : cx.lost("a select that is computed", fields);
  const take = put(EMPTY_MAP, FIRST, tagged("any", fields));
  const select = struct(cx.project.shape(`${QUERY}.SelectExpr`), Object.entries({ expr, take }));
  return addSelect(cx, queryable, select, onlyAtom(kind) !== "select");
}

const PARTS_NOT_KEPT =
  "where order_by group_by having distinct limit offset lock with_ctes update windows".split(" ");

/** The kept parts that each option of `exclude` resets. */
const EXCLUDED = new Map<string | undefined, readonly string[]>([
  ["select", ["select", "merges"]],
  ["preload", ["preloads", "assocs"]],
  ["combinations", ["combinations"]],
  ...PARTS_NOT_KEPT.map((name) => [name, []] as const),
]);

function excludedParts(cx: Context, option: Value): Part[] {
  const name = onlyAtom(option);
  const reset = EXCLUDED.get(name);
  if (reset !== undefined) return reset.map((part) => [part, EMPTY_PARTS.get(part)!]);
  // With joins taken out, the others have new positions.
  const parts = name?.endsWith("join") ? ["joins", "aliases"] : [...EMPTY_PARTS.keys()];
  const any = cx.lost("a query from which a part is excluded", option);
  return parts.map((part) => [part, any]);
}

function exclude(cx: Context, queryable: Value, options: Value): Value {
  const parts = (itemsOf(options) ?? [options]).flatMap((option) => excludedParts(cx, option));
  return withParts(cx, queryable, () => parts);
}

/** The function runs only if the query lacks the binding, and may take the binding's name. */
function withNamedBinding(cx: Context, queryable: Value, name: Value, fun: Value): Value {
  const queries = queriesOf(cx, queryable);
  const extended = across(fun, (one) => {
    const args = one.kind === "fun" && one.arity === 2 ? [queries, name] : [queries];
    return cx.perhaps(() => cx.apply([one], ...args));
  });
  return join(queries, extended);
}

export const QUERY_RULES: Readonly<Record<string, Rules>> = {
  "Elixir.Ecto.Queryable": { "to_query/1": queriesOf },
  [QUERY]: {
    "first last reverse_order/1 put_query_prefix/2 recursive_ctes/2": filtering,
    "subquery/1 subquery/2"(cx, queryable, options = NOTHING) {
      escapes(options);
      return struct(cx.project.shape(SUBQUERY), [["query", queriesOf(cx, queryable)]]);
    },
    "exclude/2": exclude,
    "has_named_binding?/2": gives(BOOLEAN),
    "with_named_binding/3": withNamedBinding,
  },
  [BUILDER]: {
    "count_binds/1": (cx, queryable) =>
      acrossQueries(cx, queryable, (query) => {
        const joins = itemsOf(fieldOf(query, "joins"));
        return joins === undefined ? COUNT : constant(1 + joins.length);
      }),
    "count_alias!/2": (cx, queryable, name) =>
      acrossQueries(cx, queryable, (query) => {
        const position = lookUp(fieldOf(query, "aliases"), name).value;
        return isNothing(position) ? COUNT : position;
      }),
    "not_nil!": notNil,
    "atom! atom_or_string! interval! json_path! json_path_element! identifier! constant!": checking,
    // `ago(^count, "day")` negates its count, which is still of the type that the query asks for.
    "negate!/1": (_, count) => count,
    "escape_params/1": (_, params) => listOf(elementsOf(params)),
  },
  [`${BUILDER}.From`]: {
    "apply/5"(cx, queryable, _count, name, prefix, hints) {
      escapes(prefix, hints);
      return withParts(cx, queryable, (query) => [aliased(query, name, FIRST)]);
    },
  },
  [`${BUILDER}.Filter`]: {
    "apply/3": filtering,
    "not_nil!": notNil,
    "filter!/7": (cx, _kind, _operator, queryable, conditions, position) =>
      acrossQueries(cx, queryable, (query) => {
        wantConditions(sourceAt(cx, query, position), conditions);
        return [query];
      }),
  },
  [`${BUILDER}.Join`]: {
    "apply/4": addJoin,
    "join!/7"(cx, queryable, joined, on, name, position) {
      escapes(on);
      return addJoin(cx, queryable, joined, name, position);
    },
    "join!/1": (cx, source) => across(source, (one) => sourceOf(one) ?? queriesOf(cx, [one])),
    "qual!/1": checking,
    "runtime_aliases/3": (_, aliases, name, position) => withAlias(aliases, name, position),
  },
  [`${BUILDER}.Select`]: {
    "apply/2": (cx, queryable, select) => addSelect(cx, queryable, select, false),
    "merge/2": (cx, queryable, select) => addSelect(cx, queryable, select, true),
    "select!/5": selectAtRunTime,
    "fields!/2": (cx, _tag, fields) => checking(cx, fields),
    "map_key!/1": checking,
  },
  [`${BUILDER}.Preload`]: { "apply/3 preload!/2": addPreloads, "key!/1": checking },
  [`${BUILDER}.Combination`]: {
    "apply/2": (cx, queryable, others) =>
      withParts(cx, queryable, (query) => [appended(query, "combinations", others)]),
  },
  [`${BUILDER}.OrderBy`]: { "apply order_by!": filtering },
  [`${BUILDER}.GroupBy`]: { "apply group_by!": filtering },
  [`${BUILDER}.Distinct`]: { "apply distinct!": filtering },
  [`${BUILDER}.LimitOffset`]: { apply: filtering },
  [`${BUILDER}.Lock`]: { apply: filtering },
  [`${BUILDER}.Update`]: {
    apply: filtering,
    "update!/4": (cx, queryable, updates) =>
      acrossQueries(cx, queryable, (query) => {
        wantUpdates(cx, sourceAt(cx, query, FIRST), updates);
        return [query];
      }),
  },
  [`${BUILDER}.Windows`]: { "apply runtime!": filtering },
  [`${BUILDER}.CTE`]: { apply: filtering },
};
