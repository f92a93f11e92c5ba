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
import { type Helper, Helpers, type Place } from "./helpers.js";
import { isSafeInteger } from "./signatures.js";
import { type Choice, type Part, type Row, reachable, resolved, type Wire } from "./wire.js";

/** A function's clause, or what one part adds to the pattern and to the body of its row's clause. */
interface Clause {
  readonly pattern: string;
  readonly guard?: string;
  readonly body: string;
}

/** A clause is put on one line if its name, its head and its body are shorter than this in all. */
const SHORT_CLAUSE = 84;

/** A row with more fields than this has each on a line of its own. */
const SHORT_ROW = 3;

/** What cannot name a field's variable: reserved words, and the variables of the generated code. */
const RESERVED = new Set(
  "after and catch do else end false fn if in nil not or rescue true when row".split(" "),
);

export class WriterPrinter {
  /** Whether any of the code so far needs the alias `Results`. */
  usesResults = false;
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
    const call = (name: string, ...args: string[]): string => this.#call(name, value, ...args);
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
        return `if(${value} != nil, do: ${this.#value(type.inner, value, place)})`;
      case "list":
      case "set":
      case "pairs":
        return call(type.kind, this.writer(type.inner, place));
      case "sized": {
        const checked = call("sized", literal(type.size.min), literal(type.size.max));
        return this.#value(type.inner, checked, place);
      }
      case "record": {
        if (type.isColumn && isJson(type.value)) return call("json_object");
        if (type.isColumn) return call("column", this.writer(type.value, place));
        const writeKey = this.writer(type.key, [...place, "key"]);
        return call("record", writeKey, this.writer(type.value, place));
      }
      default:
        if ("members" in type && type.members.length === 0) return call("never");
        return `${this.#helpers.nameOf(type, place)}(${value})`;
    }
  }

  /** A call of a function in priv/gateway/results.ex. */
  #call(name: string, ...args: string[]): string {
    this.usesResults = true;
    return `${RESULTS}.${name}(${args.join(", ")})`;
  }

  #helper({ name, type, words }: Helper): string {
    const clauses = this.#clauses(type.kind === "named" ? type.body : type, words);
    const head = ({ pattern, guard }: Clause): string =>
      `defp ${name}(${pattern})${guard === undefined ? "" : ` when ${guard}`}`;
    const isShort = ({ pattern, guard = "", body }: Clause): boolean =>
      (name + pattern + guard + body).length < SHORT_CLAUSE && !body.includes("\n");
    return clauses.every(isShort)
      ? clauses.map((clause) => `${head(clause)}, do: ${clause.body}`).join("\n")
      : clauses.map((clause) => `${head(clause)} do\n${clause.body}\nend`).join("\n\n");
  }

  #clauses(type: Wire, place: Place): Clause[] {
    switch (type.kind) {
      case "enum":
        return type.names.map((name, i) => ({
          pattern: nameLiteral(name, type.isText),
          body: String(i),
        }));
      case "tuple": {
        const parts = type.elements.map((element, i) => ({ name: String(i), type: element }));
        return [this.#tuple(type, parts, place)];
      }
      case "row":
        // Only an argument's row can be a keyword list.
        return [
          type.form === "tagged" ? this.#tuple(type, type.fields, place) : this.#map(type, place),
        ];
      case "union":
      case "variant":
      case "result":
        if (type.members.length > 0) return this.#choice(type, place);
    }
    return [{ pattern: "value", body: this.#value(type, "value", place) }];
  }

  #tuple(owner: Wire, parts: readonly Part[], place: Place): Clause {
    const variables = variablesOf(parts);
    const clauses = parts.map((part, i) => this.#part(part, variables[i]!, place));
    const patterns = clauses.map(({ pattern }) => pattern);
    return { pattern: enclosed("{", patterns, "}"), body: bodyOf(owner, parts, clauses) };
  }

  /** A struct is matched as a map, so that this file still compiles once the struct has changed. */
  #map(row: Row, place: Place): Clause {
    const { fields, struct, hasTextKeys } = row;
    const variables = variablesOf(fields);
    const matched: Entry[] = struct ? [[":__struct__", atomLiteral(struct.module)]] : [];
    const parts = fields.map((field, i) => {
      const key = nameLiteral(field.name, hasTextKeys);
      if (field.isOptional) return { body: this.#optional(field, key, place) };
      const part = this.#part(field, variables[i]!, place);
      matched.push([key, part.pattern]);
      return part;
    });
    const pattern = enclosed("%{", entries(matched, "map"), "}", fields.length > SHORT_ROW);
    const body = bodyOf(row, fields, parts);
    // A struct must not pass for a plain map, whose keys may be fields that are not listed.
    if (struct === undefined)
      return { pattern: `${pattern} = row`, guard: "not is_struct(row)", body };
    const hasOptional = fields.some(({ isOptional }) => isOptional);
    return { pattern: hasOptional ? `${pattern} = row` : pattern, body };
  }

  /** A tag is matched in the head, so a union soon passes over the members that have another. */
  #part(part: Part, variable: string, place: Place): Clause {
    const { type, placeholder } = part;
    if (type.kind === "enum" && type.names.length === 1 && placeholder === undefined) {
      return { pattern: nameLiteral(type.names[0]!, type.isText), body: "0" };
    }
    return { pattern: variable, body: this.#field(part, variable, place) };
  }

  #optional(field: Part, key: string, place: Place): string {
    const write =
      field.placeholder === undefined
        ? this.writer(field.type, [...place, field.name])
        : `fn value -> ${this.#field(field, "value", place)} end`;
    return this.#call("optional", "row", key, write);
  }

  #field({ name, type, placeholder }: Part, value: string, owner: Place): string {
    const place = [...owner, name];
    if (placeholder === undefined) return this.#value(type, value, place);
    return this.#call("loaded", value, atomLiteral(placeholder), this.writer(type, place));
  }

  #choice({ kind, members }: Choice, place: Place): Clause[] {
    if (kind === "result") {
      return members.map(({ name, type }, i) => ({
        pattern: `{${i === 0 ? ":ok" : ":error"}, ${name}}`,
        body: `{${i}, ${this.#value(type, name, [...place, name])}}`,
      }));
    }
    const writers = members.map(({ name, type }) => this.writer(type, [...place, name]));
    return [{ pattern: "value", body: this.#call("member", "value", enclosed("[", writers, "]")) }];
  }
}

/**
 * The tuple of a row's parts. A union tries one member after another, so in a tree the parts that
 * tell them apart are checked before any subtree is written. Else each level would multiply the work.
 */
function bodyOf(
  owner: Wire,
  parts: readonly Part[],
  clauses: readonly Pick<Clause, "body">[],
): string {
  const isSubtree = parts.map(({ type }) => reachable([type]).includes(owner));
  const isInUnion = isSubtree.includes(true) && isTriedInTurn(owner);
  const variables = variablesOf(parts);
  const first: string[] = [];
  const values = clauses.map(({ body }, i) => {
    if (!isInUnion || isSubtree[i] || body === "0") return body;
    first.push(`${variables[i]} = ${body}\n`);
    return variables[i]!;
  });
  return first.join("") + enclosed("{", values, "}", values.length > SHORT_ROW);
}

/** Whether a recursive type leads back to itself through a union. */
function isTriedInTurn(type: Wire): boolean {
  const isUnion = ({ kind }: Wire): boolean => kind === "union" || kind === "variant";
  return reachable([type]).some((part) => isUnion(part) && reachable([part]).includes(type));
}

function isJson(type: Wire): boolean {
  const body = resolved(type);
  return body.kind === "leaf" && body.leaf.shape === "json";
}

function variablesOf(parts: readonly Part[]): string[] {
  const isVariable = (name: string): boolean => /^[a-z]\w{0,60}$/.test(name) && !RESERVED.has(name);
  const spelled = parts.map(({ name }) => name.replace(/^(?=\d+$)/, "element_"));
  return numbered(spelled.map((name) => (isVariable(name) ? name : "field")));
}
