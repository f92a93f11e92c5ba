// Where Elixir takes a keyword list of options, a caller may give that list, the pairs that a
// schema reads it as, or an object.

import { isPlainObject } from "../../base/properties.js";
import { pairArgument, refusal, wrongKind } from "../../terms/arguments.js";
import { show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import { tagName } from "./names.js";

/** An object of options, or the same options as a keyword list. */
export type OptionsOrKeyword<Options> = Options | readonly Term[];

/**
 * The options that were given, by Elixir's names. An object may also spell a name in camel case. Of
 * a repeated key the first counts, as in Elixir, and a key that is not in `names` throws.
 */
export function optionsOf<const Name extends string>(
  caller: string,
  options: unknown,
  names: readonly Name[],
): { [Key in Name]?: unknown } {
  const found: { [Key in Name]?: unknown } = {};
  if (options === undefined) return found;
  for (const [key, value] of optionEntries(caller, options)) {
    const given = tagName(key);
    const name = names.find((one) => one === given) ?? names.find((one) => camel(one) === given);
    if (name === undefined) {
      throw refusal(caller, `${show(key)} is no option; the options are ${names.join(", ")}`);
    }
    if (found[name] === undefined) found[name] = value;
  }
  return found;
}

/** The keys and values of an object or a keyword list, in their order. */
export function optionEntries(caller: string, options: unknown): (readonly [unknown, unknown])[] {
  if (Array.isArray(options)) {
    return Array.from(options, (item) => pairArgument(caller, "an option", item));
  }
  // Any other object, such as a promise that was not awaited, would pass for having no options.
  if (isPlainObject(options)) return Object.entries(options);
  throw wrongKind(caller, "the options", "a plain object or a keyword list", options);
}

function camel(name: string): string {
  return name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}
