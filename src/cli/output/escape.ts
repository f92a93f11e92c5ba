/** Controls, line separators and the marks that reorder text: what a terminal acts on. */
const ACTIVE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** Writes each character that a terminal would act on as `\uXXXX`, which JSON reads too. */
export function escapeControls(text: string): string {
  return text.replace(ACTIVE, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
