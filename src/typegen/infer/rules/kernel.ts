// Operators, guards and the rest of `Kernel`, most of which compiles to calls of `:erlang`.

import type { Context, Library, Rule } from "../interpreter/context.js";
import { KIND_TESTS } from "../interpreter/tests.js";
import { escapes, lose, want } from "../values/input.js";
import { across, fits, generalized, join, mayEqual } from "../values/join.js";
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
  constant,
  FLOAT,
  INTEGER,
  isNothing,
  keyOf,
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
  withoutAtoms,
} from "../values/value.js";
import { gives } from "./common.js";

const ERLANG: Record<string, Rule> = {
  [[...KIND_TESTS.keys(), "is_bitstring", "is_port"].join(" ")]: () => BOOLEAN,
  "==/2 /=/2 =:=/2 =/=/2": (_, a, b) => compared(a, b, "may"),
  "</2 >/2 =</2 >=/2": (_, a, b) => compared(a, b, "should"),
  "not/1 and/2 or/2 xor/2": taking(BOOLEAN, BOOLEAN),
  "+/2": arithmetic((a, b) => a + b),
  "-/2": arithmetic((a, b) => a - b),
  "*/2 +/1 -/1 abs/1": arithmetic(),
  "//2": taking(NUMBER, FLOAT),
  "div/2 rem/2 band/2 bor/2 bxor/2 bsl/2 bsr/2 bnot/1": taking(INTEGER, INTEGER),
  "round/1 trunc/1 ceil/1 floor/1": taking(NUMBER, INTEGER),
  "min/2 max/2"(_, a, b) {
    compared(a, b, "should");
    return join(a, b);
  },
  "byte_size/1": taking(BINARY, COUNT),
  "bit_size/1 map_size/1 tuple_size/1": gives(COUNT),
  "length/1"(_, items) {
    wantList(items);
    return COUNT;
  },
  "hd/1": (_, items) => across(items, headOf),
  "tl/1": (_, items) =>
    across(items, (member) =>
      member.kind === "list" ? list(member.items.slice(1), member.rest) : lose(member, "a tail"),
    ),
  "++/2": (_, left, right) => concatenated(left, right),
  "--/2"(_, left, right) {
    want(right, listOf(generalized(elementsOf(left))), "may");
    return subtracted(left, right);
  },
  "element/2": (_, position, subject) =>
    acrossTuples(subject, ({ elements }) => at(elements, position)),
  "setelement/3"(cx, position, subject, value) {
    const i = onlyInteger(position);
    if (i === undefined)
      return cx.lost("a tuple that is changed at a computed position", position, subject, value);
    return acrossTuples(subject, ({ elements }) =>
      elements[i - 1] ? tuple(...elements.with(i - 1, value)) : NOTHING,
    );
  },
  "tuple_to_list/1": (_, subject) => acrossTuples(subject, ({ elements }) => list(elements)),
  "list_to_tuple/1"(_, given) {
    const items = itemsOf(given);
    return items === undefined ? undefined : tuple(...items);
  },
  "map_get/2": (_, key, map) => lookUp(map, key, REQUIRED).value,
  "is_map_key/2": (cx, key, map) =>
    onlyAtom(key) === "__struct__" ? BOOLEAN : cx.call("Elixir.Map", "has_key?", [map, key]),
  "error exit/1 raise/3": () => NOTHING,
  "throw/1"(cx, value) {
    escapes(value);
    cx.effects.push({ kind: "throw", value });
    return NOTHING;
  },
  "apply/2": (cx, fun, args) =>
    itemsOf(args)
      ? cx.apply(fun, ...itemsOf(args)!)
      : cx.unfollowed("a call whose arguments are not known", fun, args),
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
      // Showing a value is no reason to send more of it.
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
      "new/2 new/3": (cx, ...bounds) =>
        taking(INTEGER, cx.project.anyStruct("Elixir.Range"))(cx, ...bounds),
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

/** A function whose arguments are all of one type. */
function taking(type: Value, result: Value): Rule {
  return (_, ...args) => {
    for (const arg of args) want(arg, type);
    return result;
  };
}

function compared(a: Value, b: Value, strength: "should" | "may"): Value {
  wantLike(a, b, strength);
  wantLike(b, a, strength);
  return BOOLEAN;
}

/** Any terms can be compared, but an argument is most likely of the type of the other side. */
function wantLike(value: Value, other: Value, strength: "should" | "may"): void {
  const inputs = value.filter(({ kind }) => kind === "input");
  const present = withoutAtoms(other, "nil");
  const isScalar = !isNothing(present) && present.every(({ kind }) => kind === "scalar");
  const hasConstant = present.some((member) => keyOf(member) !== undefined);
  if (isScalar && fits(present, NUMBER) && (hasConstant || strength === "should"))
    want(inputs, NUMBER, strength);
  else if (isScalar && strength === "may") want(inputs, hasConstant ? STRING : other, "may");
  else escapes(inputs);
}

/** `fold` gives the result for two constants, which is how Ecto counts the joins of a query. */
function arithmetic(fold?: (a: number, b: number) => number): Rule {
  return (_, ...operands) => {
    for (const operand of operands) want(operand, NUMBER);
    const [a, b] = operands.map(onlyInteger);
    if (fold && a !== undefined && b !== undefined && Number.isSafeInteger(fold(a, b)))
      return constant(fold(a, b));
    const may = (kind: "integer" | "float") => (operand: Value) =>
      operand.some((member) => mayBe(member, kind));
    return join(
      operands.every(may("integer")) ? INTEGER : NOTHING,
      operands.some(may("float")) ? FLOAT : NOTHING,
    );
  };
}

function headOf(member: Member): Value {
  if (member.kind === "list") return member.items[0] ?? member.rest;
  return mayBe(member, "list") ? elementsOf([member]) : NOTHING;
}

function acrossTuples(value: Value, each: (member: TupleMember) => Value): Value {
  return across(value, (member) => {
    if (member.kind === "tuple") return each(member);
    return mayBe(member, "tuple") ? lose(member, "a tuple of any size") : NOTHING;
  });
}

function at(elements: readonly Value[], position: Value): Value {
  want(position, INTEGER);
  const i = onlyInteger(position);
  return i === undefined ? join(...elements) : (elements[i - 1] ?? NOTHING);
}

/** `struct/2`, which ignores the keys that are no field. */
function buildStruct(cx: Context, base: Value, pairs: Value): Value {
  const structs = across(base, (member) =>
    member.kind === "atom" ? newStruct(cx, member.name) : [member],
  );
  return across(structs, (member) => {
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
