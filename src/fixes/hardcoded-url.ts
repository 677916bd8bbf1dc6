// Rewrites a hard-coded path into a typed call.
import ts from "typescript";
import { isPublic } from "../catalog/non-actions.js";
import { usesUndeclaredName } from "../edits/names-in-file.js";
import { replace } from "../edits/rewrite.js";
import { hasComment, templateLiteral } from "../edits/style.js";
import type { PathMatch } from "../links/path-match.js";
import { splitString } from "../links/path-text.js";
import type { ResolvedPath } from "../links/path.js";
import { contains } from "../syntax/nodes.js";
import type { HelperUse, LinkChange } from "./change.js";
import { type ControllerReference, referToController } from "./controller-reference.js";
import { helperFor, routeFormOf } from "./helper-reference.js";
import { mayHaveOwnQuery } from "./safety/nest-injection.js";
import { type TypedUrl, writeTypedUrl } from "./typed-url.js";
import { verbatim } from "./url-values.js";

interface Arguments {
  readonly controller: ControllerReference;
  readonly url: TypedUrl;
}

function writeArguments(
  path: ResolvedPath,
  match: PathMatch,
  { module }: HelperUse,
): Arguments | string {
  const { catalog, node } = path;
  const { app, route } = match;
  const routeForm = routeFormOf(module, route);
  const hasOwnQuery = module?.hasOwnQuery ?? mayHaveOwnQuery(catalog.project);
  const isListed = module?.isStandalone === false;
  const write = (needsRoute: boolean): Arguments | string => {
    const controller = referToController(catalog, node, route.action.controller, {
      route: routeForm,
      needsRoute,
      nameable: isListed ? app.nameable : undefined,
      isListed,
    });
    if (typeof controller === "string") return controller;
    const url = writeTypedUrl(path, match, { isRoute: !!controller.isRoute, hasOwnQuery });
    return url ? { controller, url } : "the helper cannot build this URL";
  };
  const first = write(module?.takesClasses === false);
  // A class stands for the first of its action's paths, and a route for any one.
  if (routeForm === undefined || (typeof first !== "string" && first.url.isExact)) return first;
  const second = write(true);
  return typeof second !== "string" && second.url.isExact ? second : first;
}

/** The change that makes a link a call, or the reason why none can be written. */
export function rewriteHardcodedUrl(
  path: ResolvedPath,
  match: PathMatch,
  mayAddHelper: boolean,
): LinkChange | string {
  const { catalog, node } = path;
  const { project } = catalog;
  const { app, route } = match;
  if (!isPublic(route.action.node)) return "the action is not public";

  const helper = helperFor(catalog, node, app);
  if (typeof helper === "string") return helper;
  const written = writeArguments(path, match, helper);
  if (typeof written === "string") return written;
  const { controller, url } = written;

  // The helper writes the global prefix, so a variable that seems to hold it must go.
  const dropsPrefix = catalog.apps.some(({ withoutPrefix }) => withoutPrefix === app);
  const prefix = dropsPrefix ? [] : path.prefix;
  const values = url.values.flatMap(({ nodes }) => nodes);
  const kept = [
    ...[...prefix, ...url.tail].flatMap(({ expression }) => expression ?? []),
    ...values,
  ];
  if (values.some((value) => usesUndeclaredName(project, value))) {
    return "a name in it is not declared";
  }
  if (hasComment(node, kept)) return "a comment within it would be lost";

  const call = `${helper.reference.text}.action${controller.typeArguments}(${controller.argument}, ${url.text})`;
  const text =
    prefix.length + url.tail.length
      ? templateLiteral([...verbatim(prefix), { code: call }, ...verbatim(url.tail)])
      : call;
  const isShorthand = ts.isShorthandPropertyAssignment(node.parent);
  const rewrite = {
    node,
    edits: [replace(node, isShorthand ? `${node.getText()}: ${text}` : text)],
    references: [helper.reference, controller.reference],
    dropped: splitString(node).flatMap(({ expression }) =>
      expression && !kept.some((part) => contains(expression, part)) ? expression : [],
    ),
  };
  return { kind: "link", rewrite, path, match, helper, url, dropsPrefix, mayAddHelper };
}
