import ts from "typescript";
import { cached } from "../../../collections/cached.js";
import { isTestFile } from "../../../disk/test-files.js";
import { isWithin, reachedFrom } from "../../../program/call-graph.js";
import { projectSearch } from "../../../program/project-search.js";
import type { Project } from "../../../program/project.js";
import { decoratorsOf, hasFlag, nameOf, runsOnLoad } from "../../../syntax/nodes.js";

const HOOK =
  /^(onModuleInit|configure|useFactory|bootstrap|create\w*Options|(forRoot|forFeature|register)(Async)?)$/;

/** Whether Nest runs a declaration while it is still putting the app together. */
function isStartupCode(node: ts.Node): node is ts.Node {
  if (ts.isConstructorDeclaration(node) || ts.isPropertyDeclaration(node)) {
    const isHandler =
      ts.isPropertyDeclaration(node) && (!node.initializer || ts.isFunctionLike(node.initializer));
    return !isHandler && decoratorsOf(node.parent).length > 0;
  }
  if (
    !ts.isFunctionLike(node) ||
    !HOOK.test(nameOf(node) ?? nameOf(node.parent as ts.NamedDeclaration) ?? "")
  ) {
    return false;
  }
  // A handler or a service's method may be called `register` too; a module's is static.
  return !nameOf(node)?.startsWith("register") || hasFlag(node, ts.ModifierFlags.Static);
}

const startupCode = projectSearch(
  /\bconstructor\b|=\s*(this|new)\b|onModuleInit|configure|useFactory|bootstrap|create\w*Options|forRoot|forFeature/g,
  isStartupCode,
);

const reachedAtStartup = cached((project: Project) =>
  reachedFrom(
    project,
    startupCode(project).filter((node) => !isTestFile(node.getSourceFile())),
  ),
);

/**
 * Whether code runs before an app's routes are known, so that no helper can
 * build its URL. With `followCalls`, code that such code calls counts too.
 */
export function runsAtStartup(project: Project, node: ts.Node, followCalls: boolean): boolean {
  return (
    runsOnLoad(node) ||
    !!ts.findAncestor(node, isStartupCode) ||
    (followCalls && isWithin(reachedAtStartup(project), node))
  );
}
