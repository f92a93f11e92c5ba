import { NAME_CLASSES } from "./name-table.js";

// A character's class is a bit mask. Its low 30 bits are the scripts that the character may be used
// with, of which Latin is the lowest.
const LATIN = 1;
const ANY_SCRIPT = 2 ** 30 - 1;
/** The bit that marks a character that can start a name. */
const STARTS = 2 ** 30;
const RADIX = 36;

/**
 * A name that is written with more UTF-16 units than this is too long for an atom, however much
 * decoding or normalising would shorten it. So the rest of a huge one need not be looked at.
 */
export const MAX_WRITTEN_NAME = 4096;

let table: Map<number, number> | undefined;

function loadTable(): Map<number, number> {
  const loaded = new Map<number, number>();
  for (const [starts, scripts, runs] of NAME_CLASSES) {
    let code = 0;
    runs.split(" ").forEach((count, i) => {
      const end = code + Number.parseInt(count, RADIX);
      for (; i % 2 === 1 && code < end; code++) loaded.set(code, scripts | (starts ? STARTS : 0));
      code = end;
    });
  }
  return loaded;
}

function classOf(character: string): number {
  if (character > "\x7f") {
    table ??= loadTable();
    return table.get(character.codePointAt(0)!) ?? 0;
  }
  if (/[A-Za-z]/.test(character)) return STARTS | LATIN;
  if (character === "_") return STARTS | ANY_SCRIPT;
  return /[\d@]/.test(character) ? ANY_SCRIPT : 0;
}

/**
 * Whether Elixir accepts `name` without quotes. It must be in NFC, use only the characters that
 * Unicode's UTS #39 allows in identifiers, and keep to one script between underscores.
 */
export function isBareName(name: string): boolean {
  if (/^[A-Za-z_][\w@]*[?!]?$/.test(name)) return true;
  const characters = [...name.replace(/[?!]$/, "")];
  if (characters.length === 0 || (classOf(characters[0]!) & STARTS) === 0) return false;
  let scripts = ANY_SCRIPT;
  for (const character of characters) {
    scripts = character === "_" ? ANY_SCRIPT : scripts & classOf(character);
    if (scripts === 0) return false;
  }
  return name === name.normalize("NFC");
}
