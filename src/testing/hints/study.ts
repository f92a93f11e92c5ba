// Reads the code of the functions under test, and makes the hints that their inputs are drawn by.

import { parseTarget } from "../../beam/call.js";
import { CodeReader } from "../../beam/syntax/reader.js";
import { atomName } from "../../terms/atom.js";
import { canNest, everyPart } from "../../terms/parts.js";
import { show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import { Rng, seededRandom } from "../arbitraries/rng.js";
import type { Spec } from "../callee.js";
import type { Runner } from "../caller.js";
import type { Parameters } from "../schemas/call.js";
import type { Plan } from "../schemas/plan.js";
import { Library } from "./library.js";
import { supplyOpaque } from "./opaque.js";

export interface Study {
  readonly plan: Plan;
  readonly parameters: ReadonlyMap<Spec, Parameters>;
}

/** What else has a bearing on the inputs of a server's commands. */
export interface ServerContext {
  /** The function that starts it, and the arguments that that gets. */
  readonly start: string;
  readonly args: readonly Term[];
}

/** A client's function only sends a message, and these do the work. */
const CALLBACK = /^(init|handle_(call|cast|info|continue|event))$/;

export async function study(
  runner: Runner,
  specs: readonly Spec[],
  plan: Plan,
  seed: number,
  server?: ServerContext,
): Promise<Study> {
  const parameters = new Map(specs.map((spec) => [spec, spec.parameters()]));
  if (specs.length === 0) return { plan, parameters };
  if (runner.kind === "caller") {
    plan.hints.notes.add(
      "a caller of your own is asked for no code, so inputs come from the spec alone",
    );
    return { plan, parameters };
  }
  const library = new Library(new CodeReader(runner));
  const names = [...specs.map((spec) => spec.name), ...(server ? [server.start] : [])];
  const functions = [];
  for (const { module, name } of names.map(parseTarget)) {
    functions.push({
      module,
      name: atomName(name),
      code: await library.reader.module(atomName(module)),
    });
  }
  const roots = functions.flatMap(({ name, code }) =>
    (code?.definitions ?? []).filter(
      (one) => one.name === name || (server && CALLBACK.test(one.name)),
    ),
  );
  const hints = await library.hintsFor(roots);
  hints.literals.addTerms(server?.args.flatMap(scalarsIn) ?? []);
  for (const { module } of functions.filter(({ code }) => code === undefined)) {
    hints.notes.add(`${show(module)} has no debug information, so inputs come from the spec alone`);
  }
  const rng = new Rng(seededRandom(seed));
  const workshop = { runner, library, roots, plan: { ...plan, hints }, rng, built: new Map() };
  for (const [i, spec] of specs.entries()) {
    const { name, code } = functions[i]!;
    if (code === undefined) continue;
    const examples = (await library.examplesOf(code, name)).map((args) => args.slice(spec.skipped));
    const plain = parameters.get(spec)!;
    const arities = await supplyOpaque(workshop, code, name, spec.skipped, plain.arities);
    parameters.set(spec, { ...plain, arities, examples });
  }
  return { plan: workshop.plan, parameters };
}

export function scalarsIn(term: Term): Term[] {
  const scalars: Term[] = [];
  everyPart(term, (part) => {
    if (!canNest(part)) scalars.push(part as Term);
    return true;
  });
  return scalars;
}
