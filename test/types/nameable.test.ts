// With `declaration` on, a user's `export const x = f(…)` has to spell the type that `f` returns.
// The compiler writes a private alias out in full, but it can only refer to an interface, a class
// or a symbol, and fails (TS4023, TS2742) unless an entry exports it. The same goes for an alias that
// the build has moved to a chunk, and exported from there.
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ENTRIES } from "../../entries.js";
import { needDeclarations } from "../support/declarations.js";
import { root, writeModule } from "../support/examples.js";

/** What the exports of `files` hand to a user and no file exports, each with one such place. */
function unnameable(files) {
  const options = { module: ts.ModuleKind.NodeNext, skipLibCheck: true, types: [] };
  const program = ts.createProgram(files, options);
  const checker = program.getTypeChecker();
  const resolved = (symbol) =>
    symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const symbolAt = (node) => resolved(checker.getSymbolAtLocation(node));
  const exportsOf = (source) => checker.getExportsOfModule(symbolAt(source)).map(resolved);
  const exported = new Set(files.flatMap((file) => exportsOf(program.getSourceFile(file))));
  const isWrittenOut = (symbol) =>
    symbol.flags & ts.SymbolFlags.TypeAlias &&
    !exportsOf(symbol.declarations[0].getSourceFile()).includes(symbol);
  const isPrivate = (symbol) =>
    symbol?.declarations?.some((node) => !node.getSourceFile().fileName.includes("node_modules")) &&
    !exported.has(symbol) &&
    !(symbol.flags & ts.SymbolFlags.TypeParameter);

  const found = new Map();
  const seen = { true: new Set(), false: new Set() };
  const enter = (symbol, isOutput, place) => {
    if (seen[isOutput].has(symbol)) return;
    seen[isOutput].add(symbol);
    for (const node of symbol.declarations) visit(node, isOutput, place);
  };
  const meet = (symbol, isOutput, place, needsName) => {
    if (!isPrivate(symbol)) return;
    if (isOutput && needsName && !found.has(symbol.name)) found.set(symbol.name, place);
    enter(symbol, isOutput, place);
  };

  /** `isOutput` flips at each parameter: what a callback is given is handed to the user too. */
  function visit(node, isOutput, place) {
    if (ts.isTypeParameterDeclaration(node) || ts.isJSDoc(node)) return;
    if (ts.isConditionalTypeNode(node)) {
      for (const branch of [node.trueType, node.falseType]) visit(branch, isOutput, place);
      return;
    }
    if (ts.isTypeReferenceNode(node)) {
      const symbol = symbolAt(node.typeName);
      // This one becomes a union of literals, which system/jobs/typed.ts shows.
      if (symbol?.name === "Code") return;
      meet(symbol, isOutput, place, isPrivate(symbol) && !isWrittenOut(symbol));
    } else if (ts.isComputedPropertyName(node) && ts.isIdentifier(node.expression)) {
      meet(symbolAt(node.expression), isOutput, place, true);
    } else if (ts.isExpressionWithTypeArguments(node)) {
      meet(symbolAt(node.expression), isOutput, place, false);
    } else if (ts.isTypeQueryNode(node)) meet(symbolAt(node.exprName), isOutput, place, false);
    ts.forEachChild(node, (child) => visit(child, isOutput !== ts.isParameter(node), place));
  }

  for (const symbol of exported) {
    // A namespace is one of the files, whose exports are here too.
    if (symbol.flags & ts.SymbolFlags.ValueModule) continue;
    // Options are given by the user, and everything else is taken.
    enter(symbol, !/(Options|Limits)$/.test(symbol.name), symbol.name);
  }
  return [...found].map(([name, place]) => `${name}, from ${place}`).sort();
}

test("a user's declaration file can name whatever the package hands out", () => {
  needDeclarations();
  const files = ENTRIES.map(({ file }) => join(root, `dist/cjs/${file}.d.cts`));
  expect(unnameable(files)).toEqual([]);
});

test("the search finds results, marks and callbacks' arguments, and passes over inputs", () => {
  const code = `
    declare const mark: unique symbol;
    interface Result {} interface Given {} interface Input {} export interface Public {}
    type Marked = { [mark]: true };
    export declare function guard(value: Input): value is Marked;
    export declare function each(callback: (item: Given) => Input): Result | Public;`;
  expect(unnameable([writeModule("nameable", "sample", code)])).toEqual([
    "Given, from each",
    "Result, from each",
    "mark, from guard",
  ]);
});
