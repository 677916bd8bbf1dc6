// Before 5.5, tsc asks for an action's return type while it checks an arrow that picks it. If that
// type is inferred from the very call being checked, the program no longer compiles.
import ts from "typescript";
import { resolveCalls } from "../../calls/call.js";
import type { Catalog } from "../../catalog/catalog.js";
import { resolvePaths } from "../../links/path.js";
import { reachedFrom } from "../../program/call-graph.js";
import { compilerVersion } from "../../program/compiler-version.js";
import { contains } from "../../syntax/nodes.js";
import { returnedExpressions } from "../../syntax/returns.js";

function infersResult(node: ts.Node): boolean {
  const { type, body } = node as Partial<ts.FunctionLikeDeclaration>;
  return !type && !!body && returnedExpressions(body).length > 0;
}

/** Whether what a function returns may be inferred from a node within it. */
function feedsResult(owner: ts.Node, node: ts.Node): boolean {
  const statement = ts.findAncestor(node, ts.isStatement);
  return (
    owner.getSourceFile() === node.getSourceFile() &&
    contains(owner, node) &&
    !(statement && ts.isExpressionStatement(statement))
  );
}

/** The actions that a function's links lead to, where they may feed its result. */
function linkedFrom(catalog: Catalog, owner: ts.Node): ts.Node[] {
  const file = owner.getSourceFile();
  return [
    ...resolvePaths(catalog, file).flatMap(({ node, matches }) =>
      feedsResult(owner, node) ? matches.map(({ route }) => route.action.node) : [],
    ),
    ...resolveCalls(catalog, file).flatMap(({ node, targets }) =>
      feedsResult(owner, node) ? targets.map(({ action }) => action.node) : [],
    ),
  ];
}

export function inferenceDoubt(
  catalog: Catalog,
  site: ts.Node,
  action: ts.Node,
): string | undefined {
  const [major = 0, minor = 0] = compilerVersion(catalog.project);
  if (major * 100 + minor >= 505) return undefined;
  const owners = new Set([action]);
  for (const owner of owners) {
    if (!infersResult(owner)) continue;
    if (feedsResult(owner, site)) {
      return "TypeScript before 5.5 cannot infer the result of an action that leads back to this link; give the action a return type";
    }
    for (const next of [...linkedFrom(catalog, owner), ...reachedFrom(catalog.project, [owner])]) {
      owners.add(next);
    }
  }
  return undefined;
}
