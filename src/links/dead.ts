import ts from "typescript";
import { HOLE } from "./path-text.js";
import { isServedElsewhere } from "../catalog/foreign-routes.js";
import type { Route } from "../catalog/model.js";
import {
  type PathShape,
  couldMatch,
  isDynamic,
  patternSegments,
  splitPath,
} from "../catalog/path-shape.js";
import { type Entry, couldServe, entriesAbove } from "../catalog/route-index.js";
import { decorationsOf } from "../program/decorators.js";
import { callSearch, descendants, projectSearch } from "../program/search.js";
import {
  type Death,
  asLeftBehind,
  asRelative,
  asUnknownPath,
  asViewName,
} from "./dead-evidence.js";
import { nearestInApp, routesOf } from "./nearest-route.js";
import { acceptsVerb, shapeOf, unfilledParameter } from "./path-match.js";
import type { ResolvedPath } from "./path.js";

const globalInterceptorCalls = callSearch("useGlobalInterceptors");
const globalInterceptorTokens = projectSearch(/\bAPP_INTERCEPTOR\b/g, ts.isImportSpecifier);

/** Whether an interceptor or the handler's result may still replace a path that is not sent at once. */
function mayBeReplaced({ sink, node, catalog: { project } }: ResolvedPath): boolean {
  if (sink.kind === "response") return false;
  const method = ts.findAncestor(node, ts.isMethodDeclaration);
  if (!method || sink.kind === "link" || sink.kind === "listed-decorator") return true;
  const isIntercepted = [method, method.parent]
    .flatMap((owner) => decorationsOf(project, owner))
    .some(({ nestName, isFromNest }) => nestName === "UseInterceptors" || !isFromNest);
  const returnsValue =
    sink.kind === "decorator" &&
    descendants(method, ts.isReturnStatement).some(({ expression }) => expression);
  return (
    isIntercepted ||
    returnsValue ||
    globalInterceptorCalls(project).length > 0 ||
    globalInterceptorTokens(project).length > 0
  );
}

/** The routes of the controllers whose own path a path starts with; of the deepest, where they nest. */
function ownersOf(path: ResolvedPath, shape: PathShape): Route[] {
  const depthOf = ({ base }: Route): number => {
    const segments = splitPath(base.toLowerCase());
    const isNamed =
      segments.length > 0 &&
      !isDynamic(segments.at(-1) ?? "") &&
      !shape.segments[segments.length - 1]?.hasValue;
    return isNamed && shape.segments.length >= segments.length && couldMatch(segments, shape, false)
      ? segments.length
      : 0;
  };
  const routes = [
    ...new Set(
      path.apps.flatMap((app) => entriesAbove(app, shape).flatMap(({ route }) => route ?? [])),
    ),
  ];
  const deepest = routes.reduce((depth, route) => Math.max(depth, depthOf(route)), 1);
  return routes.filter((route) => depthOf(route) === deepest);
}

/** The verdict on a path that starts with a slash and matches no route for sure. */
function judgeRooted(
  path: ResolvedPath,
  shape: PathShape,
  reportUnserved: boolean,
): Death | undefined {
  const isFollowable = ({ route }: Entry): boolean => !route || acceptsVerb(path, route);
  if (path.apps.some((app) => couldServe(app, shape, isFollowable))) return undefined;
  const owners = ownersOf(path, shape);
  if (isServedElsewhere(path.catalog.project, shape, splitPath(owners[0]?.base ?? "").length)) {
    return undefined;
  }

  const isRootRelative = !path.prefix.length;
  const asView = isRootRelative ? asViewName(path) : undefined;
  if (asView) return asView;

  const needsNoEvidence = reportUnserved && isRootRelative;
  const byOtherVerb = routesOf(path).find(({ spellings }) =>
    spellings.some((spelling) => couldMatch(patternSegments(spelling), shape)),
  );
  // A page that a front end serves often posts to the same path.
  if (byOtherVerb) return needsNoEvidence ? { kind: "wrongVerb", route: byOtherVerb } : undefined;

  const mayBeFile = /\.\w{1,5}$/.test(path.text);
  const death = mayBeFile
    ? undefined
    : ((isRootRelative ? asLeftBehind(path, shape) : undefined) ??
      asUnknownPath(path, shape, owners));
  return death ?? (needsNoEvidence ? { kind: "unserved", route: nearestInApp(path) } : undefined);
}

/** Why a path is dead, if it is. With `reportUnserved`, a root-relative one needs no other evidence. */
export function deathOf(path: ResolvedPath, reportUnserved: boolean): Death | undefined {
  if (!path.isSurelyOwn) return undefined;
  const parameter = unfilledParameter(path);
  if (parameter && !mayBeReplaced(path)) {
    return { kind: "unfilled", parameter, route: path.matches[0]?.route };
  }
  if (path.matches.length || (parameter && path.sink.kind === "link")) return undefined;
  if (!path.text.startsWith("/")) return asRelative(path);

  const pieces = parameter ? [{ text: path.text.replace(/(?<=\/):\w+/g, HOLE) }] : path.path;
  return judgeRooted(path, shapeOf(pieces, path.catalog.project), reportUnserved);
}
