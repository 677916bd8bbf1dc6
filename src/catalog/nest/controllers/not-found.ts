import ts from "typescript";
import { decorationsOf, findDecoration } from "../../../program/decorators.js";
import type { Project } from "../../../program/project.js";
import { lastName } from "../../../syntax/nodes.js";
import { isInBranch } from "../../../syntax/returns.js";
import { descendants } from "../../../syntax/walk.js";

function isStatus404(node: ts.Node | undefined): boolean {
  return !!node && /^(404|[\w.]*\bNOT_FOUND)$/.test(node.getText());
}

function sends404(node: ts.Node): boolean {
  if (ts.isThrowStatement(node) && ts.isNewExpression(node.expression)) {
    const { expression, arguments: given } = node.expression;
    return /NotFound(Exception|Error)$/.test(lastName(expression) ?? "") || isStatus404(given?.[1]);
  }
  return (
    ts.isCallExpression(node) &&
    /^(status|code|sendStatus)$/.test(lastName(node.expression) ?? "") &&
    isStatus404(node.arguments[0])
  );
}

/** Whether a handler answers 404 whatever it is asked. */
export function answersNotFound(project: Project, method: ts.MethodDeclaration): boolean {
  const { body } = method;
  if (!body || !/NotFound|NOT_FOUND|404/.test(method.getText())) return false;
  // A branch, a `try` or a callback could answer otherwise.
  const isStraight = body.statements.every(
    (statement) =>
      ts.isExpressionStatement(statement) ||
      ts.isVariableStatement(statement) ||
      ts.isThrowStatement(statement) ||
      ts.isReturnStatement(statement),
  );
  if (!isStraight) return false;
  const answers = descendants(body, (node): node is ts.Node => sends404(node));
  const hasCode = (): boolean =>
    isStatus404(findDecoration(decorationsOf(project, method), "HttpCode")?.arguments[0]);
  return (
    answers.some(
      (node) => !isInBranch(node) && ts.findAncestor(node, ts.isFunctionLike) === method,
    ) || hasCode()
  );
}
