// A bundler keeps an unused declaration if evaluating it might run code, along with all that the
// declaration refers to. To a bundler, `8 * MIB`, `{ ...DEFAULTS }` and a class with a computed key
// all might, and one such class in a shared chunk brings the whole printer into every bundle.
// Importing this package does nothing, so the build marks those values as pure. Calls are left for
// their author to mark, since only the author knows whether a call has an effect.
import ts from "typescript";
import { isAssignedTo } from "./assignments.js";

/** The code for `value`, in a form that a bundler drops if the variable `name` is unused. */
export function droppable(value: ts.Expression, name: string): string {
  const parts = evaluatedParts(value);
  if (!parts.some(looksImpure) || parts.some(mayHaveEffect)) return value.getFullText().trim();
  // esbuild would inline an arrow function, and lose the mark.
  return `/* @__PURE__ */ (function () { return ${named(value, name)}; })()`;
}

/** `node` and all that is evaluated with it, which leaves out functions and instances' fields. */
function evaluatedParts(node: ts.Node): ts.Node[] {
  const parts = [node];
  const isDeferred = ts.isFunctionLike(node) || (ts.isPropertyDeclaration(node) && !isStatic(node));
  ts.forEachChild(node, (child) => {
    if (!isDeferred || ts.isComputedPropertyName(child)) parts.push(...evaluatedParts(child));
  });
  return parts;
}

function isStatic(member: ts.Declaration): boolean {
  return (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) !== 0;
}

/** Whether a bundler must assume that `node` calls a getter, an iterator or a conversion. */
function looksImpure(node: ts.Node): boolean {
  return (
    ts.isBinaryExpression(node) ||
    ts.isTemplateExpression(node) ||
    ts.isPropertyAccessExpression(node) ||
    ts.isElementAccessExpression(node) ||
    ts.isSpreadElement(node) ||
    ts.isSpreadAssignment(node) ||
    ts.isComputedPropertyName(node)
  );
}

function mayHaveEffect(node: ts.Node): boolean {
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return !isMarkedPure(node);
  return (
    isAssignedTo(node) ||
    ts.isDeleteExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isTaggedTemplateExpression(node) ||
    ts.isClassStaticBlockDeclaration(node)
  );
}

function isMarkedPure(call: ts.Node): boolean {
  return call.getFullText().slice(0, call.getLeadingTriviaWidth()).includes("@__PURE__");
}

/** An anonymous class takes its variable's name, but not from inside a function. */
function named(value: ts.Expression, name: string): string {
  const code = value.getFullText().trim();
  return ts.isClassExpression(value) && !value.name ? code.replace("class", `class ${name}`) : code;
}
