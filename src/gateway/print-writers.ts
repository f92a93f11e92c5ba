// The server's functions that turn a result into the term that crosses. A row is taken apart with one
// pattern, which names just its listed fields. Each function raises for a term that is not of its type.

import { numbered } from "../typegen/names.js";
import {
  atomLiteral,
  type Entry,
  enclosed,
  entries,
  literal,
  nameLiteral,
  RESULTS,
} from "./elixir.js";
import { type Helper, Helpers } from "./helpers.js";
import { isSafeInteger } from "./signatures.js";
import { type Choice, type Part, type Row, resolved, type Wire } from "./wire.js";

/** The words of a helper's name, if the type needs one. */
type Place = readonly string[];

type Clause = readonly [pattern: string, body: string];

/** A row with more fields than this has each on a line of its own. */
const SHORT_ROW = 3;

/** What cannot name a field's variable: reserved words, and the variables of the generated code. */
const RESERVED = new Set(
  "after and catch do else end false fn in nil not or rescue true when row".split(" "),
);

export class WriterPrinter {
  readonly #helpers = new Helpers((words) => `write_${words.join("_")}`);

  /** A function that writes a value of `type`. */
  writer(type: Wire, place: Place): string {
    const value = this.#value(type, "value", place);
    const named = /^([\w.]+)\(value\)$/.exec(value);
    return named === null ? `fn value -> ${value} end` : `&${named[1]}/1`;
  }

  /** The functions that the writers so far call. */
  helpers(): string[] {
    return this.#helpers.printAll((helper) => this.#helper(helper));
  }

  /** An expression that writes `value`, which is of `type`. */
  #value(type: Wire, value: string, place: Place): string {
    const call = (name: string, ...args: string[]): string =>
      `${RESULTS}.${name}(${[value, ...args].join(", ")})`;
    switch (type.kind) {
      case "leaf":
        return call(type.leaf.writer);
      case "integer":
        return isSafeInteger(type)
          ? call("integer")
          : call("integer", literal(type.min), literal(type.max));
      case "constant":
        return call("constant", literal(type.value));
      case "nullable":
      case "list":
      case "set":
      case "pairs":
        return call(type.kind, this.writer(type.inner, place));
      case "sized":
        return this.#value(
          type.inner,
          call("sized", literal(type.size.min), literal(type.size.max)),
          place,
        );
      case "record":
        if (!type.isColumn)
          return call(
            "record",
            this.writer(type.key, [...place, "key"]),
            this.writer(type.value, place),
          );
        return isJson(type.value)
          ? call("json_object")
          : call("column", this.writer(type.value, place));
      default:
        if ("members" in type && type.members.length === 0) return call("never");
        return `${this.#helpers.nameOf(type, place)}(${value})`;
    }
  }

  #helper({ name, type, words }: Helper): string {
    const clauses = this.#clauses(type.kind === "named" ? type.body : type, name, words);
    const isShort = clauses.every(
      ([pattern, body]) => name.length + pattern.length + body.length < 84 && !body.includes("\n"),
    );
    return clauses
      .map(([pattern, body]) =>
        isShort
          ? `defp ${name}(${pattern}), do: ${body}`
          : `defp ${name}(${pattern}) do\n${body}\nend`,
      )
      .join(isShort ? "\n" : "\n\n");
  }

  #clauses(type: Wire, name: string, place: Place): Clause[] {
    switch (type.kind) {
      case "enum":
        return type.names.map((one, i) => [nameLiteral(one, type.isText), String(i)]);
      case "tuple":
        return [
          this.#tuple(
            type.elements.map((element, i) => ({ name: `element_${i}`, type: element })),
            place,
          ),
        ];
      case "row":
        if (type.form === "tagged") return [this.#tuple(type.fields, place)];
        if (type.form !== "keyword") return [this.#map(type, place)];
        // Of two entries with one key, the first counts.
        return [
          ["[_ | _] = list", `${name}(Map.new(Enum.reverse(list)))`],
          ["[]", `${name}(Map.new())`],
          this.#map(type, place),
        ];
      case "union":
      case "variant":
      case "result":
        if (type.members.length > 0) return this.#choice(type, place);
    }
    return [["value", this.#value(type, "value", place)]];
  }

  /** A tag is matched in the head, so a union soon passes over the members that have another. */
  #tuple(parts: readonly Part[], place: Place): Clause {
    const variables = variablesOf(parts);
    const clauses = parts.map(({ name, type }, i): Clause => {
      if (type.kind === "enum" && type.names.length === 1)
        return [nameLiteral(type.names[0]!, type.isText), "0"];
      return [
        variables[i]!,
        this.#value(type, variables[i]!, [...place, name.replace(/^element_/, "")]),
      ];
    });
    const [patterns, values] = [
      clauses.map(([pattern]) => pattern),
      clauses.map(([, value]) => value),
    ];
    return [enclosed("{", patterns, "}"), enclosed("{", values, "}", parts.length > SHORT_ROW)];
  }

  /** A struct is matched as a map, so that this file still compiles once the struct has changed. */
  #map({ fields, struct, hasTextKeys }: Row, place: Place): Clause {
    const variables = variablesOf(fields);
    const keyOf = ({ name }: Part): string => nameLiteral(name, hasTextKeys);
    const matched: Entry[] = [
      ...(struct === undefined ? [] : [[":__struct__", atomLiteral(struct.module)] as const]),
      ...fields.flatMap((field, i) =>
        field.isOptional ? [] : [[keyOf(field), variables[i]!] as const],
      ),
    ];
    const values = fields.map((field, i) => {
      const own = [...place, field.name];
      if (!field.isOptional) return this.#field(field, variables[i]!, own);
      const write =
        field.placeholder === undefined
          ? this.writer(field.type, own)
          : `fn value -> ${this.#field(field, "value", own)} end`;
      return `${RESULTS}.optional(row, ${keyOf(field)}, ${write})`;
    });
    const isTall = fields.length > SHORT_ROW;
    const pattern = enclosed("%{", entries(matched, "map"), "}", isTall);
    return [
      fields.some(({ isOptional }) => isOptional) ? `${pattern} = row` : pattern,
      enclosed("{", values, "}", isTall),
    ];
  }

  #field({ type, placeholder }: Part, value: string, place: Place): string {
    if (placeholder === undefined) return this.#value(type, value, place);
    return `${RESULTS}.loaded(${value}, ${atomLiteral(placeholder)}, ${this.writer(type, place)})`;
  }

  #choice({ kind, members }: Choice, place: Place): Clause[] {
    if (kind === "result") {
      return members.map(({ name, type }, i) => [
        `{${i === 0 ? ":ok" : ":error"}, ${name}}`,
        `{${i}, ${this.#value(type, name, [...place, name])}}`,
      ]);
    }
    const writers = members.map(({ name, type }) => this.writer(type, [...place, name]));
    return [["value", `${RESULTS}.member(value, ${enclosed("[", writers, "]")})`]];
  }
}

function isJson(type: Wire): boolean {
  const body = resolved(type);
  return body.kind === "leaf" && body.leaf.shape === "json";
}

function variablesOf(parts: readonly Part[]): string[] {
  const isVariable = (name: string): boolean => /^[a-z]\w{0,60}$/.test(name) && !RESERVED.has(name);
  return numbered(parts.map(({ name }) => (isVariable(name) ? name : "field")));
}
