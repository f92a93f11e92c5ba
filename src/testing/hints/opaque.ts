// Finds the opaque types among a function's arguments, and their constructors. The fields of such a
// value depend on each other, so one that is drawn field by field is seldom one that could occur.

import type { Definition, ModuleCode, TypeSignature } from "../../beam/syntax/module.js";
import { argsOf, type Call, type Form, type Syntax, walk } from "../../beam/syntax/tree.js";
import type { Description } from "../../schema/description.js";
import { originalOf } from "../../schema/direct/engine.js";
import { descriptionOf } from "../../schema/schema.js";
import { atom } from "../../terms/atom.js";
import { isStruct, isTuple } from "../../terms/guards.js";
import { show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import type { Rng } from "../arbitraries/rng.js";
import type { Runner } from "../caller.js";
import type { Plan } from "../schemas/plan.js";
import { accepts } from "../schemas/terms.js";
import { build, type Constructor } from "./build.js";
import { type Built, FEW_VALUES } from "./hints.js";
import type { Library } from "./library.js";
import { isPure } from "./purity.js";
import { expanded, schemaOfType, structIn } from "./types.js";

export interface Workshop {
  readonly runner: Runner;
  readonly library: Library;
  /** The functions under test. */
  readonly roots: readonly Definition[];
  /** Its hints are supplied with what is built. */
  readonly plan: Plan;
  readonly rng: Rng;
  /** The values of each opaque type that has been met, by its name. */
  readonly built: Map<string, readonly Built[]>;
}

type Arities = readonly (readonly Description[])[];

/** Builds the opaque values that a function takes, and gives its schemas with places for them. */
export async function supplyOpaque(
  workshop: Workshop,
  code: ModuleCode,
  name: string,
  skipped: number,
  arities: Arities,
): Promise<Arities> {
  const specOf = (arity: number): TypeSignature | undefined => code.spec(name, skipped + arity)[0];
  const supplied: Description[][] = [];
  for (const descriptions of arities) {
    // An arity that default arguments make has no spec, and nearly always lacks only the last ones.
    const types = (specOf(descriptions.length) ?? specOf(arities.at(-1)!.length))?.args.slice(
      skipped,
    );
    const placed: Description[] = [];
    for (const [i, description] of descriptions.entries()) {
      const type = types?.[i] && (await expanded(workshop.library.reader, types[i], code.name));
      placed.push(type ? await place(workshop, type, description) : description);
    }
    supplied.push(placed);
  }
  return supplied;
}

/**
 * A struct is known by its module at any depth. Another opaque value is known by its place, so its
 * schema is copied: the original may be `s.string`, and stand for plain strings elsewhere.
 */
async function place(
  workshop: Workshop,
  type: Syntax,
  description: Description,
): Promise<Description> {
  const { hints, generators } = workshop.plan;
  if (generators.has(originalOf(description))) return description;
  if (isOpaque(type) && structOf(type) === undefined) {
    const copy = { ...originalOf(description) };
    hints.supply(copy, await valuesOf(workshop, type, (term) => accepts(description, term)));
    return copy;
  }
  if (type.kind === "call" && type.name === "list" && type.args[0] && description.kind === "list") {
    const element = await place(workshop, type.args[0], description.element);
    return element === description.element ? description : { ...description, element };
  }
  for (const opaque of opaquesIn(type)) {
    const module = structOf(opaque);
    if (module)
      hints.supply(
        atom(module),
        await valuesOf(workshop, opaque, (term) => isStruct(term, module)),
      );
  }
  return description;
}

async function valuesOf(
  workshop: Workshop,
  type: Form,
  fits: (term: Term) => boolean,
): Promise<readonly Built[]> {
  const { runner, library, roots, plan, rng, built } = workshop;
  const { notes } = plan.hints;
  const name = nameOf(type);
  const byFields = `${name} is drawn field by field`;
  if (built.has(name)) return built.get(name)!;
  if (runner.kind !== "beam") {
    notes.add(`${byFields}, since no constructor is run on a Peer`);
    return [];
  }
  // Whether the values that are built are all that the constructors would give.
  let isWhole = true;
  const { constructors, areAll } = await constructorsOf(workshop, type, (term) => {
    const isFitting = fits(term);
    isWhole &&= isFitting;
    return isFitting;
  });
  const hints = await library.hintsFor([
    ...constructors.map(({ definition }) => definition),
    ...roots,
  ]);
  const made = await build(runner, constructors, { ...plan, hints }, rng, ({ definition }) => {
    isWhole = false;
    notes.add(`${functionName(definition)} was given up, as it took too long`);
  });
  const values = (areAll && isWhole) || made.length >= FEW_VALUES ? made : [];
  if (values.length === 0) notes.add(`${byFields}, since its constructors could not be used`);
  built.set(name, values);
  return values;
}

/** The public functions of the type's module whose specs say that they give one, if they can be run. */
async function constructorsOf(
  { library, plan }: Workshop,
  type: Form,
  fits: (term: Term) => boolean,
): Promise<{ constructors: Constructor[]; areAll: boolean }> {
  const { reader } = library;
  const code = (await reader.module((type.args[0] as Call).module!))!;
  const constructors: Constructor[] = [];
  let found = 0;
  for (const definition of code.definitions.filter(({ isPublic }) => isPublic)) {
    for (const signature of code.spec(definition.name, definition.arity)) {
      const result = await expanded(reader, signature.result, code.name);
      if (!mentions(result, type)) continue;
      found++;
      const types: Syntax[] = [];
      for (const arg of signature.args) types.push(await expanded(reader, arg, code.name));
      const args = types.map((arg) => argumentFor(arg, type));
      if (args.includes(undefined)) continue;
      if (!(await isPure(reader, definition))) {
        plan.hints.notes.add(`${functionName(definition)} was not run, as it may have effects`);
        continue;
      }
      constructors.push({
        definition,
        args: args as Constructor["args"],
        examples: await library.examplesOf(code, definition.name),
        valueIn: (term) => valuesIn(result, type, term).find(fits),
      });
    }
  }
  return { constructors, areAll: constructors.length === found };
}

function argumentFor(arg: Syntax, type: Form): Constructor["args"][number] | undefined {
  if (isSame(arg, type)) return "earlier";
  const schema = schemaOfType(arg);
  return schema && descriptionOf(schema, "an argument");
}

/** The parts of a result that may be the value, as in `{:ok, value}`, the deepest first. */
function valuesIn(result: Syntax, type: Form, term: Term): Term[] {
  if (isSame(result, type)) return [term];
  if (result.kind !== "call") return [];
  const { name, args } = result;
  if (name === "union") {
    const bare = args.filter((member) => isSame(member, type));
    return [...args.filter((one) => !bare.includes(one)), ...bare].flatMap((one) =>
      valuesIn(one, type, term),
    );
  }
  if (name !== "tuple" || !isTuple(term) || term.elements.length !== args.length) return [];
  if (args.some((arg, i) => arg.kind === "literal" && arg.value !== term.elements[i])) return [];
  return args.flatMap((arg, i) => valuesIn(arg, type, term.elements[i] as Term));
}

function isOpaque(type: Syntax): type is Form {
  return argsOf(type, "opaque") !== undefined;
}

/** A module's specs may write its opaque struct as `%Name{}`. */
function isSame(candidate: Syntax, type: Form): boolean {
  if (isOpaque(candidate)) return nameOf(candidate) === nameOf(type);
  return structOf(type) !== undefined && structIn(candidate) === structOf(type);
}

function mentions(whole: Syntax, type: Form): boolean {
  return (
    isSame(whole, type) || (whole.kind === "call" && whole.args.some((arg) => mentions(arg, type)))
  );
}

function opaquesIn(type: Syntax): Form[] {
  const found: Form[] = [];
  walk(type, (node) => {
    if (isOpaque(node)) found.push(node);
    return !isOpaque(node);
  });
  return found;
}

function structOf({ args: [, body] }: Form): string | undefined {
  return structIn(body!);
}

function nameOf({ args: [named] }: Form): string {
  const { module, name } = named as Call;
  return `${show(atom(module!))}.${name}`;
}

function functionName({ module, name }: Definition): string {
  return `${show(atom(module))}.${name}`;
}
