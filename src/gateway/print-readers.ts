// The client's functions that read results. A row is read in one object literal, so all the rows of a
// type share one layout, and nothing is looked up by name.

import { isInherited } from "../base/properties.js";
import { array, type Code, call, key, object, objectType, quote } from "../typegen/code.js";
import { pascalCase } from "../typegen/names.js";
import { fitsNumber } from "../typegen/print-type.js";
import { type Helper, Helpers, type Place } from "./helpers.js";
import { caseOf, printType } from "./print-type.js";
import { type Choice, mayBeAbsent, type Part, type Wire } from "./wire.js";

/** The methods of a reader that have a twin which also takes `nil`. */
const HAS_OR_NULL = new Set(["integer", "boolean", "float", "string", "dateTime"]);

const HEADING = `\
// What reads each result. A row is given as a copy, which can be twice as fast: once all the objects
// of a literal outlive a collection, as a long list's may, V8 makes its later ones in the old heap.`;

export class ReaderPrinter {
  readonly #helpers = new Helpers((words) => `read${words.map(pascalCase).join("")}`);

  /** A function that reads a value of `type`. */
  reader(type: Wire, place: Place): Code {
    return needsHelper(type)
      ? this.#helpers.nameOf(type, place)
      : ["(input) => ", this.#value(type, place)];
  }

  /** The functions that the readers so far call. */
  helpers(): Code[] {
    const helpers = this.#helpers.printAll((helper) => this.#helper(helper));
    return helpers.length > 0 ? [HEADING, ...helpers] : [];
  }

  /** An expression that reads a value of `type` from `input`. */
  #value(type: Wire, place: Place): Code {
    switch (type.kind) {
      case "leaf":
      case "integer":
        return `input.${methodOf(type)}()`;
      case "constant":
        return `input.constant(${type.value})`;
      case "enum":
        return ["input.oneOf(", array(type.names.map(quote)), ")"];
      case "nullable": {
        const method = methodOf(type.inner);
        if (method !== undefined && HAS_OR_NULL.has(method)) return `input.${method}OrNull()`;
        return ["input.isNull() ? null : ", this.#value(type.inner, place)];
      }
      case "sized":
        return this.#value(type.inner, place);
      case "list":
      case "set":
      case "pairs":
        return call("input.list", this.reader(type.inner, place));
      case "record": {
        const readers = [type.key, type.value].map((part) => this.reader(part, place));
        const record = call("input.record", ...readers);
        // TypeScript would take a key such as `constructor` for the one that every object inherits.
        const clashes = type.key.kind === "enum" && type.key.names.some(isInherited);
        return clashes ? [record, " as ", printType(type)] : record;
      }
      default:
        return needsHelper(type) ? `${this.#helpers.nameOf(type, place)}(input)` : "input.never()";
    }
  }

  #helper({ name, type, words }: Helper): Code {
    const statements = this.#statements(type.kind === "named" ? type.body : type, words);
    return [
      `function ${name}(input: gateway.Reader): `,
      printType(type),
      " ",
      objectType(statements, true),
    ];
  }

  #statements(type: Wire, place: Place): Code[] {
    if (type.kind === "row") {
      const fields = type.fields.map((field) => this.#field(field, place));
      const row: Code = ["const row = ", object(fields)];
      return [`input.tuple(${fields.length})`, row, "return { ...row }"];
    }
    if (type.kind === "tuple") {
      const elements = type.elements.map((element, i) =>
        this.#value(element, [...place, String(i)]),
      );
      return [`input.tuple(${elements.length})`, ["return ", array(elements)]];
    }
    if ("members" in type && needsHelper(type)) return this.#choice(type, place);
    return [["return ", this.#value(type, place)]];
  }

  #field(field: Part, place: Place): Code {
    const property = [`${key(field.name)}: `, this.#value(field.type, [...place, field.name])];
    return mayBeAbsent(field) ? ["...(!input.isAbsent() && ", object([property]), ")"] : property;
  }

  #choice(choice: Choice, place: Place): Code[] {
    const { members } = choice;
    const returns = members.map((member, i): Code => {
      const value = this.#value(member.type, [...place, member.name]);
      const test = i < members.length - 1 ? `if (member === ${i}) ` : "";
      return [
        test,
        "return ",
        choice.kind === "union" ? value : object(caseOf(choice, member, value)),
      ];
    });
    return [
      `${members.length > 1 ? "const member = " : ""}input.member(${members.length})`,
      ...returns,
    ];
  }
}

/** The method of a reader that reads all of a value, if the type has no parts. */
function methodOf(type: Wire): string | undefined {
  if (type.kind === "sized") return methodOf(type.inner);
  if (type.kind === "integer") return fitsNumber(type) ? "integer" : "anyInteger";
  return type.kind === "leaf" ? type.leaf.reader : undefined;
}

/** Whether a type has a name, or takes more than an expression to read. */
function needsHelper(type: Wire): boolean {
  if ("members" in type) return type.members.length > 0;
  return type.kind === "named" || type.kind === "row" || type.kind === "tuple";
}
