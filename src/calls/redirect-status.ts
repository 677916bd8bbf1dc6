import ts from "typescript";
import { decorationsOf, findDecoration } from "../program/decorators.js";
import { evaluate } from "../program/evaluate.js";
import { declarationOf } from "../program/origin.js";
import type { Project } from "../program/project.js";
import { libraryName } from "../program/static-value.js";
import { alternatives, isConst } from "../syntax/nodes.js";
import { descendants } from "../syntax/walk.js";
import type { ResolvedCall } from "./call.js";
import { optionsOf } from "./value-faults.js";
import { readNamedValues } from "./values.js";

/** The status of `redirect` where none is given. */
const DEFAULT_STATUS = 302;

function isOtherStatus(project: Project, node: ts.Expression): boolean {
  const value = evaluate(project, node);
  if (value.kind === "primitive") return !!value.value && value.value !== DEFAULT_STATUS;
  const name = libraryName(value, "@nestjs/common");
  return !!name?.startsWith("HttpStatus.") && name !== "HttpStatus.FOUND";
}

/** Whether a method returns a call's result as it is: directly, or from a constant that has no other use. */
function isReturned(project: Project, method: ts.MethodDeclaration, call: ts.Node): boolean {
  const results = descendants(method, ts.isReturnStatement).flatMap(({ expression, parent }) =>
    expression && ts.findAncestor(parent, ts.isFunctionLike) === method
      ? alternatives(expression)
      : [],
  );
  return results.some((result) => {
    if (!ts.isIdentifier(result)) return result === call;
    const variable = declarationOf(project, result);
    return (
      !!variable &&
      isConst(variable) &&
      !!variable.initializer &&
      alternatives(variable.initializer).some((value) => value === call) &&
      descendants(method, ts.isIdentifier).every(
        (name) => name.text !== result.text || name === variable.name || results.includes(name),
      )
    );
  });
}

/** The status of a handler's `@Redirect`, where the result of a `redirect` call that gives none overrides it. */
export function overriddenStatus(call: ResolvedCall): ts.Expression | undefined {
  const { project } = call.catalog;
  const method = call.method === "redirect" && ts.findAncestor(call.node, ts.isFunctionLike);
  if (!method || !ts.isMethodDeclaration(method)) return undefined;
  const status = findDecoration(decorationsOf(project, method), "Redirect")?.arguments[1];
  if (!status || !isOtherStatus(project, status) || !isReturned(project, method, call.node)) {
    return undefined;
  }
  // With an arrow that cannot be read, either argument may be the options.
  const mayGiveStatus = (call.targets.length ? [optionsOf(call)] : call.rest).some((node) => {
    const { entries, isOpen } = readNamedValues(project, node);
    return isOpen || entries.some(({ key }) => key === "status");
  });
  return mayGiveStatus ? undefined : status;
}
