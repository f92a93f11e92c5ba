// A user who wraps one of our functions has to name the type of its options, and of each option.
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ENTRIES } from "../../entries.js";
import { needDeclarations } from "../support/declarations.js";
import { root, writeModule } from "../support/examples.js";

/** The types of options that the exports of `files` take, and that none of them exports. */
function unexportedOptions(files) {
  const settings = { module: ts.ModuleKind.NodeNext, skipLibCheck: true, types: [] };
  const program = ts.createProgram(files, settings);
  const checker = program.getTypeChecker();
  const resolved = (symbol) =>
    symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const symbolAt = (node) => resolved(checker.getSymbolAtLocation(node));
  const exportsOf = (file) =>
    checker.getExportsOfModule(symbolAt(program.getSourceFile(file))).map(resolved);
  const exported = new Set(files.flatMap(exportsOf));
  const isOurs = (symbol) =>
    symbol?.declarations?.some((node) => !node.getSourceFile().fileName.includes("node_modules"));
  const found = new Map();

  /** The members of a value or a type that the package declares, inherited ones included. */
  const membersOf = (type) => checker.getPropertiesOfType(type).filter(isOurs);

  function checkNames(node, place) {
    const symbol = ts.isTypeReferenceNode(node) ? symbolAt(node.typeName) : undefined;
    const isHidden = isOurs(symbol) && !exported.has(symbol);
    if (isHidden && !(symbol.flags & ts.SymbolFlags.TypeParameter) && !found.has(symbol.name)) {
      found.set(symbol.name, place);
    }
    ts.forEachChild(node, (child) => checkNames(child, place));
  }

  function checkOptions(node, place) {
    if ([node, ...(node.types ?? [])].some(ts.isTypeLiteralNode)) {
      found.set(`the options of ${place}`, "its signature");
    }
    checkNames(node, place);
    const type = checker.getTypeFromTypeNode(node);
    for (const option of (type.isUnion() ? type.types : [type]).flatMap(membersOf)) {
      for (const { type } of option.declarations) if (type) checkNames(type, place);
    }
  }

  function checkSignatures(type, place) {
    for (const { declaration } of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      for (const parameter of declaration?.parameters ?? []) {
        if (isOptions(parameter)) checkOptions(parameter.type, place);
      }
    }
  }

  for (const symbol of files.flatMap(exportsOf)) {
    const types = [checker.getTypeOfSymbol(symbol), checker.getDeclaredTypeOfSymbol(symbol)];
    checkSignatures(types[0], symbol.name);
    for (const member of types.flatMap(membersOf)) {
      checkSignatures(checker.getTypeOfSymbol(member), `${symbol.name}.${member.name}`);
    }
  }
  return [...found].map(([name, place]) => `${name}, from ${place}`).sort();
}

/** Options are known by their name or their type's, or by an object type written in place. */
function isOptions({ name, type }) {
  if (type === undefined) return false;
  const isOptional = (member) => member.questionToken !== undefined;
  return (
    /options$/i.test(name.getText()) ||
    /(Options|Limits)\b/.test(type.getText()) ||
    (ts.isTypeLiteralNode(type) && type.members.every(isOptional))
  );
}

test("the type of every option is exported", () => {
  needDeclarations();
  const fileOf = ({ file }) => join(root, `dist/cjs/${file}.d.cts`);
  expect(unexportedOptions(ENTRIES.map(fileOf))).toEqual([]);
});

test("the search finds options that are hidden or written in place, and the types inside", () => {
  const code = `
    type Size = 1 | 2; type Mode = "a"; interface Input {}
    interface Base { size?: Size }
    interface Hidden {} interface MethodOptions {} interface StaticOptions {} interface MakeOptions {}
    export interface OpenOptions extends Base { onMode?: (mode: Mode) => void }
    export declare function open(input: Input, options?: OpenOptions): void;
    export declare function hide(options: OpenOptions): void;
    export declare function hide(input: Input, options: OpenOptions & Hidden): void;
    export declare function inline({ loud }: { loud?: boolean }): void;
    declare class Parent { method(given: MethodOptions): void }
    export declare class Child extends Parent {
      constructor(given: MakeOptions);
      static from(given: StaticOptions): Child;
    }`;
  expect(unexportedOptions([writeModule("options", "sample", code)])).toEqual([
    "Hidden, from hide",
    "MakeOptions, from Child",
    "MethodOptions, from Child.method",
    "Mode, from open",
    "Size, from open",
    "StaticOptions, from Child.from",
    "the options of inline, from its signature",
  ]);
});
