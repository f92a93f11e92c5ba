import { readLatin1, readText } from "../../base/charset.js";
import { declaresLatin1 } from "../../text/erlang/encoding.js";

/** An input as each syntax reads it. At least one of the two is there. */
export interface Texts {
  /** For Elixir and JSON: the UTF-8 or UTF-16, if it is valid. */
  readonly unicode: string | undefined;
  /** The same, unless a comment says that the file is in Latin-1. */
  readonly erlang: string;
}

/** The text of an input, or `undefined` if it is not text. An argument is always Unicode. */
export function textsOf(bytes: Uint8Array, isArgument: boolean): Texts | undefined {
  const unicode = unfenced(readText(bytes));
  const isLatin1 = !isArgument && declaresLatin1(bytes);
  const erlang = isLatin1 ? unfenced(readLatin1(bytes)) : unicode;
  return erlang === undefined ? undefined : { unicode, erlang };
}

/** Removes a Markdown code fence from around the text, keeping line numbers as they were. */
function unfenced(text: string | undefined): string | undefined {
  const opening = /^\s*```\w*(?=\n)/.exec(text ?? "")?.[0];
  const trimmed = text?.trimEnd();
  if (opening === undefined || !trimmed?.endsWith("\n```")) return text;
  return opening.replace(/`.*/, "") + trimmed.slice(opening.length, -3);
}
