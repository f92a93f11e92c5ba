// `%Paid{id: 1}` and `%Refunded{id: 1}` both read as `{ id: 1 }`. So where a union's members look
// alike, it runs copies of their descriptions in which each object and array is `marked`: reading
// puts a mark on the value, and writing refuses a value that has a rival's.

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
import { areLookAlikes, isPrimitive } from "./looks.js";

const MEMBER: unique symbol = /* @__PURE__ */ Symbol.for("beamterms.member");

interface Marked {
  [MEMBER]?: Mark;
}

/** The room that one more property takes in an object that was complete. */
const MARK_BYTES = 40;

export const OTHER_MEMBER = /* @__PURE__ */ new Failure("it was read as another member");

/** The name of the mark on what a codec makes, where the schema inside it leaves none. */
const CODEC = "codec";

/** The marked copy of one of a union's `members`, or `undefined` if it looks like no other. */
export function markedMember(
  member: Description,
  members: readonly Description[],
): Description | undefined {
  const others = members.filter((other) => other !== member);
  if (others.some((other) => areLookAlikes(member, other))) return marked(member);
  // Two codecs may make values that look alike, and nothing here can tell. So their values get a
  // mark too, which is not enumerable, so that a test's comparison does not see it.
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

/** A description has one marked copy, and so one mark, in whichever unions it occurs. */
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
      // A leaf whose values are no terms reads a struct as an object, as the zoned time does.
      return isPrimitive(description) ? description : as(description.name);
    case "pattern":
      return as("pattern");
    case "case":
      return as("variant");
    // A copy of an array, a Map or a Set has no mark, so the objects inside are marked too.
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

/** The marks that `members` put on values. */
export function marksIn(members: readonly Description[]): Marks {
  const marks = new Set<Mark | string>();
  const seen = new Set<Description>();
  // Breadth first, so that each description is met by way of the fewest `lazy` schemas.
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

/** The parts that `markedCopy` marks too, which are all but an object's. */
function markedParts(description: Description): readonly Description[] {
  return "fields" in description || description.kind === "case" ? [] : childrenOf(description);
}

export function markOf(value: unknown): Mark | undefined {
  return typeof value === "object" && value !== null ? (value as Marked)[MEMBER] : undefined;
}

/** Whether `value` has no mark yet, and can take one. Terms may be shared, so they take none. */
function canMark(value: unknown): value is object {
  if (typeof value !== "object" || value === null || isInstance(value) || isBytes(value)) {
    return false;
  }
  return markOf(value) === undefined && Object.isExtensible(value);
}

function isPlain(value: object): boolean {
  return Object.getPrototypeOf(value) === Object.prototype;
}

/** The mark on a plain object is one that spreading copies. Any other is hidden. */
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

/** Returns `value`, with `mark` on it if it can take one. */
export function markValue(value: unknown, mark: Mark, context: Context): unknown {
  if (canMark(value)) putMark(value, mark, context);
  return value;
}

export function markedWriter({ convert }: Converter, own: Mark): Convert {
  return (input, context) => {
    const mark = markOf(input);
    if (mark !== undefined && mark !== own && isRival(mark, own, context)) {
      if (Object.prototype.propertyIsEnumerable.call(input, MEMBER)) return OTHER_MEMBER;
      // Nobody sees a hidden mark, and an array can be changed until only another member fits it.
      // So that member merely ranks lower.
      context.loss++;
    }
    return convert(input, context);
  };
}

/**
 * Whether `mark` is that of another member of an open union. A schema that was built twice has two
 * sets of marks, so one that is not found is taken to mean any member of the same name.
 */
function isRival(mark: Mark, own: Mark, { rivals }: Context): boolean {
  // A codec's value may carry the mark of the schema inside it, in place of the codec's own.
  if ((mark.name === CODEC) !== (own.name === CODEC)) return false;
  return rivals.some(
    (marks) => marks.has(mark) || (mark.name !== own.name && marks.has(mark.name)),
  );
}

/** Passes the mark of what a codec's `decode` was given on to what it made. */
export function markDecoded(given: unknown, made: unknown, context: Context): void {
  const mark = markOf(given);
  if (mark !== undefined && !(made instanceof Failure) && canMark(made)) {
    putMark(made, mark, context);
  }
}

/** What a codec's `encode` made, or a copy of it with the mark of what it was given. */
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
