import ts from "typescript";
import { isTestFile } from "../disk/test-files.js";
import { traceHelper } from "../program/helper-origin.js";
import { projectSearch } from "../program/project-search.js";
import type { Project } from "../program/project.js";
import { kindsOf } from "../program/types.js";
import { nameOf } from "../syntax/nodes.js";

type Use = ts.PropertyAccessExpression | ts.ElementAccessExpression | ts.BindingElement;

function keyOf(node: Use): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  return nameOf({
    name: ts.isBindingElement(node) ? (node.propertyName ?? node.name) : node.argumentExpression,
  });
}

const usesOfConnect = projectSearch(
  /\bconnect\b/g,
  (node): node is Use =>
    (ts.isPropertyAccessExpression(node) ||
      ts.isElementAccessExpression(node) ||
      ts.isBindingElement(node)) &&
    keyOf(node) === "connect",
);

/** Whether code outside tests may connect a helper, also through a parameter or an alias that cannot be followed. */
export function mayBeConnected(project: Project, creation: ts.CallExpression): boolean {
  return usesOfConnect(project).some((use) => {
    if (isTestFile(use.getSourceFile())) return false;
    const traced = ts.isBindingElement(use) ? undefined : traceHelper(project, use.expression);
    if (traced?.creation) return traced.creation === creation;
    const { checker } = project;
    const type = checker.getTypeAtLocation(ts.isBindingElement(use) ? use.parent : use.expression);
    return (
      kindsOf(checker, type).has("unknown") || !!type.getNonNullableType().getProperty("action")
    );
  });
}
