import { BeamTermsError } from "../../base/errors.js";

type Distinct = ReadonlySet<string> | readonly [string];

/**
 * The atoms that a node has made from strings and sent. A BEAM never frees an atom, and crashes when
 * it has about a million, so text from a program's users must not become one without a bound.
 */
export class AtomLedger {
  readonly #limit: number;
  readonly #names = new Set<string>();

  constructor(limit: number) {
    this.#limit = limit;
  }

  /**
   * Counts `names` against the limit, and returns `undefined`. If they do not all fit, it counts
   * none of them and returns the names that are new.
   */
  admit(names: Distinct): string[] | undefined {
    const added = [...names].filter((name) => !this.#names.has(name));
    if (this.#names.size + added.length > this.#limit) return added;
    for (const name of added) this.#names.add(name);
    return undefined;
  }

  /** As `admit`, but it throws. `subject` names what holds the atoms. */
  assertAdmits(names: Distinct, subject: () => string): void {
    if (this.admit(names) !== undefined) throw this.refusal(subject());
  }

  refusal(subject: string): BeamTermsError {
    const reason = `${subject} would make this node pass its limit of ${this.#limit} atoms made from strings`;
    const cure =
      "a BEAM never frees one, so keep users' text as strings, or raise it with maxNewAtoms";
    return new BeamTermsError("too_many_atoms", `${reason}; ${cure}`);
  }
}
