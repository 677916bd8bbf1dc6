import ts from "typescript";
import { conventionsOf } from "../catalog/readers.js";
import { cached } from "../collections/cached.js";
import { type OurHelper, traceHelper } from "../program/helper-origin.js";
import type { Project } from "../program/project.js";
import { kindsOf } from "../program/types.js";
import type { HelperArgument, Settings } from "../settings.js";
import { endsWithName, namePattern } from "../syntax/callee.js";
import { isNothing, lastName, unwrap } from "../syntax/nodes.js";
import { fileSearch } from "../syntax/search.js";
import { isRouteText, readName } from "./names.js";

/** A call of a URL helper, by the roles of its arguments. */
export interface UrlCall {
  readonly node: ts.CallExpression;
  /** Absent for a home-grown helper. */
  readonly helper: OurHelper | undefined;
  readonly method: string;
  readonly form: "strings" | "typed" | "type-only" | "route";
  /** In the route form, the route. Absent where a home-grown helper means the enclosing controller. */
  readonly controller: ts.Expression | undefined;
  readonly action: ts.Expression;
  /** What follows the names: values, options or both, depending on the form. */
  readonly rest: readonly ts.Expression[];
}

/** The methods of our helpers. */
export const METHODS = ["action", "absolute", "redirect", "link", "pattern"];
const DEFAULT_ORDER: readonly HelperArgument[] = ["action", "controller", "values"];

function isDefaultSpelling(callee: ts.Expression): boolean {
  return (
    ts.isPropertyAccessExpression(callee) &&
    /^action$/i.test(callee.name.text) &&
    /^#?url(helper)?$/i.test(lastName(unwrap(callee.expression)) ?? "")
  );
}

function orderOf(settings: Settings, callee: ts.Expression): readonly HelperArgument[] | undefined {
  return (
    settings.helpers?.find((helper) => endsWithName(callee, helper.callee))?.arguments ??
    (isDefaultSpelling(callee) ? DEFAULT_ORDER : undefined)
  );
}

function startsWithSlash(node: ts.Expression): boolean {
  return /^["'`]\//.test(node.getText());
}

/** Whether a call has the name and the arity of ours. A status code, or a path but no action, marks a response's `redirect`. */
function mayBeOurs({ expression, arguments: [first, second] }: ts.CallExpression): boolean {
  if (!first || !second || !METHODS.includes(lastName(expression) ?? "")) return false;
  if ([first, second].some(ts.isNumericLiteral) || startsWithSlash(second)) return false;
  return (
    !startsWithSlash(first) || ts.isFunctionLike(unwrap(second)) || ts.isStringLiteralLike(second)
  );
}

const searchFor = cached((settings: Settings) =>
  fileSearch(
    namePattern([...METHODS, ...(settings.helpers ?? []).map(({ callee }) => callee)]),
    (node): node is ts.CallExpression =>
      ts.isCallExpression(node) && (mayBeOurs(node) || !!orderOf(settings, node.expression)),
  ),
);

/** The calls in a file that may be a helper's, by syntax alone. */
export function candidateCalls(
  settings: Settings,
  file: ts.SourceFile,
): readonly ts.CallExpression[] {
  return searchFor(settings)(file);
}

function helperByType({ checker }: Project, callee: ts.Expression): OurHelper | undefined {
  let type: ts.Type | undefined = checker.getTypeAtLocation(callee);
  if (ts.isPropertyAccessExpression(callee) && callee.name.text === "pattern") {
    const action = checker
      .getTypeAtLocation(callee.expression)
      .getNonNullableType()
      .getProperty("action");
    type = action && checker.getTypeOfSymbol(action);
  }
  if (type?.getNonNullableType().getSymbol()?.name !== "SafeUrlForms") return undefined;
  return {
    kind: checker
      .typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation)
      .includes("VersionOption")
      ? "nest"
      : "plain",
  };
}

function isString(project: Project, node: ts.Expression): boolean {
  const inner = unwrap(node);
  if (ts.isStringLiteralLike(inner)) return true;
  if (
    ts.isObjectLiteralExpression(inner) ||
    ts.isFunctionLike(inner) ||
    inner.kind === ts.SyntaxKind.ThisKeyword
  ) {
    return false;
  }
  return kindsOf(project.checker, project.checker.getTypeAtLocation(node)).has("string");
}

function isRoute(project: Project, { kind }: OurHelper, node: ts.Expression): boolean {
  return (
    conventionsOf(kind).hasRouteForm &&
    (startsWithSlash(node) || !!readName(project, node)?.texts.some(isRouteText))
  );
}

function readOurs(
  project: Project,
  node: ts.CallExpression,
  helper: OurHelper,
): UrlCall | undefined {
  const [first, second, ...rest] = node.arguments;
  if (!first || !second) return undefined;
  const common = { node, helper, method: lastName(node.expression) ?? "", rest };
  const isArrow = ts.isFunctionLike(unwrap(second));
  if (isArrow ? !node.typeArguments && !ts.isStringLiteralLike(first) : !isString(project, first)) {
    return { ...common, form: "typed", controller: first, action: second };
  }
  if (isRoute(project, helper, first)) {
    return { ...common, form: "route", controller: first, action: second };
  }
  if (!isArrow) return { ...common, form: "strings", controller: second, action: first };
  return {
    ...common,
    form: isString(project, first) ? "type-only" : "typed",
    controller: first,
    action: second,
  };
}

function readHomeGrown(
  project: Project,
  node: ts.CallExpression,
  declared: readonly HelperArgument[],
): UrlCall | undefined {
  // The controller may be left out, and the values then take its place.
  const second = node.arguments[declared.indexOf("controller")];
  const isLeftOut = second && node.arguments.length < declared.length && isObject(project, second);
  const order = isLeftOut ? declared.filter((role) => role !== "controller") : declared;
  const [action, controller, values] = DEFAULT_ORDER.map(
    (role) => node.arguments[order.indexOf(role)],
  );
  if (!action || !isString(project, action)) return undefined;
  const extra = node.arguments.slice(order.length);
  return {
    node,
    helper: undefined,
    method: "action",
    form: "strings",
    action,
    controller: controller && !isNothing(controller) ? controller : undefined,
    rest: values ? [values, ...extra] : [],
  };
}

function isObject(project: Project, node: ts.Expression): boolean {
  if (ts.isStringLiteralLike(node)) return false;
  return (
    ts.isObjectLiteralExpression(node) ||
    kindsOf(project.checker, project.checker.getTypeAtLocation(node)).has("object")
  );
}

/** Reads a candidate as a call of our helper, known by its type, or of a home-grown one, known by its spelling. */
export function readUrlCall(
  project: Project,
  settings: Settings,
  node: ts.CallExpression,
): UrlCall | undefined {
  const callee = node.expression;
  if (node.arguments.slice(0, 3).some(ts.isSpreadElement)) return undefined;
  if (METHODS.includes(lastName(callee) ?? "")) {
    const helper =
      (ts.isPropertyAccessExpression(callee)
        ? traceHelper(project, callee.expression)
        : undefined) ?? helperByType(project, callee);
    if (helper) return readOurs(project, node, helper);
  }
  const order = orderOf(settings, callee);
  return order && readHomeGrown(project, node, order);
}
