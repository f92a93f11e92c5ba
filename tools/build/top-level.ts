// Rewrites the top-level declarations of a chunk that esbuild has written, so that V8 runs the chunk
// faster and a user's bundler can drop the parts that it does not use.
import ts from "typescript";
import { isAssignedTo } from "./assignments.js";
import { droppable } from "./droppable.js";

/**
 * esbuild declares every top-level constant and class with `var`. V8 must then load and check each
 * one wherever it is used, which costs the codec a tenth of its speed on Node 26. So those that
 * nothing assigns to get `const` back. No two files import each other, so none is read too early.
 */
export function rewriteTopLevel(code: string): string {
  const file = ts.createSourceFile("chunk.js", code, ts.ScriptTarget.Latest, true);
  const assigned = assignedNames(file);
  const declare = (declaration: ts.VariableDeclaration): string => {
    const { name, initializer } = declaration;
    if (!initializer || !ts.isIdentifier(name)) return `var ${declaration.getText()};`;
    const keyword = assigned.has(name.text) ? "var" : "const";
    return `${keyword} ${name.text} = ${droppable(initializer, name.text)};`;
  };
  return file.statements.filter(ts.isVariableStatement).reduceRight((text, statement) => {
    const declarations = statement.declarationList.declarations.map(declare).join("\n");
    return text.slice(0, statement.getStart()) + declarations + text.slice(statement.end);
  }, code);
}

function assignedNames(file: ts.SourceFile): Set<string> {
  const assigned = new Set<string>();
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node) && isAssignedTo(node)) assigned.add(node.text);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return assigned;
}
