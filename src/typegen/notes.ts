// What `gen` says on standard error of the parts that it could not type.

import { counted, either } from "../base/messages.js";
import type { Arity, Typed } from "./functions.js";
import { canCall } from "./functions.js";
import { type Declaration, partsOf, type Type } from "./model.js";
import { compareDeclarations, declarationLabel } from "./names.js";
import { callName } from "./print-file.js";

/** A module can have a function and a callback of one name, so a note says which it means. */
function functionLabel({ kind, module, name }: Arity): string {
  return `${kind === "Callbacks" ? "callback " : ""}${callName(module, name)}`;
}

function arityLabel(one: Arity): string {
  return `${functionLabel(one)}/${one.arity}`;
}

/** A line for each function that is left out because of its name. */
export function notesOnUncallable(arities: readonly Arity[]): string[] {
  const labels = arities.filter(({ module, name }) => !canCall(module, name)).map(functionLabel);
  return [...new Set(labels)].map((label) => `${label}: left out, as a call cannot spell its name`);
}

/** A line for each part that is `s.term` or is in doubt, and then one line of counts. */
export function notesOn(
  declarations: readonly Declaration[],
  functions: readonly Typed[],
  isVerbose: boolean,
): string[] {
  const ofTypes = declarations
    .filter(({ isInferred }) => !isInferred)
    .sort(compareDeclarations)
    .map((declaration) => fallbacksIn(declaration.body, declarationLabel(declaration)));
  const ofSpecs = functions.filter(({ spec }) => spec !== undefined).map(fallbacksInSpec);
  // A function with default arguments counts once.
  const whole = functions.filter(({ isShortened }) => !isShortened);
  const inferred = whole.filter(({ spec }) => spec === undefined);
  const fallbacks = [...new Set([...ofTypes, ...ofSpecs].flat())];
  const counts = [
    ...(inferred.length > 0 ? [inferenceCounts(inferred, isVerbose)] : []),
    ...(fallbacks.length > 0 ? [fallbackCounts(ofTypes, ofSpecs)] : []),
  ];
  return [
    ...fallbacks,
    ...whole.flatMap(warningsOn),
    ...(isVerbose ? inferred.flatMap(lossesOf) : []),
    ...(counts.length > 0 ? [counts.join("; ")] : []),
  ];
}

function fallbacksInSpec(one: Typed): string[] {
  const { args, result } = one.signature;
  return [...args, result].flatMap((type, i) => fallbacksIn(type, placeIn(one, i)));
}

/** `position` is that of an argument, or else the arity, for the result. */
function placeIn(one: Arity, position: number): string {
  return `${arityLabel(one)}, ${position < one.arity ? `argument ${position + 1}` : "result"}`;
}

function fallbacksIn(type: Type, place: string): string[] {
  if (type.kind === "fallback") return [`${place}: s.term for ${type.what}`];
  if (!("fields" in type)) return partsOf(type).flatMap((part) => fallbacksIn(part, place));
  return type.fields.flatMap((field) => fallbacksIn(field.type, `${place}, field ${field.name}`));
}

function warningsOn(one: Typed): string[] {
  const { contradictions = [], subscribes } = one.inferred ?? {};
  const warnings: string[] = [];
  if (contradictions.length > 0) {
    warnings.push(`its body may give ${either(contradictions)}, which its @spec leaves out`);
  }
  if (subscribes === "also") {
    warnings.push(
      "it subscribes its caller but does more, so it is a plain call, whose subscription ends with it",
    );
  }
  return warnings.map((warning) => `${arityLabel(one)}: ${warning}`);
}

function lossesOf(one: Typed): string[] {
  return one.inferred!.losses.flatMap((causes, i) =>
    causes.map((cause) => `${placeIn(one, i)}: not known: ${cause}`),
  );
}

function inferenceCounts(functions: readonly Typed[], isVerbose: boolean): string {
  const losses = functions.map(({ inferred }) => inferred!.losses);
  const results = losses.filter((all) => all.at(-1)!.length === 0).length;
  const whole = losses.filter((all) => all.flat().length === 0).length;
  const hint = whole < functions.length && !isVerbose ? " (--verbose says why not all)" : "";
  return `of ${counted(functions.length, "function")} with no spec, typed the result of ${results} and also the arguments of ${whole}${hint}`;
}

function fallbackCounts(ofTypes: readonly string[][], ofSpecs: readonly string[][]): string {
  const share = (all: readonly string[][], noun: string): string =>
    `${all.filter((notes) => notes.length > 0).length} of ${counted(all.length, noun)}`;
  const functions = ofSpecs.length > 0 ? ` and ${share(ofSpecs, "function")}` : "";
  return `s.term stands for a part of ${share(ofTypes, "type")}${functions}`;
}
