import ts from "typescript";

/**
 * Whether `node` is the target of an assignment. It errs towards yes: anything within an array or
 * an object that is assigned to counts.
 */
export function isAssignedTo(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return [ts.SyntaxKind.PlusPlusToken, ts.SyntaxKind.MinusMinusToken].includes(parent.operator);
  }
  if (ts.isForInStatement(parent) || ts.isForOfStatement(parent))
    return parent.initializer === node;
  if (!ts.isBinaryExpression(parent)) {
    const isInPattern =
      ts.isArrayLiteralExpression(parent) ||
      ts.isObjectLiteralExpression(parent) ||
      ts.isObjectLiteralElement(parent);
    return isInPattern && isAssignedTo(parent);
  }
  const { kind } = parent.operatorToken;
  const isAssignment =
    kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
  return isAssignment && parent.left === node;
}
