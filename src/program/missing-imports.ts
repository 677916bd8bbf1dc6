import ts from "typescript";
import { isConst, unwrap } from "../syntax/nodes.js";
import { evaluate } from "./evaluate.js";
import { isLoader } from "./loaders.js";
import { declarationOf, symbolAt } from "./origin.js";
import type { Project } from "./project.js";

/** How many constants deep an import is followed. */
const MAX_DEPTH = 100;

/** Whether an expression starts from an import of a file that is not there. */
export function isMissing(project: Project, expression: ts.Expression, depth = 0): boolean {
  const node = unwrap(expression);
  if (ts.isCallExpression(node) && isLoader(node)) {
    const [specifier] = node.arguments;
    const isLiteral = !!specifier && ts.isStringLiteralLike(specifier);
    return isLiteral && evaluate(project, node).kind === "unknown";
  }
  if (ts.isPropertyAccessExpression(node) || ts.isAwaitExpression(node)) {
    return evaluate(project, node).kind === "unknown" && isMissing(project, node.expression, depth);
  }
  const declaration = declarationOf(project, node);
  if (!declaration) return !!((symbolAt(project, node)?.flags ?? 0) & ts.SymbolFlags.Alias);
  const variable = ts.isBindingElement(declaration) ? declaration.parent.parent : declaration;
  return (
    depth < MAX_DEPTH &&
    isConst(variable) &&
    !!variable.initializer &&
    isMissing(project, variable.initializer, depth + 1)
  );
}
