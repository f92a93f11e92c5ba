import { compiled, type Engine, INTERPRETER } from "../direct/engine.js";
import { directReader } from "../direct/read.js";
import { directWriter } from "../direct/write.js";
import { descriptionOf, type Schema, schemaOf } from "../schema.js";
import { generateListReader, generateReader } from "./reader.js";
import { Scope } from "./source.js";
import { generateWriter } from "./writer.js";

/** V8 does not optimise a function for more fields than this, which makes it the slower way. */
const MAX_GENERATED_FIELDS = 128;

/** Set by the first refusal, so that a page reports one violation of its policy and no more. */
let isForbidden = false;

/** What `generate` makes, or `undefined` if the runtime forbids generated code. */
function unlessForbidden<T>(generate: () => T): T | undefined {
  if (isForbidden) return undefined;
  try {
    return generate();
  } catch (error) {
    // Engines refuse with various classes of error. These two would be faults of ours.
    if (error instanceof SyntaxError || error instanceof RangeError) throw error;
    isForbidden = true;
    return undefined;
  }
}

/** workerd can allow code at start-up and forbid it later, when a `lazy` is first followed. */
export const GENERATOR: Engine = {
  readers: /* @__PURE__ */ new WeakMap(),
  writers: /* @__PURE__ */ new WeakMap(),
  listReader: (element, viaTerm) =>
    unlessForbidden(() => generateListReader(element, viaTerm)) ??
    INTERPRETER.listReader(element, viaTerm),
  objectReader(reading) {
    const isSmall = reading.slots.length <= MAX_GENERATED_FIELDS;
    const reader = isSmall ? unlessForbidden(() => generateReader(reading)) : undefined;
    return reader ?? INTERPRETER.objectReader(reading);
  },
  objectWriter(writing) {
    const { plan } = writing;
    const isSmall = plan !== undefined && plan.steps.length <= MAX_GENERATED_FIELDS;
    const writer = isSmall ? unlessForbidden(() => generateWriter(writing, plan)) : undefined;
    return writer ?? INTERPRETER.objectWriter(writing);
  },
};

/**
 * The same schema, with generated code for its structs, objects and lists, which makes `decode` and
 * `encode` up to about twice as fast. Where the runtime forbids that, it returns `schema` itself.
 *
 * @example
 * const Point = s.compile(s.object({ x: s.integer, y: s.integer }));
 * Point.decode(Point.encode({ x: 1, y: 2 })); // => { x: 1, y: 2 }
 */
export function compile<T>(schema: Schema<T>): Schema<T> {
  const given = descriptionOf(schema, "the argument of compile");
  if (compiled.has(given)) return schema;
  if (unlessForbidden(() => new Scope().evaluate("true")) === undefined) return schema;
  const description = { ...given };
  compiled.set(description, { engine: GENERATOR, original: given });
  directReader(description, GENERATOR);
  directWriter(description, GENERATOR);
  return schemaOf(description);
}
