// The inputs of a typed call. They are drawn in rounds, and each round also varies the inputs that
// gave a rare kind of result before: a parser takes few texts, but many of those near one that it
// took. Only the BEAM's answers steer this, so a seed draws the same cases for any port.

import { Value } from "fast-check";
import type { Outcome } from "../beam/outcome.js";
import { strictEqual } from "../terms/order.js";
import type { Term } from "../terms/term.js";
import { type Drawn, shrinkDrawn } from "./arbitraries/drawn.js";
import { Rng, seededRandom, times } from "./arbitraries/rng.js";
import type { Spec } from "./callee.js";
import type { Study } from "./hints/study.js";
import type { ArgumentList, Input, Inputs, Round } from "./inputs.js";
import { Outcomes } from "./outcomes.js";
import { drawCall, nearCall, type Parameters } from "./schemas/call.js";
import { Drawer } from "./schemas/drawer.js";
import type { Plan } from "./schemas/plan.js";

const ROUND = 100;
/** While all results are the same, the BEAM alone is tried on up to this many more inputs. */
const SCOUTS = 20_000;
/** A kind of result is rare while it has less than this share of the cases. */
const RARE = 0.15;
const KEPT_OF_KIND = 50;

interface Kind {
  count: number;
  readonly calls: Drawn<Term[]>[];
}

export class Explorer implements Inputs {
  readonly seed: number;
  readonly notes: Iterable<string>;
  readonly #rng: Rng;
  readonly #plan: Plan;
  readonly #parameters: Parameters;
  readonly #outcomes: Outcomes;
  readonly #runs: number;
  /** By the branch of the result. */
  readonly #kinds = new Map<string, Kind>();
  #scoutsLeft: number;
  #observed = 0;
  #firstResult: Term | undefined;
  /** The first input that gave another result. */
  #unusual: Input | undefined;
  /** Whether a whole round gave only the first result. Any other then counts as a kind of its own. */
  #wasStuck = false;

  constructor(spec: Spec, study: Study, runs: number, seed: number, mayScout: boolean) {
    this.seed = seed;
    this.notes = study.plan.hints.notes;
    this.#rng = new Rng(seededRandom(seed));
    this.#plan = study.plan;
    this.#parameters = study.parameters.get(spec)!;
    this.#outcomes = new Outcomes(spec.results());
    this.#runs = runs;
    const mayDiffer = !this.#outcomes.isConstant && this.#parameters.arities.at(-1)!.length > 0;
    this.#scoutsLeft = mayScout && mayDiffer ? SCOUTS : 0;
  }

  *rounds(): Generator<Round> {
    for (let done = 0; done < this.#runs; done += ROUND) {
      const isStuck = done > 0 && this.#unusual === undefined;
      this.#wasStuck ||= isStuck;
      for (; isStuck && !this.#unusual && this.#scoutsLeft > 0; this.#scoutsLeft -= ROUND) {
        yield { inputs: this.#draw(ROUND), isScouting: true };
      }
      const found = isStuck && this.#unusual ? [this.#unusual] : [];
      const count = Math.min(ROUND, this.#runs - done) - found.length;
      yield { inputs: [...found, ...this.#draw(count)], isScouting: false };
    }
  }

  observe(input: Input, outcome: Outcome): void {
    this.#observed++;
    if (outcome.kind !== "return") return;
    if (this.#firstResult === undefined) this.#firstResult = outcome.value;
    const differs = !strictEqual(outcome.value, this.#firstResult);
    if (differs) this.#unusual ??= input;
    const label = `${differs && this.#wasStuck} ${this.#outcomes.labelOf(outcome)}`;
    const kind = this.#kinds.get(label) ?? { count: 0, calls: [] };
    this.#kinds.set(label, kind);
    kind.calls[kind.count++ % KEPT_OF_KIND] = input.context as Drawn<Term[]>;
  }

  *shrink({ context }: Input): Generator<Input> {
    for (const simpler of shrinkDrawn(context as Drawn<Term[]>)) yield inputOf(simpler);
  }

  hasGuess(args: ArgumentList): boolean {
    return this.#plan.hints.hasGuess(args);
  }

  #draw(count: number): Input[] {
    const rng = this.#rng;
    const rare = [...this.#kinds.values()].filter((kind) => kind.count < RARE * this.#observed);
    return times(count, () => {
      const drawer = new Drawer(rng, this.#plan);
      const model = rare.length > 0 && rng.oneIn(3) ? rng.pick(rng.pick(rare).calls) : undefined;
      return inputOf(
        model ? nearCall(drawer, this.#parameters, model) : drawCall(drawer, this.#parameters),
      );
    });
  }
}

function inputOf(call: Drawn<Term[]>): Input {
  return new Value(call.value, call);
}
