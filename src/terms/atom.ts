import { ArgumentError } from "../base/errors.js";
import { isIndex } from "../base/properties.js";
import type { WireBytes } from "../base/wire-bytes.js";
import { signOfComparison } from "./arguments.js";
import { atomTable } from "./atom-table.js";
import { show } from "./print/flat.js";
import type { AnyAtom } from "./term.js";
import { TermObject } from "./term-object.js";

export const MAX_ATOM_CHARACTERS = 255;

/**
 * A named constant, such as Elixir's `:ok`. Made by `atom`. Equal atoms are the same object. The
 * atoms `true`, `false` and `nil` are not of this class: they are `true`, `false` and `null`.
 */
export class Atom<Name extends string = string> extends TermObject {
  /** Tells the term classes apart, as in a `switch`. */
  readonly termType = "atom" as const;
  /** The name, without Elixir's colon: `"ok"` for `:ok`. */
  readonly name: Name;
  #wire: WireBytes | undefined;
  readonly #initials: number = 0;

  /** @internal */
  constructor(name: Name) {
    super();
    this.name = name;
    this.#initials = initialsOf(name);
  }

  /**
   * @internal Orders two atoms by their first characters, without reading either name; 0 if alike.
   */
  compareInitials(other: Atom): number {
    return this.#initials - other.#initials;
  }

  /** @internal The atom as OTP 26+ writes it, kept here by the encoder. */
  get wire(): WireBytes | undefined {
    return this.#wire;
  }

  /** @internal */
  set wire(wire: WireBytes | undefined) {
    this.#wire = wire;
  }

  /** Returns the name, without a colon. Use `inspect` to get Elixir's syntax. */
  override toString(): Name {
    return this.name;
  }

  /** What `JSON.stringify` writes: the name. */
  toJSON(): Name {
    return this.name;
  }

  /**
   * @internal An array's `sort` makes a number of its comparator's result. It would read what
   * `Date.compare` gives as NaN, take that for a tie, and leave the array unsorted.
   */
  [Symbol.toPrimitive](hint: string): Name {
    if (hint !== "number" || signOfComparison(this) === undefined) return this.name;
    const reason = `:${this.name} is no number; sort with Enum.sort, which takes such a comparator`;
    throw new ArgumentError(reason, "bad_comparator");
  }
}

const INITIALS = 4;
const BITS_AN_INITIAL = 7;
const HIGHEST_INITIAL = 127;

/**
 * Packs the first characters into one small integer that sorts as the name does. All characters
 * past ASCII pack alike, so whatever follows one is left out.
 */
function initialsOf(name: string): number {
  let initials = 0;
  for (let i = 0, isExact = true; i < INITIALS; i++) {
    const unit: number = isExact ? Math.min(name.charCodeAt(i) || 0, HIGHEST_INITIAL) : 0;
    isExact &&= unit < HIGHEST_INITIAL;
    initials = (initials << BITS_AN_INITIAL) | unit;
  }
  return initials;
}

/** What `atom(name)` returns. */
export type AtomOf<Name extends string> = string extends Name
  ? AnyAtom
  : Name extends "nil"
    ? null
    : Name extends "true"
      ? true
      : Name extends "false"
        ? false
        : Atom<Name>;

const table = /* @__PURE__ */ atomTable<Atom>();

/**
 * Where atoms cannot be freed, input may add them until they take this much. `atom` itself goes on
 * a little further, so that a sender who fills the table cannot break the program's own atoms.
 */
const MAX_INPUT_ATOM_BYTES = 25_165_824;
const MAX_ATOM_BYTES = 33_554_432;
const TABLE_IS_FULL =
  "the atom table is full, since this runtime has no WeakRef with which to free atoms; " +
  "in workerd, set the compatibility flag enable_weak_ref";

/**
 * Returns the atom with this name: a named constant, which Elixir writes as `:ok`. Equal atoms are
 * the same object, so `===` and `switch` work. An atom that is no longer used is freed. The names
 * `"true"`, `"false"` and `"nil"` return `true`, `false` and `null`.
 *
 * The name is used as given, so an Elixir module needs its `Elixir.` prefix. Throws `ArgumentError`
 * if the name has more than 255 characters.
 *
 * @example
 * atom("ok") === atom("ok"); // => true
 * atom("nil"); // => null
 */
export function atom<const Name extends string>(name: Name): AtomOf<Name>;
export function atom(name: string): AnyAtom {
  if (name === "nil") return null;
  if (name === "true") return true;
  if (name === "false") return false;
  return recent.get(name) ?? lookUp(name);
}

const MAX_RECENT = 4096;
/** Atoms that were asked for again, held strongly, as following a weak reference is slow. */
const recent = /* @__PURE__ */ new Map<string, Atom>();

function lookUp(name: string): Atom {
  // `intern` refuses what is no string.
  const known = typeof name === "string" ? table.get(name) : undefined;
  if (known === undefined) return intern(name);
  // Such names can be chosen to collide; see `keyOf` in `atom-table.ts`.
  if (isIndex(name)) return known;
  if (recent.size === MAX_RECENT) recent.clear();
  recent.set(known.name, known);
  return known;
}

let interned = 0;

/** How many atoms have been made so far, freed ones included. */
export function atomsInterned(): number {
  return interned;
}

function intern(name: string): Atom {
  assertAtomName(name);
  if (table.permanentBytes >= MAX_ATOM_BYTES) throw new ArgumentError(TABLE_IS_FULL, "bad_atom");
  interned++;
  const created = new Atom(ownCopy(name));
  table.add(created.name, created);
  return created;
}

/** V8 makes a substring a view of its source, which an atom would keep alive. Joining copies. */
function ownCopy(text: string): string {
  return [text.slice(0, 1), text.slice(1)].join("");
}

/** Why `name`, which came as input, cannot become an atom, or `undefined` if it can. */
export function atomNameFault(name: unknown): string | undefined {
  return spellingFault(name) ?? (hasRoomFor(name as string) ? undefined : TABLE_IS_FULL);
}

function hasRoomFor(name: string): boolean {
  if (table.permanentBytes < MAX_INPUT_ATOM_BYTES) return true;
  return table.get(name) !== undefined || name === "nil" || name === "true" || name === "false";
}

function spellingFault(name: unknown): string | undefined {
  if (typeof name !== "string") return `an atom's name must be a string, not ${show(name)}`;
  if (!name.isWellFormed()) return "an atom's name cannot hold a lone surrogate";
  const tooLong =
    name.length > 2 * MAX_ATOM_CHARACTERS ||
    (name.length > MAX_ATOM_CHARACTERS && [...name].length > MAX_ATOM_CHARACTERS);
  return tooLong ? `an atom has at most ${MAX_ATOM_CHARACTERS} characters` : undefined;
}

function assertAtomName(name: unknown): void {
  const fault = spellingFault(name);
  if (fault !== undefined) throw new ArgumentError(fault, "bad_atom");
}

/**
 * The name of any atom.
 *
 * @example
 * atomName(atom("ok")); // => "ok"
 * atomName(null); // => "nil"
 */
export function atomName(term: AnyAtom): string {
  if (term instanceof Atom) return term.name;
  if (term === null) return "nil";
  if (typeof term === "boolean") return String(term);
  throw new ArgumentError(`expected an atom, got ${show(term)}`);
}

/** Reads a builder's argument that names an atom, given as the atom or as text. */
export function nameArgument(name: string | AnyAtom): string {
  if (typeof name !== "string") return atomName(name);
  assertAtomName(name);
  return name;
}

/** The atom for a module name: a capitalised name is an Elixir alias, and gets its prefix. */
export function moduleAtom(name: string): AnyAtom {
  assertAtomName(name);
  const isAlias = /^[A-Z]/.test(name) && name !== "Elixir" && !name.startsWith("Elixir.");
  return atom(isAlias ? `Elixir.${name}` : name);
}

/** The key under which a struct holds its module. */
export const STRUCT_KEY = /* @__PURE__ */ atom("__struct__");
