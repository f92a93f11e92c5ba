import { BeamTermsError } from "../../base/errors.js";
import { positionOf } from "../../text/parse-error.js";
import { type Reading, SPELLINGS, type Spelling } from "./spellings.js";

/**
 * The bytes that pasted text stands for. If the text is malformed, `fault` is the error and `bytes`
 * holds what was read before it.
 */
export interface Paste {
  readonly spelling: Spelling;
  readonly bytes: Uint8Array;
  readonly fault?: BeamTermsError;
}

/** Reads text as one spelling, whatever blank lines and quotes are around it. */
export function readPaste(text: string, spelling: Spelling): Paste {
  const [start, end] = bodyOf(text);
  const { bytes, stop } = SPELLINGS[spelling](text.slice(start, end));
  // Look for the "..." of a printer that cut its output short. In escaped text a dot is an ordinary
  // byte, so only dots after the closing quote count; no other spelling has dots.
  const isCut =
    spelling === "escaped"
      ? CUT_STRING.test(text.trimEnd())
      : stop !== undefined && ELLIPSIS.test(text.slice(start + stop.index));
  if (isCut) return { spelling, bytes, fault: cutShort() };
  return { spelling, bytes, fault: stop && misspelled(text, start + stop.index, end, stop) };
}

/** Each spelling's reading of `text`, made only when it is asked for. */
export function* readings(text: string): Generator<Paste> {
  for (const spelling of Object.keys(SPELLINGS)) yield readPaste(text, spelling as Spelling);
}

const ELLIPSIS = /\.\.\.|…/;
const CUT_STRING = /"( <> )?\.\.\.(>>)?$/;
/**
 * Leading space and an opening quote, if any. It allows Python's `b` prefix, Erlang's `<<"`, and
 * the curly quotes and backticks that chat programs add.
 */
const OPENING = /^\s*(?:(?:b(?=["']))?(<<"|```|["'`“‘])\s*)?/;
const CLOSINGS: Readonly<Record<string, string>> = { '<<"': '">>', "“": "”", "‘": "’" };

/**
 * The range of `text` that holds the data, without surrounding quotes or a final `.`, `,` or `;`.
 */
function bodyOf(text: string): [start: number, end: number] {
  const [lead, quote] = OPENING.exec(text)!;
  const trimmed = text.trimEnd();
  // In escaped text without quotes, final punctuation is data and must stay.
  const isBareEscapes = quote === undefined && trimmed.includes("\\");
  const bare = isBareEscapes ? trimmed : trimmed.replace(/(?<!\.)[.,;]$/, "");
  if (quote === undefined) return [lead.length, bare.length];
  const closing = CLOSINGS[quote] ?? quote;
  const end = bare.length - closing.length;
  const opened = lead.trimEnd().length;
  // Spaces inside the quotes stay, because in escaped text they are data.
  return bare.endsWith(closing) && end >= opened ? [opened, end] : [opened, bare.length];
}

function cutShort(): BeamTermsError {
  return new BeamTermsError(
    "cut_short",
    'the text was cut short with "..."; print it whole with IO.inspect(bytes, limit: :infinity, ' +
      'printable_limit: :infinity), or in Erlang with io:format("~w~n", [Bytes])',
  );
}

function misspelled(
  text: string,
  index: number,
  end: number,
  { expected }: NonNullable<Reading["stop"]>,
): BeamTermsError {
  const found =
    index < end ? JSON.stringify(/^.[\w]{0,11}/su.exec(text.slice(index))![0]) : "the end";
  const { line, column } = positionOf(text, index);
  const message = `expected ${expected}, found ${found} (at line ${line}, column ${column})`;
  return new BeamTermsError("bad_spelling", message);
}
