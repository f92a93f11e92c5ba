// Fetches the code of modules from a VM. It loads none of them, and runs none of their functions.

import { DecodeError } from "../../base/errors.js";
import { binaryBytes } from "../../base/utf8.js";
import { decode } from "../../etf/decode.js";
import { atom } from "../../terms/atom.js";
import { isBinary, isTagged, isTuple } from "../../terms/guards.js";
import type { Term } from "../../terms/term.js";
import type { Vm } from "../call.js";
import { BeamError } from "../error.js";
import { Script } from "../script.js";
import { fromQuoted } from "./elixir.js";
import { type ModuleCode, moduleOf } from "./module.js";
import type { Syntax } from "./tree.js";

/**
 * Gives `{Dbgi, Docs, LoadsNativeCode}` for `Module`, with its chunks as they are stored, or an atom.
 * A module from the option `require` has no file, so priv/beamterms_server.erl keeps its code.
 */
const READ_CHUNKS = `
  Found = case persistent_term:get({beamterms_code, Module}, none) of
    none -> code:get_object_code(Module);
    Kept -> {Module, Kept, ""}
  end,
  Standard = "/(elixir|logger|erts|kernel|stdlib|crypto)(-[^/]+)?/ebin/[^/]+$",
  case Found of
    error -> missing;
    {_, Code, File} ->
      IsWanted = WithStandard orelse re:run(File, Standard, [unicode]) =:= nomatch,
      case IsWanted andalso beam_lib:chunks(Code, ["Dbgi", "Docs", imports], [allow_missing_chunks]) of
        {ok, {_, [{_, Dbgi}, {_, Docs}, {_, Imports}]}} ->
          {Dbgi, Docs, lists:member({erlang, load_nif, 2}, Imports)};
        _ -> missing
      end
  end.`;

/** The option that silences the parser has had two names. */
const PARSE_ELIXIR = `
  Quiet = [{emit_warnings, false}, {warnings, false}],
  [catch 'Elixir.Code':string_to_quoted(Text, Quiet) || Text <- Texts].`;

/** Reading is no call of the user's, so a short timeout of theirs does not apply to it. */
const TIMEOUT_MS = 30_000;

/** Reads each module at most once. */
export class CodeReader {
  readonly #chunks: Script;
  readonly #parser: Script;
  readonly #modules = new Map<string, ModuleCode | undefined>();
  /** Those for which `dependency` found nothing, and which `module` may still read. */
  readonly #unread = new Set<string>();

  constructor(vm: Pick<Vm, "run">) {
    this.#chunks = new Script(vm, READ_CHUNKS);
    this.#parser = new Script(vm, PARSE_ELIXIR);
  }

  /** It gives `undefined` for a module that is missing, or that has no debug information. */
  async module(name: string): Promise<ModuleCode | undefined> {
    if (!this.#modules.has(name)) this.#modules.set(name, await this.#fetch(name, true));
    return this.#modules.get(name);
  }

  /** As `module`, but it leaves the core of OTP and Elixir unread, unless `module` has read it. */
  async dependency(name: string): Promise<ModuleCode | undefined> {
    if (this.#modules.has(name) || this.#unread.has(name)) return this.#modules.get(name);
    const code = await this.#fetch(name, false);
    if (code === undefined) this.#unread.add(name);
    else this.#modules.set(name, code);
    return code;
  }

  /** Parses each text, and runs none. One that is not Elixir gives `undefined`. */
  async parseElixir(texts: readonly string[]): Promise<(Syntax | undefined)[]> {
    const parsed = texts.length === 0 ? [] : await attempt(this.#parser, { Texts: texts });
    return texts.map((_, i) => {
      const result = Array.isArray(parsed) ? parsed[i] : undefined;
      return isTagged(result, "ok", 2) ? fromQuoted(result.elements[1]) : undefined;
    });
  }

  async #fetch(name: string, withStandard: boolean): Promise<ModuleCode | undefined> {
    const chunks = await attempt(this.#chunks, { Module: atom(name), WithStandard: withStandard });
    if (!isTuple(chunks)) return undefined;
    const [debugInfo, docs, isNative] = chunks.elements as [Term, Term, Term];
    return moduleOf(name, {
      debugInfo: termIn(debugInfo),
      docs: termIn(docs),
      loadsNativeCode: isNative === true,
    });
  }
}

/** A node that cannot run the script, as one that is no BEAM cannot, has no code to show. */
async function attempt(script: Script, variables: Record<string, Term>): Promise<Term> {
  try {
    return await script.run(variables, TIMEOUT_MS);
  } catch (error) {
    if (error instanceof BeamError && error.kind === "error") return null;
    throw error;
  }
}

/** A chunk may be missing, encrypted, or past the decoder's limits. */
function termIn(chunk: Term): Term {
  try {
    return isBinary(chunk) ? decode(binaryBytes(chunk)) : null;
  } catch (error) {
    if (error instanceof DecodeError) return null;
    throw error;
  }
}
