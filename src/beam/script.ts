// Erlang source that a VM runs in its interpreter, so that nothing has to be installed on a `Peer`.

import { atom } from "../terms/atom.js";
import { charlist } from "../terms/builders.js";
import { TermMap } from "../terms/map/term-map.js";
import type { Term } from "../terms/term.js";
import type { Tuple } from "../terms/tuple.js";
import { runAll, type Vm } from "./call.js";
import { encodeArgs } from "./encoding.js";
import { raised } from "./error.js";

export class Script {
  readonly #vm: Pick<Vm, "run">;
  readonly #source: string;
  #parsed: Term | undefined;

  constructor(vm: Pick<Vm, "run">, source: string) {
    this.#vm = vm;
    this.#source = source;
  }

  /** Gives the value of the last expression. Values come in as variables, and never as source. */
  async run(variables: Readonly<Record<string, Term>>, timeout: number): Promise<Term> {
    if (this.#parsed === undefined) {
      const tokens = await this.#ask(":erl_scan.string", [charlist(this.#source)], timeout);
      this.#parsed = await this.#ask(":erl_parse.parse_exprs", [tokens], timeout);
    }
    const bindings = TermMap.from(
      Object.entries(variables).map(([name, value]): [Term, Term] => [atom(name), value]),
    );
    return this.#ask(":erl_eval.exprs", [this.#parsed, bindings], timeout);
  }

  /** Calls one of OTP's functions that give their result second, as in `{ok, Tokens, End}`. */
  async #ask(name: string, args: readonly Term[], timeout: number): Promise<Term> {
    const [only] = await runAll(this.#vm, name, [encodeArgs(args)], timeout);
    const { kind, value } = only!.outcome;
    if (kind !== "return") throw raised(name, kind, value);
    return (value as Tuple).elements[1] as Term;
  }
}
