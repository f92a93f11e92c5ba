import type { Term } from "beamterms";
import type { Arbitrary } from "fast-check";

/**
 * One way in which we must agree with the BEAM. Each file in `checks/` default-exports an array of
 * these. The live suite runs them against a real VM, and `npm test` replays a recorded sample.
 */
export interface Check {
  /** Unique, in kebab case. It names the fixture file. */
  readonly name: string;
  readonly runtime: "erlang" | "elixir";
  /** The judge: a function of OTP, of Elixir, or of a module in `beam/`. */
  readonly call: string;
  /** Argument lists for both sides. */
  readonly inputs: Arbitrary<readonly Term[]> | readonly (readonly Term[])[];
  /** Our side, which gets its arguments as `decode` would give them. */
  readonly ours: (...args: never[]) => unknown;
  /** How many cases the live suite tries. */
  readonly runs: number;
  /** How many cases the fixture holds. */
  readonly recorded: number;
  /** The oldest OTP release that can judge it, if that is not 25. */
  readonly minOtp?: number;
  /**
   * An Elixir module that the judge needs and that is no dependency, such as `Decimal`. The check
   * runs live, and is recorded, only if that is on the BEAM's code path. It is always replayed.
   */
  readonly needs?: string;
  /** As the options of `agree` and `replay`. */
  readonly equal?: (ours: never, theirs: never) => boolean;
  readonly allowConstant?: boolean;
  readonly errors?: Readonly<Record<string, abstract new (...args: never[]) => Error>>;
}
