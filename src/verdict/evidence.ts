// Signs that a path which no route serves is a mistake, not a page that something else serves.
import { cached, memoized } from "../collections/cached.js";
import { append } from "../collections/multimap.js";
import { normalizeView } from "../routes/link.js";
import { acceptsVerb, hasLiteralSegment, matchPieces, pathShape } from "../routes/match.js";
import { isServedElsewhere } from "../routes/mounts.js";
import {
  type PathShape,
  couldMatch,
  fitsPattern,
  isDynamic,
  looseSegments,
  patternSegments,
  splitPath,
} from "../routes/path-shape.js";
import { allRoutes, entriesAbove, entryServing } from "../routes/route-index.js";
import type { OtherAnswers, Route, RouteTable } from "../routes/table.js";
import { API_SEGMENT, SERVER_ORIGIN } from "../text/name-hints.js";
import { HOLE, showPieces, slicePieces, textOf } from "../text/pieces.js";
import {
  type Cause,
  type Inquiry,
  followableRoutes,
  isWrittenIn,
  nearestAmong,
  nearestInApp,
  routesOf,
} from "./inquiry.js";
import { slipsOf } from "./misspellings.js";

const depthOfBase = memoized((base) => splitPath(base).length);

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

const routesByView = cached((table: RouteTable): ReadonlyMap<string, readonly Route[]> => {
  const byView = new Map<string, Route[]>();
  for (const route of allRoutes(table).filter(({ isFallback }) => !isFallback)) {
    for (const view of route.handler.views) append(byView, view, route);
  }
  return byView;
});

function rendersPages({ tables }: Inquiry): boolean {
  return tables.some((table) => routesByView(table).size > 0);
}

export function asViewName(inquiry: Inquiry): Cause | undefined {
  const { tables, link, text } = inquiry;
  const view = normalizeView(text);
  const routes = tables.flatMap((table) => routesByView(table).get(view) ?? []);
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

const pageRoutesOf = cached((table: RouteTable) =>
  allRoutes(table).filter((route) => route.servesPages),
);

/** Whether a catch-all route answers a path with a front end's `index.html`. */
export function hasPageRoute({ tables, link, shape }: Inquiry): boolean {
  return tables
    .flatMap(pageRoutesOf)
    .filter((route) => acceptsVerb(link.verb, route))
    .some(({ spellings }) => spellings.some((one) => couldMatch(patternSegments(one), shape)));
}

/** Whether that does, or a static folder's fallback. */
export function isAnsweredWithPage(inquiry: Inquiry): boolean {
  const { tables, link, shape } = inquiry;
  const isGet = (link.verb ?? "GET") === "GET";
  return (
    hasPageRoute(inquiry) || (isGet && tables.some(({ others }) => others.answersAnyPage(shape)))
  );
}

function frontEndOf(table: RouteTable): ReturnType<OtherAnswers["frontEnd"]> {
  return pageRoutesOf(table).length ? "served" : table.others.frontEnd();
}

export function hasFrontEnd({ tables }: Inquiry): boolean {
  return tables.some(frontEndOf);
}

export function isApi(segments: readonly string[]): boolean {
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
    if (lost < 1 || kept + lost > depthOfBase(base)) return false;
    const [start, end] = [segments.slice(0, kept), segments.slice(kept + lost)];
    if (
      !fitsPattern([...start, ...end], shape) ||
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
  return (
    (inquiry.tables.some((table) => frontEndOf(table) === "served") || mayBeItsOrigin) &&
    !rendersPages(inquiry)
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

/** The route that a path would be, were its controller still at its old path. */
function renamedRoute(inquiry: Inquiry): Route | undefined {
  const { link, shape } = inquiry;
  return routesOf(inquiry).find((route) => {
    const { handler, base, spellings } = route;
    const place = depthOfBase(base) - 1;
    const word = shape.segments[place];
    if (!word?.text || word.hasValue || !acceptsVerb(link.verb, route)) return false;
    // Any path of one word fits any controller's index, so something else must tie them.
    const isTied = (segments: readonly string[]): boolean =>
      !segments.slice(place + 1).every(isDynamic) ||
      handler.ownerSpans.some((span) => isWrittenIn(link, span)) ||
      handler.owner.toLowerCase().startsWith(word.text.replace(/s$|-/g, ""));
    return spellings.map(patternSegments).some(
      (segments) =>
        segments.length === shape.segments.length &&
        fitsPattern(
          segments.map((one, index) => (index === place ? ":any" : one)),
          shape,
        ) &&
        isTied(segments),
    );
  });
}

/** The route that a path would be with the global prefix before it, or in place of an older one. */
function routeUnderPrefix({ tables, path, link }: Inquiry): Route | undefined {
  const text = textOf(path);
  // The older one has up to two segments, as `/api/v1` has.
  const starts = [0, 1, 2].map((depth) => text.split("/", depth + 1).join("/").length);
  return tables
    .flatMap((table) =>
      (table.prefix ? starts : []).flatMap((start) => {
        const prefix = { text: `/${table.prefix ?? ""}`.replace(/^\/+/, "/") };
        const moved = [prefix, ...slicePieces(path, start)];
        return (start < text.length && matchPieces(table, moved, link.verb)) || [];
      }),
    )
    .find(({ route, spelling }) =>
      patternSegments(spelling)
        .slice(depthOfBase(route.base) - 1)
        .some((one) => !isDynamic(one)),
    )?.route;
}

/** What lies outside a global prefix is most likely another's. */
function isUnderPrefix({ prefix }: RouteTable, shape: PathShape): boolean {
  return prefix !== undefined && couldMatch(looseSegments(prefix), shape, false);
}

/**
 * A redirect that nothing serves, and that no other party could. An app which renders no page and
 * redirects to an unknown one has a front end somewhere, unless the path is a slip or an old name.
 */
export function asStray(inquiry: Inquiry): Cause | undefined {
  const { text, link, tables, shape } = inquiry;
  const isAlone = !hasFrontEnd(inquiry) && tables.every(({ others }) => others.isAlone());
  const isWithin = tables.every((table) => isUnderPrefix(table, shape));
  const near = asSlip(inquiry, false);
  if (isAlone && isWithin) {
    const route = near?.route ?? renamedRoute(inquiry);
    // A site's root is often another party's, or not written yet.
    return (route ?? (rendersPages(inquiry) && text !== "/"))
      ? { kind: "unserved", route }
      : undefined;
  }
  // An app that renders the only pages there are has left these behind by moving its prefix.
  const moved = isAlone && rendersPages(inquiry) ? routeUnderPrefix(inquiry) : undefined;
  if (moved) return { kind: "leftBehind", route: moved };
  // No page of a front end is one letter from an API's route, or below the API's prefix.
  if (slipsOf(text, link.verb, tables).some(({ isPlural }) => !isPlural)) {
    return isAlone || isApi(splitPath(near?.route?.path ?? "")) ? near : asSlip(inquiry, true);
  }
  const isInApi = isWithin && tables.every(({ prefix = "" }) => isApi(looseSegments(prefix)));
  const route = isInApi ? renamedRoute(inquiry) : undefined;
  return route && { kind: "unserved", route };
}
