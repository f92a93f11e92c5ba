// A type of the model as the expression that makes its schema.

import { Atom, STRUCT_KEY } from "../terms/atom.js";
import { TermMap } from "../terms/map/term-map.js";
import { printUnhidden } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { type Code, call, inlineComment, key, object, quote } from "./code.js";
import { LEAVES } from "./leaves.js";
import type {
  Declaration,
  Field,
  IntegerType,
  ObjectType,
  Reference,
  Size,
  Type,
  WithFields,
} from "./model.js";
import { structName } from "./names.js";
import type { Surroundings } from "./print-type.js";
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
    case "fallback":
      return `s.term ${inlineComment(type.what)}`;
    case "leaf":
      return printSized(LEAVES[type.name].schema, type.size);
    case "integer":
      return printInteger(type);
    case "atoms":
      return call("s.atom", ...type.names.map(quote));
    case "list":
      return printSized(call("s.list", print(type.inner)), type.size);
    case "mapSet":
    case "nullable":
    case "association":
      return call(`s.${type.kind}`, print(type.inner));
    case "map":
      return call("s.map", print(type.key), print(type.value));
    case "tuple":
      return call("s.tuple", ...type.elements.map(print));
    case "object":
      return printObject(type, place);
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

function printSized(schema: Code, size: Size | undefined): Code {
  if (size === undefined) return schema;
  const max = size.max === undefined ? "" : `, max: ${size.max}`;
  return call("s.sized", schema, `{ min: ${size.min}${max} }`);
}

function printInteger({ min, max }: IntegerType): string {
  const bounds = Object.entries({ min, max })
    .filter(([, bound]) => bound !== undefined)
    .map(([name, bound]) => `${name}: ${bound}${Number.isSafeInteger(Number(bound)) ? "" : "n"}`);
  return bounds.length === 0 ? "s.integerIn()" : `s.integerIn({ ${bounds.join(", ")} })`;
}

function printShape(type: WithFields, place: Place): Code {
  const property = ({ name, type, isOptional }: Field): Code => {
    const schema = printSchema(type, place);
    return [`${key(name)}: `, isOptional ? call("s.optional", schema) : schema];
  };
  return object(type.fields.map(property), type === place.owner?.body);
}

function printObject(type: ObjectType, place: Place): Code {
  const { struct, defaults = [] } = type;
  const shape = printShape(type, place);
  // A spec is often narrower than the maps that really come, and their other keys must not be lost.
  if (struct === undefined) return call("s.object", shape, '{ unknown: "keep" }');
  const name = quote(structName(struct));
  if (defaults.length === 0) return call("s.struct", name, shape);
  const terms = defaults.map(({ name, term }) => [`${key(name)}: `, printTerm(term)]);
  return call("s.struct", name, shape, object([["defaults: ", object(terms)]]));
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

/** An expression for a term. What Ecto's own structs hold is built, and anything else is parsed. */
function printTerm(term: Term): Code {
  if (typeof term === "string") return quote(term);
  if (term === null || typeof term === "boolean") return String(term);
  if (term instanceof Atom) return `beam.atom(${quote(term.name)})`;
  const module = term instanceof TermMap ? term.fetch(STRUCT_KEY) : undefined;
  if (term instanceof TermMap && module instanceof Atom && module.name.startsWith("Elixir.Ecto.")) {
    const fields = [...term]
      .filter(([name]) => name !== STRUCT_KEY)
      .map(([name, value]) => [`${key((name as Atom).name)}: `, printTerm(value as Term)]);
    return call("beam.struct", quote(structName(module.name)), object(fields));
  }
  return `beam.parse(${quote(printUnhidden(term))})`;
}
