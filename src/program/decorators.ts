import ts from "typescript";
import { evaluate } from "./evaluate.js";
import { type Project, remembered } from "./project.js";
import { descendants, lastName } from "./search.js";
import { libraryName } from "./static-value.js";
import { decoratorsOf } from "./syntax.js";

export interface Decoration {
  /** Its name as written. */
  readonly name: string;
  /** Its name in `@nestjs/common`, whatever it is imported as. */
  readonly nestName: string | undefined;
  /** For one of the user's own: the Nest decorators that it applies. */
  readonly applies: readonly string[];
  readonly isFromNest: boolean;
  readonly arguments: readonly ts.Expression[];
}

const MAX_NESTING = 4;

function appliedBy(project: Project, body: ts.Node, depth: number): string[] {
  return descendants(body, ts.isCallExpression).flatMap((call) => {
    const callee = evaluate(project, call.expression);
    if (callee.kind === "function" && depth < MAX_NESTING && callee.node !== body)
      return appliedBy(project, callee.node, depth + 1);
    return libraryName(callee, "@nestjs/common") ?? [];
  });
}

const appliedByFunction = remembered((project, node: ts.FunctionLikeDeclaration) =>
  appliedBy(project, node, 1),
);

export function readDecoration(project: Project, { expression }: ts.Decorator): Decoration {
  const callee = ts.isCallExpression(expression) ? expression.expression : expression;
  const value = evaluate(project, callee);
  return {
    name: lastName(callee) ?? "",
    nestName: libraryName(value, "@nestjs/common"),
    applies: value.kind === "function" ? appliedByFunction(project, value.node) : [],
    isFromNest: value.kind === "library" && value.module.startsWith("@nestjs/"),
    arguments: ts.isCallExpression(expression) ? expression.arguments : [],
  };
}

/** A declaration's decorators, top first. */
export function decorationsOf(project: Project, node: ts.Node): Decoration[] {
  return decoratorsOf(node).map((decorator) => readDecoration(project, decorator));
}

export function findDecoration(
  decorations: readonly Decoration[],
  ...nestNames: string[]
): Decoration | undefined {
  return decorations.find(({ nestName }) => nestName !== undefined && nestNames.includes(nestName));
}
