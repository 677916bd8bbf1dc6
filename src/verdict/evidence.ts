// Signs that a path which no route serves is a mistake, not a page that something else serves.
import { normalizeView } from "../routes/link.js";
import { acceptsVerb, hasLiteralSegment, pathShape } from "../routes/match.js";
import { isServedElsewhere } from "../routes/mounts.js";
import {
  type PathShape,
  couldMatch,
  fitsPattern,
  isDynamic,
  patternSegments,
  splitPath,
} from "../routes/path-shape.js";
import { entryServing, entriesAbove } from "../routes/route-index.js";
import type { Route } from "../routes/table.js";
import { API_SEGMENT, SERVER_ORIGIN } from "../text/name-hints.js";
import { HOLE, showPieces } from "../text/pieces.js";
import {
  type Cause,
  type Inquiry,
  followableRoutes,
  isWrittenIn,
  nearestAmong,
  nearestInApp,
  routesOf,
} from "./inquiry.js";

/** The routes of the controllers whose own path a path starts with; of the deepest, where they nest. */
export function ownersOf({ tables, shape }: Inquiry): Route[] {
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
      tables.flatMap((table) => entriesAbove(table, shape).flatMap(({ route }) => route ?? [])),
    ),
  ];
  const deepest = routes.reduce((depth, route) => Math.max(depth, depthOf(route)), 1);
  return routes.filter((route) => depthOf(route) === deepest && !route.isFallback);
}

export function asViewName(inquiry: Inquiry): Cause | undefined {
  const { link, text } = inquiry;
  const view = normalizeView(text);
  const routes = routesOf(inquiry).filter(({ handler }) => handler.views.includes(view));
  return routes.length
    ? { kind: "viewName", route: routes.find((route) => acceptsVerb(link.verb, route)) }
    : undefined;
}

/** A relative path is resolved against the current one, which for a handler is its own route. */
export function asRelative(inquiry: Inquiry): Cause | undefined {
  const { tables, link, path, text } = inquiry;
  const under = (directory: string): PathShape =>
    pathShape([{ text: `${directory.replace(/[:*][\w$]+/g, HOLE)}/` }, ...path]);
  const here = routesOf(inquiry).flatMap(({ handler, spellings }) =>
    isWrittenIn(link, handler.span) ? spellings : [],
  );
  const works = (shape: PathShape): boolean =>
    tables.some((table) => entryServing(table, shape) || isServedElsewhere(table, shape));
  const mayWork = here.length
    ? here.some(({ pattern }) => works(under(pattern.replace(/\/[^/]*$/, ""))))
    : !text.includes("/");
  if (mayWork) return undefined;

  const rooted = under("");
  const route = followableRoutes(inquiry).find(({ spellings }) =>
    spellings.some(
      (spelling) => hasLiteralSegment(spelling) && fitsPattern(patternSegments(spelling), rooted),
    ),
  );
  return route ? { kind: "missingSlash", route } : asViewName(inquiry);
}

function hasFrontEnd({ tables }: Inquiry): boolean {
  return tables.some(({ others }) => others.frontEnd());
}

function isApi(segments: readonly string[]): boolean {
  return segments.some((segment) => API_SEGMENT.test(segment));
}

/**
 * A route that is the path with more segments in its controller's part. A front end's pages
 * often mirror an API's routes, so it counts only if nothing suggests that this is one.
 */
export function asLeftBehind(inquiry: Inquiry, hasOwner: boolean): Cause | undefined {
  const { link, shape } = inquiry;
  const isWord = (index: number): boolean => /^[a-z-]+$/.test(shape.segments[index]?.text ?? "");
  const wasAt = ({ handler, base }: Route, segments: readonly string[], kept: number): boolean => {
    const lost = segments.length - shape.segments.length;
    if (lost < 1) return false;
    const [start, end] = [segments.slice(0, kept), segments.slice(kept + lost)];
    if (
      !fitsPattern([...start, ...end], shape) ||
      kept + lost > splitPath(base).length ||
      end.every(isDynamic) ||
      // Under a controller's own path, a word that lands on another's parameter is chance.
      (hasOwner && [...start, ...end].some((segment, index) => isDynamic(segment) && isWord(index)))
    ) {
      return false;
    }
    if (isApi(start) || handler.views.length) return true;
    return (
      !isApi(segments) &&
      !hasFrontEnd(inquiry) &&
      (end.length > 1 || handler.ownerSpans.some((owner) => isWrittenIn(link, owner)))
    );
  };
  const route = followableRoutes(inquiry).find((candidate) =>
    candidate.spellings.some((spelling) =>
      shape.segments.some((_, kept) => wasAt(candidate, patternSegments(spelling), kept)),
    ),
  );
  return route && { kind: "leftBehind", route };
}

/** Whether a path under a controller's own, which none of its actions takes, may be a page of a front end. */
export function mayBeFrontEndPage(inquiry: Inquiry, { base }: Route): boolean {
  const { prefix, shape } = inquiry;
  const segments = splitPath(base.toLowerCase());
  if (isApi(segments) || !hasFrontEnd(inquiry)) return false;
  if (shape.segments.length === segments.length) return true;
  const mayBeItsOrigin = prefix.length > 0 && !SERVER_ORIGIN.test(showPieces(prefix));
  const rendersPages = (): boolean => routesOf(inquiry).some(({ handler }) => handler.views.length);
  return (
    (inquiry.tables.some(({ others }) => others.frontEnd() === "served") || mayBeItsOrigin) &&
    !rendersPages()
  );
}

/** An unknown path under `owners`, the routes of the controller whose own path it starts with. */
export function asUnknownPath(inquiry: Inquiry, owners: readonly Route[]): Cause | undefined {
  const [owner] = owners;
  return (
    owner && {
      kind: "unknownPath",
      owner: owner.handler.owner,
      route: nearestAmong(inquiry, owners),
    }
  );
}

/** A route with the same segments but for a few letters. A front end's page may be as near to an API's. */
export function asSlip(inquiry: Inquiry, mustRender: boolean): Cause | undefined {
  const route = nearestInApp(inquiry);
  if (mustRender && route && !route.handler.views.length) {
    return undefined;
  }
  const { length } = splitPath(inquiry.text);
  return route?.spellings.some((spelling) => patternSegments(spelling).length === length)
    ? { kind: "unserved", route }
    : undefined;
}
