// Who else uses a link. A call gives a `string`, so each use of a literal's narrower type must take that.
import ts from "typescript";
import type { Project } from "../../program/project.js";
import { referencesTo } from "../../program/references.js";
import { hasFlag, isConst } from "../../syntax/nodes.js";
import { returnedExpressions } from "../../syntax/returns.js";
import type { LinkChange } from "../change.js";

const MAX_DEPTH = 8;
const { SyntaxKind: Kind } = ts;
const PASSES_ON = [Kind.QuestionQuestionToken, Kind.BarBarToken, Kind.AmpersandAmpersandToken];

/** The types that an expression may be passed or assigned to. */
function expectedTypes(checker: ts.TypeChecker, node: ts.Expression): (ts.Type | undefined)[] {
  const { parent } = node;
  if (!ts.isCallExpression(parent)) return [checker.getContextualType(node)];
  // Looking at each overload is much cheaper than having tsc pick one.
  const index = parent.arguments.indexOf(node);
  const parameters = checker
    .getTypeAtLocation(parent.expression)
    .getCallSignatures()
    .flatMap((signature) => signature.parameters[index] ?? []);
  return parameters.length
    ? parameters.map((parameter) => checker.getTypeOfSymbol(parameter))
    : [undefined];
}

function expectsString({ checker }: Project, node: ts.Expression): boolean {
  return expectedTypes(checker, node).some((type) => {
    // A type parameter may carry the literal's type on to the result.
    if (type?.isTypeParameter()) return ts.isExpressionStatement(node.parent.parent);
    // The array is a rest parameter's.
    return (
      !type ||
      checker.isArrayType(type) ||
      checker.isTypeAssignableTo(checker.getStringType(), type)
    );
  });
}

function isInConstContext(node: ts.Node): boolean {
  const outer = ts.findAncestor(
    node.parent,
    (ancestor) =>
      !ts.isPropertyAssignment(ancestor) &&
      !ts.isObjectLiteralExpression(ancestor) &&
      !ts.isArrayLiteralExpression(ancestor) &&
      !ts.isParenthesizedExpression(ancestor),
  );
  return !!outer && ts.isAssertionExpression(outer) && ts.isConstTypeReference(outer.type);
}

function holderTakesString(
  project: Project,
  holder: ts.VariableDeclaration | ts.PropertyDeclaration,
  value: ts.Expression,
  depth: number,
): boolean {
  if (holder.type) return expectsString(project, value);
  const keepsLiteral = isConst(holder) || hasFlag(holder, ts.ModifierFlags.Readonly);
  if (!keepsLiteral || project.checker.getTypeAtLocation(holder).flags & ts.TypeFlags.String) {
    return true;
  }
  // Another package may rely on an exported literal's type.
  return (
    !hasFlag(holder, ts.ModifierFlags.Export) &&
    referencesTo(project, holder).every(
      (use) => ts.isExpression(use) && takesString(project, use, depth + 1),
    )
  );
}

/** Whether a `string` can stand where an expression does. */
function takesString(project: Project, node: ts.Expression, depth = 0): boolean {
  const { parent } = node;
  const passesOn = (): boolean => takesString(project, parent as ts.Expression, depth);
  if (depth > MAX_DEPTH || ts.isAssertionExpression(node) || isInConstContext(node)) return false;
  if (ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent)) return passesOn();
  if (ts.isConditionalExpression(parent)) return parent.condition === node || passesOn();
  if (ts.isTemplateSpan(parent)) return takesString(project, parent.parent, depth);
  if (ts.isBinaryExpression(parent)) {
    if (PASSES_ON.includes(parent.operatorToken.kind)) return passesOn();
    return parent.operatorToken.kind !== Kind.InKeyword && expectsString(project, node);
  }
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent)) {
    return holderTakesString(project, parent, node, depth);
  }
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
    // Several literals make a union, which callers may rely on unless they say what they expect.
    const { type, body } = ts.findAncestor(parent, ts.isFunctionLike) as ts.FunctionLikeDeclaration;
    const returned = body && !type ? returnedExpressions(body) : [];
    const isUnion = returned.length > 1 && returned.every(ts.isStringLiteralLike);
    return (!isUnion || !!project.checker.getContextualType(node)) && expectsString(project, node);
  }
  if (ts.isPropertyAccessExpression(parent) || ts.isExpressionStatement(parent)) return true;
  if (ts.isIfStatement(parent) || ts.isPrefixUnaryExpression(parent)) return true;
  const isHandedOver =
    ts.isCallOrNewExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isShorthandPropertyAssignment(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isParameter(parent) ||
    ts.isJsxExpression(parent);
  return isHandedOver && expectsString(project, node);
}

export function useDoubt({ path: { catalog, node } }: LinkChange): string | undefined {
  return takesString(catalog.project, node)
    ? undefined
    : "code may rely on the link's literal type, and a call gives a string";
}
