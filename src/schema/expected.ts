import { either } from "../base/messages.js";
import { show } from "../terms/print/flat.js";
import { type Field, namesOf, type TaggedDescription } from "./description.js";
import type { Expectation } from "./failure.js";

/** Reading turns a term into a JavaScript value, and writing does the reverse. */
export type Direction = "read" | "write";

/** What an issue says after "expected". */
export function expectedText(expected: Expectation, direction: Direction): string {
  const text = (inner: Expectation): string => expectedText(inner, direction);
  const reads = direction === "read";
  switch (expected.kind) {
    case "leaf":
      return expected.expected(reads);
    case "list":
      return reads ? "a list" : "an array";
    case "tuple": {
      const pattern = expected.elements.map((part) => (isTag(part) ? text(part) : "_")).join(", ");
      return reads ? `a tuple {${pattern}}` : `an array [${pattern}]`;
    }
    case "map":
      return reads ? "a map" : expected.form.noun;
    case "mapSet":
      if (reads) return "a MapSet";
      return expected.as === "Set" ? "a Set" : "an array";
    case "object":
      if (reads && expected.module !== undefined) return `a ${show(expected.module)} struct`;
      return withFields(reads ? "a map" : "an object", expected.fields);
    case "keyword":
      return withFields(reads ? "a keyword list" : "an object", expected.fields);
    case "tagged":
      return reads ? taggedTerm(expected) : taggedObject(expected);
    case "pattern":
      return `a term that matches ${expected.text}`;
    case "case":
      return reads ? text(expected.inner) : `{ tag: ${show(expected.tag)}, value }`;
    case "optional":
    case "marked":
      return text(expected.inner);
    case "nullable":
      return `${text(expected.inner)} or ${reads ? show(expected.absent) : "null"}`;
    case "association":
      return `${text(expected.inner)} or an association that is not loaded`;
    case "redacted":
      return reads ? text(expected.inner) : `a Redacted that holds ${text(expected.inner)}`;
    case "union":
      return either(expected.members.map(text));
    case "lazy":
      return text(expected.resolve());
    case "codec":
      return expected.expected ?? text(expected.inner);
    case "key":
      return `${text(expected.inner)} as a key`;
    case "meta":
      return "the __meta__ that says where a row with a primary key is stored";
    case "noField":
      return "no such field";
  }
}

/** Whether a schema accepts only fixed values, and so may be the tag that tells members apart. */
export function isTag(expected: Expectation): boolean {
  if (expected.kind === "union") return expected.members.every(isTag);
  return expected.kind === "leaf" && (expected.name === "literal" || expected.name === "atom");
}

function withFields(noun: string, fields: readonly Field[]): string {
  return fields.length === 0 ? noun : `${noun} with ${namesOf(fields).join(", ")}`;
}

function taggedTerm({ tag, fields }: TaggedDescription): string {
  return fields.length === 0 ? show(tag) : `{${[show(tag), ...namesOf(fields)].join(", ")}}`;
}

function taggedObject({ discriminant: { name, value }, fields }: TaggedDescription): string {
  return `{ ${[`${name}: ${show(value)}`, ...namesOf(fields)].join(", ")} }`;
}
