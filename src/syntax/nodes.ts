import { isAssignmentKind } from "ts-api-utils";
import ts from "typescript";
import { walk } from "./walk.js";

/** An expression without the parentheses and type syntax around it. */
export function unwrap(node: ts.Expression): ts.Expression {
  while (
    ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isTypeAssertionExpression(node)
  ) {
    node = node.expression;
  }
  return node;
}

/** A property's or member's name, unless it is computed. */
export function nameOf(node: { readonly name?: ts.Node | undefined }): string | undefined {
  const { name } = node;
  return name &&
    (ts.isMemberName(name) || ts.isStringLiteralLike(name) || ts.isNumericLiteral(name))
    ? name.text
    : undefined;
}

export function hasFlag(node: ts.Declaration, flags: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(node) & flags) !== 0;
}

export function isConst(node: ts.Node): node is ts.VariableDeclaration {
  return (
    ts.isVariableDeclaration(node) && (ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const) !== 0
  );
}

export function decoratorsOf(node: ts.Node): readonly ts.Decorator[] {
  return (ts.canHaveDecorators(node) ? ts.getDecorators(node) : undefined) ?? [];
}

/** The member whose body or initializer holds `node`, if `this` means that class's instance there. */
export function enclosingMember(
  node: ts.Node,
): (ts.ClassElement & { parent: ts.ClassLikeDeclaration }) | undefined {
  const owner = ts.findAncestor(
    node.parent,
    (ancestor) =>
      ts.isDecorator(ancestor) ||
      ts.isClassElement(ancestor) ||
      (ts.isFunctionLike(ancestor) && !ts.isArrowFunction(ancestor)),
  );
  const isInstanceMember =
    owner &&
    ts.isClassElement(owner) &&
    ts.isClassLike(owner.parent) &&
    !ts.isClassStaticBlockDeclaration(owner) &&
    !hasFlag(owner, ts.ModifierFlags.Static);
  return isInstanceMember
    ? (owner as ts.ClassElement & { parent: ts.ClassLikeDeclaration })
    : undefined;
}

/** Whether `node` is evaluated while its module loads. */
export function runsOnLoad(node: ts.Node): boolean {
  const owner = ts.findAncestor(
    node.parent,
    (ancestor) =>
      ts.isDecorator(ancestor) ||
      ts.isFunctionLike(ancestor) ||
      (ts.isPropertyDeclaration(ancestor) && !hasFlag(ancestor, ts.ModifierFlags.Static)),
  );
  return !owner || ts.isDecorator(owner);
}

/** The expressions that an expression may give: the branches of `?:`, `??` and `||`. */
export function alternatives(node: ts.Expression): ts.Expression[] {
  const found: ts.Expression[] = [];
  const pending = [node];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const inner = unwrap(next);
    if (ts.isConditionalExpression(inner)) pending.push(inner.whenFalse, inner.whenTrue);
    else if (
      ts.isBinaryExpression(inner) &&
      [ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken].includes(
        inner.operatorToken.kind,
      )
    ) {
      pending.push(inner.right, inner.left);
    } else found.push(inner);
  }
  return found;
}

/** The value of an object literal's property, where it is written as `key: value` or `key`. */
export function valueOf(property: ts.Node): ts.Expression | undefined {
  if (ts.isPropertyAssignment(property)) return property.initializer;
  return ts.isShorthandPropertyAssignment(property) ? property.name : undefined;
}

/** A method's parameters, without TypeScript's `this`. */
export function parametersOf(method: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return method.parameters.filter((parameter) => nameOf(parameter) !== "this");
}

/** Whether evaluating `node` has no effects, so that it can be moved or dropped. */
export function isPure(node: ts.Node): boolean {
  let hasEffects = false;
  walk(node, (inner) => {
    const isUpdate =
      (ts.isPrefixUnaryExpression(inner) || ts.isPostfixUnaryExpression(inner)) &&
      (inner.operator === ts.SyntaxKind.PlusPlusToken ||
        inner.operator === ts.SyntaxKind.MinusMinusToken);
    hasEffects ||=
      isUpdate ||
      (ts.isCallLikeExpression(inner) && !ts.isBinaryExpression(inner)) ||
      ts.isAwaitExpression(inner) ||
      ts.isYieldExpression(inner) ||
      ts.isDeleteExpression(inner) ||
      isAssignment(inner);
    return !hasEffects && !ts.isFunctionLike(inner);
  });
  return !hasEffects;
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end;
}

export function isAddition(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken;
}

/** Whether an expression is written as `null` or `undefined`. */
export function isNothing(node: ts.Expression): boolean {
  return (
    node.kind === ts.SyntaxKind.NullKeyword || (ts.isIdentifier(node) && node.text === "undefined")
  );
}

/** The `c` of `c` or `a.b.c`. */
export function lastName(node: ts.Node): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  return ts.isIdentifier(node) ? node.text : undefined;
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && isAssignmentKind(node.operatorToken.kind);
}

/** A node's source on one line. */
export function codeOf(node: ts.Node): string {
  return node.getText().replace(/\s+/g, " ");
}
