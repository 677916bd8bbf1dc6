// What a constant holds, as source text. `const site = process.env.APP_URL` says more than its name does.
import ts from "typescript";
import { declarationOf } from "../program/origin.js";
import type { Project } from "../program/project.js";
import { alternatives, isAssignment, isConst, nameOf, unwrap, valueOf } from "../syntax/nodes.js";
import { bindingOf, writesToVariable } from "../syntax/scopes.js";
import { descendants } from "../syntax/walk.js";
import { splitString } from "./path-text.js";

const MAX_DEPTH = 3;

/** Whether syntax allows that an expression names a constant: a variable, an import, or a property of one or of `this`. */
export function mayBeConstant(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (ts.isPropertyAccessExpression(node)) {
    return node.expression.kind === ts.SyntaxKind.ThisKeyword || mayBeConstant(node.expression);
  }
  if (!ts.isIdentifier(node)) return false;
  const declaration = bindingOf(node);
  return !declaration || !ts.isParameter(declaration);
}

/** The one value that a declaration is given. */
function valueGiven(node: ts.Declaration): ts.Expression | undefined {
  if (ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node)) return valueOf(node);
  if (ts.isExportAssignment(node)) return node.expression;
  if (ts.isGetAccessorDeclaration(node)) {
    const [only, second] = node.body?.statements ?? [];
    return only && !second && ts.isReturnStatement(only) ? only.expression : undefined;
  }
  if (ts.isVariableDeclaration(node)) {
    return isConst(node) || !writesToVariable(node).length ? node.initializer : undefined;
  }
  if (!ts.isPropertyDeclaration(node)) return undefined;
  const target = `this.${nameOf(node) ?? ""}`;
  const assigned = node.parent.members
    .filter(ts.isConstructorDeclaration)
    .flatMap((constructor) => descendants(constructor, isAssignment))
    .find(({ left }) => left.getText() === target);
  return assigned?.right ?? node.initializer;
}

/** The parts of a value that it takes its start from: each branch, a string's first value, what a method trims. */
function startsOf(value: ts.Expression): ts.Expression[] {
  return alternatives(value).flatMap((option) => {
    const first = splitString(option).find(({ text }) => text)?.expression;
    const node = first && unwrap(first);
    const callee = node && ts.isCallExpression(node) ? node.expression : undefined;
    const isTrimmed =
      callee && ts.isPropertyAccessExpression(callee) && /^(replace|trim)$/.test(callee.name.text);
    return (isTrimmed ? callee.expression : node) ?? [];
  });
}

/** The source of what an expression's constant holds, and of the constants that that starts with. */
export function heldText(project: Project, expression: ts.Expression, depth = MAX_DEPTH): string {
  const declaration =
    depth && mayBeConstant(expression) ? declarationOf(project, unwrap(expression)) : undefined;
  if (!declaration) return "";
  if (ts.isBindingElement(declaration)) {
    const owner = declaration.parent.parent;
    const whole = ts.isVariableDeclaration(owner) ? owner.initializer : undefined;
    return whole
      ? `${whole.getText()}.${(declaration.propertyName ?? declaration.name).getText()}`
      : "";
  }
  const value = valueGiven(declaration);
  return value
    ? [
        value.getText(),
        ...startsOf(value).map((start) => heldText(project, start, depth - 1)),
      ].join(" ")
    : "";
}
