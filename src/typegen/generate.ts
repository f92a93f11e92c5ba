// From modules to the text of one TypeScript file, with what could not be described.

import { BeamTermsError } from "../base/errors.js";
import { counted } from "../base/messages.js";
import { roleOf } from "./choice.js";
import { openEnums } from "./enums.js";
import { apisOf, aritiesOf, canCall, type Typed, typed, withoutPlugs } from "./functions.js";
import { allIn, type Declaration, type Type } from "./model.js";
import { compareText, moduleLabel } from "./names.js";
import { functionLabel, notesOn } from "./notes.js";
import { printFile } from "./print-file.js";
import type { Absence, ModuleFacts, Reflection } from "./reflection.js";
import { Translator } from "./translate.js";

export interface GenerateOptions {
  readonly functions?: boolean | undefined;
  /** Whether each schema is wrapped in `s.compile`. */
  readonly compile?: boolean | undefined;
  /** Whether an enum also takes atoms that it does not name. */
  readonly openEnums?: boolean | undefined;
  /** The prefixes to drop from modules' names. */
  readonly strip?: readonly string[] | undefined;
  /** Whether the notes say, for each unknown, where inference lost track. */
  readonly verbose?: boolean | undefined;
  /** Whether the user named the modules, so that none is left out for its role. */
  readonly named?: boolean | undefined;
}

export interface Generated {
  readonly text: string;
  /** A line for each part that became `s.term` or was left out, and then one that counts them. */
  readonly notes: readonly string[];
}

const CURES: Record<Absence, string> = {
  missing:
    "was not found; check its name, and give its Mix project with --project or its folder of .beam files with --path",
  no_debug_info:
    "has no debug information, which holds its types; compile it again with Elixir's option debug_info or with erlc +debug_info, and do not strip it",
  unreadable: "is not in a .beam file that this BEAM can read; compile it again",
  not_understood:
    "cannot be understood: it does not load, or does not answer as a struct or an Ecto schema does",
};

export async function generate(
  reflection: Reflection,
  names: readonly string[],
  options: GenerateOptions,
): Promise<Generated> {
  const { functions = false, compile = false, strip = [], verbose = false } = options;
  const { modules, skipped, firstFault } = await chosen(reflection, names, options);
  const translator = new Translator(reflection, options.openEnums ?? false);
  for (const [module, facts] of modules) translator.addTypes(module, facts);
  const listed = functions
    ? [...modules].map(([module, facts]) => aritiesOf(module, facts, translator))
    : [];
  const arities = (await Promise.all(listed)).flat();
  const callable = arities.filter(({ module, name }) => canCall(module, name));
  const uncallable = arities.filter(({ module, name }) => !canCall(module, name));
  skipped.push(
    ...new Set(
      uncallable.map((one) => `${functionLabel(one)}: left out, as a call cannot spell its name`),
    ),
  );

  const specified = await translator.declarations();
  if (specified.length + callable.length === 0) throw firstFault ?? nothingIn(names, functions);
  const found = await typed(callable, modules, reflection, translator);
  const closed = options.named ? found : withoutPlugs(found);
  const declarations = withReferred(specified, closed);
  const all = options.openEnums ? withOpenEnums(declarations, closed) : closed;
  const text = printFile(declarations, apisOf(all, modules), strip, compile);
  return { text, notes: [...skipped, ...notesOn(declarations, all, verbose)] };
}

interface Choice {
  /** They are sorted. */
  readonly modules: ReadonlyMap<string, ModuleFacts>;
  /** A note on each module that is left out. */
  readonly skipped: string[];
  readonly firstFault: BeamTermsError | undefined;
}

async function chosen(
  reflection: Reflection,
  names: readonly string[],
  { named, verbose }: GenerateOptions,
): Promise<Choice> {
  const sorted = [...new Set(names)].sort(compareText);
  const described = await Promise.all(sorted.map((module) => reflection.describe(module)));
  const modules = new Map<string, ModuleFacts>();
  const skipped: string[] = [];
  let firstFault: BeamTermsError | undefined;
  for (const [i, module] of sorted.entries()) {
    const facts = described[i]!;
    const label = moduleLabel(module);
    if (typeof facts === "string") {
      const fault = new BeamTermsError("bad_module", `the module ${label} ${CURES[facts]}`);
      // Only a name that the user typed can be missing, and that is likely a slip.
      if (facts === "missing") throw fault;
      firstFault ??= fault;
      skipped.push(`${label}: left out, as it ${CURES[facts]}`);
      continue;
    }
    const role = named ? undefined : roleOf(module, facts);
    if (role === undefined) modules.set(module, facts);
    else if (verbose)
      skipped.push(`${label}: left out, as it is the project's ${role}; name it to have it`);
  }
  return { modules, skipped, firstFault };
}

function nothingIn(names: readonly string[], functions: boolean): BeamTermsError {
  const specs = functions ? ", and no function or callback" : "; --functions adds functions";
  const [first, ...others] = new Set(names);
  const where =
    first !== undefined && others.length === 0
      ? moduleLabel(first)
      : counted(new Set(names).size, "module");
  return new BeamTermsError("empty", `found no public type or struct in ${where}${specs}`);
}

/** Inference reads many more types than it comes to use, so only those that it refers to are added. */
function withReferred(
  declarations: readonly Declaration[],
  functions: readonly Typed[],
): Declaration[] {
  const all = new Set(declarations);
  const addFrom = (type: Type): void => {
    for (const part of allIn(type)) if (part.kind === "reference") all.add(part.target);
  };
  for (const { signature } of functions) [...signature.args, signature.result].forEach(addFrom);
  // A set's iterator also visits what is added on the way.
  for (const { body } of all) addFrom(body);
  return [...all];
}

/** It changes the declarations in place. An enum in an argument stays closed, so that TypeScript catches a slip. */
function withOpenEnums(declarations: readonly Declaration[], functions: readonly Typed[]): Typed[] {
  for (const declaration of declarations) declaration.body = openEnums(declaration.body);
  return functions.map((one) => ({
    ...one,
    signature: { ...one.signature, result: openEnums(one.signature.result) },
  }));
}
