// Queries. Ecto's macros expand to a literal `%Ecto.Query{}`, or to calls of its private builders. A
// query is held as that struct, less the parts that cannot change the type of what it finds.

import type { Context, Rule, Rules } from "../../interpreter/context.js";
import { escapes, type Input } from "../../values/input.js";
import { across, join } from "../../values/join.js";
import { concatenated, elementsOf, forEachPair, itemsOf } from "../../values/lists.js";
import { EMPTY_MAP, lookUp, put } from "../../values/maps.js";
import {
  atoms,
  BOOLEAN,
  COUNT,
  constant,
  fieldOf,
  isNothing,
  isStructOf,
  list,
  listOf,
  NIL,
  NOTHING,
  onlyAtom,
  type StructMember,
  struct,
  tagged,
  tuple,
  type Value,
  withFields,
  withoutAtoms,
} from "../../values/value.js";
import { same } from "../common.js";
import { wantPreloads } from "./preload.js";
import { comparable, isRow, primitive, wantAs } from "./rows.js";
import { sourceAt } from "./sources.js";

export const QUERY = "Elixir.Ecto.Query";
const BUILDER = `${QUERY}.Builder`;

/** The parts that are kept, as they are in a new query. `merges` stands for each `select_merge`. */
const EMPTY_PARTS: Readonly<Record<string, Value>> = {
  joins: list([]),
  aliases: EMPTY_MAP,
  select: NIL,
  merges: list([]),
  preloads: list([]),
  assocs: list([]),
  combinations: list([]),
};

/** `Ecto.Queryable.to_query/1` */
export function queriesOf(cx: Context, queryable: Value): StructMember[] {
  const shape = cx.project.shape(QUERY);
  const from = (source: Value): Value =>
    struct(shape, [
      ["from", put(EMPTY_MAP, atoms("source"), source)],
      ...Object.entries(EMPTY_PARTS),
    ]);
  const queries = across(queryable, (member) => {
    if (isStructOf(member, QUERY) && member.fields.has("merges")) return [member];
    if (member.kind === "atom") return member.name === "nil" ? NOTHING : from(tuple(NIL, [member]));
    if (member.kind === "tuple" || isStructOf(member, "Elixir.Ecto.SubQuery"))
      return from([member]);
    if (member.kind === "scalar" && member.constant !== undefined)
      return from(tuple([member], NIL));
    const any =
      member.kind === "unknown" ? [member] : cx.lost("a query that is not known", [member]);
    return struct(
      shape,
      ["from", ...Object.keys(EMPTY_PARTS)].map((name) => [name, any]),
    );
  });
  return queries as StructMember[];
}

/** Sees a query that a macro has written out whole. */
export function onQuery(cx: Context, built: StructMember): Value {
  const kept = ["from", ...Object.keys(EMPTY_PARTS)].map((name): [string, Value] => [
    name,
    built.fields.get(name) ?? EMPTY_PARTS[name] ?? NIL,
  ]);
  const [query] = struct(built.shape, kept) as [StructMember];
  for (const part of built.fields.values()) noteParams(cx, query, part);
  wantPreloads(sourceAt(cx, query, constant(0)), fieldOf(query, "preloads"));
  return withFields(query, [
    ["joins", withoutParams(fieldOf(query, "joins"))],
    ["select", withoutParams(fieldOf(query, "select"))],
  ]);
}

/** Each `^x` of an expression is in its `params`, beside the type or the field that it is compared with. */
function noteParams(cx: Context, query: StructMember, part: Value): void {
  for (const member of part) {
    if (member.kind === "list") noteParams(cx, query, elementsOf([member]));
    if (member.kind !== "struct" || member.shape.module === QUERY) continue;
    noteParams(cx, query, member.fields.get("on") ?? NOTHING);
    const params = member.fields.get("params") ?? NOTHING;
    for (const param of itemsOf(params) ?? [elementsOf(params)]) {
      forEachPair(listOf(param), (value, type) =>
        wantAs(value, comparable(typeOfParam(cx, query, type))),
      );
    }
  }
}

function withoutParams(part: Value): Value {
  return across(part, (member) => {
    if (member.kind === "list")
      return list(member.items.map(withoutParams), withoutParams(member.rest));
    return member.kind === "struct"
      ? struct(
          member.shape,
          [...member.fields].filter(([name]) => name !== "params" && name !== "on"),
        )
      : [member];
  });
}

/** `type` is a primitive, `{binding, field}`, or one of those inside `{:in, _}` or `{:array, _}`. */
export function typeOfParam(cx: Context, query: StructMember, type: Value): Value {
  return across(type, (member) => {
    if (member.kind !== "tuple" || member.elements.length !== 2) return primitive(cx, [member]);
    const [first, second] = member.elements as [Value, Value];
    if (/^(in|array)$/.test(onlyAtom(first) ?? ""))
      return listOf(withoutAtoms(typeOfParam(cx, query, second), "nil"));
    if (onlyAtom(first) === "out") return elementsOf(typeOfParam(cx, query, second));
    if (onlyAtom(first) === "maybe") return typeOfParam(cx, query, second);
    return lookUp(sourceAt(cx, query, first), second).value;
  });
}

/** Notes what a keyword list or a map of conditions, such as `[email: email]`, asks of arguments. */
export function wantConditions(rows: Value, conditions: Value): void {
  for (const member of conditions) {
    if (member.kind === "input") wantAnyFields(rows, member);
    else if (member.kind !== "list" && member.kind !== "map") escapes([member]);
    else
      forEachPair([member], (name, value) => wantAs(value, comparable(lookUp(rows, name).value)));
  }
}

function wantAnyFields([row, ...others]: Value, conditions: Input): void {
  if (row === undefined || others.length > 0 || !isRow(row)) {
    escapes([conditions]);
    return;
  }
  for (const { name, type, isVirtual } of row.shape.layout.ecto.fields) {
    if (!isVirtual && !("isMany" in type))
      wantAs(
        conditions.read(`:${name}`, "optional", ["keyword", "map"]),
        comparable(fieldOf(row, name)),
      );
  }
}

function each(cx: Context, queryable: Value, change: (query: StructMember) => Value): Value {
  return join(...queriesOf(cx, queryable).map(change));
}

/** A builder that only filters, sorts or limits. The query is its argument at `position`. */
function keeping(position: number): Rule {
  return (cx, ...args) =>
    each(cx, args[position]!, (query) => {
      for (const arg of args.toSpliced(position, 1)) {
        noteParams(cx, query, arg);
        escapes(
          arg.filter(({ kind }) => kind !== "struct"),
          ...arg.flatMap((one) =>
            one.kind === "struct" ? [one.fields.get("fun") ?? NOTHING] : [],
          ),
        );
      }
      return [query];
    });
}

function appended(query: StructMember, part: string, items: Value): [string, Value] {
  return [part, concatenated(fieldOf(query, part), items)];
}

function withAlias(query: StructMember, name: Value, position: Value): [string, Value] {
  return [
    "aliases",
    put(
      fieldOf(query, "aliases"),
      withoutAtoms(name, "nil"),
      position,
      onlyAtom(name) === undefined || onlyAtom(name) === "nil",
    ),
  ];
}

function addJoin(
  cx: Context,
  queryable: Value,
  joined: Value,
  name: Value,
  position: Value,
): Value {
  return each(cx, queryable, (query) => {
    const [longer] = withFields(query, [
      appended(query, "joins", list([withoutParams(joined)])),
      withAlias(query, name, position),
    ]);
    noteParams(cx, longer as StructMember, joined);
    return [longer!];
  });
}

function addPreloads(cx: Context, queryable: Value, preloads: Value, assocs: Value): Value {
  return each(cx, queryable, (query) => {
    wantPreloads(sourceAt(cx, query, constant(0)), preloads);
    return withFields(query, [
      appended(query, "preloads", list([preloads])),
      appended(query, "assocs", assocs),
    ]);
  });
}

function addSelect(cx: Context, queryable: Value, select: Value, isMerge: boolean): Value {
  return each(cx, queryable, (query) => {
    noteParams(cx, query, select);
    const bare = withoutParams(select);
    return withFields(query, [
      isMerge ? appended(query, "merges", list([bare])) : ["select", bare],
    ]);
  });
}

/** `select: ^fields` is a list of the first source's fields, or else a map that may hold anything. */
function selectAtRunTime(cx: Context, kind: Value, queryable: Value, fields: Value): Value {
  const isList = fields.every((member) => member.kind === "list");
  const expr = isList
    ? tagged("&", list([]), list([constant(0)]))
    : cx.lost("a select that is computed", fields);
  const take = put(EMPTY_MAP, constant(0), tagged("any", fields));
  const select = struct(cx.project.shape(`${QUERY}.SelectExpr`), Object.entries({ expr, take }));
  return addSelect(cx, queryable, select, onlyAtom(kind) !== "select");
}

/** What each option of `exclude` resets, if that is one of the parts that are kept. */
const EXCLUDED: Readonly<Record<string, readonly string[]>> = {
  select: ["select", "merges"],
  preload: ["preloads", "assocs"],
  combinations: ["combinations"],
};
const HARMLESS =
  /^(where|order_by|group_by|having|distinct|limit|offset|lock|with_ctes|update|windows)$/;

function exclude(cx: Context, queryable: Value, option: Value): Value {
  const names = (itemsOf(option) ?? [option]).map((one) => onlyAtom(one) ?? "");
  if (!names.every((name) => Object.hasOwn(EXCLUDED, name) || HARMLESS.test(name))) {
    // With joins taken out, the others have new positions.
    const any = cx.lost("a query from which a part is excluded", option);
    const parts = names.every((name) => name.endsWith("join"))
      ? ["joins", "aliases"]
      : Object.keys(EMPTY_PARTS);
    return each(cx, queryable, (query) =>
      withFields(
        query,
        parts.map((part) => [part, any]),
      ),
    );
  }
  const parts = names.flatMap((name) => (HARMLESS.test(name) ? [] : EXCLUDED[name]!));
  return each(cx, queryable, (query) =>
    withFields(
      query,
      parts.map((part) => [part, EMPTY_PARTS[part]!]),
    ),
  );
}

function countBinds(cx: Context, queryable: Value): Value {
  return each(cx, queryable, (query) => {
    const joins = itemsOf(fieldOf(query, "joins"));
    return joins === undefined ? COUNT : constant(1 + joins.length);
  });
}

const notNil: Rule = (_, value) => withoutAtoms(value, "nil");

export const QUERY_RULES: Readonly<Record<string, Rules>> = {
  "Elixir.Ecto.Queryable": { "to_query/1": queriesOf },
  [QUERY]: {
    "first last reverse_order/1 put_query_prefix/2 recursive_ctes/2": keeping(0),
    subquery(cx, queryable, options = NOTHING) {
      escapes(options);
      return struct(cx.project.shape("Elixir.Ecto.SubQuery"), [
        ["query", queriesOf(cx, queryable)],
      ]);
    },
    "exclude/2": exclude,
    "has_named_binding?/2": (cx, queryable) => queriesOf(cx, queryable) && BOOLEAN,
    "with_named_binding/3": (cx, queryable, name, fun) =>
      join(
        queriesOf(cx, queryable),
        across(fun, (one) =>
          cx.perhaps(() =>
            cx.apply(
              [one],
              queriesOf(cx, queryable),
              ...(one.kind === "fun" && one.arity === 2 ? [name] : []),
            ),
          ),
        ),
      ),
  },
  [BUILDER]: {
    "count_binds/1": countBinds,
    "count_alias!/2": (cx, queryable, name) =>
      each(cx, queryable, (query) => {
        const position = lookUp(fieldOf(query, "aliases"), name).value;
        return isNothing(position) ? COUNT : position;
      }),
    "not_nil!": notNil,
    "atom! atom_or_string! interval! json_path! json_path_element! identifier! constant!": same,
    "negate!/1": same,
    "escape_params/1": (_, params) => listOf(elementsOf(params)),
  },
  [`${BUILDER}.From`]: {
    "apply/5": (cx, queryable, _count, name, ...others) => {
      escapes(...others);
      return each(cx, queryable, (query) =>
        withFields(query, [withAlias(query, name, constant(0))]),
      );
    },
  },
  [`${BUILDER}.Filter`]: {
    "apply/3": keeping(0),
    "not_nil!": notNil,
    "filter!/7": (cx, _kind, _operator, queryable, conditions, position) =>
      each(cx, queryable, (query) => {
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
    "join!/1": (cx, source) =>
      across(source, (member) =>
        member.kind === "atom"
          ? tuple(NIL, [member])
          : member.kind === "tuple"
            ? [member]
            : queriesOf(cx, [member]),
      ),
    "qual!/1": same,
    "runtime_aliases/3": (_, aliases, name, position) =>
      put(aliases, withoutAtoms(name, "nil"), position, true),
  },
  [`${BUILDER}.Select`]: {
    "apply/2": (cx, queryable, select) => addSelect(cx, queryable, select, false),
    "merge/2": (cx, queryable, select) => addSelect(cx, queryable, select, true),
    "select!/5": selectAtRunTime,
    "fields!/2": (_, _tag, fields) => fields,
    "map_key!/1": same,
  },
  [`${BUILDER}.Preload`]: {
    "apply/3": addPreloads,
    "preload!/2": (cx, queryable, preloads) => addPreloads(cx, queryable, preloads, list([])),
    "key!/1": same,
  },
  [`${BUILDER}.Combination`]: {
    "apply/2": (cx, queryable, others) =>
      each(cx, queryable, (query) => withFields(query, [appended(query, "combinations", others)])),
  },
  [`${BUILDER}.OrderBy`]: { "apply order_by!": keeping(0) },
  [`${BUILDER}.GroupBy`]: { "apply group_by!": keeping(0) },
  [`${BUILDER}.Distinct`]: { "apply distinct!": keeping(0) },
  [`${BUILDER}.LimitOffset`]: { apply: keeping(0) },
  [`${BUILDER}.Lock`]: { apply: keeping(0) },
  [`${BUILDER}.Update`]: { "apply update!": keeping(0) },
  [`${BUILDER}.Windows`]: { "apply runtime!": keeping(0) },
  [`${BUILDER}.CTE`]: { apply: keeping(0) },
};
