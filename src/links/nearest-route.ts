import ts from "typescript";
import { HOLE } from "./path-text.js";
import type { Route } from "../catalog/model.js";
import { isDynamic, patternSegments, splitPath } from "../catalog/path-shape.js";
import { allRoutes } from "../catalog/route-index.js";
import { editDistance, nearest } from "../runtime/nearest.js";
import { acceptsVerb } from "./path-match.js";
import type { ResolvedPath } from "./path.js";

export function routesOf(path: ResolvedPath): Route[] {
  return path.apps.flatMap(allRoutes);
}

/** The routes that a client which follows the path could reach. */
export function followableRoutes(path: ResolvedPath): Route[] {
  return routesOf(path).filter((route) => acceptsVerb(path, route));
}

/** A path or pattern with each value or parameter as a colon, so that the two compare. */
function skeleton(text: string): string {
  return text.replace(new RegExp(`${HOLE}|[:*][\\w$]+`, "g"), ":").toLowerCase();
}

function distanceTo(own: readonly string[], segments: readonly string[]): number {
  // A parameter takes whatever stands in its place.
  const filled = own.map((segment, index) =>
    segments.length === own.length && isDynamic(segments[index] ?? "") ? ":" : segment,
  );
  return editDistance(filled.join("/"), skeleton(segments.join("/")));
}

/** The nearest of a controller's routes, however far that is. */
export function nearestAmong(path: ResolvedPath, routes: readonly Route[]): Route | undefined {
  // A handler that redirects to itself would loop.
  const handler = ts.findAncestor(path.node, ts.isMethodDeclaration);
  const others = routes.filter(({ action }) => action.node !== handler);
  const followable = others.filter((route) => acceptsVerb(path, route));
  const candidates = followable.length ? followable : others;
  const own = splitPath(skeleton(path.text));
  const distances = candidates.map(({ spellings }) =>
    Math.min(...spellings.map((spelling) => distanceTo(own, patternSegments(spelling)))),
  );
  return candidates[distances.indexOf(Math.min(...distances))];
}

/** The route of the whole app that the path most likely misspells. */
export function nearestInApp(path: ResolvedPath): Route | undefined {
  const routes = followableRoutes(path).filter((route) => route.path !== "/");
  const skeletons = routes.map((route) => skeleton(route.path));
  return routes[skeletons.indexOf(nearest(skeleton(path.text), skeletons) ?? "")];
}
