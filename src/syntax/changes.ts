// Where code changes a variable or a parameter, so that its first value is not all there is to it.
import ts from "typescript";
import { isAssignment, nameOf } from "./nodes.js";
import { usesOf } from "./scopes.js";
import { descendants } from "./walk.js";

/** The calls and assignments that change a variable. */
export function changesTo(
  variable: ts.VariableDeclaration,
): (ts.CallExpression | ts.BinaryExpression)[] {
  const name = (nameOf(variable) ?? "").replaceAll("$", "\\$");
  const change = `${name}[\\w.?!]*(\\.(push|unshift|splice|pop|shift|sort|reverse)\\(|\\s*(\\?\\?|\\|\\|)?=[^=>])`;
  const scope = ts.findAncestor(variable, ts.isFunctionLike) ?? variable.getSourceFile();
  const start = new RegExp(`^${change}`);
  return descendants(
    scope,
    (node): node is ts.CallExpression | ts.BinaryExpression =>
      (ts.isCallExpression(node) || ts.isBinaryExpression(node)) &&
      /^[\w$]+/.exec(node.getText())?.[0] === nameOf(variable) &&
      start.test(node.getText()),
  );
}

/** Whether a function assigns to one of its parameters, or to a part of one. */
export function changesParameters(node: ts.FunctionLikeDeclaration): boolean {
  const targets = new Set(descendants(node, isAssignment).map(({ left }) => left.getStart()));
  return node.parameters.flatMap(usesOf).some((use) => targets.has(use.getStart()));
}
