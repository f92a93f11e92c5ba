import type { KnownStruct, Values } from "../convert/structs/known-struct.js";
import { TermMap } from "../terms/map/term-map.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { MISMATCH, Miss } from "./miss.js";
import { type Schema, schema } from "./schema.js";
import { side } from "./side.js";

/** How a struct is held as text, exactly. */
export interface TextForm {
  readonly struct: KnownStruct;
  readonly example: string;
  /** `undefined` for a malformed struct. */
  readonly print: (values: Values) => string | undefined;
  /** What the text of a well-formed struct would lose, if anything. */
  readonly loss: (values: Values) => string | undefined;
  /** The struct's values. */
  readonly parse: (text: string) => readonly Term[] | Miss;
}

/** The schema of a struct as text. What the text cannot hold is refused. */
export function textSchema({ struct, example, print, loss, parse }: TextForm): Schema<string> {
  const read = (input: unknown): unknown => {
    if (!(input instanceof TermMap)) return MISMATCH;
    const values = struct.read(input);
    if (values === undefined) return MISMATCH;
    const text = input.size === struct.size ? print(values) : undefined;
    if (text === undefined) return new Miss("its fields are missing, extra or of an unknown kind");
    const lost = loss(values);
    return lost === undefined ? text : new Miss(lost);
  };
  const write = (input: unknown): unknown => {
    const values = typeof input === "string" ? parse(input) : MISMATCH;
    return values instanceof Miss ? values : struct.build(values);
  };
  return schema(
    side(() => `a ${show(struct.module)} struct`, read),
    side(`text such as "${example}"`, write),
  );
}
