// From a module to its exposed functions, with the types that cross. It refuses a module of which
// any part cannot cross, and names every such part at once.

import { BeamTermsError } from "../base/errors.js";
import { escapeControls } from "../base/messages.js";
import { chooseModules } from "../typegen/choice.js";
import { type Arity, type Typed, typed } from "../typegen/functions.js";
import { type Type, withReferred } from "../typegen/model.js";
import { argumentName, exportedNames, moduleLabel, numbered } from "../typegen/names.js";
import type { ExportFacts, ModuleFacts, Reflection } from "../typegen/reflection.js";
import { Translator } from "../typegen/translate.js";
import { findVariants } from "../typegen/variants.js";
import { faultsIn } from "./faults.js";
import { listingOf, shownBy } from "./listing.js";
import { isExposed, type Settings, settingsOf } from "./settings.js";
import { WireTranslator } from "./translate.js";
import type { Exposed } from "./wire.js";

/** An arity with `gen`'s types for what crosses. */
interface Candidate {
  readonly facts: ExportFacts;
  readonly inferred: Typed["inferred"];
  readonly isStream: boolean;
  readonly args: readonly Type[];
  readonly result: Type;
}

export async function expose(
  reflection: Reflection,
  module: string,
  prefixes: readonly string[],
): Promise<{ functions: Exposed[]; notes: string[] }> {
  const facts = await factsOf(module, reflection);
  const settings = await settingsOf(module, facts, reflection);
  const candidates = await candidatesOf(module, facts, settings, reflection);
  const translator = await translatorFor(candidates, settings, prefixes, reflection);
  const functions = candidates.map((one) => exposed(one, translator));
  const faults = candidates.flatMap((one, i) => faultsOf(one, functions[i]!));
  if (functions.length === 0) faults.push("it has no public function");
  if (faults.length > 0) throw cannotExpose(module, faults);
  return { functions, notes: [...hiddenNotes(facts), ...candidates.flatMap(contradictionNotes)] };
}

function hiddenNotes({ exports }: ModuleFacts): string[] {
  const hidden = exports.filter(({ name, isHidden }) => isHidden && !name.startsWith("_"));
  return hidden.map((one) => `${label(one)}: not exposed, as it has @doc false`);
}

function contradictionNotes({ facts, inferred }: Candidate): string[] {
  return (inferred?.contradictions ?? []).map(
    (value) => `${label(facts)}: its body may give ${value}, which its @spec leaves out`,
  );
}

export function cannotExpose(module: string, faults: readonly string[]): BeamTermsError {
  const list = faults.map((fault) => `\n  ${escapeControls(fault)}`).join("");
  return new BeamTermsError("bad_gateway", `cannot expose ${moduleLabel(module)}:${list}`);
}

async function factsOf(module: string, reflection: Reflection): Promise<ModuleFacts> {
  const { modules, firstFault } = await chooseModules(reflection, [module], { named: true });
  if (firstFault !== undefined) throw firstFault;
  if (!/^[A-Z][\w.]*$/.test(moduleLabel(module))) {
    throw cannotExpose(module, ["it must be an Elixir module with a name such as ShopWeb.Api"]);
  }
  return modules.get(module)!;
}

async function candidatesOf(
  module: string,
  facts: ModuleFacts,
  { streams }: Settings,
  reflection: Reflection,
): Promise<Candidate[]> {
  const translator = new Translator(reflection, false);
  const shown = facts.exports.filter(isExposed);
  const arityOf = async ({ name, arity, fullArity, doc }: ExportFacts): Promise<Arity> => {
    const given = facts.functions.find(
      (one) => one.name === name && one.clauses[0]!.args.length === arity,
    );
    const spec = given && (await translator.signature(module, facts, given));
    return {
      kind: "Api",
      module,
      name,
      arity,
      doc,
      spec,
      isOptional: false,
      isShortened: arity < fullArity,
    };
  };
  const arities = await Promise.all(shown.map(arityOf));
  const messages = new Map<string, Type>();
  for (const [name, type] of streams) messages.set(name, await translator.namedType(module, type));
  await translator.declarations();
  const all = await typed(arities, new Map([[module, facts]]), reflection, translator);
  return all.map(({ name, signature, inferred }, i) => ({
    facts: shown[i]!,
    inferred,
    isStream: messages.has(name),
    args: signature.args.slice(1),
    result: messages.get(name) ?? signature.result,
  }));
}

async function translatorFor(
  candidates: readonly Candidate[],
  settings: Settings,
  prefixes: readonly string[],
  reflection: Reflection,
): Promise<WireTranslator> {
  const withBodies = (types: readonly Type[]): Type[] => [
    ...types,
    ...withReferred([], types).map(({ body }) => body),
  ];
  const args = candidates.flatMap((one) => one.args);
  const all = [...args, ...candidates.map(({ result }) => result)];
  const listing = await listingOf(withBodies(all), settings, reflection);
  // In an argument, two structs that differ only in fields that do not cross need tags too.
  const variants = new Set([
    ...findVariants(withBodies(all)),
    ...findVariants(withBodies(args), shownBy(listing)),
  ]);
  return new WireTranslator(listing, variants, exportedNames(withReferred([], all), [], prefixes));
}

function exposed(
  { facts, isStream, args, result }: Candidate,
  translator: WireTranslator,
): Exposed {
  const names = numbered(
    args.map((_, i) => argumentName(facts.parameters[i + 1] ?? "") ?? `arg${i + 1}`),
  );
  return {
    name: facts.name,
    kind: isStream ? "stream" : "call",
    doc: facts.doc,
    args: args.map((type, i) => ({ name: names[i]!, type: translator.translate(type) })),
    result: translator.translate(result),
  };
}

function faultsOf({ facts, inferred, isStream }: Candidate, { args, result }: Exposed): string[] {
  const name = label(facts);
  if (facts.arity === 0) return [`${name}: it needs a first argument, which gets the context`];
  if (/^\.{0,2}$/.test(facts.name)) return [`${name}: its name cannot be a part of a URL`];
  if (!isStream && inferred !== undefined && inferred.subscribes !== "no") {
    const cure = "name it and its messages' type under streams: in __gateway__/0";
    return [`${name}: it subscribes its caller, so ${cure}`];
  }
  // Inference counts the context as its position 0, and the result as one past the last argument.
  const cause = (position: number): string | undefined => inferred?.losses[position]?.[0];
  // A message counts the arguments as Elixir does, where the context is the first.
  const ofArguments = args.flatMap(({ type }, i) =>
    faultsIn(type, `${name}, argument ${i + 2}`, "argument", cause(i + 1)),
  );
  const ofResult = isStream
    ? faultsIn(result, `${name}, message`, "result")
    : faultsIn(result, `${name}, result`, "result", cause(facts.arity));
  return [...ofArguments, ...ofResult];
}

function label({ name, arity }: ExportFacts): string {
  return `${name}/${arity}`;
}
