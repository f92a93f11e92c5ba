// Functions that give text. A binary is a `string` in JavaScript only if it is surely UTF-8, and a
// spec's `String.t()` promises that only for text that was UTF-8 to begin with.

import type { Context, Library, Rule } from "../interpreter/context.js";
import { escapes, want } from "../values/input.js";
import { across, fits, join } from "../values/join.js";
import { mayBe } from "../values/kinds.js";
import { itemsOf } from "../values/lists.js";
import {
  ANY_ATOM,
  atoms,
  BINARY,
  COUNT,
  constant,
  FLOAT,
  INTEGER,
  isStructOf,
  list,
  type Member,
  NIL,
  NOTHING,
  NUMBER,
  nameOfKey,
  onlyAtom,
  onlyKey,
  onlyText,
  STRING,
  tuple,
  type Value,
  valuesIn,
} from "../values/value.js";

/** What an interpolated argument is typed as. An atom or a date would do no more than its text does. */
const PRINTABLE = join(STRING, NUMBER, NIL);

/** Whether some part of a value may be a binary that is not UTF-8. */
function mayHoldBytes(value: Value): boolean {
  return value.some(
    (member) =>
      (mayBe(member, "binary") && !fits([member], STRING)) || valuesIn(member).some(mayHoldBytes),
  );
}

/** The text of values, as interpolation and `Enum.join` make it. */
export function joined(parts: Value): Value {
  for (const member of parts) {
    if (member.kind === "input") want([member], PRINTABLE, "may");
    else if (member.kind !== "struct") escapes([member]);
  }
  return mayHoldBytes(parts.filter(({ kind }) => kind !== "struct")) ? BINARY : STRING;
}

/** A spec's result, with each string in it widened to any binary. */
function asBytes(value: Value): Value {
  return across(value, (member) => {
    if (member.kind === "tuple") return tuple(...member.elements.map(asBytes));
    if (member.kind === "list" && member.declared === undefined)
      return list(member.items.map(asBytes), asBytes(member.rest));
    return fits([member], STRING) ? BINARY : [member];
  });
}

/** A function that gives text for text, whether its spec says `String.t()` or `binary()`. */
function keepingText(module: string, name: string): Rule {
  return (cx, ...args) => {
    const result = cx.bySpec(module, name, args);
    return args.flat().some(mayBringBytes) ? asBytes(result) : result;
  };
}

/** Whether an argument can make a result invalid as UTF-8. A function can give any replacement. */
function mayBringBytes(member: Member): boolean {
  if (isStructOf(member, "Elixir.Regex")) return !isUnicode(member.fields.get("opts"));
  return member.kind === "fun" || (member.kind !== "struct" && mayHoldBytes([member]));
}

/** A regex without `u` matches bytes, so even `~r/\W/` can cut a character in two. */
function isUnicode(options: Value = NOTHING): boolean {
  return itemsOf(options)?.some((option) => onlyAtom(option) === "unicode") === true;
}

/** `to_string/1`, which keeps a constant. */
function asText(value: Value): Value {
  const key = onlyKey(value);
  if (key === undefined) return joined(value);
  return constant(onlyAtom(value) === "nil" ? "" : nameOfKey(key));
}

/** A function that takes `from`, and perhaps options, and gives `to`. */
function converting(from: Value, to: Value): Rule {
  return (_, subject, ...options) => {
    want(subject, from);
    escapes(...options);
    return to;
  };
}

const UTF8 = atoms("utf8");

function atomToBinary(_: Context, name: Value, encoding: Value = UTF8): Value | undefined {
  if (onlyAtom(encoding) !== "utf8") return undefined;
  want(name, ANY_ATOM);
  return STRING;
}

/** A constant string gives a constant atom. */
function binaryToAtom(_: Context, text: Value, encoding: Value = UTF8): Value {
  want(text, STRING);
  escapes(encoding);
  const name = onlyAtom(encoding) === "utf8" ? onlyText(text) : undefined;
  return name === undefined ? ANY_ATOM : atoms(name);
}

export const TEXT: Library = {
  rules: {
    "Elixir.String.Chars": {
      "to_string/1": (_, value) => asText(value),
    },
    erlang: {
      integer_to_binary: converting(INTEGER, STRING),
      float_to_binary: converting(FLOAT, STRING),
      atom_to_binary: atomToBinary,
      binary_to_integer: converting(STRING, INTEGER),
      binary_to_float: converting(STRING, FLOAT),
      "binary_to_atom binary_to_existing_atom": binaryToAtom,
    },
    "Elixir.String": { "length/1": converting(STRING, COUNT) },
    "Elixir.Base": {
      "encode16 encode32 hex_encode32 encode64 url_encode64": converting(BINARY, STRING),
    },
    "Elixir.URI": { "encode/1 encode_www_form/1": converting(STRING, STRING) },
  },
  otherwise: {
    "Elixir.String": (name) => keepingText("Elixir.String", name),
    "Elixir.Macro": (name) => keepingText("Elixir.Macro", name),
    "Elixir.IO": (name) => keepingText("Elixir.IO", name),
    "Elixir.Regex": (name) => keepingText("Elixir.Regex", name),
  },
  pure: ["Elixir.String", "Elixir.Base", "Elixir.URI", "Elixir.Regex", "Elixir.Atom"],
};
