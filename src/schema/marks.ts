// Marks let a union write a value back as the member that read it. For example, `%Paid{id: 1}` and
// `%Refunded{id: 1}` both read as `{ id: 1 }`, so the value alone does not say which struct to
// write.
//
// When members of a union are such look-alikes, the union uses copies of their descriptions, of the
// kind `marked`. Reading then stores the member's `Mark` on each object or array, under a symbol
// key. In writing, a member refuses a value that has the mark of another member.

import { isBytes, isInstance } from "../terms/kind.js";
import { show } from "../terms/print/flat.js";
import type { Context } from "./context.js";
import { type Convert, type Converter, isRecord } from "./converter.js";
import {
  childrenOf,
  type Description,
  FOLLOWED_LAZIES,
  type Mark,
  type Marks,
  once,
} from "./description.js";
import { originalOf } from "./direct/engine.js";
import { Failure } from "./failure.js";
import { areLookAlikes, isPrimitive } from "./value-types.js";

const MEMBER: unique symbol = /* @__PURE__ */ Symbol.for("beamterms.member");

interface Marked {
  [MEMBER]?: Mark;
}

/** The heap that one more property takes in an object that has already been built. */
const MARK_BYTES = 40;

export const OTHER_MEMBER = /* @__PURE__ */ new Failure("it was read as another member");

/** The name of the mark on a codec's values, when the schema inside the codec leaves no mark. */
const CODEC = "codec";

/** Returns the marked copy of a union's `member`, or `undefined` if its values need no mark. */
export function markedMember(
  member: Description,
  members: readonly Description[],
): Description | undefined {
  const others = members.filter((other) => other !== member);
  if (others.some((other) => areLookAlikes(member, other))) return marked(member);
  // Two codecs may make values that look alike, and their descriptions cannot show whether they do.
  // So their values are marked as a precaution. That mark is not enumerable, so a test's deep
  // comparison does not see it.
  const mayBeAlike = member.kind === "codec" && others.some(({ kind }) => kind === "codec");
  return mayBeAlike ? markedCodec(member) : undefined;
}

const codecs = /* @__PURE__ */ new WeakMap<Description, Description>();

function markedCodec(given: Description): Description {
  const codec = originalOf(given);
  const copy = codecs.get(codec) ?? withMark(CODEC, codec);
  codecs.set(codec, copy);
  return copy;
}

function withMark(name: string, inner: Description): Description {
  return { kind: "marked", inner, mark: Object.freeze({ name }) };
}

const copies = /* @__PURE__ */ new WeakMap<Description, Description>();

/** A description has one marked copy, and therefore one mark, however many unions contain it. */
function marked(given: Description): Description {
  const description = originalOf(given);
  let copy = copies.get(description);
  if (copy === undefined) {
    copy = markedCopy(description);
    copies.set(description, copy).set(copy, copy);
  }
  return copy;
}

function markedCopy(description: Description): Description {
  const as = (name: string, inner = description): Description => withMark(name, inner);
  switch (description.kind) {
    case "object": {
      const { module, keys } = description;
      if (module !== undefined) return as(show(module));
      return as(typeof keys[0] === "string" ? "map with string keys" : "map");
    }
    case "keyword":
      return as("keyword list");
    case "tagged":
      return as(show(description.tag));
    case "leaf":
      // Some leaves read a struct as an object, as `zonedDateTime` does, and so need a mark.
      return isPrimitive(description) ? description : as(description.name);
    case "pattern":
      return as("pattern");
    case "case":
      return as("variant");
    // Copying an array, a Map or a Set loses its mark, so the objects inside are marked too.
    case "list":
      return as("list", { ...description, element: marked(description.element) });
    case "tuple":
      return as("tuple", { ...description, elements: description.elements.map(marked) });
    case "map":
      return as(description.form.name, {
        ...description,
        key: marked(description.key),
        value: marked(description.value),
      });
    case "mapSet":
      return as("MapSet", { ...description, member: marked(description.member) });
    case "nullable":
    case "association":
    case "redacted":
      return { ...description, inner: marked(description.inner) };
    case "union":
      return { ...description, members: description.members.map(marked) };
    case "lazy":
      return { kind: "lazy", resolve: once(() => marked(description.resolve())) };
    case "codec":
      if (isPrimitive(description.inner)) return markedCodec(description);
      return { ...description, inner: marked(description.inner) };
    // An `optional` is only ever a field, and fields are not marked.
    case "optional":
    case "marked":
      return description;
  }
}

/** Collects the marks that `members` put on values. */
export function marksIn(members: readonly Description[]): Marks {
  const marks = new Set<Mark | string>();
  const seen = new Set<Description>();
  // The search is breadth first, so that it reaches each description through the fewest `lazy`
  // schemas.
  let pending = [...members];
  for (let lazies = 0; lazies <= FOLLOWED_LAZIES; lazies++) {
    const next: Description[] = [];
    for (const description of pending) {
      if (seen.has(description)) continue;
      seen.add(description);
      if (description.kind === "marked") marks.add(description.mark).add(description.mark.name);
      if (description.kind === "lazy") next.push(description.resolve());
      else pending.push(...markedParts(description));
    }
    pending = next;
  }
  return marks;
}

/** The children that `markedCopy` marks too. The fields of an object are not among them. */
function markedParts(description: Description): readonly Description[] {
  return "fields" in description || description.kind === "case" ? [] : childrenOf(description);
}

export function markOf(value: unknown): Mark | undefined {
  return typeof value === "object" && value !== null ? (value as Marked)[MEMBER] : undefined;
}

/**
 * Whether `value` has no mark yet, and may be given one. A term may be shared, so it is never
 * marked.
 */
function canMark(value: unknown): value is object {
  if (typeof value !== "object" || value === null || isInstance(value) || isBytes(value)) {
    return false;
  }
  return markOf(value) === undefined && Object.isExtensible(value);
}

function isPlain(value: object): boolean {
  return Object.getPrototypeOf(value) === Object.prototype;
}

/**
 * Stores `mark` on `value`. On a plain object the mark is enumerable, so that spreading copies it.
 * The mark on any other value, and a codec's mark, is not enumerable.
 */
function putMark(value: object, mark: Mark, context: Context): void {
  context.spend(MARK_BYTES);
  if (isPlain(value) && mark.name !== CODEC) (value as Marked)[MEMBER] = mark;
  else Object.defineProperty(value, MEMBER, { value: mark });
}

export function markingReader({ convert }: Converter, mark: Mark): Convert {
  return (input, context) => {
    const value = convert(input, context);
    return value instanceof Failure ? value : markValue(value, mark, context);
  };
}

/** Returns `value`, after storing `mark` on it if `canMark` allows. */
export function markValue(value: unknown, mark: Mark, context: Context): unknown {
  if (canMark(value)) putMark(value, mark, context);
  return value;
}

export function markedWriter({ convert }: Converter, own: Mark): Convert {
  return (input, context) => {
    const mark = markOf(input);
    if (mark !== undefined && mark !== own && isOfOtherMember(mark, own, context)) {
      if (Object.prototype.propertyIsEnumerable.call(input, MEMBER)) return OTHER_MEMBER;
      // The user cannot see a mark that is not enumerable, and may have changed an array until only
      // this member fits it. So this member does not refuse the value, and only ranks lower.
      context.loss++;
    }
    return convert(input, context);
  };
}

/**
 * Whether `mark` belongs to another member of an enclosing union. A schema that was built twice has
 * two sets of marks, so an unknown mark is taken to belong to any member with the same name.
 */
function isOfOtherMember(mark: Mark, own: Mark, { unionMarks }: Context): boolean {
  // A codec's value may carry the mark of the schema inside the codec, instead of the codec's mark.
  if ((mark.name === CODEC) !== (own.name === CODEC)) return false;
  return unionMarks.some(
    (marks) => marks.has(mark) || (mark.name !== own.name && marks.has(mark.name)),
  );
}

/** Copies the mark from `given`, the argument of a codec's `decode`, to `made`, its result. */
export function markDecoded(given: unknown, made: unknown, context: Context): void {
  const mark = markOf(given);
  if (mark !== undefined && !(made instanceof Failure) && canMark(made)) {
    putMark(made, mark, context);
  }
}

/**
 * Returns `made`, the result of a codec's `encode`. If the argument `given` has a mark and `made`
 * has none, returns a shallow copy of `made` with that mark.
 */
export function markEncoded(given: unknown, made: unknown, context: Context): unknown {
  const mark = markOf(given);
  if (mark === undefined || markOf(made) !== undefined) return made;
  const copy = shallowCopy(made);
  if (copy === undefined) return made;
  putMark(copy, mark, context);
  return copy;
}

function shallowCopy(value: unknown): object | undefined {
  if (Array.isArray(value)) return value.slice();
  if (value instanceof Map) return new Map(value);
  if (value instanceof Set) return new Set(value);
  return isRecord(value) && isPlain(value) ? { ...value } : undefined;
}
