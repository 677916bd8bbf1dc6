// Where an app is handed to code that cannot be read, which may give it a prefix or versions.
import ts from "typescript";
import { packageName } from "../../../disk/packages.js";
import { callsOf } from "../../../program/callers.js";
import { evaluate } from "../../../program/evaluate.js";
import { originOf, runtimeEntry } from "../../../program/origin.js";
import { remembered } from "../../../program/project.js";
import { lastName, parametersOf, valueOf } from "../../../syntax/nodes.js";
import { usesOf } from "../../../syntax/scopes.js";

export interface Handover {
  readonly node: ts.CallExpression | ts.NewExpression;
  /** The package that the callee is from, if that is known. */
  readonly package: string | undefined;
}

/** Packages that document, observe, render for or host an app, and leave its routes where they are. */
const HARMLESS_PACKAGES = new Set([
  ...["typescript", "@types/node", "http", "https", "node:http", "node:https", "supertest"],
  ...["class-validator", "nunjucks", "@types/nunjucks", "nest-winston", "@nestia/sdk"],
  ...["serverless-http", "@codegenie/serverless-express", "@vendia/serverless-express"],
  ...["asyncapi", "cls", "graceful-shutdown", "i18n", "pino", "redoc", "spelunker", "zod"].map(
    (name) => `nestjs-${name}`,
  ),
]);
const HARMLESS_SCOPE = /^@(nestjs|sentry|opentelemetry|scalar)\//;
const HARMLESS_METHOD = /^(connect|enableShutdownHooks|log|resolve)$/;

/** Whether a node's value is, or holds, that of its child. */
export function passesOn(node: ts.Node): boolean {
  return (
    ts.isAwaitExpression(node) ||
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isObjectLiteralExpression(node) ||
    !!valueOf(node)
  );
}

export interface AppFlow {
  /** The expressions whose value is the app, or holds it. */
  readonly holders: readonly ts.Node[];
  readonly handovers: readonly Handover[];
}

/** Follows the app that `creation` makes through variables, returns and the user's own functions. */
export const followApp = remembered((project, creation: ts.CallExpression): AppFlow => {
  const handovers: Handover[] = [];

  function given(node: Handover["node"], position: number): readonly ts.Node[] {
    const { expression } = node;
    const value = evaluate(project, expression);
    const origin =
      value.kind === "unknown" && ts.isPropertyAccessExpression(expression)
        ? originOf(project, expression.name)
        : value;
    const own = origin && "node" in origin ? origin.node : undefined;
    if (own && !own.getSourceFile().isDeclarationFile) {
      const callee = ts.isClassLike(own) ? own.members.find(ts.isConstructorDeclaration) : own;
      const parameter =
        callee && ts.isFunctionLike(callee) ? parametersOf(callee)[position] : undefined;
      return parameter ? usesOf(parameter) : [];
    }
    const module = origin?.kind === "library" ? origin.module : undefined;
    const isHarmless =
      expression.kind === ts.SyntaxKind.SuperKeyword ||
      HARMLESS_METHOD.test(lastName(expression) ?? "") ||
      (module !== undefined &&
        (HARMLESS_PACKAGES.has(packageName(module)) ||
          HARMLESS_SCOPE.test(module) ||
          runtimeEntry(module)));
    if (!isHarmless) handovers.push({ node, package: module && packageName(module) });
    return [];
  }

  /** The nodes that hold the app next. */
  function flowsTo(holder: ts.Node): readonly ts.Node[] {
    const { parent } = holder;
    if (passesOn(parent)) return [parent];
    if (ts.isVariableDeclaration(parent)) return usesOf(parent);
    if (ts.isBinaryExpression(parent) && parent.right === holder) {
      const origin = ts.isIdentifier(parent.left) ? originOf(project, parent.left) : undefined;
      return origin?.kind === "declaration" ? usesOf(origin.node) : [];
    }
    if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
      const owner = ts.findAncestor(parent, ts.isFunctionLike);
      return owner ? callsOf(project, owner) : [];
    }
    if (lastName(parent) === "init" && ts.isCallExpression(parent.parent)) return [parent.parent];
    if (lastName(parent) === "then" && ts.isCallExpression(parent.parent)) {
      const [callback] = parent.parent.arguments;
      return callback && ts.isFunctionLike(callback)
        ? callback.parameters.slice(0, 1).flatMap(usesOf)
        : [];
    }
    if (!ts.isCallOrNewExpression(parent)) return [];
    const position = parent.arguments?.indexOf(holder as ts.Expression) ?? -1;
    return position < 0 ? [] : given(parent, position);
  }

  const holders = new Set<ts.Node>([creation]);
  for (const holder of holders) for (const next of flowsTo(holder)) holders.add(next);
  return { holders: [...holders], handovers };
});
