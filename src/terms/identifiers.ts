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

/** The address of a process on the BEAM, to which messages are sent. Made by `pid`. */
export class Pid extends TermObject {
  static readonly #nominal: undefined;
  /** Tells the term classes apart, as in a `switch`. */
  readonly termType = "pid" as const;
  /** The name of the node that created this identifier, such as `shop@example`. */
  readonly node: string;
  /**
   * The process's number, which is 321 in `#PID<0.321.0>`. With `serial`, it is unique on a node.
   */
  readonly id: number;
  /** The last number in `#PID<0.321.0>`. */
  readonly serial: number;
  /** Distinguishes one run of the node from another run with the same name. */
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

/** Identifies a socket or an outside program that the BEAM has opened. Made by `port`. */
export class Port extends TermObject {
  static readonly #nominal: undefined;
  /** Tells the term classes apart, as in a `switch`. */
  readonly termType = "port" as const;
  /** The name of the node that created this identifier, such as `shop@example`. */
  readonly node: string;
  /** The port's number on its node, of up to 64 bits. It is a `bigint` only past 2^53. */
  readonly id: number | bigint;
  /** Distinguishes one run of the node from another run with the same name. */
  readonly creation: number;

  /** @internal */
  constructor(node: string, id: number | bigint, creation: number) {
    super();
    this.node = node;
    this.id = id;
    this.creation = creation;
  }
}

/** A unique value, which the BEAM uses to match a reply to its request. Made by `reference`. */
export class Reference extends TermObject {
  static readonly #nominal: undefined;
  /** Tells the term classes apart, as in a `switch`. */
  readonly termType = "reference" as const;
  /** The name of the node that created this identifier, such as `shop@example`. */
  readonly node: string;
  /** Distinguishes one run of the node from another run with the same name. */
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

/** The node that a pid, a port or a reference comes from. */
interface Origin {
  /** The node's name, such as `shop@example`. */
  readonly node: string | AnyAtom;
  /** An unsigned 32-bit integer that tells one run of the node from another. */
  readonly creation: number;
}

/**
 * Builds a process identifier from its fields. Throws `ArgumentError` if a field is out of range.
 *
 * @example
 * pid({ node: "shop@example", id: 321, serial: 0, creation: 1 }).id; // => 321
 */
export function pid(
  fields: Origin & {
    /** The process's number, an unsigned 32-bit integer. */
    readonly id: number;
    /** The last number in `#PID<0.321.0>`, an unsigned 32-bit integer. */
    readonly serial: number;
  },
): Pid {
  assertFields(fields);
  return new Pid(
    nameArgument(fields.node),
    unsignedArgument(fields.id, MAX_U32, "id"),
    unsignedArgument(fields.serial, MAX_U32, "serial"),
    creationOf(fields),
  );
}

/** Builds a port identifier from its fields. Throws `ArgumentError` if a field is out of range. */
export function port(
  fields: Origin & {
    /** The port's number, an unsigned integer of up to 64 bits. */
    readonly id: number | bigint;
  },
): Port {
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

/** Builds a reference from its fields. Throws `ArgumentError` if a field is out of range. */
export function reference(
  fields: Origin & {
    /** Up to five unsigned 32-bit words, least significant first. */
    readonly id: readonly number[];
  },
): Reference {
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
