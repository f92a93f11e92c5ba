// A type of the model as the expression that makes its schema.

import { array, type Code, call, inlineComment, key, object, quote } from "./code.js";
import { recordKey } from "./keys.js";
import { LEAVES } from "./leaves.js";
import {
  type Declaration,
  type Field,
  type IntegerType,
  type MapType,
  type ObjectType,
  type Reference,
  type Row,
  SAFE_INTEGER,
  type Size,
  type Type,
  type WithFields,
} from "./model.js";
import { structName } from "./names.js";
import { printTerm } from "./print-term.js";
import type { Surroundings } from "./print-type.js";
import type { Default } from "./reflection.js";
import { casesOf, inReadingOrder } from "./tags.js";

export interface Place extends Surroundings {
  /** The declarations above this place. A reference to any other has to be lazy. */
  readonly defined: ReadonlySet<Declaration>;
  /** The declaration that is being printed. */
  readonly owner?: Declaration;
}

/** The name under which a function's schema refers to itself. */
export const SELF = "self";

export function printSchema(type: Type, place: Place): Code {
  const print = (part: Type): Code => printSchema(part, place);
  switch (type.kind) {
    case "term":
    case "never":
      return "s.term";
    case "anything":
      return "s.anything";
    case "fallback":
      return `s.term ${inlineComment(type.what)}`;
    case "leaf":
      return printSized(LEAVES[type.name].schema, type.size);
    case "integer":
      return printInteger(type);
    case "atoms":
      if (type.isText) return printTexts(type.names);
      return type.isOpen ? "s.atom()" : call("s.atom", ...type.names.map(quote));
    case "list":
      return printSized(call("s.list", print(type.inner)), type.size);
    case "mapSet":
      return call("s.mapSet", print(type.inner), '{ as: "array" }');
    case "changeset":
    case "nullable":
    case "association":
      return call(`s.${type.kind}`, print(type.inner));
    case "map":
      return printMap(type, place);
    case "tuple":
      return call("s.tuple", ...type.elements.map(print));
    case "object":
      return printObject(type, place);
    case "extension":
      return call("s.extend", print(type.base), printShape(type, place));
    case "record":
      return call("s.tagged", quote(type.tag), printShape(type, place));
    case "result":
      return call("s.result", print(type.value), print(type.error));
    case "union": {
      if (!place.variants.has(type)) return call("s.union", ...inReadingOrder(type).map(print));
      const cases = casesOf(type).map(([tag, member]) => [`${key(tag)}: `, print(member)]);
      return call("s.variant", object(cases));
    }
    case "reference":
      return printReference(type, place);
    case "parameter":
      return place.parameters[type.position]!.value;
  }
}

export function printSized(schema: Code, size: Size | undefined): Code {
  if (size === undefined) return schema;
  const max = size.max === undefined ? "" : `, max: ${size.max}`;
  return call("s.sized", schema, `{ min: ${size.min}${max} }`);
}

function printTexts(names: readonly string[]): Code {
  const literals = names.map((name) => call("s.literal", quote(name)));
  return literals.length === 1 ? literals[0]! : call("s.union", ...literals);
}

function printInteger({ min, max }: IntegerType): string {
  if (min === SAFE_INTEGER.min && max === SAFE_INTEGER.max) return "s.integer";
  const bounds = Object.entries({ min, max })
    .filter(([, bound]) => bound !== undefined)
    .map(([name, bound]) => `${name}: ${bound}${Number.isSafeInteger(Number(bound)) ? "" : "n"}`);
  return bounds.length === 0 ? "s.integerIn()" : `s.integerIn({ ${bounds.join(", ")} })`;
}

function printMap(type: MapType, place: Place): Code {
  const names = recordKey(type);
  const parts = [names ?? type.key, type.value].map((part) => printSchema(part, place));
  if (names === undefined) return call("s.map", ...parts, '{ as: "pairs" }');
  const record = call("s.record", ...parts);
  return type.isColumn ? call("s.column", record) : record;
}

function printShape(type: WithFields, place: Place): Code {
  const property = ({ name, type, isOptional, isHidden }: Field): Code => {
    const plain = printSchema(type, place);
    const schema = isHidden ? call("s.redacted", plain) : plain;
    return [`${key(name)}: `, isOptional ? call("s.optional", schema) : schema];
  };
  return object(type.fields.map(property), type === place.owner?.body);
}

function printObject(type: ObjectType, place: Place): Code {
  const { struct, defaults = [], row } = type;
  const shape = printShape(type, place);
  if (struct === undefined) return printPlainObject(type, shape);
  const name = quote(structName(struct));
  const options = [
    ...option("defaults", printDefaults(defaults), object),
    ...option("row", row === undefined ? [] : printRow(row), object),
  ];
  return call("s.struct", name, shape, ...(options.length === 0 ? [] : [object(options)]));
}

function printPlainObject({ keys, isKeyword, others }: ObjectType, shape: Code): Code {
  if (others === "params") return call("s.attrs", shape, "{ open: true }");
  if (others === "reject" && keys === "string") return call("s.attrs", shape);
  // A spec is often narrower than the maps that really come, and their other keys must not be lost.
  const unknown = others === "strip" ? [] : [`unknown: ${quote(others ?? "keep")}`];
  const options = [...(keys === undefined ? [] : [`keys: ${quote(keys)}`]), ...unknown];
  const last = options.length === 0 ? [] : [`{ ${options.join(", ")} }`];
  return call(isKeyword ? "s.keyword" : "s.object", shape, ...last);
}

function printRow({ primaryKey, generated, initial }: Row): Code[] {
  return [
    ...option("primaryKey", primaryKey.map(quote), array),
    ...option("generated", generated.map(quote), array),
    ...option("initial", printDefaults(initial), object),
  ];
}

function printDefaults(defaults: readonly Default[]): Code[] {
  return defaults.map(({ name, term }) => [`${key(name)}: `, printTerm(term)]);
}

/** The property `name`, unless it would be empty. */
function option(name: string, items: Code[], enclose: (items: Code[]) => Code): Code[] {
  return items.length === 0 ? [] : [[`${name}: `, enclose(items)]];
}

/** Whether this is a function's reference to the very schema that it is making. */
export function isSelf({ target, args }: Reference, owner: Declaration | undefined): boolean {
  const isOwn = (arg: Type, i: number): boolean => arg.kind === "parameter" && arg.position === i;
  return target === owner && args.length > 0 && args.every(isOwn);
}

function printReference(reference: Reference, place: Place): Code {
  if (isSelf(reference, place.owner)) return `s.lazy(() => ${SELF})`;
  const name = place.names.get(reference.target)!;
  const args = reference.args.map((arg) => printSchema(arg, place));
  const schema = args.length === 0 ? name : call(name, ...args);
  return place.defined.has(reference.target) ? schema : ["s.lazy(() => ", schema, ")"];
}
