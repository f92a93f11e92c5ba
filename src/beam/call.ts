import { ArgumentError } from "../base/errors.js";
import { atom, moduleAtom } from "../terms/atom.js";
import { show } from "../terms/print/flat.js";
import type { AnyAtom, Term } from "../terms/term.js";
import type { Case } from "./outcome.js";

/** The milliseconds that a call may take by default, as for `GenServer.call`. */
export const DEFAULT_TIMEOUT_MS = 5000;

/** What a BEAM runs, such as `28` and `"1.19.5"`. */
export interface Versions {
  readonly otp: number;
  readonly elixir: string | undefined;
}

/**
 * A caller that can also run a batch of calls, and say what it runs: a `Beam` that was started here,
 * or a `Peer` in a cluster. The testing kit recognises one by its methods.
 */
export interface Vm {
  /** Calls the function `name`. Rejects with a `BeamError` if no value comes back. */
  call(name: string, args?: readonly unknown[]): Promise<Term>;

  /**
   * @internal Calls a function on each of the encoded argument lists, and yields the cases in
   * order, a batch at a time. A call that neither returns nor raises throws a `BeamError`, after
   * the cases that precede it. `timeout` takes the place of `callTimeout`.
   */
  run(
    name: string,
    argLists: Iterable<Uint8Array>,
    timeout?: number,
  ): AsyncGenerator<readonly Case[]>;

  /** @internal The milliseconds that a call may take, which may be `Infinity`. */
  callTimeout(): number;

  /** @internal */
  versions(): Promise<Versions>;
}

/** All the cases of `run` at once. */
export async function runAll(vm: Pick<Vm, "run">, ...args: Parameters<Vm["run"]>): Promise<Case[]> {
  const cases: Case[] = [];
  for await (const batch of vm.run(...args)) cases.push(...batch);
  return cases;
}

/** Milliseconds as Erlang's `receive ... after` takes them. */
export function timeoutTerm(milliseconds: number | undefined): Term {
  return Number.isFinite(milliseconds) ? milliseconds! : atom("infinity");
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

/** A function's name as Elixir would call it: `lists:sort` is `:lists.sort`. */
export function elixirSpelling(text: string): string {
  return text.replace(ERLANG_CALL, ":$1.$2");
}
