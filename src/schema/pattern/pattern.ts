import { ArgumentError } from "../../base/errors.js";
import { termArgument } from "../../terms/arguments.js";
import { show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import { type ParsedPattern, parsePattern } from "../../text/elixir/pattern/read.js";
import { parseError, visible } from "../../text/parse-error.js";
import { shownName } from "../../text/source.js";
import { isRecord } from "../converter.js";
import { type Field, namesOf } from "../description.js";
import { descriptionOf, type Infer, type Schema, schemaOf } from "../schema.js";
import { copyTerm } from "../whole-terms.js";
import { bindVariables } from "./bind.js";

/** The schema of each variable, by name. */
type VariableSchemas = Readonly<Record<string, Schema<unknown>>>;

/** The term of each pin, by name. */
type Pins = Readonly<Record<string, Term>>;

/** A longer pattern is cut short in a message. */
const SHOWN_LENGTH = 200;

/**
 * An Elixir pattern, as a schema that only reads. `schemas` has a schema for each variable, and the
 * value has a property for each of these schemas. Only a variable that starts with `_` can go
 * without a schema. `pins` has the term for each `^name`.
 *
 * Nothing in the text is evaluated, and no code is generated. The text may have parentheses,
 * comments and line breaks. These details apply:
 *
 * - A map's key matches strictly and whole, and `%{}` matches any map. A struct's pattern fills in
 *   no defaults, and its field names are not checked against the struct's definition.
 * - A date, a time or a range literal matches a struct with at least the literal's fields.
 *   `first..last` with a variable matches any step.
 * - A pin can be a value, a map's key, a struct's name, a segment, a size, or either side of `<>`.
 * - `size(…)` can use `+`, `-`, `*`, `/`, `div`, `rem`, `min`, `max`, `abs`, `ceil`, `floor`,
 *   `round`, `trunc`, `byte_size` and `bit_size`. A size that is negative, is not an integer, or
 *   reaches past the input does not match, and nothing is allocated for it.
 * - A binary pattern matches both a string and a `Uint8Array`. A part of a string is a string, or
 *   bytes if the part is not UTF-8. The schemas `string` and `bytes` each accept both forms.
 * - A list's tail, and a part of a `Uint8Array` or a `Bitstring`, are copies that count against
 *   `maxMemory`. A copy is made only after the term's shape has matched, and never for `_`.
 *
 * A pattern that cannot be used throws at once, before any term is matched:
 *
 * - `ParseError` with the code `not_a_literal`, for a guard (`when …`), a pin with no value, a call
 *   such as `MapSet.new([1])`, a module attribute (`@name`), or the byte order `native`, which only
 *   the sender knows.
 * - `ParseError` with the code `bad_syntax`, for a key that is repeated or holds a variable, a
 *   variable on both sides of one `=`, a segment that can never match, conflicting specifiers, a
 *   binary with no size before the last segment, a size from outside its `<<…>>`, a side of `<>`
 *   that may not be whole bytes, or any other text that is not a pattern.
 * - `ParseError` with another code, for text that `parse` refuses too. Each `=`, `<>` and `++`
 *   counts towards the 1,024 levels of nesting.
 * - `ArgumentError`, for a variable with no schema, or for a name in `schemas` or `pins` that the
 *   pattern lacks.
 *
 * Elixir differs in a few cases. It compiles `x = x`, `<<256>>`, a segment with a unit of 0 or a
 * size of `1.0`, and a repeated key that is a container, which are all refused here. It refuses
 * variables that depend on each other, as in `{a = b, b = a}`, which match here like any repeated
 * variable. If a side of `<>` has one `<<…>>` inside another, Elixir can misjudge whether that side
 * is whole bytes, while beamterms counts the bits.
 *
 * @example
 * const Found = s.pattern("{:ok, [first | _]}", { first: s.integer });
 * Found.fromTerm(ex`{:ok, [7, 8]}`); // => { first: 7 }
 *
 * const Frame = s.pattern("<<^version, _size::16, body::binary-size(_size)>>", { body: s.string }, { version: 1 });
 * Frame.fromTerm(Uint8Array.of(1, 0, 2, 104, 105)); // => { body: "hi" }
 */
export function pattern<
  S extends VariableSchemas = Record<never, never>,
  P extends object & Record<keyof P, Term> = Pins,
>(
  text: string,
  schemas?: S,
  pins?: P,
): Schema<{ -readonly [Name in keyof NoInfer<S>]: Infer<S[Name]> }>;
export function pattern(
  text: string,
  schemas: VariableSchemas = {},
  pins: Pins = {},
): Schema<unknown> {
  if (typeof text !== "string") {
    throw new ArgumentError(`a pattern must be a string, not ${show(text)}`);
  }
  const pinned = pinsOf(pins);
  const parsed = parsePattern(text, pinned);
  assertAllPinned(parsed, pinned);
  const { root, variables } = parsed;
  const fields = fieldsOf(schemas);
  const names = new Set(namesOf(fields));
  assertSameNames(parsed, names);
  const indexes = fields.map(({ name }) => variables.get(name)!.index);
  // A repeated `_name` has no schema, but must still match strictly.
  const isNeeded = [...variables.values()].map(
    ({ name, first, last }) => names.has(name) || first !== last,
  );
  return schemaOf({
    kind: "pattern",
    text: shownPattern(text),
    fields,
    root,
    indexes,
    bind(input, context) {
      const bound = bindVariables(root, isNeeded, input, context);
      return bound && indexes.map((index) => bound[index] as Term);
    },
  });
}

function fieldsOf(schemas: VariableSchemas): Field[] {
  if (!isRecord(schemas)) {
    throw new ArgumentError(`a pattern takes an object of schemas, not ${show(schemas)}`);
  }
  // In an object literal, `__proto__: schema` sets the prototype and makes no property.
  if ("~standard" in schemas && !Object.hasOwn(schemas, "~standard")) {
    throw new ArgumentError('write the schema of the variable __proto__ as ["__proto__"]: schema');
  }
  return Object.entries(schemas).map(([name, schema]) => ({
    name,
    value: descriptionOf(schema, `the variable ${shownName(name)}`),
  }));
}

function pinsOf(pins: Pins): Map<string, Term> {
  if (!isRecord(pins)) {
    throw new ArgumentError(`a pattern's pins are an object of terms, not ${show(pins)}`);
  }
  const termOf = (name: string): Term =>
    copyTerm(termArgument("pattern", `the pin ^${shownName(name)}`, pins[name]));
  return new Map(Object.keys(pins).map((name) => [name, termOf(name)]));
}

function assertAllPinned({ pins, text }: ParsedPattern, given: ReadonlyMap<string, Term>): void {
  for (const name of given.keys()) {
    if (pins.has(name)) continue;
    const lack = `the pattern ${shownPattern(text)} has no such pin`;
    throw new ArgumentError(`there is a value for ^${shownName(name)}, but ${lack}`);
  }
}

function assertSameNames({ variables, text }: ParsedPattern, names: ReadonlySet<string>): void {
  for (const { name, first } of variables.values()) {
    if (names.has(name) || name.startsWith("_")) continue;
    const shown = shownName(name);
    const reason = `the variable ${shown} has no schema; give it one, or write _${shown}`;
    throw new ArgumentError(parseError(text, first, reason, "bad_syntax").message);
  }
  for (const name of names) {
    if (variables.has(name)) continue;
    const lack = `the pattern ${shownPattern(text)} has no such variable`;
    throw new ArgumentError(`there is a schema for ${shownName(name)}, but ${lack}`);
  }
}

/** A pattern's text on one line, short and safe enough for a message. */
function shownPattern(text: string): string {
  const whole = text.trim();
  const start = whole.slice(0, SHOWN_LENGTH).replace(/\s*\n\s*/g, " ");
  return visible(start) + (whole.length > SHOWN_LENGTH ? "…" : "");
}
