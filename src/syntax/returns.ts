import ts from "typescript";
import { cached } from "../collections/cached.js";
import { alternatives } from "./nodes.js";
import { walk } from "./walk.js";

/** The expressions that a function may return, without those of the functions within it. */
export const returnsOf = cached(
  ({ body }: ts.FunctionLikeDeclaration): readonly ts.Expression[] => {
    if (!body || !ts.isBlock(body)) return body ? [body] : [];
    const found: ts.Expression[] = [];
    walk(body, (node) => {
      if (ts.isReturnStatement(node) && node.expression) found.push(node.expression);
      return !ts.isFunctionLike(node) && !ts.isExpression(node);
    });
    return found;
  },
);

function isBranching(node: ts.Node): boolean {
  return (
    ts.isIfStatement(node) ||
    ts.isConditionalExpression(node) ||
    ts.isBinaryExpression(node) ||
    ts.isSwitchStatement(node) ||
    ts.isCatchClause(node) ||
    ts.isIterationStatement(node, false)
  );
}

/** Whether `node` stands in a branch or a loop of the function that holds it. */
export function isInBranch(node: ts.Node): boolean {
  const scope = ts.findAncestor(
    node.parent,
    (ancestor) => ts.isFunctionLike(ancestor) || isBranching(ancestor),
  );
  return !!scope && !ts.isFunctionLike(scope);
}

/** The one expression that a function always returns, if it has one. */
export function onlyReturned(node: ts.FunctionLikeDeclaration): ts.Expression | undefined {
  const [only, ...others] = returnsOf(node);
  return only && !others.length && !isInBranch(only) ? only : undefined;
}

/** The expressions that a function's body may give, with each branch of `?:`, `??` and `||` on its own. */
export function returnedExpressions(body: ts.ConciseBody): ts.Expression[] {
  return returnsOf(body.parent as ts.FunctionLikeDeclaration).flatMap(alternatives);
}
