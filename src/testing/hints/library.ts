// The code and the doctests of the modules that one check looks at.

import type { Definition, ModuleCode } from "../../beam/syntax/module.js";
import type { CodeReader } from "../../beam/syntax/reader.js";
import type { Term } from "../../terms/term.js";
import { type Doctest, doctestsOf } from "./doctests.js";
import { Hints } from "./hints.js";
import { Literals } from "./literals.js";
import { optionsOf } from "./options.js";
import { reach } from "./reach.js";

export class Library {
  readonly reader: CodeReader;
  readonly #doctests = new Map<string, readonly Doctest[]>();

  constructor(reader: CodeReader) {
    this.reader = reader;
  }

  /** The hints from these functions, from what they call, and from their modules' doctests. */
  async hintsFor(roots: readonly Definition[]): Promise<Hints> {
    const reached = await reach(this.reader, roots);
    const literals = new Literals();
    for (const { clauses } of reached.definitions) literals.add(clauses);
    const doctests: Doctest[] = [];
    for (const module of new Set(roots.map((root) => root.module))) {
      doctests.push(...(await this.#doctestsOf((await this.reader.module(module))!)));
    }
    const names = new Set(roots.map(({ name }) => name));
    const isOwn = ({ calls }: Doctest): boolean => calls.some(({ name }) => names.has(name));
    for (const { expressions } of doctests.filter(isOwn)) literals.add(expressions, true);
    // What the module's other functions take or give is often an input too, as for `decode`.
    literals.add(
      doctests.flatMap((one) => (isOwn(one) ? [] : one.expressions)),
      true,
    );
    return new Hints(
      literals,
      optionsOf(
        reached,
        doctests.flatMap(({ calls }) => calls),
      ),
    );
  }

  /** The arguments of each call of a function that its module's docs show. */
  async examplesOf(code: ModuleCode, name: string): Promise<(readonly Term[])[]> {
    const calls = (await this.#doctestsOf(code)).flatMap((doctest) => doctest.calls);
    return calls.filter((call) => call.name === name).map(({ args }) => args);
  }

  async #doctestsOf(code: ModuleCode): Promise<readonly Doctest[]> {
    const doctests = this.#doctests.get(code.name) ?? (await doctestsOf(this.reader, code));
    this.#doctests.set(code.name, doctests);
    return doctests;
  }
}
