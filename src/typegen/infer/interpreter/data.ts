// The special forms that build a term, read a field or make a call.

import { argsOf, atomIn, pairsIn, type Syntax } from "../../../beam/syntax/tree.js";
import { want } from "../values/input.js";
import { across } from "../values/join.js";
import { leafOf } from "../values/kinds.js";
import { prepended } from "../values/lists.js";
import { field, lookUp, mapOf, put, REQUIRED } from "../values/maps.js";
import {
  BINARY,
  constant,
  isNothing,
  list,
  type Member,
  NOTHING,
  onlyAtom,
  onlyText,
  STRING,
  tuple,
  type Value,
} from "../values/value.js";
import { heldBy, isText, type Segment, segmentOf } from "./bits.js";
import type { Form } from "./forms.js";
import type { Frame } from "./frame.js";
import type { Scope } from "./narrowing.js";

export const DATA_FORMS: Readonly<Record<string, Form>> = {
  "{}": (cx, elements, scope) => tuple(...cx.evaluateAll(elements, scope)),
  "[]"(cx, all, scope) {
    const [last, tail] = argsOf(all.at(-1), "|") ?? [];
    const items = cx.evaluateAll(last === undefined ? all : all.with(-1, last), scope);
    if (items.some(isNothing)) return NOTHING;
    return prepended(items, tail === undefined ? list([]) : cx.evaluate(tail, scope));
  },
  "%{}": (cx, entries, scope) => buildMap(cx, entries, scope, undefined),
  "%": (cx, [module, map], scope) => buildMap(cx, argsOf(map, "%{}")!, scope, atomIn(module)),
  "<<>>": buildBinary,
  "."(cx, [target, key], scope) {
    const name = atomIn(key)!;
    return across(cx.evaluate(target!, scope), (member) =>
      isModule(member) ? cx.callOn([member], name, []) : field([member], name),
    );
  },
  apply(cx, args, scope) {
    const [fun, ...values] = cx.evaluateAll(args, scope);
    return cx.apply(fun!, ...values);
  },
  remote(cx, [module, name, ...args], scope) {
    return cx.callOn(cx.evaluate(module!, scope), atomIn(name)!, cx.evaluateAll(args, scope));
  },
};

/** Whether `member.name` is a call, and not the reading of a field. */
function isModule(member: Member): boolean {
  return member.kind === "atom"
    ? !/^(nil|true|false)$/.test(member.name)
    : leafOf(member) === "atom";
}

type Pair = readonly [key: Value, value: Value];

/** `%{…}`, or `%Module{…}` if there is a `module`. Either can be an update. */
function buildMap(
  cx: Frame,
  entries: readonly Syntax[],
  scope: Scope,
  module: string | undefined,
): Value {
  const evaluatePair = ([key, value]: readonly Syntax[]): Pair => [
    cx.evaluate(key!, scope),
    cx.evaluate(value!, scope),
  ];
  const [updated, changes] = argsOf(entries[0], "|") ?? [];
  if (updated === undefined) {
    return newMap(
      cx,
      entries.map((entry) => evaluatePair(argsOf(entry, "{}")!)),
      module,
    );
  }
  const original = cx.evaluate(updated, scope);
  const pairs = pairsIn(changes).map(evaluatePair);
  const changed = pairs.reduce(update, module ? cx.only(original, module) : original);
  for (const member of changed) if (member.kind === "struct") cx.project.book.onUpdate(member);
  return changed;
}

function newMap(cx: Frame, pairs: readonly Pair[], module: string | undefined): Value {
  const fields = new Map(pairs.map(([key, value]) => [onlyAtom(key), value]));
  const named = module ?? onlyAtom(fields.get("__struct__"));
  fields.delete("__struct__");
  // A struct in a module attribute comes as a plain map, and so does one that a macro has made.
  const isStruct =
    named !== undefined &&
    (module !== undefined || cx.project.areFieldsOf(named, [...fields.keys()]));
  if (isStruct) return cx.struct(named, fields as Map<string, Value>);
  return mapOf(pairs.map(([key, value]) => [key, { value, isOptional: false }]));
}

/** `%{map | key => value}` raises if the key is missing. */
function update(map: Value, [key, value]: Pair): Value {
  return put(
    map.filter((member) => !isNothing(lookUp([member], key, REQUIRED).value)),
    key,
    value,
  );
}

/** Constants matter as the names of keys and of clauses, and those are short. */
const MAX_CONSTANT_LENGTH = 100;

function buildBinary(cx: Frame, nodes: readonly Syntax[], scope: Scope): Value {
  const segments = nodes.map(segmentOf);
  const values = cx.evaluateAll(
    segments.map(({ node }) => node),
    scope,
  );
  if (values.some(isNothing)) return NOTHING;
  // Text is what code nearly always joins to other text.
  const isAmongText = segments.some(
    ({ node }) => node.kind === "literal" && typeof node.value === "string",
  );
  for (const [i, segment] of segments.entries()) {
    want(values[i]!, isAmongText && segment.type === "binary" ? STRING : heldBy(segment));
  }
  // In a loop, each round would make a new constant.
  const text = cx.isRepeating ? undefined : constantText(segments, values);
  if (text !== undefined) return constant(text);
  if (!segments.every(({ isAligned }) => isAligned)) return cx.lost("a bitstring");
  return segments.every((segment, i) => isText(segment, binariesOf(values[i]!))) ? STRING : BINARY;
}

function constantText(segments: readonly Segment[], values: readonly Value[]): string | undefined {
  const texts = values.map((value, i) =>
    isText(segments[i]!, value) ? onlyText(value) : undefined,
  );
  if (texts.includes(undefined)) return undefined;
  const text = texts.join("");
  return text.length <= MAX_CONSTANT_LENGTH ? text : undefined;
}

/** An atom, such as the `nil` of a column, raises in a binary segment and so adds nothing to it. */
function binariesOf(value: Value): Value {
  return value.filter(({ kind }) => kind !== "atom");
}
