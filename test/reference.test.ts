// The API reference in docs/api/, which `npm run docs` writes from the comments in the source.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { ENTRIES } from "../entries.js";
import { filesOf } from "../tools/reference/markdown.js";
import { type Page, readPages, undescribed } from "../tools/reference/model.js";
import { filesUnder, read, root } from "./support/examples.js";

describe("the package's reference", () => {
  let pages: Page[];
  beforeAll(async () => {
    pages = await readPages(root, ENTRIES);
  });

  test("describes every public name", () => {
    expect(undescribed(pages), "give each of these a /** comment */").toEqual([]);
  });

  test("is what docs/api holds", () => {
    const advice = "docs/api is out of date: run `npm run docs`";
    const files = filesOf(pages);
    const paths = [...files.keys()].map((name) => `docs/api/${name}`);
    expect(filesUnder("docs/api", ""), advice).toEqual(paths.sort());
    for (const [name, text] of files) expect(read(`docs/api/${name}`), advice).toBe(text);
  });

  test("has every name of api.txt", () => {
    const isListed = (line) => {
      const [label, name, member] = line.split(/[ .]/);
      const specifier = label === "index" ? "beamterms" : `beamterms/${label}`;
      const { exports, namespaces } = pages.find((page) => page.specifier === specifier);
      // Its members are on its own entry's lines.
      if (namespaces.some((namespace) => namespace.name === name)) return true;
      const find = (wanted) => exports.find((item) => item.name === wanted);
      const item = find(name);
      if (item === undefined || member === undefined) return item !== undefined;
      // The members of a constant such as `s.string` are described once, under its type.
      const type = /^const \w+: (\w+)/.exec(item.parts[0].code)?.[1];
      return (find(type) ?? item).members.some((other) => other.name === member);
    };
    const lines = read("test/api.txt").match(/^(?!command ).+/gm);
    expect(lines.length).toBeGreaterThan(1000);
    expect(lines.filter((line) => !isListed(line))).toEqual([]);
  });
});

describe("the reference of a sample", () => {
  const SAMPLE = `
    interface Options {
      silent?: boolean;
      /** Described. */
      loud?: boolean;
    }
    /** Described. */
    export interface Base {
      /** Described. */
      kept: number;
    }
    export interface Derived extends Base { field: number }
    export type Alias = { inAlias: number };
    export const constant = 1;
    export function bare(): void {}
    /** Described. */
    export function described(options: Options, more: { inline?: number }): void {}
    class Hidden<T> { inherited(item: T): void {} }
    /** Described. */
    export class Shown extends Hidden<string> {
      property = 1;
      get getter(): number { return 1; }
      static make(): void {}
      /** @internal */
      secret(): void {}
      private own(): void {}
    }
    /** Described. */
    export class Failure extends Error {}
    function loose(): void {}
    /** Described. */
    export const Space = { loose, described } as const;`;

  let pages: Page[];
  beforeAll(async () => {
    const folder = join(root, ".tmp/reference");
    const compilerOptions = { strict: true, lib: ["ES2022"], target: "ES2022", types: [] };
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
    writeFileSync(join(folder, "sample.ts"), SAMPLE);
    pages = await readPages(folder, [{ specifier: "sample", file: "sample", source: "sample.ts" }]);
  });

  test("finds each kind of name that has no description", () => {
    expect(undescribed(pages).map((name) => name.replace("sample ", ""))).toEqual([
      "sample",
      "Alias",
      "Alias.inAlias",
      "bare",
      "constant",
      "Derived",
      "Derived.field",
      "described.inline",
      "Shown.property",
      "Shown.getter",
      "Shown.make",
      "Shown.inherited",
      "Space.described.inline",
      "Space.loose",
      "Options.silent",
    ]);
  });

  test("shows what a hidden base hands down, and nothing internal or of Error", () => {
    const page = filesOf(pages).get("sample.md");
    expect(page).toContain("inherited(item: string): void");
    expect(page).not.toMatch(/Hidden|secret|own\(|stack|message/);
  });
});
