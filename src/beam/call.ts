import { ArgumentError } from "../base/errors.js";
import { atom, moduleAtom } from "../terms/atom.js";
import { show } from "../terms/print/flat.js";
import type { AnyAtom, Term } from "../terms/term.js";

/** Whatever can call a function on a BEAM, however it reaches one. */
export interface Caller {
  /** `name` is as `parseTarget` reads it. Rejects with a `BeamError` if no value comes back. */
  call(name: string, args?: readonly unknown[]): Promise<Term>;
}

/** A function on the BEAM. */
export interface Target {
  /** The function's name as the user wrote it, for messages. */
  readonly text: string;
  readonly module: AnyAtom;
  readonly name: AnyAtom;
}

const ELIXIR_CALL = /^([A-Z]\w*(?:\.[A-Z]\w*)*)\.([^A-Z\s]\S*)$/;
const ATOM_CALL = /^:(?:"([^"]+)"|([\w@]+))\.(\S+)$/;
const ERLANG_CALL = /^([a-z][\w@]*):(\S+)$/;
const ARITY = /\/\d+$/;

/** Reads `MyApp.Slug.slugify`, `:lists.sort` or `lists:sort`. */
export function parseTarget(text: string): Target {
  if (typeof text === "string" && !ARITY.test(text)) {
    const elixir = ELIXIR_CALL.exec(text);
    if (elixir) return { text, module: moduleAtom(elixir[1]!), name: atom(elixir[2]!) };
    const erlang = ATOM_CALL.exec(text) ?? ERLANG_CALL.exec(text);
    if (erlang) return { text, module: atom(erlang[1] ?? erlang[2]!), name: atom(erlang.at(-1)!) };
  }
  throw new ArgumentError(
    `expected a function such as "MyApp.Slug.slugify" or ":lists.sort", with no arity, got ${show(text)}`,
  );
}
