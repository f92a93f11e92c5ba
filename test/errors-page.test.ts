// Holds docs/errors.md to the codes that src/base/error-codes.ts declares.
import { expect, test } from "vitest";
import { filesUnder, read } from "./support/examples.js";

/** The text of each union in error-codes.ts, by the name of its type. */
const unions = new Map(
  [...read("src/base/error-codes.ts").matchAll(/^(?:export )?type (\w+Code) =([^;]+);/gm)].map(
    ([, name, members]) => [name, members],
  ),
);

/** The codes of a type such as `"a" | BudgetCode`. */
function codesOf(type: string): string[] {
  return type.split("|").flatMap((part) => {
    const member = part.trim();
    if (member === "") return [];
    if (member.startsWith('"')) return [JSON.parse(member)];
    if (!unions.has(member)) throw new Error(`error-codes.ts has no union ${member}`);
    return codesOf(unions.get(member));
  });
}

/** An error class that narrows its `code`, with the class's name and the type of its codes. */
const NARROWING_CLASS =
  /^export class (\w+) extends BeamTermsError \{\n(?: .*\n|\n)*? +declare readonly code: Code<(.+)>;/gm;

/** The codes that belong under each heading: a class's own, and two groups that have no class. */
const declared = new Map([
  ...filesUnder("src", ".ts")
    .flatMap((file) => [...read(file).matchAll(NARROWING_CLASS)])
    .map(([, name, type]) => [name, codesOf(type)] as const),
  ["BeamTermsError", codesOf("PlainCode")],
  ["The command", codesOf("CommandCode")],
]);

/** The rows of a section's tables of Code, Cause and Cure. */
function rowsOf(section: string) {
  const tables = section.matchAll(/^\| Code \| Cause \| Cure \|\n.*\n((?:\|.*\n)*)/gm);
  return [...tables]
    .flatMap(([, body]) => body.trimEnd().split("\n"))
    .map((line) => {
      const [, code, cause, cure] = line.split(/(?<!\\)\|/).map((cell) => cell.trim());
      return { code: code.replaceAll("`", ""), cause, cure };
    });
}

const listed = new Map(
  read("docs/errors.md")
    .split(/^## /m)
    .map((section) => [section.slice(0, section.indexOf("\n")), rowsOf(section)]),
);

test("every code belongs under some heading", () => {
  const everyCode = [...unions.keys()].flatMap(codesOf);
  expect(new Set([...declared.values()].flat())).toEqual(new Set(everyCode));
});

test.each([...declared])("%s has one row for each of its codes, and no other", (heading, codes) => {
  const rows = listed.get(heading) ?? [];
  expect(rows.map(({ code }) => code).sort()).toEqual([...codes].sort());
});

test("every row has a cause and a cure", () => {
  expect([...listed.values()].flat().filter(({ cause, cure }) => !cause || !cure)).toEqual([]);
});

test("no other section lists codes", () => {
  const others = [...listed].filter(([heading, rows]) => rows.length > 0 && !declared.has(heading));
  expect(others).toEqual([]);
});
