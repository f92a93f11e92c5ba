// The objects of remotes: each module's functions, typed by their specs and their bodies, and its
// callbacks.

import { parseTarget } from "../beam/call.js";
import { atomName } from "../terms/atom.js";
import { inferable } from "./choice.js";
import { withColumns } from "./columns.js";
import { type Inferred, infer, type Target } from "./infer/infer.js";
import { type Api, allIn, type RemoteFunction, type Signature, type Type } from "./model.js";
import { compareText } from "./names.js";
import { callName } from "./print-file.js";
import type { Doc, FunctionFacts, ModuleFacts, Reflection } from "./reflection.js";
import { summaryOf, type Translator } from "./translate.js";

/** One arity of a function or of a callback. */
export interface Arity extends Target {
  readonly kind: Api["kind"];
  readonly doc: Doc;
  readonly isOptional: boolean;
  /** Whether a longer arity has the same definition, through default arguments. */
  readonly isShortened: boolean;
}

/** A module's callbacks, its functions that have a spec, and those that inference is to type. */
export async function aritiesOf(
  module: string,
  facts: ModuleFacts,
  translator: Translator,
): Promise<Arity[]> {
  const withSpec = async (kind: Api["kind"], one: FunctionFacts): Promise<Arity> => {
    const { name, doc, isOptional } = one;
    const arity = one.clauses[0]!.args.length;
    const spec = canCall(module, name) ? await translator.signature(module, facts, one) : undefined;
    const isShortened = facts.exports.some(
      (it) => it.name === name && it.arity === arity && it.fullArity > arity,
    );
    return { kind, module, name, arity, doc, isOptional, isShortened, spec };
  };
  const specified = await Promise.all([
    ...facts.functions.map((one) => withSpec("Api", one)),
    ...facts.callbacks.map((one) => withSpec("Callbacks", one)),
  ]);
  const unspecified = inferable(facts).map(({ name, arity, fullArity, doc }): Arity => {
    const isShortened = arity < fullArity;
    return { kind: "Api", module, name, arity, doc, isOptional: false, isShortened };
  });
  return [...specified, ...unspecified].sort(compareArities);
}

function compareArities(a: Arity, b: Arity): number {
  return compareText(a.kind, b.kind) || compareText(a.name, b.name) || a.arity - b.arity;
}

/** Whether the text that names a function in a call is parsed back to that same function. */
export function canCall(module: string, name: string): boolean {
  try {
    const target = parseTarget(callName(module, name));
    return atomName(target.module) === module && atomName(target.name) === name;
  } catch {
    return false;
  }
}

/** An arity with the types that the generated file has for it. */
export interface Typed extends Arity {
  readonly signature: Signature;
  /** What its body says, if it is an Elixir function. */
  readonly inferred: Inferred | undefined;
}

/** Gives each arity its types. Every declaration that the specs name must have been translated. */
export async function typed(
  arities: readonly Arity[],
  modules: ReadonlyMap<string, ModuleFacts>,
  reflection: Reflection,
  translator: Translator,
): Promise<Typed[]> {
  const targets = arities.map(({ spec, ...arity }) => ({
    ...arity,
    spec: spec && { ...spec, args: spec.args.map(withColumns), result: withColumns(spec.result) },
  }));
  const hasBody = ({ kind, module }: Arity): boolean =>
    kind === "Api" && modules.get(module)!.exports.length > 0;
  const own = new Set([...reflection.ownModules, ...modules.keys()]);
  const all = await infer(targets.filter(hasBody), reflection, translator, own);
  return targets.map((target) => {
    const inferred = all.get(target);
    const { args, result } = inferred ?? target.spec!;
    return { ...target, inferred, signature: { args, result, doc: target.doc } };
  });
}

/** What only a web server can make, and pass to a plug, a channel or a LiveView. */
const CONNECTIONS = ["Elixir.Plug.Conn", "Elixir.Phoenix.Socket", "Elixir.Phoenix.LiveView.Socket"];

/**
 * Drops the functions with no spec that only a web server can call. A function that passes its
 * connection on unread has no connection in its type. So a module in the web's namespace that has one
 * plug loses all its functions with no spec.
 */
export function withoutPlugs(all: readonly Typed[]): Typed[] {
  const withPlugs = all.filter(isPlug).map(({ module }) => module);
  const webModules = new Set(withPlugs.filter((module) => module.includes("Web.")));
  return all.filter(
    (one) => one.spec !== undefined || !(isPlug(one) || webModules.has(one.module)),
  );
}

function isPlug({ signature: { args, result } }: Typed): boolean {
  return [...args, result].flatMap(allIn).some(isConnection);
}

function isConnection(type: Type): boolean {
  return type.kind === "reference" && CONNECTIONS.includes(type.target.module);
}

/** `all` must be sorted by module, then by kind, name and arity. */
export function apisOf(all: readonly Typed[], modules: ReadonlyMap<string, ModuleFacts>): Api[] {
  return runsOf(all, (a, b) => a.module === b.module && a.kind === b.kind).map((members) => {
    const { kind, module } = members[0]!;
    const functions = runsOf(members, (a, b) => a.name === b.name).map(remoteOf);
    return { kind, module, doc: summaryOf(modules.get(module)!), functions };
  });
}

function remoteOf(arities: readonly Typed[]): RemoteFunction {
  return {
    name: arities[0]!.name,
    signatures: arities.map(({ signature }) => signature),
    isOptional: arities.every(({ isOptional }) => isOptional),
    subscribes: arities.every(({ inferred }) => inferred?.subscribes === "only"),
  };
}

/** Groups the neighbours in a list that belong together. */
function runsOf<T>(items: readonly T[], belongTogether: (a: T, b: T) => boolean): T[][] {
  const runs: T[][] = [];
  for (const item of items) {
    const last = runs.at(-1);
    if (last !== undefined && belongTogether(last[0]!, item)) last.push(item);
    else runs.push([item]);
  }
  return runs;
}
