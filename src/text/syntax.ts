import { ArgumentError } from "../base/errors.js";
import { show } from "../terms/print/flat.js";

/** The language that a term is written in. */
export type Syntax = "elixir" | "erlang";

/** Reads the option `syntax`, having checked that the options are an object. */
export function syntaxOption(options: { readonly syntax?: Syntax | undefined }): Syntax {
  if (typeof options !== "object" || options === null) {
    throw new ArgumentError(`options must be an object, not ${show(options)}`);
  }
  const { syntax = "elixir" } = options;
  if (syntax === "elixir" || syntax === "erlang") return syntax;
  throw new ArgumentError(`syntax must be "elixir" or "erlang", not ${show(syntax)}`);
}
