// What the tests of `readTable` share. interop/tables.ts has the BEAM write the samples, and
// `npm run record` keeps some from OTP 25 and 29 in the two .etf files beside this one.
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { compareStrict, decode, type Term } from "beamterms";
import { readTable } from "beamterms/files";
import { expect } from "vitest";
import { drained } from "../support/errors.js";

/** A folder, and for each table in it the path to give and the rows that the BEAM read. */
export interface Sample {
  folder: string;
  tables: { file: string; rows: Term[]; isOrdered: boolean }[];
}

/** The rows that a table gives, and the error that then ends it, if any. */
export async function rowsAt(path, options = undefined) {
  const { terms: rows, ...ending } = await drained(readTable(path, options));
  return { rows, ...ending };
}

/** The bytes of each file under a folder, by its path from there. */
export const contentsOf = (folder): [string, Buffer][] =>
  readdirSync(folder, { recursive: true })
    .map(String)
    .filter((name) => statSync(join(folder, name)).isFile())
    .sort()
    .map((name) => [name, readFileSync(join(folder, name))]);

export function writeContents(folder, contents) {
  for (const [name, bytes] of contents) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
}

/** Each table reads as the BEAM read it, and no file changes. Returns the number of rows. */
export async function expectAsRecorded({ folder, tables }: Sample): Promise<number> {
  const asText = () => contentsOf(folder).map(([name, bytes]) => name + bytes.toString("base64"));
  const before = asText();
  for (const { file, rows, isOrdered } of tables) {
    const ours = await rowsAt(join(folder, file));
    const inOrder = (some) => (isOrdered ? some : some.toSorted(compareStrict));
    expect(ours.error, join(folder, file)).toBeUndefined();
    expect(inOrder(ours.rows), join(folder, file)).toEqual(inOrder(rows));
  }
  expect(asText()).toEqual(before);
  return tables.reduce((sum, { rows }) => sum + rows.length, 0);
}

export const recordingOf = (release) => new URL(`tables-otp${release}.etf`, import.meta.url);

/** Writes out the samples that a release of OTP wrote, each in a folder under `parent`. */
export function recordedSamples(release, parent): Sample[] {
  return decode(readFileSync(recordingOf(release))).map(([name, contents, tables]) => {
    const folder = join(parent, `otp${release}`, name);
    writeContents(folder, contents);
    return { folder, tables: tables.map(([file, rows, isOrdered]) => ({ file, rows, isOrdered })) };
  });
}
