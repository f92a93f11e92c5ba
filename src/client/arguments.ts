// Writes a call's arguments by their shapes. Arguments are small, so one interpreter serves for all.
// It refuses what the wire cannot hold, and leaves every other check to the server.

import { isInherited, isPlainObject, type Properties } from "../base/properties.js";
import { GatewayError } from "./error.js";
import { lookUp, type Part, type Shape, type Types } from "./signature.js";
import { timeBytes } from "./times.js";
import type { Writer } from "./writer.js";

/** The server takes no deeper request. It also ends the walk through a value that holds itself. */
const MAX_DEPTH = 128;
const LONE_SURROGATE = /\p{Surrogate}/u;

// biome-ignore format: one line for the texts and one for the numbers
const ZONED_FIELDS: readonly Part[] = [
  ["iso", "string"], ["timeZone", "string"], ["zoneAbbr", "string"],
  ["utcOffset", "integer"], ["stdOffset", "integer"], ["precision", "integer", "optional"],
];

/** A value that does not fit its shape. It never holds the value, which may be a password. */
class Misfit {
  /** The path grows at its front as the walk unwinds. */
  readonly path: (string | number)[];
  readonly expected: string;

  constructor(expected: string, path: string[] = []) {
    this.expected = expected;
    this.path = path;
  }
}

function expect(fits: boolean, expected: string): asserts fits {
  if (!fits) throw new Misfit(expected);
}

/** `name` is the function's, for the errors. */
export function writeArguments(
  output: Writer,
  name: string,
  args: readonly unknown[],
  shapes: readonly Shape[],
  types: Types,
): void {
  try {
    new ArgumentWriter(output, types).elements(args, shapes, 1);
  } catch (error) {
    if (!(error instanceof Misfit)) throw error;
    throw new GatewayError("bad_argument", 400, `${name}: expected ${error.expected}`, error.path);
  }
}

class ArgumentWriter {
  readonly #output: Writer;
  readonly #types: Types;
  /** The member of each union that has come furthest with each value. */
  readonly #choices = new Map<object, Map<unknown, number>>();

  constructor(output: Writer, types: Types) {
    this.#output = output;
    this.#types = types;
  }

  elements(values: readonly unknown[], shapes: readonly Shape[], depth: number): void {
    this.#output.tuple(shapes.length);
    for (let i = 0; i < shapes.length; i++) this.#part(i, values[i], shapes[i]!, depth);
  }

  #part(step: string | number, value: unknown, shape: Shape, depth: number): void {
    try {
      this.#value(value, shape, depth + 1);
    } catch (error) {
      if (error instanceof Misfit) error.path.unshift(step);
      throw error;
    }
  }

  #value(value: unknown, named: Shape, depth: number): void {
    if (depth > MAX_DEPTH) {
      throw new GatewayError("too_large", 413, `an argument nests over ${MAX_DEPTH} levels deep`);
    }
    const shape = lookUp(named, this.#types);
    if (typeof shape === "string") this.#leaf(value, shape, depth);
    else this.#composite(value, shape, depth);
  }

  #composite(value: unknown, shape: Exclude<Shape, string>, depth: number): void {
    const output = this.#output;
    switch (shape[0]) {
      case "nullable":
        if (value === null) output.constant(null);
        else this.#value(value, shape[1], depth);
        break;
      case "sized":
        this.#value(value, shape[1], depth);
        break;
      case "constant":
        expect(value === shape[1], String(shape[1]));
        output.constant(shape[1]);
        break;
      case "range":
        expect(isInteger(value), "an integer");
        expect(value >= (shape[1] ?? value), `at least ${shape[1]}`);
        expect(value <= (shape[2] ?? value), `at most ${shape[2]}`);
        output.integer(value);
        break;
      case "enum": {
        const names = partsOf<unknown>(shape);
        const position = names.indexOf(value);
        if (position < 0) throw new Misfit(oneOf(names));
        output.integer(position);
        break;
      }
      case "list":
        this.#list(value, shape[1], depth);
        break;
      case "tuple": {
        const shapes = partsOf(shape);
        const { length } = shapes;
        expect(Array.isArray(value) && value.length === length, `an array of ${length}`);
        this.elements(value, shapes, depth);
        break;
      }
      case "record":
        this.#record(value, shape[1], shape[2], depth);
        break;
      case "row":
      case "pick":
        this.#row(value, partsOf(shape), shape[0] === "row", depth);
        break;
      case "union":
        this.#union(value, shape, depth);
        break;
      default:
        this.#case(value, partsOf(shape), shape[0] === "result", depth);
    }
  }

  #leaf(value: unknown, leaf: string, depth: number): void {
    const output = this.#output;
    switch (leaf) {
      case "binary":
        if (isBytes(value)) output.binary(value);
        else this.#leaf(value, "string", depth);
        break;
      case "string":
      case "uuid":
      case "decimal":
        expect(typeof value === "string", "a string");
        expect(!LONE_SURROGATE.test(value), "a string with no lone surrogate");
        output.string(value);
        break;
      case "boolean":
        expect(typeof value === "boolean", "a boolean");
        output.constant(value);
        break;
      case "integer":
        expect(Number.isSafeInteger(value), "a safe integer");
        output.integer(value as number);
        break;
      case "number":
        if (isInteger(value)) output.integer(value);
        else this.#leaf(value, "float", depth);
        break;
      case "float":
        expect(Number.isFinite(value), "a finite number");
        output.float(value as number);
        break;
      case "json":
        this.#json(value, depth);
        break;
      case "zonedDateTime":
        this.#row(value, ZONED_FIELDS, true, depth);
        break;
      default: {
        const bytes = timeBytes(value, leaf);
        expect(bytes !== undefined, `the ISO 8601 text of a ${leaf}`);
        output.binary(bytes);
      }
    }
  }

  /** An object is a tuple around its pairs, which tells it from an array. */
  #json(value: unknown, depth: number): void {
    const type = typeof value;
    if (value === null || type === "boolean") this.#output.constant(value as boolean | null);
    else if (type === "string") this.#leaf(value, "string", depth);
    else if (type === "number" || type === "bigint") this.#leaf(value, "number", depth);
    else if (Array.isArray(value)) this.#list(value, "json", depth);
    else {
      expect(isPlainObject(value), "JSON data");
      this.#output.tuple(1);
      this.#record(value, "string", "json", depth + 1);
    }
  }

  #list(value: unknown, element: Shape, depth: number): void {
    expect(Array.isArray(value), "an array");
    this.#output.list(value.length, (i) => this.#part(i, value[i], element, depth));
  }

  #record(value: unknown, key: Shape, shape: Shape, depth: number): void {
    expect(isObject(value), "an object");
    const entries = Object.entries(value).filter((entry) => entry[1] !== undefined);
    this.#output.list(entries.length, (i) => {
      const [name, part] = entries[i]!;
      this.#output.tuple(2);
      this.#part(name, name, key, depth + 1);
      this.#part(name, part, shape, depth + 1);
    });
  }

  #row(value: unknown, fields: readonly Part[], isClosed: boolean, depth: number): void {
    expect(isObject(value), "an object");
    this.#output.tuple(fields.length);
    for (const [name, shape, mark] of fields) {
      // A class may have a getter for a field, but every object has a `constructor`.
      const part = Object.hasOwn(value, name) || !isInherited(name) ? value[name] : undefined;
      if (part === undefined && mark === "optional") this.#output.constant(undefined);
      else this.#part(name, part, shape, depth);
    }
    if (isClosed) refuseOthers(value, (name) => fields.some((field) => field[0] === name));
  }

  /**
   * The first member that takes the value. Of the members' refusals, the deepest says the most.
   * A member may fail after it has written a subtree, and the next writes that again. So the choices
   * inside are kept, or each level of a tree would multiply the work.
   */
  #union(value: unknown, union: readonly [string, ...Part[]], depth: number): void {
    const output = this.#output;
    const start = output.length;
    const members = partsOf(union);
    const choices = this.#choices.get(union) ?? new Map<unknown, number>();
    this.#choices.set(union, choices);
    const known = choices.get(value);
    let deepest: Misfit | undefined;
    for (const position of known === undefined ? members.keys() : [known]) {
      try {
        output.tuple(2);
        output.integer(position);
        this.#value(value, members[position]![1], depth + 1);
        choices.set(value, position);
        return;
      } catch (error) {
        if (!(error instanceof Misfit)) throw error;
        output.length = start;
        if (error.path.length <= (deepest?.path.length ?? 0)) continue;
        deepest = error;
        choices.set(value, position);
      }
    }
    throw deepest ?? new Misfit(oneOf(members.map(([label]) => label)));
  }

  /** A variant's `{ tag, value }`, or a result's `{ ok, value }` or `{ ok, error }`. */
  #case(value: unknown, cases: readonly Part[], isResult: boolean, depth: number): void {
    expect(isObject(value), "an object");
    const key = isResult ? "ok" : "tag";
    const tags: unknown[] = isResult ? [true, false] : cases.map(([label]) => label);
    const position = tags.indexOf(value[key]);
    if (position < 0) throw new Misfit(oneOf(tags), [key]);
    const [label, shape] = cases[position]!;
    const property = isResult ? label : "value";
    this.#output.tuple(2);
    this.#output.integer(position);
    this.#part(property, value[property], shape, depth);
    refuseOthers(value, (name) => name === key || name === property);
  }
}

/** What follows the kind in a shape. */
function partsOf<T>([, ...parts]: readonly [string, ...T[]]): T[] {
  return parts;
}

function oneOf(names: readonly unknown[]): string {
  return `one of ${JSON.stringify(names)}`;
}

/** A property that no field takes would be lost, or is a slip. */
function refuseOthers(object: Properties, isField: (name: string) => boolean): void {
  const other = Object.keys(object).find((name) => !isField(name) && object[name] !== undefined);
  if (other !== undefined) throw new Misfit("no such field", [other]);
}

function isInteger(value: unknown): value is number | bigint {
  return typeof value === "bigint" || Number.isSafeInteger(value);
}

/** A Map, a Date or a FormData has no properties, and would pass for an empty object. */
function isObject(value: unknown): value is Properties {
  return tagOf(value) === "[object Object]";
}

/** `instanceof` would refuse the bytes of another realm, such as a frame's or a test runner's. */
function isBytes(value: unknown): value is Uint8Array {
  return tagOf(value) === "[object Uint8Array]";
}

function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value);
}
