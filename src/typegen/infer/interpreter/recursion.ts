// A function that calls itself. Its result is first assumed to be nothing, and the body is evaluated
// again with a wider assumption until it gives nothing new.

import type { Definition } from "../../../beam/syntax/module.js";
import { fits, join } from "../values/join.js";
import { NOTHING, type Value } from "../values/value.js";
import type { Context } from "./context.js";

/** A call that is being evaluated. */
interface Activation {
  readonly definition: Definition;
  readonly args: readonly Value[];
  assumed: Value;
  /** How many inner calls have relied on `assumed`. */
  reliances: number;
}

/**
 * A function may call another of its clauses with other arguments. Past this many calls inside one
 * another, the arguments that still change are not known.
 */
const MAX_ACTIVATIONS = 2;
/** With more clauses than this not even one such call is followed, as each clause could reach all others. */
const FEW_CLAUSES = 8;
/** A result that still grows after this many evaluations is not known. */
const MAX_ROUNDS = 3;

export class Recursion {
  readonly #active: Activation[] = [];

  /** How often the calls that are still being evaluated have had their assumed results used. */
  get reliances(): number {
    return this.#active.reduce((sum, { reliances }) => sum + reliances, 0);
  }

  /** The arguments with which to evaluate a call. Those that keep changing are not known. */
  widened(cx: Context, definition: Definition, args: readonly Value[]): readonly Value[] {
    const outer = this.#active.filter((activation) => activation.definition === definition);
    const limit = definition.clauses.length > FEW_CLAUSES ? 1 : MAX_ACTIVATIONS;
    if (outer.length < limit) return args;
    const earlier = outer.at(-1)!.args;
    return args.map((arg, i) => (fits(arg, earlier[i]!) ? earlier[i]! : cx.lost("recursion", arg)));
  }

  /** The result of a call. One that an outer call covers gets the result that is assumed for that call. */
  enter(cx: Context, definition: Definition, args: readonly Value[], body: () => Value): Value {
    const wider = this.#active.find(
      (outer) =>
        outer.definition === definition && args.every((arg, i) => fits(arg, outer.args[i]!)),
    );
    if (wider !== undefined) {
      wider.reliances++;
      return wider.assumed;
    }
    const activation = { definition, args, assumed: NOTHING, reliances: 0 };
    this.#active.push(activation);
    const result = this.#settle(cx, activation, body);
    this.#active.pop();
    return result;
  }

  #settle(cx: Context, activation: Activation, body: () => Value): Value {
    for (let round = 1; ; round++) {
      // An early round can raise where a later one does not, so each is a branch of its own.
      const result = round === 1 ? body() : cx.perhaps(body);
      if (activation.reliances === 0) return result;
      if (round > MAX_ROUNDS || fits(result, activation.assumed)) return activation.assumed;
      activation.assumed =
        round < MAX_ROUNDS ? join(activation.assumed, result) : cx.lost("recursion", result);
    }
  }
}
