import { compiled, type Engine, INTERPRETER } from "../direct/engine.js";
import { directReader } from "../direct/read.js";
import { directWriter } from "../direct/write.js";
import { descriptionOf, type Schema, schemaOf } from "../schema.js";
import { generateListReader, generateReader } from "./reader.js";
import { Scope } from "./source.js";
import { generateWriter } from "./writer.js";

/** V8 does not optimise generated code for more fields than this, so the interpreter is faster. */
const MAX_GENERATED_FIELDS = 128;

/**
 * Set when the runtime first refuses generated code, so that a page reports only one violation of
 * its Content Security Policy.
 */
let isForbidden = false;

/** The result of `generate`, or `undefined` if the runtime forbids generated code. */
function unlessForbidden<T>(generate: () => T): T | undefined {
  if (isForbidden) return undefined;
  try {
    return generate();
  } catch (error) {
    // Runtimes refuse with various classes of error. These two classes would be bugs in beamterms.
    if (error instanceof SyntaxError || error instanceof RangeError) throw error;
    isForbidden = true;
    return undefined;
  }
}

/**
 * The engine that generates code. Each function falls back to the interpreter, because workerd can
 * allow generated code at start-up and forbid it later, when a `lazy` is first followed.
 */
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
 * Returns the same schema with generated code for its structs, objects and lists, which makes
 * `decode` and `encode` up to about twice as fast. A schema that contains a compiled schema uses
 * that code too. Generated code is used automatically by a typed call through a `Peer` or a `Beam`,
 * and by a mailbox or a server's reply with a `schema`.
 *
 * The code is generated from the schema alone, never from input, and names enter the code as
 * escaped literals. A runtime may forbid generated code, as under `script-src 'self'` or while a
 * Cloudflare Worker handles a request. `compile` then returns `schema` itself, and a browser
 * reports the one attempt as a violation of its policy. A bundle of schemas that does not use
 * `compile` contains no `Function` or `eval`, even if it uses `remote`.
 *
 * Compiled or not, a schema converts straight between bytes and values. In these cases it builds a
 * term in between, which is slower:
 *
 * - For a `mapSet`, `keyword`, `attrs`, `anything`, `pattern` or `changeset`, for the keys of a
 *   `map` or a `record`, and for a map whose fields are mostly unknown.
 * - For a union whose members cannot be told apart quickly. Reading tells members apart by a
 *   struct's module or a tuple's tag. Writing uses the tag of `tagged`, `variant` or `result`.
 * - For a whole call with `binaries: "bytes"` or a `minorVersion` below 2, or whose input is over
 *   both 2 MiB and a sixteenth of `maxMemory`.
 * - For a call that finds a problem, nears a limit, or reads a struct as `json`, a `record` or
 *   pairs. Such a call starts again, so a getter may be read twice.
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
