// `Kernel` apart from its operators. Most of it compiles to calls of `:erlang`.

import type { Context, Library, Rules } from "../interpreter/context.js";
import { KIND_TESTS } from "../interpreter/tests.js";
import { escapes, lose, want } from "../values/input.js";
import { across, generalized, join, mayEqual } from "../values/join.js";
import { mayBe } from "../values/kinds.js";
import {
  concatenated,
  elementsOf,
  forEachPair,
  itemsOf,
  subtracted,
  wantList,
} from "../values/lists.js";
import { lookUp, put, REQUIRED } from "../values/maps.js";
import { valueOfTerm } from "../values/terms.js";
import {
  atoms,
  BINARY,
  BOOLEAN,
  COUNT,
  INTEGER,
  list,
  listOf,
  type Member,
  NOTHING,
  NUMBER,
  onlyAtom,
  onlyInteger,
  STRING,
  type TupleMember,
  tuple,
  type Value,
} from "../values/value.js";
import { gives, taking } from "./common.js";

const TYPE_TESTS = [...KIND_TESTS.keys(), "is_bitstring", "is_port"].join(" ");

const ERLANG: Rules = {
  [TYPE_TESTS]: () => BOOLEAN,
  "byte_size/1": taking(BINARY, COUNT),
  "bit_size/1 map_size/1 tuple_size/1": gives(COUNT),
  "length/1"(_, items) {
    wantList(items);
    return COUNT;
  },
  "hd/1": (_, items) => across(items, headOf),
  "tl/1": (_, items) => across(items, tailOf),
  "++/2": (_, left, right) => concatenated(left, right),
  "--/2"(_, left, right) {
    want(right, listOf(generalized(elementsOf(left))), "may");
    return subtracted(left, right);
  },
  "element/2": (_, position, subject) =>
    acrossAnyTuples(subject, ({ elements }) => at(elements, position)),
  "setelement/3"(cx, position, subject, value) {
    const i = onlyInteger(position);
    if (i === undefined)
      return cx.lost("a tuple that is changed at a computed position", position, subject, value);
    return acrossAnyTuples(subject, ({ elements }) =>
      elements[i - 1] ? tuple(...elements.with(i - 1, value)) : NOTHING,
    );
  },
  "tuple_to_list/1": (_, subject) => acrossAnyTuples(subject, ({ elements }) => list(elements)),
  "list_to_tuple/1"(_, given) {
    const items = itemsOf(given);
    return items === undefined ? undefined : tuple(...items);
  },
  "map_get/2": (_, key, map) => lookUp(map, key, REQUIRED).value,
  // `is_struct/1` asks for `__struct__`, which is no key that a caller would send.
  "is_map_key/2": (cx, key, map) =>
    onlyAtom(key) === "__struct__" ? BOOLEAN : cx.call("Elixir.Map", "has_key?", [map, key]),
  "error exit/1 raise/3": () => NOTHING,
  "throw/1"(cx, value) {
    escapes(value);
    cx.effects.push({ kind: "throw", value });
    return NOTHING;
  },
  "apply/2"(cx, fun, args) {
    const values = itemsOf(args);
    return values
      ? cx.apply(fun, ...values)
      : cx.unfollowed("a call whose arguments are not known", fun, args);
  },
  "apply/3"(cx, module, name, args) {
    const [target, named, values] = [onlyAtom(module), onlyAtom(name), itemsOf(args)];
    return target && named && values
      ? cx.call(target, named, values)
      : cx.unfollowed("a call of a function that is not known", module, name, args);
  },
};

export const KERNEL: Library = {
  rules: {
    erlang: ERLANG,
    "Elixir.Kernel": {
      // The value does not escape, since showing an argument is no reason to send more of it.
      "inspect/1": () => STRING,
      "inspect/2": (_, _value, options) => (itemsOf(options) ? STRING : undefined),
      "=~/2"(_, text, pattern) {
        want(text, STRING);
        escapes(pattern);
        return BOOLEAN;
      },
      "**/2": taking(NUMBER, NUMBER),
      "struct/1 struct!/1": (cx, base) => buildStruct(cx, base, list([])),
      "struct/2 struct!/2": buildStruct,
    },
    "Elixir.Function": { "identity/1": (_, value) => value },
    "Elixir.Range": {
      "new/2 new/3"(cx, ...bounds) {
        for (const bound of bounds) want(bound, INTEGER);
        return cx.project.anyStruct("Elixir.Range");
      },
    },
    // The macros of `Logger` expand to these.
    "Elixir.Logger": {
      __should_log__: () => atoms("nil", "debug"),
      __do_log__: gives(atoms("ok")),
    },
  },
  pure: [
    "Elixir.Kernel",
    "Elixir.Application",
    "Elixir.Tuple",
    "Elixir.Integer",
    "Elixir.Float",
    "math",
  ],
};

function headOf(member: Member): Value {
  if (member.kind === "list") return member.items[0] ?? member.rest;
  return mayBe(member, "list") ? elementsOf([member]) : NOTHING;
}

function tailOf(member: Member): Value {
  return member.kind === "list" ? list(member.items.slice(1), member.rest) : lose(member, "a tail");
}

/** The union of what `each` gives for the tuples in `value`, whatever their sizes. */
function acrossAnyTuples(value: Value, each: (member: TupleMember) => Value): Value {
  return across(value, (member) => {
    if (member.kind === "tuple") return each(member);
    return mayBe(member, "tuple") ? lose(member, "a tuple of any size") : NOTHING;
  });
}

/** Erlang counts positions from 1. */
function at(elements: readonly Value[], position: Value): Value {
  want(position, INTEGER);
  const i = onlyInteger(position);
  return i === undefined ? join(...elements) : (elements[i - 1] ?? NOTHING);
}

/** `struct/2`, which ignores the keys that are no field. */
function buildStruct(cx: Context, base: Value, pairs: Value): Value {
  return across(asStructs(cx, base), (member) => {
    if (member.kind !== "struct" || member.shape.layout === undefined)
      return cx.lost("a struct that is not known", [member], pairs);
    const names = atoms(...member.shape.layout.fields.keys());
    const given = across(pairs, (one) => (one.kind === "input" ? lose(one, "fields") : [one]));
    let built: Value = [member];
    forEachPair(given, (key, value) => {
      for (const name of names) if (mayEqual(key, [name])) built = put(built, [name], value, true);
    });
    return built;
  });
}

/** The value of an argument that may be a struct or its module, which stands for a new struct. */
export function asStructs(cx: Context, value: Value): Value {
  return across(value, (member) =>
    member.kind === "atom" ? newStruct(cx, member.name) : [member],
  );
}

/** `%Module{}` */
export function newStruct(cx: Context, module: string): Value {
  const { layout } = cx.project.shape(module);
  if (layout === undefined)
    return cx.lost(`a new %${cx.project.label(module)}{}, which has no type that can be read`);
  // A default that is a struct, as an association's is, is taken to be of its field's type.
  const fields = [...layout.defaults].map(([name, term]) => [name, valueOfTerm(term)] as const);
  return cx.struct(
    module,
    fields.filter(([, value]) => value[0]!.kind !== "unknown"),
  );
}
