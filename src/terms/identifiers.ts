import { ArgumentError } from "../base/errors.js";
import { narrowInteger } from "../base/integer.js";
import { assertFields, unsignedArgument } from "./arguments.js";
import { nameArgument } from "./atom.js";
import { show } from "./print/flat.js";
import type { AnyAtom } from "./term.js";
import { TermObject } from "./term-object.js";

export const MAX_REFERENCE_WORDS = 5;
const MAX_U32 = 0xffff_ffff;
const MAX_U64 = 0xffff_ffff_ffff_ffffn;

/** A process identifier. Made by `pid`. */
export class Pid extends TermObject {
  static readonly #nominal: undefined;
  readonly termType = "pid" as const;
  readonly node: string;
  readonly id: number;
  readonly serial: number;
  readonly creation: number;

  /** @internal */
  constructor(node: string, id: number, serial: number, creation: number) {
    super();
    this.node = node;
    this.id = id;
    this.serial = serial;
    this.creation = creation;
  }
}

/** A port identifier. Made by `port`. */
export class Port extends TermObject {
  static readonly #nominal: undefined;
  readonly termType = "port" as const;
  readonly node: string;
  /** Up to 64 bits: a `number` while that is exact. */
  readonly id: number | bigint;
  readonly creation: number;

  /** @internal */
  constructor(node: string, id: number | bigint, creation: number) {
    super();
    this.node = node;
    this.id = id;
    this.creation = creation;
  }
}

/** A reference. Made by `reference`. */
export class Reference extends TermObject {
  static readonly #nominal: undefined;
  readonly termType = "reference" as const;
  readonly node: string;
  readonly creation: number;
  /** Up to five 32-bit words, least significant first, as on the wire. */
  readonly id: readonly number[];

  /** @internal */
  constructor(node: string, creation: number, id: readonly number[]) {
    super();
    this.node = node;
    this.creation = creation;
    this.id = id;
  }
}

interface Origin {
  readonly node: string | AnyAtom;
  readonly creation: number;
}

/**
 * A pid from its fields.
 *
 * @example
 * pid({ node: "shop@example", id: 321, serial: 0, creation: 1 }).id; // => 321
 */
export function pid(fields: Origin & { readonly id: number; readonly serial: number }): Pid {
  assertFields(fields);
  return new Pid(
    nameArgument(fields.node),
    unsignedArgument(fields.id, MAX_U32, "id"),
    unsignedArgument(fields.serial, MAX_U32, "serial"),
    creationOf(fields),
  );
}

/** A port identifier from its fields. */
export function port(fields: Origin & { readonly id: number | bigint }): Port {
  assertFields(fields);
  const { id } = fields;
  if (typeof id === "bigint" && (id < 0n || id > MAX_U64)) {
    throw new ArgumentError(`id must be an integer from 0 to ${MAX_U64}, not ${show(id)}`);
  }
  const checked =
    typeof id === "bigint"
      ? narrowInteger(id)
      : unsignedArgument(id, Number.MAX_SAFE_INTEGER, "id");
  return new Port(nameArgument(fields.node), checked, creationOf(fields));
}

/** A reference from its fields. `id` holds its words, least significant first. */
export function reference(fields: Origin & { readonly id: readonly number[] }): Reference {
  assertFields(fields);
  const { id } = fields;
  if (!Array.isArray(id) || id.length > MAX_REFERENCE_WORDS) {
    throw new ArgumentError(`id must be up to ${MAX_REFERENCE_WORDS} words, not ${show(id)}`);
  }
  const words = Array.from(id, (word) => unsignedArgument(word, MAX_U32, "a word of id"));
  return new Reference(nameArgument(fields.node), creationOf(fields), words);
}

function creationOf(fields: Origin): number {
  return unsignedArgument(fields.creation, MAX_U32, "creation");
}
