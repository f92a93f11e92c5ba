// Generates one TypeScript file from modules on the BEAM, with a note for each type that could not
// be described. The stages are:
//
//   1. priv/beamterms_types.erl reads a module's typespecs, callbacks, docs, hidden fields and Ecto
//      reflection, and derives a spec for each arity that default arguments create.
//   2. `translate.ts` turns that data into the types of `model.ts`, following references to other
//      modules. `unions.ts` simplifies each union. `structs.ts` adds what a struct's module says of
//      its fields, and `ecto.ts` supplies the types of Ecto's fields.
//   3. Once every reference can be followed, `columns.ts` fits specified types to their columns.
//   4. `variants.ts` finds the unions that could write a value, or a copy of a value, back as a
//      different term. `looks.ts` describes each type's JavaScript values for that comparison.
//   5. `functions.ts` chooses the functions, and `infer/` infers their types.
//   6. `print-file.ts` prints each type as a TypeScript type and as a schema.

import { BeamTermsError } from "../base/errors.js";
import { counted } from "../base/messages.js";
import { chooseModules } from "./choice.js";
import { openEnums } from "./enums.js";
import { apisOf, aritiesOf, canCall, type Typed, typed, withoutPlugs } from "./functions.js";
import { type Declaration, withReferred } from "./model.js";
import { moduleLabel } from "./names.js";
import { notesOn, notesOnUncallable } from "./notes.js";
import { printFile } from "./print-file.js";
import type { Reflection } from "./reflection.js";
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

export async function generate(
  reflection: Reflection,
  names: readonly string[],
  options: GenerateOptions,
): Promise<Generated> {
  const { functions = false, compile = false, strip = [], verbose = false } = options;
  const { modules, skipped, firstFault } = await chooseModules(reflection, names, options);
  const translator = new Translator(reflection, options.openEnums ?? false);
  for (const [module, facts] of modules) translator.addTypes(module, facts);
  const listed = functions
    ? [...modules].map(([module, facts]) => aritiesOf(module, facts, translator))
    : [];
  const arities = (await Promise.all(listed)).flat();
  const callable = arities.filter(({ module, name }) => canCall(module, name));

  const specified = await translator.declarations();
  if (specified.length + callable.length === 0) throw firstFault ?? nothingIn(names, functions);
  const found = await typed(callable, modules, reflection, translator);
  const closed = options.named ? found : withoutPlugs(found);
  // Inference reads many more types than it comes to use, so only those that it refers to are added.
  const declarations = withReferred(
    specified,
    closed.flatMap(({ signature }) => [...signature.args, signature.result]),
  );
  const all = options.openEnums ? withOpenEnums(declarations, closed) : closed;
  const text = printFile(declarations, apisOf(all, modules), strip, compile);
  const notes = [...skipped, ...notesOnUncallable(arities), ...notesOn(declarations, all, verbose)];
  return { text, notes };
}

function nothingIn(names: readonly string[], functions: boolean): BeamTermsError {
  const hint = functions ? ", and no function or callback" : "; --functions adds functions";
  const count = new Set(names).size;
  const where = count === 1 ? moduleLabel(names[0]!) : counted(count, "module");
  return new BeamTermsError("empty", `found no public type or struct in ${where}${hint}`);
}

/**
 * Opens the enums of the results, and those of the declarations in place. An enum in an argument
 * stays closed, so that TypeScript catches a slip.
 */
function withOpenEnums(declarations: readonly Declaration[], functions: readonly Typed[]): Typed[] {
  for (const declaration of declarations) declaration.body = openEnums(declaration.body);
  return functions.map((one) => ({
    ...one,
    signature: { ...one.signature, result: openEnums(one.signature.result) },
  }));
}
