// Compiles generated functions, and calls each on the BEAM with arguments that suit its schemas.
import { inspect, type Term } from "beamterms";
import type { Schema } from "beamterms/schema";
import { arbitraryOf, type Beam } from "beamterms/testing";
import fc from "fast-check";
import type { Signature } from "../../../src/schema/remote.js";
import { PRELUDE } from "./literals.js";
import type { Definition } from "./modules.js";

const DRAWS = 8;

export interface Trial {
  readonly args: readonly Term[];
  /** Whether the function was written for the arguments. The others are drawn from its schemas. */
  readonly isExample: boolean;
  /** Why the generated schemas refuse the arguments, if they do. */
  readonly refusal?: string;
  /** What the call returned, which is absent if it raised. */
  readonly result?: Term;
  /** Why the generated schema refuses the result, if it does. */
  readonly misfit?: string;
}

/** Compiles into `folder`, and gives Elixir's reason for each source that it refuses. */
export async function compile(beam: Beam, definitions: readonly Definition[], folder: string) {
  const modules = [...new Set(definitions.map(({ module }) => module))].map((name) => [
    name,
    definitions.filter(({ module }) => module === name).map(({ source }) => source),
  ]);
  const refused = await beam.call("ProgramRunner.compile", [PRELUDE, modules, folder]);
  return new Map(refused as [source: string, reason: string][]);
}

/** Why the schema cannot read the term, or cannot write again what it read. */
function whyRefused(schema: Schema<unknown>, term: Term): string | undefined {
  try {
    schema.toTerm(schema.fromTerm(term));
  } catch (error) {
    return String(error);
  }
}

/** Arguments from the schemas, mixed with those of examples, since few arbitrary terms get far. */
function drawn({ args }: Signature, examples: readonly Term[][], seed: number): Term[][] {
  if (args.length === 0) return [];
  const fitting = examples.filter(({ length }) => length === args.length);
  const terms = args.map((schema, i) => {
    const own = arbitraryOf(schema).map((value) => schema.toTerm(value));
    if (args.length === 1 || fitting.length === 0) return own;
    return fc.oneof(own, fc.constantFrom(...fitting.map((example) => example[i])));
  });
  return fc.sample(fc.tuple(...terms), { seed, numRuns: DRAWS });
}

export async function tryFunction(
  beam: Beam,
  { module, name, examples: sources }: Definition,
  signatures: readonly Signature[],
  seed: number,
): Promise<Trial[]> {
  const distinct = new Set(sources.map((args) => `[${args.join(", ")}]`));
  const examples = (await beam.call("ProgramRunner.evaluate", [[...distinct]])) as Term[][];
  const lists = [...examples, ...signatures.flatMap((one) => drawn(one, examples, seed))];
  const results = (await beam.call("ProgramRunner.call", [module, name, lists])) as Term[][];
  return lists.map((args, n) => {
    const signature = signatures.find((one) => one.args.length === args.length);
    const [result] = results[n];
    const trial = { args, result, isExample: n < examples.length };
    if (signature === undefined) return { ...trial, refusal: "there is no such overload" };
    const refusal = signature.args.map((schema, i) => whyRefused(schema, args[i])).find(Boolean);
    const misfit = result === undefined ? undefined : whyRefused(signature.result, result);
    return { ...trial, refusal, misfit };
  });
}

export function describeTrial({ name }: Definition, { args, result }: Trial): string {
  return `${name}(${args.map((arg) => inspect(arg)).join(", ")}) returned ${inspect(result)}`;
}
