// Middleware that changes a request before the router sees it.
import ts from "typescript";
import { isTestFile } from "../../disk/test-files.js";
import { projectSearch } from "../../program/project-search.js";
import type { Project } from "../../program/project.js";
import { decoratorsOf, isAssignment, nameOf, parametersOf, unwrap } from "../../syntax/nodes.js";

export interface RequestChange {
  /** The function that is given the request. */
  readonly middleware: ts.SignatureDeclaration;
  readonly assignment: ts.BinaryExpression;
}

const assignments = projectSearch(/\.(method|url)\s*=(?!=)/g, isAssignment);

/** The `req` of `req`, `req.raw` or `(req as any)`. */
function requestName(owner: ts.Expression): string | undefined {
  const node = unwrap(owner);
  if (ts.isIdentifier(node)) return node.text;
  const isRaw = ts.isPropertyAccessExpression(node) && node.name.text === "raw";
  return isRaw ? requestName(node.expression) : undefined;
}

/** Whether a function is called as middleware is. A client's interceptor takes the request alone, and an action comes too late. */
function isMiddleware(node: ts.SignatureDeclaration, name: string): boolean {
  const parameters = parametersOf(node);
  if (decoratorsOf(node).length) return false;
  if ([node, node.parent].some((named) => nameOf(named as ts.NamedDeclaration) === "rewriteUrl")) {
    return true;
  }
  const [, response, next] = parameters.map((parameter) => nameOf(parameter) ?? "");
  return /^_?req(uest)?$/.test(name)
    ? /^_*(res|rep|$)/.test(response ?? "none")
    : /^(next|done)$/.test(next ?? "");
}

/** The assignments to `req.method` or `req.url` in a project's middleware. */
export function requestChanges(project: Project, property: "method" | "url"): RequestChange[] {
  return assignments(project).flatMap((assignment) => {
    const { left } = assignment;
    const isWanted = ts.isPropertyAccessExpression(left) && left.name.text === property;
    const name = isWanted ? requestName(left.expression) : undefined;
    if (!name || isTestFile(assignment.getSourceFile())) return [];
    const middleware = ts.findAncestor(
      assignment,
      (node): node is ts.SignatureDeclaration =>
        ts.isFunctionLike(node) && nameOf(parametersOf(node)[0] ?? {}) === name,
    );
    return middleware && isMiddleware(middleware, name) ? { middleware, assignment } : [];
  });
}
