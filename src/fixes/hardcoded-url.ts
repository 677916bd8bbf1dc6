// Rewrites a hard-coded path into a typed call.
import ts from "typescript";
import { splitString } from "../links/path-text.js";
import type { NestApp } from "../catalog/nest/app.js";
import { hasWorkerContext } from "../catalog/nest/bootstrap.js";
import { isPublic } from "../catalog/non-actions.js";
import type { PlainApp } from "../catalog/plain/app.js";
import type { Project } from "../program/project.js";
import { contains, runsOnLoad } from "../program/syntax.js";
import type { PathMatch } from "../links/path-match.js";
import type { ResolvedPath } from "../links/path.js";
import { referToController } from "./controller-reference.js";
import { helperInReach, importHelper } from "./helper-reference.js";
import { injectHelper } from "./injection.js";
import { usesUndeclaredName } from "../edits/names-in-file.js";
import { type Reference, type Rewrite, replace } from "../edits/rewrite.js";
import { hasComment, templateLiteral } from "../edits/style.js";
import { writeTypedUrl } from "./typed-url.js";
import { verbatim } from "./url-values.js";

export interface UrlRewrite extends Rewrite {
  /** Whether it also injects or imports the helper. */
  readonly addsHelper: boolean;
  /** Whether the app still has to import `UrlModule`. */
  readonly needsModule: boolean;
  /** Whether the URL is sure to stay the same. */
  readonly isCertain: boolean;
}

function addHelper({ catalog, node }: ResolvedPath, { app }: PathMatch): Reference | undefined {
  if (app.framework === "plain") return importHelper(catalog, node, app as PlainApp);
  return injectHelper(catalog.project, node, (app as NestApp).urlModule ?? "safe-url-runtime/nest");
}

/** The types that an expression may be passed or assigned to. */
function expectedTypes(checker: ts.TypeChecker, node: ts.Expression): (ts.Type | undefined)[] {
  const { parent } = node;
  if (!ts.isCallExpression(parent)) return [checker.getContextualType(node)];
  // Looking at each overload is much cheaper than having tsc pick one.
  const index = parent.arguments.indexOf(node);
  const parameters = checker
    .getTypeAtLocation(parent.expression)
    .getCallSignatures()
    .flatMap((signature) => signature.parameters[index] ?? []);
  return parameters.length
    ? parameters.map((parameter) => checker.getTypeOfSymbol(parameter))
    : [undefined];
}

/** Whether a `string` can stand where an expression does, in place of its literal type. */
function takesAnyString({ checker }: Project, node: ts.Expression): boolean {
  if (ts.isAssertionExpression(node) || ts.isAssertionExpression(node.parent)) return false;
  return expectedTypes(checker, node).some((type) => {
    const bound = type?.isTypeParameter() ? type.getConstraint() : type;
    // The array is a rest parameter's.
    return (
      !bound ||
      checker.isArrayType(bound) ||
      checker.isTypeAssignableTo(checker.getStringType(), bound)
    );
  });
}

export function rewriteHardcodedUrl(path: ResolvedPath, match: PathMatch): UrlRewrite | undefined {
  const { catalog, node, matches } = path;
  const { project } = catalog;
  const {
    app,
    route: { action },
  } = match;
  if (
    !isPublic(action.node) ||
    runsOnLoad(node) ||
    matches.some(({ route }) => route.action !== action)
  ) {
    return undefined;
  }

  if (![...new Set([node, path.sink.value])].every((place) => takesAnyString(project, place))) {
    return undefined;
  }

  const inReach = helperInReach(project, node, app);
  const helper = inReach ?? addHelper(path, match);
  const url = helper && writeTypedUrl(path, match);

  const controller = url && referToController(catalog, node, action.controller, app.nameable ?? []);
  if (!helper || !url || !controller) return undefined;

  // The helper writes the global prefix, so a variable that seems to hold it must go.
  const dropsPrefix = catalog.nestApps.some(({ withoutPrefix }) => withoutPrefix === app);
  const prefix = dropsPrefix ? [] : path.prefix;
  const kept = [
    ...[...prefix, ...url.tail].flatMap(({ expression }) => expression ?? []),
    ...url.values.flatMap(({ nodes }) => nodes),
  ];
  const isHalfTyped = url.values.some(({ nodes }) =>
    nodes.some((value) => usesUndeclaredName(project, value)),
  );
  if (isHalfTyped || hasComment(node, kept)) return undefined;
  const call = `${helper.text}.action${controller.typeArguments}(${controller.argument}, ${url.text})`;
  const text =
    prefix.length + url.tail.length
      ? templateLiteral([...verbatim(prefix), { code: call }, ...verbatim(url.tail)])
      : call;
  const isShorthand = ts.isShorthandPropertyAssignment(node.parent);

  // A link in a service may be built in a worker too, where the helper has no routes.
  const mayRunInWorker =
    app.framework === "nest" && path.sink.kind === "link" && hasWorkerContext(project);
  return {
    node,
    edits: [replace(node, isShorthand ? `${node.getText()}: ${text}` : text)],
    references: [helper, controller.reference],
    dropped: splitString(node).flatMap(({ expression }) =>
      expression && !kept.some((part) => contains(expression, part)) ? expression : [],
    ),
    addsHelper: !inReach,
    needsModule: !inReach && app.framework === "nest" && !(app as NestApp).urlModule,
    isCertain: url.isCertain && !mayRunInWorker && !dropsPrefix,
  };
}
