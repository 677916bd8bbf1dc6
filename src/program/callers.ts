import ts from "typescript";
import { isTestFile } from "../disk/test-files.js";
import { hasFlag } from "../syntax/nodes.js";
import { type Bindings, bindArguments } from "./evaluate.js";
import type { Project } from "./project.js";
import { callOf, holderOf, referencesTo } from "./references.js";

/** How many callers up the arguments of a function are followed. */
const MAX_DEPTH = 3;

/** The calls of a function by its own name, outside test files. */
export function callsOf(project: Project, node: ts.SignatureDeclaration): ts.CallExpression[] {
  const holder = holderOf(node);
  return (holder ? referencesTo(project, holder) : []).flatMap((use) =>
    isTestFile(use.getSourceFile()) ? [] : (callOf(use) ?? []),
  );
}

/**
 * For each way that the program comes to run `node`, the arguments of the functions around it.
 * There are none if it is not seen to run, and they are absent where nothing is known of them.
 */
export function bindingsAround(
  project: Project,
  node: ts.Node,
  depth = 0,
): (Bindings | undefined)[] {
  const owner = ts.findAncestor(node.parent, ts.isFunctionLike) as
    ts.FunctionLikeDeclaration | undefined;
  if (!owner?.parameters.length || depth >= MAX_DEPTH) return [undefined];
  const isCalledByName =
    ts.isFunctionDeclaration(owner) ||
    ts.isVariableDeclaration(owner.parent) ||
    (ts.isMethodDeclaration(owner) && hasFlag(owner, ts.ModifierFlags.Static));
  if (!isCalledByName) return [undefined];
  return callsOf(project, owner).flatMap((call) =>
    bindingsAround(project, call, depth + 1).map((outer) =>
      bindArguments(project, owner, call.arguments, outer),
    ),
  );
}
