import type ts from "typescript";
import type { Project } from "../program/project.js";
import type { Handler, Span } from "../routes/table.js";
import { nameOf } from "../syntax/nodes.js";
import type { Controller, Parameter } from "./model.js";
import { renderedViews } from "./rendered-views.js";
import { formatOf } from "./value-formats.js";

function spanOf(node: ts.Node): Span {
  return { file: node.getSourceFile().fileName, start: node.pos, end: node.end };
}

/** An action as a route table has it. */
export function readHandler(
  project: Project,
  { className, chain }: Controller,
  node: ts.MethodDeclaration,
  parameters: readonly Parameter[],
): Handler {
  const name = nameOf(node) ?? "";
  const formats = parameters.flatMap(({ name, source = "path", node }) => {
    const format = source === "path" && formatOf(project, node);
    return name && format ? [[name, format] as const] : [];
  });
  return {
    label: `${className}.${name}`,
    owner: className,
    name,
    span: spanOf(node),
    line: node.getSourceFile().getLineAndCharacterOfPosition(node.name.getStart()).line + 1,
    ownerSpans: chain.map(spanOf),
    views: renderedViews(project, node),
    formats: new Map(formats),
  };
}
