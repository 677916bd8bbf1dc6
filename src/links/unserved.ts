// What becomes of a path that no action takes.
import { isServedByMiddleware } from "../catalog/foreign-routes.js";
import type { Route } from "../catalog/model.js";
import { couldMatch, fitsPattern, patternSegments, splitPath } from "../catalog/path-shape.js";
import { type Entry, couldServe, entryServing } from "../catalog/route-index.js";
import { answersAnyPage, lookUpFile, looksLikeFile } from "../catalog/static-files.js";
import { staticFolders } from "../catalog/static-folders.js";
import {
  asLeftBehind,
  asSlip,
  asUnknownPath,
  asViewName,
  mayBeFrontEndPage,
  ownersOf,
} from "./dead-evidence.js";
import {
  type Cause,
  ELSEWHERE,
  type Inquiry,
  type Silence,
  type Standard,
  UNKNOWN,
  UNREADABLE,
} from "./inquiry.js";
import { HOLE } from "./link.js";
import { nearestInApp } from "./nearest-route.js";

/** What else answers a path that no action does, if anything. */
export function otherAnswer(
  inquiry: Inquiry,
  owner: Route | undefined,
  { wantsData }: Standard,
): Silence | Cause | undefined {
  const { catalog, apps, link, shape, text } = inquiry;
  if (apps.some((app) => entryServing(app, shape, ({ route }) => !route))) {
    return UNREADABLE;
  }
  if (isServedByMiddleware(catalog.project, shape, splitPath(owner?.base ?? "").length, apps)) {
    return ELSEWHERE;
  }
  if (link.verb && link.verb !== "GET" && link.verb !== "HEAD") return undefined;
  const file = lookUpFile(catalog.project, text.split(HOLE));
  if (file?.state === "missing") {
    return { kind: "missingFile", route: undefined, folder: file.folder };
  }
  const isServed =
    file?.state === "served" || (file && !wantsData && !owner && !nearestInApp(inquiry));
  return isServed ? ELSEWHERE : undefined;
}

/** The finding on a root-relative path that no route for its verb matches. */
export function judgeUnserved(inquiry: Inquiry, standard: Standard): Silence | Cause {
  const { catalog, apps, link, prefix, shape, text } = inquiry;
  const { project } = catalog;
  const owners = ownersOf(inquiry);
  const [owner] = owners;
  const other = otherAnswer(inquiry, owner, standard);
  if (other && "state" in other) return other;

  const isRootRelative = !prefix.length || !standard.isFromServer;
  const mayBeAnyPage =
    !standard.wantsData &&
    !standard.isFromServer &&
    (link.verb ?? "GET") === "GET" &&
    answersAnyPage(project, shape);
  const needsEvidence = !!standard.needsEvidence || !isRootRelative || mayBeAnyPage;
  const asView = isRootRelative && !standard.wantsData ? asViewName(inquiry) : undefined;
  if (asView) return asView;

  // A page that a front end serves often posts to the same path.
  if (needsEvidence && !other && apps.some((app) => couldServe(app, shape))) return UNKNOWN;
  const fits = ({ spelling }: Entry): boolean => fitsPattern(patternSegments(spelling), shape);
  const [byOtherVerb] = apps.flatMap((app) => entryServing(app, shape, fits)?.route ?? []);
  if (byOtherVerb && !other) return { kind: "wrongVerb", route: byOtherVerb };

  if (other ?? looksLikeFile(text)) {
    if (standard.needsEvidence || !isRootRelative) return UNKNOWN;
    const route = nearestInApp(inquiry);
    // Where the server has no files at all, something in front of it serves them.
    const hasFiles = !standard.wantsData && staticFolders(project).length > 0;
    if (!route && !hasFiles && !standard.isFromServer) return UNKNOWN;
    return route || !other ? { kind: "unserved", route } : other;
  }
  const takesSlip = !!standard.takesSlipAsEvidence || mayBeAnyPage;
  const mayBePage = needsEvidence && !!owner && mayBeFrontEndPage(inquiry, owner);
  return (
    (isRootRelative ? asLeftBehind(inquiry, !!owner || !!standard.wantsData) : undefined) ??
    (mayBePage ? undefined : asUnknownPath(inquiry, owners)) ??
    (needsEvidence ? undefined : { kind: "unserved", route: nearestInApp(inquiry) }) ??
    (takesSlip && !mayBePage ? asSlip(inquiry, mayBeAnyPage) : undefined) ??
    UNKNOWN
  );
}

/** Whether a package, or a module whose source is not found, may serve what seems dead. This reads the disk. */
export function mayBeUnread(
  { apps, shape }: Inquiry,
  { kind }: Cause,
  { isFromServer }: Standard,
): boolean {
  if (kind === "taken" || kind === "missingSlash") return false;
  // Code that imports a missing module does not compile, and its own redirects stay checked.
  return apps
    .flatMap((app) => [...app.guesses(), ...(isFromServer ? [] : app.hidden())])
    .some((spelling) => couldMatch(patternSegments(spelling), shape));
}
