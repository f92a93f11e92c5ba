// `--check`: says whether a generated file is stale, and writes nothing.

import { readFile } from "node:fs/promises";
import { createTwoFilesPatch } from "diff";
import { fileError } from "../../base/file-error.js";
import { escapeControls, printable } from "../../base/messages.js";
import { show } from "../../terms/print/flat.js";
import { DIFFERENT, type Result, SUCCESS } from "./deliver.js";

/** Aligning two files takes time that grows with the square of this many changed lines. */
const MAX_CHANGED_LINES = 2000;

/** Reports how `file` differs from `fresh`. `command` is the one that would write it. */
export async function checkFile(file: string, fresh: string, command: string): Promise<Result> {
  const report = (text: string, status: number): Result => ({
    output: [text],
    status,
    isReport: true,
  });
  const verdict = (fault: string): string =>
    `${escapeControls(file)} ${fault}; run ${command} without --check to write it\n`;
  const saved = await readSaved(file);
  if (saved === fresh) return report("", SUCCESS);
  if (saved === undefined) return report(verdict("does not exist"), DIFFERENT);
  const limits = { context: 2, maxEditLength: MAX_CHANGED_LINES };
  const patch = createTwoFilesPatch(
    "saved",
    "generated",
    saved,
    fresh,
    undefined,
    undefined,
    limits,
  );
  const differences = patch?.replace(/^=+\n/, "") ?? `over ${MAX_CHANGED_LINES} lines differ\n`;
  return report(printable(differences) + verdict("is stale"), DIFFERENT);
}

export async function readSaved(file: string): Promise<string | undefined> {
  try {
    // An editor or Git may have added a byte order mark or carriage returns.
    return (await readFile(file, "utf8")).replace(/^\ufeff/, "").replaceAll("\r\n", "\n");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw fileError(error, `cannot read ${show(file)}`);
  }
}
