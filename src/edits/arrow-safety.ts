// Whether an expression means the same, to tsc and at run time, once it is inside an arrow.
import { isAssignmentKind } from "ts-api-utils";
import ts from "typescript";
import { symbolAt } from "../program/origin.js";
import type { Project } from "../program/project.js";
import { literalText } from "../program/types.js";
import { isConst } from "../syntax/nodes.js";
import { walk } from "../syntax/walk.js";

/** Whether a reference has a narrower type here than it is declared with, which an arrow would not see. */
function losesNarrowing(
  project: Project,
  node: ts.Identifier | ts.PropertyAccessExpression,
): boolean {
  const { checker } = project;
  const symbol = symbolAt(project, ts.isIdentifier(node) ? node : node.name);
  if (!symbol || symbol.flags & ts.SymbolFlags.Signature) {
    return !ts.isIdentifier(node) && isNarrowedElement(project, node);
  }
  if (
    !(
      symbol.flags &
      (ts.SymbolFlags.Variable |
        ts.SymbolFlags.Property |
        ts.SymbolFlags.Accessor |
        ts.SymbolFlags.Alias)
    )
  ) {
    return false;
  }

  const { valueDeclaration: declaration } = symbol;
  const root =
    declaration && ts.isBindingElement(declaration)
      ? ts.walkUpBindingElementsAndPatterns(declaration)
      : declaration;
  if (
    ts.isIdentifier(node) &&
    root &&
    (isConst(root) || (ts.isParameter(root) && !isAssigned(root, node.text)))
  ) {
    return false;
  }
  const [declared, here] = [checker.getTypeOfSymbol(symbol), checker.getTypeAtLocation(node)];
  return (
    declared !== here &&
    (!!(declared.flags & ts.TypeFlags.Any) || !checker.isTypeAssignableTo(declared, here))
  );
}

function isAssigned(parameter: ts.ParameterDeclaration, name: string): boolean {
  const body = (parameter.parent as ts.FunctionLikeDeclaration).body?.getText() ?? "";
  const word = `(?<![$\\p{IDC}.])${name.replaceAll("$", "\\$")}(?![$\\p{IDC}])`;
  return new RegExp(
    `${word}\\s*([-+*/%|&?^<>]*=(?![=>])|\\+\\+|--|[^=;\\n]*[\\]}]\\s*=(?!=)|\\s(of|in)\\s)|(\\+\\+|--)${word}`,
    "u",
  ).test(body);
}

export function canMoveIntoArrow(project: Project, expression: ts.Expression): boolean {
  let isSafe = true;
  walk(expression, (node) => {
    if (!isSafe || ts.isFunctionLike(node) || ts.isTypeNode(node)) return false;
    const isName =
      ts.isIdentifier(node) &&
      !(
        (ts.isPropertyAccessExpression(node.parent) || ts.isPropertyAssignment(node.parent)) &&
        node.parent.name === node
      );
    const isAssignment = ts.isBinaryExpression(node) && isAssignmentKind(node.operatorToken.kind);
    isSafe =
      !ts.isAwaitExpression(node) &&
      !ts.isYieldExpression(node) &&
      !isAssignment &&
      !(ts.isElementAccessExpression(node) && isNarrowedElement(project, node)) &&
      !((isName || ts.isPropertyAccessExpression(node)) && losesNarrowing(project, node));
    return true;
  });
  return isSafe;
}

/** The same for an element, or a property of an index signature. */
function isNarrowedElement({ checker, options }: Project, node: ts.AccessExpression): boolean {
  const owner = checker.getTypeAtLocation(node.expression).getNonNullableType();
  const here = checker.getTypeAtLocation(node);
  const key = ts.isElementAccessExpression(node)
    ? literalText(checker, checker.getTypeAtLocation(node.argumentExpression))
    : undefined;
  const property = key === undefined ? undefined : owner.getProperty(key);
  const declared = property
    ? checker.getTypeOfSymbol(property)
    : (owner.getNumberIndexType() ?? owner.getStringIndexType());
  if (!declared) return !(here.flags & ts.TypeFlags.Any);
  return (
    (!property && !!options.noUncheckedIndexedAccess) || !checker.isTypeAssignableTo(declared, here)
  );
}
