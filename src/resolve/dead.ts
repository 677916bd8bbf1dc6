import ts from "typescript";
import { HOLE, type Piece, showPieces, textOf } from "../calls/path-text.js";
import { isServedElsewhere } from "../catalog/foreign-routes.js";
import { hasFrontEnd, servesFrontEnd } from "../catalog/front-end.js";
import type { Route } from "../catalog/model.js";
import {
  type PathShape,
  couldMatch,
  fitsPattern,
  isDynamic,
  patternSegments,
  splitPath,
} from "../catalog/path-shape.js";
import { allRoutes, couldServe, entriesAbove } from "../catalog/route-index.js";
import { normalizeView, renderedViews } from "../catalog/views.js";
import { decorationsOf } from "../program/decorators.js";
import { callSearch, descendants, projectSearch } from "../program/search.js";
import { editDistance, nearest } from "../runtime/nearest.js";
import { unfilledParameter } from "./hardcoded.js";
import { type ResolvedPath, acceptsVerb, hasLiteralSegment, shapeOf } from "./path.js";

/** Why a path is taken for dead, with the route that was most likely meant. */
export type Death = { readonly route: Route | undefined } & (
  | { readonly kind: "unknownPath"; readonly owner: string }
  | { readonly kind: "unfilled"; readonly parameter: string }
  | { readonly kind: "leftBehind" | "viewName" | "missingSlash" | "wrongVerb" | "unserved" }
);

const globalInterceptorCalls = callSearch("useGlobalInterceptors");
const globalInterceptorTokens = projectSearch(/\bAPP_INTERCEPTOR\b/g, ts.isImportSpecifier);

function followableRoutes(path: ResolvedPath): Route[] {
  return path.apps.flatMap(allRoutes).filter((route) => acceptsVerb(path, route));
}

function enclosingRoutes(path: ResolvedPath): Route[] {
  const method = ts.findAncestor(path.node, ts.isMethodDeclaration);
  return path.apps.flatMap(allRoutes).filter(({ action }) => action.node === method);
}

/** A path or pattern with each value or parameter as a colon, so that the two compare. */
function skeleton(text: string): string {
  return text.replace(new RegExp(`${HOLE}|[:*][\\w$]+`, "g"), ":").toLowerCase();
}

function closest(path: ResolvedPath, routes: readonly Route[]): Route | undefined {
  const own = splitPath(skeleton(path.text));
  const distanceTo = (segments: readonly string[]): number =>
    // A parameter takes whatever stands in its place.
    editDistance(
      own
        .map((segment, index) =>
          segments.length === own.length && isDynamic(segments[index] ?? "") ? ":" : segment,
        )
        .join("/"),
      skeleton(segments.join("/")),
    );
  const distances = routes.map((route) =>
    Math.min(...route.spellings.map((spelling) => distanceTo(patternSegments(spelling)))),
  );
  return routes[distances.indexOf(distances.reduce((a, b) => Math.min(a, b), Infinity))];
}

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

function asViewName(path: ResolvedPath): Death | undefined {
  const view = normalizeView(path.text);
  const routes = path.apps
    .flatMap(allRoutes)
    .filter(({ action }) => renderedViews(path.catalog.project, action.node).includes(view));
  return routes.length
    ? { kind: "viewName", route: routes.find((route) => acceptsVerb(path, route)) }
    : undefined;
}

/** A relative path is resolved against the current one, which for a handler is its own route. */
function asRelative(path: ResolvedPath): Death | undefined {
  const { project } = path.catalog;
  const under = (directory: string): PathShape =>
    shapeOf([{ text: `${directory.replace(/[:*][\w$]+/g, HOLE)}/` }, ...path.path], project);
  const here = enclosingRoutes(path).flatMap(({ spellings }) =>
    spellings.map(({ pattern }) => pattern),
  );
  const works = (shape: PathShape): boolean =>
    path.apps.some((app) => couldServe(app, shape)) || isServedElsewhere(project, shape);
  if (
    here.length
      ? here.some((pattern) => works(under(pattern.replace(/\/[^/]*$/, ""))))
      : !path.text.includes("/")
  )
    return undefined;

  const rooted = under("");
  const route = followableRoutes(path).find(({ spellings }) =>
    spellings.some(
      (spelling) => hasLiteralSegment(spelling) && fitsPattern(patternSegments(spelling), rooted),
    ),
  );
  return route ? { kind: "missingSlash", route } : asViewName(path);
}

function isApi(segments: readonly string[]): boolean {
  return segments.some((segment) => /^(api|v\d+)$/.test(segment));
}

/**
 * A route that is the path with more segments in its controller's part. A front end's pages
 * often mirror an API's routes, so it counts only if nothing suggests that this is one.
 */
function asLeftBehind(path: ResolvedPath, shape: PathShape): Death | undefined {
  const { project } = path.catalog;
  const caller = ts.findAncestor(path.node, ts.isClassLike);
  const wasAt = ({ action, base }: Route, segments: readonly string[], kept: number): boolean => {
    const lost = segments.length - shape.segments.length;
    const [start, end] = [segments.slice(0, kept), segments.slice(kept + lost)];
    if (
      lost < 1 ||
      kept + lost > splitPath(base).length ||
      end.every(isDynamic) ||
      !fitsPattern([...start, ...end], shape)
    )
      return false;
    if (isApi(start) || renderedViews(project, action.node).length) return true;
    return (
      !isApi(segments) &&
      !hasFrontEnd(project) &&
      (end.length > 1 || (!!caller && action.controller.chain.includes(caller)))
    );
  };
  const route = followableRoutes(path).find((candidate) =>
    candidate.spellings.some((spelling) =>
      shape.segments.some((_, kept) => wasAt(candidate, patternSegments(spelling), kept)),
    ),
  );
  return route && { kind: "leftBehind", route };
}

/** Whether an unknown path under a controller's own may be a page of a front end. */
function mayBeFrontEndPage(path: ResolvedPath, shape: PathShape, { base }: Route): boolean {
  const { project } = path.catalog;
  const segments = splitPath(base.toLowerCase());
  if (isApi(segments) || !hasFrontEnd(project)) return false;
  if (shape.segments.length === segments.length) return true;
  // A name such as APP_URL is as likely the front end's, even where one path fits a route.
  const mayBeItsOrigin =
    path.prefix.length > 0 && !/api|backend|server|base|req/i.test(showPieces(path.prefix));
  const rendersPages = (): boolean =>
    path.apps.flatMap(allRoutes).some(({ action }) => renderedViews(project, action.node).length);
  return (servesFrontEnd(project) || mayBeItsOrigin) && !rendersPages();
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

function withEvidence(
  path: ResolvedPath,
  shape: PathShape,
  owners: readonly Route[],
): Death | undefined {
  const isFile = /\.\w{1,5}$/.test(path.text);
  const found = path.prefix.length
    ? undefined
    : (asViewName(path) ?? (isFile ? undefined : asLeftBehind(path, shape)));
  const [owner] = owners;
  if (found ?? !owner) return found;
  if (isFile || mayBeFrontEndPage(path, shape, owner)) return undefined;
  // A handler that redirects to itself would loop.
  const handler = ts.findAncestor(path.node, ts.isMethodDeclaration);
  const others = owners.filter(({ action }) => action.node !== handler);
  const route =
    closest(
      path,
      others.filter((candidate) => acceptsVerb(path, candidate)),
    ) ?? closest(path, others);
  return { kind: "unknownPath", owner: owner.action.controller.className, route };
}

/** Why a path is dead, if it is. In `all`, a root-relative redirect needs no evidence but that nothing serves it. */
export function deathOf(path: ResolvedPath, all: boolean): Death | undefined {
  if (!path.isSurelyOwn) return undefined;
  const { project } = path.catalog;
  const parameter = unfilledParameter(path);
  if (parameter && !mayBeReplaced(path))
    return { kind: "unfilled", parameter, route: path.matches[0]?.route };
  if (path.matches.length || (parameter && path.sink.kind === "link")) return undefined;
  if (!path.text.startsWith("/")) return asRelative(path);

  const pieces: readonly Piece[] = parameter
    ? [{ text: textOf(path.path).replace(/(?<=\/):\w+/g, HOLE) }]
    : path.path;
  const shape = shapeOf(pieces, project);
  if (
    path.apps.some((app) =>
      couldServe(app, shape, ({ route }) => !route || acceptsVerb(path, route)),
    )
  )
    return undefined;
  const owners = ownersOf(path, shape);
  if (isServedElsewhere(project, shape, splitPath(owners[0]?.base ?? "").length)) return undefined;

  const needsNoEvidence = all && !path.prefix.length;
  // A page that a front end serves often posts to the same path.
  if (path.apps.some((app) => couldServe(app, shape))) {
    const route = path.apps
      .flatMap(allRoutes)
      .find(({ spellings }) =>
        spellings.some((spelling) => couldMatch(patternSegments(spelling), shape)),
      );
    return needsNoEvidence
      ? { kind: "wrongVerb", route }
      : path.prefix.length
        ? undefined
        : asViewName(path);
  }
  const death = withEvidence(path, shape, owners);
  if (death ?? !needsNoEvidence) return death;
  const routes = followableRoutes(path);
  const guess = nearest(
    skeleton(path.text),
    routes.flatMap((route) => (route.path === "/" ? [] : skeleton(route.path))),
  );
  return { kind: "unserved", route: routes.find((route) => skeleton(route.path) === guess) };
}
