// Pieces of the text that people read: in error messages, and on a terminal.

/** `1 byte`, `2 bytes`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Joins descriptions as `a, b or c`, each once. */
export function either(descriptions: readonly string[]): string {
  const distinct = [...new Set(descriptions)];
  const last = distinct.pop()!;
  return distinct.length === 0 ? last : `${distinct.join(", ")} or ${last}`;
}

/** Cuts `text` to at most `length` characters, without splitting one. */
export function clip(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

/** Text from a VM or a file, with colours dropped and nothing left that a terminal would obey. */
export function printable(text: string): string {
  return text
    .replace(/\p{Cc}\[[\d;]*m|\r(?=\n)/gu, "")
    .replace(
      /[^\P{Cc}\n\t]|\p{Bidi_Control}/gu,
      (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`,
    );
}

/** Controls, line separators and the marks that reorder text: what a terminal acts on. */
const ACTIVE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** Writes each character that a terminal would act on as `\uXXXX`, which JSON reads too. */
export function escapeControls(text: string): string {
  return text.replace(ACTIVE, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
