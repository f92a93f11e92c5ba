// Makes values of an opaque type as a program would: a constructor makes one, and a chain of the
// others each make the next from the one before. All the chains advance together, so that each round
// is one batch of calls for each constructor.

import { encodeArgs, encodeCanonical } from "../../beam/encoding.js";
import { BeamError } from "../../beam/error.js";
import type { Definition } from "../../beam/syntax/module.js";
import type { Description } from "../../schema/description.js";
import type { Term } from "../../terms/term.js";
import { compound, type Drawn } from "../arbitraries/drawn.js";
import { type Rng, times } from "../arbitraries/rng.js";
import type { Runner } from "../caller.js";
import { base64 } from "../fixture/lines.js";
import { adopt } from "../schemas/adopt.js";
import { Drawer, leavesOf } from "../schemas/drawer.js";
import type { Plan } from "../schemas/plan.js";
import type { Built } from "./hints.js";

export interface Constructor {
  readonly definition: Definition;
  /** `"earlier"` stands for a value of the opaque type. */
  readonly args: readonly (Description | "earlier")[];
  readonly examples: readonly (readonly Term[])[];
  valueIn(result: Term): Term | undefined;
}

interface Chain {
  readonly drawer: Drawer;
  /** Each chain favours some constructors, or one that removes would keep every value small. */
  readonly steps: readonly Constructor[];
  head: Built | undefined;
  stepsLeft: number;
}

interface ConstructorCall {
  readonly chain: Chain;
  readonly maker: Constructor;
  readonly args: readonly Drawn<Term>[];
}

const CHAINS = 80;
const ROUNDS = 40;
const CHAIN_LENGTHS = [5, 20, 40, 40];
/** Building ends once the values have this many bytes together, and one may have a share of them. */
const MAX_BYTES = 2_000_000;
const MAX_VALUE_BYTES = 20_000;
/** An integer may be a size, such as a buffer's or the weight of a ring's node. */
const MAX_INTEGER = 5000;
/** A constructor that takes this long is not called again. */
const TIMEOUT_MS = 2000;
const KEPT_INGREDIENTS = 40;
/** A value shrinks to those before it in its chain, and to this many of the smallest of all. */
const SMALLEST = 200;

/** The distinct values that the constructors made, the smallest first. */
export async function build(
  runner: Runner,
  constructors: readonly Constructor[],
  plan: Plan,
  rng: Rng,
  onStall: (stalled: Constructor) => void,
): Promise<Built[]> {
  const shelf = new Shelf();
  const usable = new Set(constructors);
  const starters = constructors.filter(({ args }) => !args.includes("earlier"));
  const others = constructors.filter((one) => !starters.includes(one));
  const newChain = (): Chain => ({
    drawer: new Drawer(rng, { ...plan, maxInteger: MAX_INTEGER }),
    steps: rng.favouring(others, [0, 1, 1, 4]),
    head: undefined,
    stepsLeft: rng.pick(CHAIN_LENGTHS),
  });
  let chains = times(CHAINS, newChain);
  for (let round = 0; round < ROUNDS && shelf.bytes < MAX_BYTES; round++) {
    const steps = chains.flatMap((chain): ConstructorCall[] => {
      const choices = chain.head === undefined ? starters : chain.steps;
      const maker = chain.drawer.material.any(choices.filter((one) => usable.has(one)));
      chain.stepsLeft = maker === undefined ? 0 : chain.stepsLeft - 1;
      return maker === undefined ? [] : [{ chain, maker, args: argumentsFor(maker, chain, shelf) }];
    });
    for (const maker of usable) {
      const own = steps.filter((step) => step.maker === maker);
      if (own.length === 0 || (await advance(runner, own, shelf))) continue;
      usable.delete(maker);
      onStall(maker);
    }
    chains = chains.map((chain) => (chain.stepsLeft > 0 ? chain : newChain()));
  }
  return shelf.sorted();
}

function argumentsFor(
  { definition, args, examples }: Constructor,
  { drawer, head }: Chain,
  shelf: Shelf,
): Drawn<Term>[] {
  const { material } = drawer;
  const example = material.rng.oneIn(4) ? material.any(examples) : undefined;
  return args.map((description, i) => {
    if (description === "earlier")
      return (i === args.indexOf("earlier") ? head! : material.any(shelf.values)!).drawn;
    const subject = `an argument of ${definition.name}`;
    if (example?.[i] === undefined) return drawer.draw(description, subject);
    drawer.begin(subject);
    return adopt(description, example[i], drawer) as Drawn<Term>;
  });
}

/** Makes the steps of one constructor. It gives `false` if that neither returned nor raised. */
async function advance(
  runner: Runner,
  steps: readonly ConstructorCall[],
  shelf: Shelf,
): Promise<boolean> {
  const { module, name } = steps[0]!.maker.definition;
  const argLists = steps.map(({ args }) => encodeArgs(args.map(({ value }) => value)));
  const waiting = steps.values();
  try {
    for await (const batch of runner.run(`:"${module}".${name}`, argLists, TIMEOUT_MS)) {
      for (const { outcome } of batch) {
        const { chain, maker, args } = waiting.next().value!;
        const value = outcome.kind === "return" ? maker.valueIn(outcome.value) : undefined;
        if (value !== undefined) chain.head = shelf.add(value, chain.head, args) ?? chain.head;
      }
    }
    return true;
  } catch (error) {
    if (error instanceof BeamError && error.kind !== "down") return false;
    throw error;
  }
}

/** Keeps each distinct value once. */
class Shelf {
  readonly values: Built[] = [];
  bytes = 0;
  readonly #byBytes = new Map<string, Built>();
  readonly #sizes = new Map<Built, number>();
  readonly #parents = new Map<Built, Built | undefined>();

  /** It gives `undefined` for a value that is too large. */
  add(value: Term, parent: Built | undefined, args: readonly Drawn[]): Built | undefined {
    const bytes = encodeCanonical(value);
    if (bytes.length > MAX_VALUE_BYTES) return undefined;
    const key = base64(bytes);
    const known = this.#byBytes.get(key);
    if (known !== undefined) return known;
    const leaves = leavesOf(compound(args, () => true));
    const built: Built = {
      drawn: {
        value,
        parts: [],
        recipe: { build: () => value, simpler: () => this.#simpler(built) },
      },
      ingredients: [...(parent?.ingredients ?? []), ...leaves].slice(-KEPT_INGREDIENTS),
    };
    this.values.push(built);
    this.bytes += bytes.length;
    this.#byBytes.set(key, built);
    this.#sizes.set(built, bytes.length);
    this.#parents.set(built, parent);
    return built;
  }

  /** Sorting is stable, so of two values of one size the one that took fewer rounds is first. */
  sorted(): Built[] {
    return this.values.sort((a, b) => this.#sizes.get(a)! - this.#sizes.get(b)!);
  }

  /** Only values that come earlier in the order, so that shrinking ends. */
  *#simpler(built: Built): Generator<Drawn<Term>> {
    const rank = this.values.indexOf(built);
    const ancestors: Built[] = [];
    for (let one = this.#parents.get(built); one !== undefined; one = this.#parents.get(one)) {
      if (this.values.indexOf(one) < rank) ancestors.unshift(one);
    }
    for (const { drawn } of [...this.values.slice(0, Math.min(rank, SMALLEST)), ...ancestors])
      yield drawn;
  }
}
