import { assertFields, oneOf } from "../terms/arguments.js";

/** The language that a term is written in. */
export type Syntax = "elixir" | "erlang";

/** Reads the option `syntax`, having checked that the options are an object. */
export function syntaxOption(options: { readonly syntax?: Syntax | undefined }): Syntax {
  assertFields(options, "options");
  return oneOf("syntax", options.syntax, ["elixir", "erlang"]) ?? "elixir";
}
