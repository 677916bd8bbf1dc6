// Signs that a path which no route serves is a mistake, not a page that something else serves.
import ts from "typescript";
import { HOLE, showPieces } from "./path-text.js";
import { isServedElsewhere } from "../catalog/foreign-routes.js";
import { hasFrontEnd, servesFrontEnd } from "../catalog/front-end.js";
import type { Route } from "../catalog/model.js";
import {
  type PathShape,
  fitsPattern,
  isDynamic,
  patternSegments,
  splitPath,
} from "../catalog/path-shape.js";
import { couldServe } from "../catalog/route-index.js";
import { normalizeView, renderedViews } from "../catalog/views.js";
import { followableRoutes, nearestAmong, routesOf } from "./nearest-route.js";
import { acceptsVerb, hasLiteralSegment, shapeOf } from "./path-match.js";
import type { ResolvedPath } from "./path.js";

/** Why a path is taken for dead, with the route that was most likely meant. */
export type Death = { readonly route: Route | undefined } & (
  | { readonly kind: "unknownPath"; readonly owner: string }
  | { readonly kind: "unfilled"; readonly parameter: string }
  | { readonly kind: "leftBehind" | "viewName" | "missingSlash" | "wrongVerb" | "unserved" }
);

export function asViewName(path: ResolvedPath): Death | undefined {
  const view = normalizeView(path.text);
  const routes = routesOf(path).filter(({ action }) =>
    renderedViews(path.catalog.project, action.node).includes(view),
  );
  return routes.length
    ? { kind: "viewName", route: routes.find((route) => acceptsVerb(path, route)) }
    : undefined;
}

/** A relative path is resolved against the current one, which for a handler is its own route. */
export function asRelative(path: ResolvedPath): Death | undefined {
  const { project } = path.catalog;
  const under = (directory: string): PathShape =>
    shapeOf([{ text: `${directory.replace(/[:*][\w$]+/g, HOLE)}/` }, ...path.path], project);
  const handler = ts.findAncestor(path.node, ts.isMethodDeclaration);
  const here = routesOf(path).flatMap(({ action, spellings }) =>
    action.node === handler ? spellings : [],
  );
  const works = (shape: PathShape): boolean =>
    path.apps.some((app) => couldServe(app, shape)) || isServedElsewhere(project, shape);
  const mayWork = here.length
    ? here.some(({ pattern }) => works(under(pattern.replace(/\/[^/]*$/, ""))))
    : !path.text.includes("/");
  if (mayWork) return undefined;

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
export function asLeftBehind(path: ResolvedPath, shape: PathShape): Death | undefined {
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
    ) {
      return false;
    }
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
    routesOf(path).some(({ action }) => renderedViews(project, action.node).length);
  return (servesFrontEnd(project) || mayBeItsOrigin) && !rendersPages();
}

/** An unknown path under `owners`, the routes of the controller whose own path it starts with. */
export function asUnknownPath(
  path: ResolvedPath,
  shape: PathShape,
  owners: readonly Route[],
): Death | undefined {
  const [owner] = owners;
  if (!owner || mayBeFrontEndPage(path, shape, owner)) return undefined;
  return {
    kind: "unknownPath",
    owner: owner.action.controller.className,
    route: nearestAmong(path, owners),
  };
}
