import ts from "typescript";
import { expect, test } from "vitest";
import { needDeclarations } from "../support/declarations.js";
import { root, writeModule } from "../support/examples.js";

/** An editor's view of one file, with the project's own compiler options. */
function open(name, code) {
  const file = writeModule("codes", name, code);
  const { config } = ts.readConfigFile(`${root}/tsconfig.json`, ts.sys.readFile);
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ts.parseJsonConfigFileContent(config, ts.sys, root).options,
    getScriptFileNames: () => [file],
    getScriptVersion: () => "1",
    getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(ts.sys.readFile(path) ?? ""),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  return { file, service };
}

test("in the source, a misspelt code or one of another class does not compile", () => {
  const code = `import { ArgumentError, DecodeError } from "../../src/base/errors.js";
    new DecodeError("truncated", 0, "").code === "not_etf";
    new DecodeError("truncatd", 0, "");
    new DecodeError("truncated", 0, "").code === "cycle";
    new ArgumentError("", "truncated");`;
  const { file, service } = open("source", code);
  const lines = service
    .getSemanticDiagnostics(file)
    .map(({ start }) => code.slice(0, start).split("\n").length);
  expect(lines).toEqual([3, 4, 5]);
});

test("users get a class's own codes as completions", () => {
  needDeclarations();
  const code = `import { ParseError } from "beamterms";
    declare const error: ParseError;
    error.code === "";`;
  const { file, service } = open("user", code);
  const { entries } = service.getCompletionsAtPosition(file, code.length - 2, {});
  expect(entries.map(({ name }) => name).sort()).toEqual([
    "bad_syntax",
    "cut_short",
    "not_a_literal",
    "too_deep",
    "too_large",
    "too_many_collisions",
    "too_many_digits",
    "too_much_memory",
  ]);
  expect(service.getSemanticDiagnostics(file)).toEqual([]);
});
