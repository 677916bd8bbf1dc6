// What becomes of a path that no action takes.
import { bestLookup, isServedByMiddleware } from "../routes/mounts.js";
import { isCatchAll } from "../routes/nearest-route.js";
import { fitsPattern, looksLikeFile, patternSegments, splitPath } from "../routes/path-shape.js";
import { entriesAbove, entryServing } from "../routes/route-index.js";
import type { Route } from "../routes/table.js";
import { specificity } from "../runtime/nest/route-table.js";
import { HOLE } from "../text/pieces.js";
import { type Doubt, doubt } from "./doubt.js";
import {
  asLeftBehind,
  asSlip,
  asStray,
  asUnknownPath,
  asViewName,
  hasPageRoute,
  isAnsweredWithPage,
  isApi,
  mayBeFrontEndPage,
  ownersOf,
} from "./evidence.js";
import { type Cause, type Inquiry, type Standard, nearestInApp } from "./inquiry.js";
import { isRefusedBy } from "./strictness.js";
import { isGuessed } from "./unread.js";

/** What else answers a path that no action does, if anything. */
export function otherAnswer(
  inquiry: Inquiry,
  owner: Route | undefined,
  { wantsData }: Standard,
): Doubt | Cause | undefined {
  const { tables, link, shape, text } = inquiry;
  if (isGuessed(inquiry)) return doubt("unreadRoutes");
  const mounts = tables.flatMap((table) =>
    table.others.mounts().filter((mount) => !isRefusedBy(mount, table, inquiry)),
  );
  if (isServedByMiddleware(mounts, shape, splitPath(owner?.base ?? "").length, tables)) {
    return doubt("middleware");
  }
  if (link.verb && link.verb !== "GET" && link.verb !== "HEAD") return undefined;
  const file = bestLookup(tables.map(({ others }) => others.lookUpFile(text.split(HOLE))));
  if (file?.state === "missing") {
    return { kind: "missingFile", route: undefined, folder: file.folder, note: file.note };
  }
  const isServed =
    file?.state === "served" || (file && !wantsData && !owner && !nearestInApp(inquiry));
  return isServed ? doubt("file") : undefined;
}

/** For each verb that a path has, the route that spells most of it. A catch-all is none of its own. */
function routesByVerb({ tables, shape }: Inquiry): Route[] {
  const fits = tables
    .flatMap((table) => entriesAbove(table, shape))
    .filter(
      ({ spelling }) => fitsPattern(patternSegments(spelling), shape) && !isCatchAll(spelling),
    )
    .map(({ route, spelling }) => ({ route, rank: specificity(spelling) }))
    .sort((a, b) => +(a.rank > b.rank) - +(a.rank < b.rank));
  const byVerb = new Map<string, Route>();
  for (const { route } of fits) {
    if (route && !route.isFallback && !byVerb.has(route.verb)) byVerb.set(route.verb, route);
  }
  return [...byVerb.values()];
}

/** The finding on a root-relative path that no route for its verb matches. */
export function judgeUnserved(inquiry: Inquiry, standard: Standard): Doubt | Cause {
  const { tables, prefix, shape, text } = inquiry;
  const owners = ownersOf(inquiry);
  const [owner] = owners;
  const other = otherAnswer(inquiry, owner, standard);
  if (other && "state" in other) return other;

  const isRootRelative = !prefix.length || !standard.isFromServer;
  // Where it is told to report every unserved redirect, only a route's word counts.
  const mayBeAnyPage =
    !standard.wantsData &&
    (standard.isFromServer ? hasPageRoute(inquiry) : isAnsweredWithPage(inquiry));
  const needsEvidence = !!standard.needsEvidence || !isRootRelative || mayBeAnyPage;
  const asView = isRootRelative && !standard.wantsData ? asViewName(inquiry) : undefined;
  if (asView) return asView;
  if (other?.note) return other;

  // A page that a front end serves often posts to the same path.
  if (needsEvidence && !other && tables.some((table) => entryServing(table, shape))) {
    return doubt("mayBePage");
  }
  const served = other ? [] : routesByVerb(inquiry);
  if (served.length) return { kind: "wrongVerb", route: served[0], served };

  // A test may well ask for a page, to see that the front end is served.
  const mayWantPage =
    !!standard.wantsData && !owner && !isApi(splitPath(text)) && hasPageRoute(inquiry);
  if (mayWantPage) return asSlip(inquiry, false) ?? doubt("mayBePage");

  if (other ?? looksLikeFile(text)) {
    if (standard.needsEvidence || !isRootRelative) return doubt("noFiles");
    const route = nearestInApp(inquiry);
    // Where the server has no files at all, something in front of it serves them.
    const hasFiles = !standard.wantsData && tables.some(({ others }) => others.hasFiles());
    if (!route && !hasFiles && !standard.isFromServer) return doubt("noFiles");
    return route || !other ? { kind: "unserved", route } : other;
  }
  const takesSlip = !!standard.takesSlipAsEvidence || mayBeAnyPage;
  const mayBePage = needsEvidence && !!owner && mayBeFrontEndPage(inquiry, owner);
  return (
    (isRootRelative ? asLeftBehind(inquiry, !!owner || !!standard.wantsData) : undefined) ??
    (mayBePage ? undefined : asUnknownPath(inquiry, owners)) ??
    (needsEvidence ? undefined : { kind: "unserved", route: nearestInApp(inquiry) }) ??
    (takesSlip && !mayBePage ? asSlip(inquiry, mayBeAnyPage) : undefined) ??
    (standard.isFollowed && isRootRelative && !mayBePage ? asStray(inquiry) : undefined) ??
    doubt("mayBePage")
  );
}
