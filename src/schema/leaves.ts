import { narrowInteger, smallInteger } from "../base/integer.js";
import { either } from "../base/messages.js";
import { decodeUtf8, encodeUtf8, isCodePoint } from "../base/utf8.js";
import { atomName, atomNameFault, atom as atomOf } from "../terms/atom.js";
import { charlist as charlistOf } from "../terms/builders.js";
import { Float } from "../terms/float.js";
import { isAtom, isFloat, isInteger, isTerm } from "../terms/guards.js";
import { isBytes } from "../terms/kind.js";
import { strictEqual } from "../terms/order.js";
import { assertTerm } from "../terms/parts.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { MISMATCH, Miss } from "./miss.js";
import { type Schema, schema, symmetric } from "./schema.js";
import { type Side, side } from "./side.js";

/** Any term, as it is. */
export const term: Schema<Term> = /* @__PURE__ */ symmetric(() =>
  side("a term", (input, run) =>
    input !== undefined && (run.decoded || isTerm(input)) ? input : MISMATCH,
  ),
);

/** A binary that is valid UTF-8. */
export const string: Schema<string> = /* @__PURE__ */ schema(
  /* @__PURE__ */ side("a string", (input) => {
    if (isText(input)) return input;
    return isBytes(input) ? (decodeUtf8(input) ?? new Miss("it is not valid UTF-8")) : MISMATCH;
  }),
  /* @__PURE__ */ side("a string", (input) => (isText(input) ? input : MISMATCH)),
);

/** Any binary, as its bytes. */
export const bytes: Schema<Uint8Array> = /* @__PURE__ */ schema(
  /* @__PURE__ */ side("a binary", (input) => {
    if (isBytes(input)) return input;
    return isText(input) ? encodeUtf8(input) : MISMATCH;
  }),
  /* @__PURE__ */ side("a Uint8Array", (input) => (isBytes(input) ? input : MISMATCH)),
);

export const boolean: Schema<boolean> = /* @__PURE__ */ symmetric(() =>
  side("a boolean", (input) => (typeof input === "boolean" ? input : MISMATCH)),
);

/** An integer that a `number` holds exactly. */
export const integer: Schema<number> = /* @__PURE__ */ schema(
  /* @__PURE__ */ side("an integer", (input) => {
    if (Number.isSafeInteger(input)) return input;
    if (typeof input !== "bigint") return MISMATCH;
    const value = narrowInteger(input);
    return typeof value === "number" ? value : new Miss("it is too large for a number; see bigint");
  }),
  /* @__PURE__ */ side("a safe integer", (input) =>
    Number.isSafeInteger(input) ? input : MISMATCH,
  ),
);

/** An integer of any size. */
export const bigint: Schema<bigint> = /* @__PURE__ */ schema(
  /* @__PURE__ */ side("an integer", (input) => (isInteger(input) ? BigInt(input) : MISMATCH)),
  /* @__PURE__ */ side("a bigint", (input) =>
    typeof input === "bigint" ? narrowInteger(input) : MISMATCH,
  ),
);

/** A float. A whole number is written as a float too. */
export const float: Schema<number> = /* @__PURE__ */ schema(
  /* @__PURE__ */ side("a float", (input) => {
    if (input instanceof Float) return input.value;
    return isFloat(input) ? input : MISMATCH;
  }),
  /* @__PURE__ */ side("a finite number", (input) =>
    Number.isFinite(input) ? new Float(input as number) : MISMATCH,
  ),
);

/** A list of code points, as its text. */
export const charlist: Schema<string> = /* @__PURE__ */ schema(
  /* @__PURE__ */ side("a charlist", (input) => {
    if (!Array.isArray(input)) return MISMATCH;
    const codes = Array.from(input, smallInteger);
    if (!codes.every(isCodePoint)) return MISMATCH;
    return codes.map((code) => String.fromCodePoint(code)).join("");
  }),
  /* @__PURE__ */ side("a string", (input) => (isText(input) ? charlistOf(input) : MISMATCH)),
);

function isText(input: unknown): input is string {
  return typeof input === "string" && input.isWellFormed();
}

/**
 * Exactly this term, which is also the JavaScript value.
 *
 * @example
 * s.literal(2).validate(float(2)).issues?.[0]?.message; // => "expected 2, found 2.0"
 */
export function literal<const T extends Term>(value: T): Schema<T> {
  assertTerm(value);
  const convert = (input: unknown): unknown =>
    input === value || (isTerm(input) && strictEqual(input, value)) ? value : MISMATCH;
  return symmetric(() => side(() => show(value), convert, true));
}

/**
 * One of these atoms, or any atom if none is named, as its name.
 *
 * @example
 * s.atom("admin", "member").toTerm("admin"); // => atom("admin")
 */
export function atom(): Schema<string>;
export function atom<const Names extends readonly string[]>(...names: Names): Schema<Names[number]>;
export function atom(...names: readonly string[]): Schema<string> {
  if (names.length === 0) return anyAtom();
  const pairs = names.map((name) => [atomOf(name), name] as const);
  return schema(lookup(pairs), lookup(pairs.map(([key, name]) => [name, key])));
}

function anyAtom(): Schema<string> {
  return schema(
    side("an atom", (input) => (isAtom(input) ? atomName(input) : MISMATCH)),
    side("an atom's name", (input) => {
      if (typeof input !== "string") return MISMATCH;
      const fault = atomNameFault(input);
      return fault === undefined ? atomOf(input) : new Miss(fault);
    }),
  );
}

function lookup(pairs: readonly (readonly [Term, Term])[]): Side {
  const table = new Map<unknown, Term>(pairs);
  const convert = (input: unknown): unknown => {
    const output = table.get(input);
    return output === undefined ? MISMATCH : output;
  };
  return side(() => either(pairs.map(([input]) => show(input))), convert, true);
}
