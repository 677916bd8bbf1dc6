import ts from "typescript";
import { evaluate } from "../program/evaluate.js";
import type { Project } from "../program/project.js";
import { fixedStringOf } from "../program/static-value.js";
import { membersOf } from "../program/types.js";
import { isPure, unwrap } from "../syntax/nodes.js";

/** A name given as a string. */
export interface GivenName<Token = ts.Expression> {
  readonly node: Token;
  /** Several if its type is a union of literals. */
  readonly texts: readonly string[];
  /** Whether a fix may drop the expression. */
  readonly canDrop: boolean;
  /** The `X` of `X.name` or `X.name.replace(...)`. */
  readonly classNode?: ts.ClassLikeDeclaration | undefined;
}

function classNamedBy(
  project: Project,
  expression: ts.Expression,
): ts.ClassLikeDeclaration | undefined {
  let node = unwrap(expression);
  while (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
    node = unwrap(node.expression.expression);
  }
  const owner =
    ts.isPropertyAccessExpression(node) && node.name.text === "name"
      ? evaluate(project, node.expression)
      : undefined;
  return owner?.kind === "class" ? owner.node : undefined;
}

/** The strings that an expression can be, if they are all known. */
export function readName(project: Project, node: ts.Expression): GivenName | undefined {
  const text = fixedStringOf(evaluate(project, node));
  if (text !== undefined) {
    return { node, texts: [text], canDrop: true, classNode: classNamedBy(project, node) };
  }
  const members = membersOf(project.checker, project.checker.getTypeAtLocation(node));
  if (!members.every((member) => member.isStringLiteral())) return undefined;
  // An assertion is no proof of the value.
  return {
    node,
    texts: members.map((member) => member.value),
    canDrop: isPure(node) && !ts.isAssertionExpression(node),
  };
}

/** Whether a helper that has the route form takes a string for a route. An optional part may lead one. */
export function isRouteText(text: string): boolean {
  return /^\{?\//.test(text);
}
