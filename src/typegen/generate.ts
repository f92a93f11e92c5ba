// From modules to the text of one TypeScript file, with what could not be described.

import { BeamTermsError } from "../base/errors.js";
import { counted } from "../base/messages.js";
import { parseTarget } from "../beam/call.js";
import { atomName } from "../terms/atom.js";
import { cutCircles } from "./circles.js";
import { withColumns } from "./columns.js";
import { openEnums } from "./enums.js";
import {
  type Api,
  type Declaration,
  partsOf,
  type RemoteFunction,
  type Signature,
  type Type,
} from "./model.js";
import { compareDeclarations, compareText, declarationLabel, moduleLabel } from "./names.js";
import { callName, printFile } from "./print-file.js";
import type { Absence, ModuleFacts, Reflection } from "./reflection.js";
import { summaryOf, Translator } from "./translate.js";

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
  modules: readonly string[],
  { functions = false, compile = false, openEnums = false, strip = [] }: GenerateOptions,
): Promise<Generated> {
  const sorted = [...new Set(modules)].sort(compareText);
  const described = await Promise.all(sorted.map((module) => reflection.describe(module)));
  const translator = new Translator(reflection, openEnums);
  const found: Api[] = [];
  const skipped: string[] = [];
  let firstFault: BeamTermsError | undefined;
  for (const [i, module] of sorted.entries()) {
    const facts = described[i]!;
    if (typeof facts === "string") {
      const label = moduleLabel(module);
      const fault = new BeamTermsError("bad_module", `the module ${label} ${CURES[facts]}`);
      // Only a name that the user typed can be missing, and that is likely a slip.
      if (facts === "missing") throw fault;
      firstFault ??= fault;
      skipped.push(`${label}: left out, as it ${CURES[facts]}`);
      continue;
    }
    translator.addTypes(module, facts);
    if (functions) found.push(...(await apisOf(module, facts, translator, skipped)));
  }
  const declarations = await translator.declarations();
  if (declarations.length + found.length === 0) throw firstFault ?? nothingIn(sorted, functions);
  const apis = finish(declarations, found, openEnums);
  const notes = [...skipped, ...fallbackNotes(declarations, apis)];
  return { text: printFile(declarations, apis, strip, compile), notes };
}

function nothingIn(modules: readonly string[], functions: boolean): BeamTermsError {
  const specs = functions ? ", and no spec or callback" : "; --functions adds functions";
  const where = modules.length === 1 ? moduleLabel(modules[0]!) : counted(modules.length, "module");
  return new BeamTermsError("empty", `found no public type or struct in ${where}${specs}`);
}

/** The steps that need every declaration. It changes those in place, and gives the new `apis`. */
function finish(declarations: readonly Declaration[], apis: readonly Api[], opens: boolean): Api[] {
  cutCircles(declarations);
  const finished = (type: Type): Type => (opens ? openEnums(withColumns(type)) : withColumns(type));
  const bodies = declarations.map(({ body }) => finished(body));
  // An enum that is written in an argument is only sent, and TypeScript should catch a slip in it.
  const signature = ({ args, result, doc }: Signature): Signature => ({
    args: args.map(withColumns),
    result: finished(result),
    doc,
  });
  const finishedApis = apis.map((api) => ({
    ...api,
    functions: api.functions.map((one) => ({ ...one, signatures: one.signatures.map(signature) })),
  }));
  for (const [i, declaration] of declarations.entries()) declaration.body = bodies[i]!;
  return finishedApis;
}

/** A module's functions and its callbacks, as far as it has any. */
async function apisOf(
  module: string,
  facts: ModuleFacts,
  translator: Translator,
  skipped: string[],
): Promise<Api[]> {
  const apis: Api[] = [];
  for (const kind of ["Api", "Callbacks"] as const) {
    const functions = await remotesOf({ module, kind }, facts, translator, skipped);
    if (functions.length > 0) apis.push({ kind, module, doc: summaryOf(facts), functions });
  }
  return apis;
}

async function remotesOf(
  api: Pick<Api, "kind" | "module">,
  facts: ModuleFacts,
  translator: Translator,
  skipped: string[],
): Promise<RemoteFunction[]> {
  const { module, kind } = api;
  const all = kind === "Api" ? facts.functions : facts.callbacks;
  const names = [...new Set(all.map(({ name }) => name))].sort(compareText);
  const remotes: RemoteFunction[] = [];
  for (const name of names) {
    if (!canCall(module, name)) {
      skipped.push(`${functionLabel(api, name)}: left out, as a call cannot spell its name`);
      continue;
    }
    const specs = all.filter((spec) => spec.name === name);
    const signatures = await Promise.all(
      specs.map((spec) => translator.signature(module, facts, spec)),
    );
    signatures.sort((a, b) => a.args.length - b.args.length);
    remotes.push({ name, signatures, isOptional: specs.every((spec) => spec.isOptional) });
  }
  return remotes;
}

/** A module can have a function and a callback of one name, so a note says which it means. */
function functionLabel({ kind, module }: Pick<Api, "kind" | "module">, name: string): string {
  return `${kind === "Callbacks" ? "callback " : ""}${callName(module, name)}`;
}

function canCall(module: string, name: string): boolean {
  try {
    const target = parseTarget(callName(module, name));
    return atomName(target.module) === module && atomName(target.name) === name;
  } catch {
    return false;
  }
}

function fallbackNotes(declarations: readonly Declaration[], apis: readonly Api[]): string[] {
  const ofTypes = declarations
    .toSorted(compareDeclarations)
    .map((declaration) => fallbacksIn(declaration.body, declarationLabel(declaration)));
  const ofFunctions = apis.flatMap((api) =>
    api.functions.flatMap(({ name, signatures }) =>
      signatures.map(({ args, result }) => {
        const label = `${functionLabel(api, name)}/${args.length}`;
        const ofArgs = args.flatMap((arg, i) => fallbacksIn(arg, `${label}, argument ${i + 1}`));
        return [...ofArgs, ...fallbacksIn(result, `${label}, result`)];
      }),
    ),
  );
  const lines = [...new Set([...ofTypes, ...ofFunctions].flat())];
  if (lines.length === 0) return [];
  const share = (all: readonly string[][], noun: string): string =>
    `${all.filter((notes) => notes.length > 0).length} of ${counted(all.length, noun)}`;
  const functions = apis.length > 0 ? ` and ${share(ofFunctions, "function")}` : "";
  return [...lines, `s.term stands for a part of ${share(ofTypes, "type")}${functions}`];
}

function fallbacksIn(type: Type, place: string): string[] {
  if (type.kind === "fallback") return [`${place}: s.term for ${type.what}`];
  if (!("fields" in type)) return partsOf(type).flatMap((part) => fallbacksIn(part, place));
  return type.fields.flatMap((field) => fallbacksIn(field.type, `${place}, field ${field.name}`));
}
