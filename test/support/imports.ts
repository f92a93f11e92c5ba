import { posix } from "node:path";
import ts from "typescript";

export interface Import {
  from: string;
  /** A file of the project, or else the specifier as it is written. */
  to: string;
  /** False if the compiler erases it, as it does `import type`. */
  atRunTime: boolean;
}

/** Every import and re-export of a source file, dynamic ones and those inside types included. */
export function importsOf(from: string, text: string): Import[] {
  const found = [];
  const add = ({ text: specifier }, atRunTime) => {
    const isOurs = specifier.startsWith(".") && specifier.endsWith(".js");
    const to = isOurs ? posix.join(from, "..", specifier.replace(/js$/, "ts")) : specifier;
    found.push({ from, to, atRunTime });
  };
  const visit = (node) => {
    if (ts.isImportDeclaration(node)) add(node.moduleSpecifier, !node.importClause?.isTypeOnly);
    if (ts.isExportDeclaration(node) && node.moduleSpecifier) {
      add(node.moduleSpecifier, !node.isTypeOnly);
    }
    if (ts.isImportTypeNode(node)) add(node.argument.literal, false);
    const isDynamic =
      ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
    if (isDynamic && ts.isStringLiteralLike(node.arguments[0])) add(node.arguments[0], true);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(from, text, ts.ScriptTarget.Latest));
  return found;
}

/** Circles of run-time imports, each as its files in order. If there is any, at least one is found. */
export function circlesIn(imports: Import[]): string[][] {
  const circles = [];
  const finished = new Set();
  const visit = (file, way) => {
    if (way.includes(file)) circles.push(way.slice(way.indexOf(file)));
    else if (!finished.has(file)) {
      for (const { from, to, atRunTime } of imports) {
        if (from === file && atRunTime) visit(to, [...way, file]);
      }
      finished.add(file);
    }
  };
  for (const { from } of imports) visit(from, []);
  return circles;
}
