import { join, relative } from "node:path";
import ts from "typescript";
import { needDeclarations } from "./declarations.js";
import { root } from "./examples.js";

/** The compiler's complaints about `files`, as a user with `strict` on would get them. */
export function typeErrors(files, options = {}) {
  needDeclarations();
  const program = ts.createProgram(files, {
    strict: true,
    noEmit: true,
    // So that exporting a value whose type cannot be named is an error too.
    declaration: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.NodeNext,
    types: ["node"],
    typeRoots: [join(root, "node_modules/@types")],
    ...options,
  });
  return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const line = file ? file.getLineAndCharacterOfPosition(start).line + 1 : 0;
    const message = ts.flattenDiagnosticMessageText(messageText, "\n");
    return `${relative(root, file?.fileName ?? root)}:${line}: ${message}`;
  });
}
