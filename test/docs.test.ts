import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { beamterms, wordsOf } from "./support/command.js";
import {
  fencedExamples,
  pages,
  read,
  root,
  runExample,
  sourceExamples,
  writeModule,
} from "./support/examples.js";
import { typeErrors } from "./support/type-check.js";

const fenced = fencedExamples();

describe("examples run", async () => {
  const examples = [...fenced.filter(({ info }) => info === "ts"), ...(await sourceExamples())];
  for (const example of examples) test(example.place, () => runExample(example));

  test("a wrong claim fails", async () => {
    await expect(runExample({ place: "wrong", code: "1 + 1; // => 3" })).rejects.toThrow();
    await expect(runExample({ place: "calm", code: "1; // throws Error" })).rejects.toThrow();
  });
});

test("the docs' examples compile against the built declarations", () => {
  const examples = fenced.filter(({ info }) => info === "ts" || info === "ts live");
  expect(typeErrors(examples.map(({ place, code }) => writeModule("types", place, code)))).toEqual(
    [],
  );
});

test("excerpts are verbatim", () => {
  const unindented = (text) => text.replace(/^ +/gm, "");
  for (const { place, info, code } of fenced) {
    const file = /file=(\S+)/.exec(info)?.[1];
    if (file) expect(unindented(read(file)), place).toContain(unindented(code));
  }
});

test("links lead somewhere", () => {
  const anchorsOf = (file) =>
    [...read(file).matchAll(/^#+ (.*)/gm)]
      .map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      )
      // A heading that repeats gets a number, as `Atom` does after `atom`.
      .map((slug, i, slugs) => {
        const repeats = slugs.slice(0, i).filter((other) => other === slug).length;
        return repeats > 0 ? `${slug}-${repeats}` : slug;
      });
  const broken = pages().flatMap((page) =>
    [
      ...read(page)
        .replace(/```[\s\S]*?```|`[^`\n]*`/g, "")
        .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
    ]
      .filter(([, path, anchor]) => {
        const file = path ? join(dirname(page), path) : page;
        return !existsSync(join(root, file)) || (anchor && !anchorsOf(file).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test("the README's command prints what the README shows", () => {
  const first = fenced.findIndex(({ code }) => code.startsWith("npm ci && node "));
  const [command, output] = fenced.slice(first);
  const args = command.code.trim().split("&& node ")[1].split(" ");
  expect(execFileSync(process.execPath, args, { cwd: root, encoding: "utf8" })).toBe(output.code);
});

test("the docs' shell sessions are true", async () => {
  const sessions = fenced
    .filter(({ info }) => info === "console")
    .flatMap(({ code }) => code.split(/^\$ beamterms /m).slice(1));
  expect(sessions).not.toEqual([]);
  for (const session of sessions) {
    const [line, ...printed] = session.split("\n");
    expect((await beamterms(wordsOf(line))).out).toBe(printed.join("\n"));
  }
});
