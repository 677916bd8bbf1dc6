import ts from "typescript";
import { hasFlag } from "../syntax/nodes.js";
import { walk } from "../syntax/walk.js";
import { evaluate } from "./evaluate.js";
import { symbolAt } from "./origin.js";
import { type Project, isLibraryFile } from "./project.js";

/** The user's code that a call, a `new` or a getter's name leads to. */
function calleesOf(project: Project, callee: ts.Expression): readonly ts.Node[] {
  const value = evaluate(project, callee);
  if (value.kind === "function") return [value.node];
  if (value.kind === "class") {
    return value.node.members.filter(
      (member) => ts.isConstructorDeclaration(member) || ts.isPropertyDeclaration(member),
    );
  }
  const declarations =
    value.kind === "unknown" && ts.isPropertyAccessExpression(callee)
      ? symbolAt(project, callee.name)?.declarations
      : [];
  return (declarations ?? []).filter((node) => !isLibraryFile(node.getSourceFile()));
}

/** The functions and members that may run when `roots` do, the roots included. A callback counts as run. */
export function reachedFrom(project: Project, roots: readonly ts.Node[]): ReadonlySet<ts.Node> {
  const reached = new Set(roots);
  for (const root of reached) {
    walk(root, (node) => {
      const callee = ts.isCallOrNewExpression(node)
        ? node.expression
        : ts.isPropertyAccessExpression(node) && node;
      for (const next of callee ? calleesOf(project, callee) : []) {
        // A property that is only read does not run.
        if (callee !== node || ts.isGetAccessor(next)) reached.add(next);
      }
      return !ts.isDecorator(node);
    });
  }
  return reached;
}

/** Whether `node` is within one of the `reached` functions. */
export function isWithin(reached: ReadonlySet<ts.Node>, node: ts.Node): boolean {
  return !!ts.findAncestor(node, (ancestor) => reached.has(ancestor));
}

/** The calls that a file makes as it loads. */
export function callsOnLoad(file: ts.SourceFile): ts.Node[] {
  const calls: ts.Node[] = [];
  walk(file, (node) => {
    if (ts.isCallOrNewExpression(node) && !node.arguments?.some(ts.isFunctionLike)) {
      calls.push(node);
    }
    return (
      !ts.isFunctionLike(node) &&
      !ts.isDecorator(node) &&
      !(ts.isPropertyDeclaration(node) && !hasFlag(node, ts.ModifierFlags.Static))
    );
  });
  return calls;
}
