import ts from "typescript";
import { type Bindings, bindArguments, evaluate } from "./evaluate.js";
import type { Project } from "./project.js";
import { callSearch } from "./search.js";
import { hasFlag, isTestFile, nameOf } from "./syntax.js";

/** How many callers up the arguments of a function are followed. */
const MAX_DEPTH = 3;

const searches = new Map<string, ReturnType<typeof callSearch>>();

/** The calls of a function or static method by its own name, outside test files. */
export function callsOf(
  project: Project,
  node: ts.SignatureDeclaration,
): readonly ts.CallExpression[] {
  const name = nameOf(node) ?? nameOf(node.parent as ts.NamedDeclaration);
  if (!name || !/^\w+$/.test(name)) return [];
  const search = searches.get(name) ?? callSearch(name);
  searches.set(name, search);
  return search(project).filter((call) => {
    const callee = isTestFile(call.getSourceFile())
      ? undefined
      : evaluate(project, call.expression);
    return callee?.kind === "function" && callee.node === node;
  });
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
