// What becomes of a path that no action takes.
import { bestLookup, isServedByMiddleware } from "../routes/mounts.js";
import {
  couldMatch,
  fitsPattern,
  looksLikeFile,
  patternSegments,
  splitPath,
} from "../routes/path-shape.js";
import { type IndexEntry, entryServing } from "../routes/route-index.js";
import type { Route } from "../routes/table.js";
import { HOLE } from "../text/pieces.js";
import { type Doubt, doubt } from "./doubt.js";
import {
  asLeftBehind,
  asSlip,
  asUnknownPath,
  asViewName,
  mayBeFrontEndPage,
  ownersOf,
} from "./evidence.js";
import { type Cause, type Inquiry, type Standard, nearestInApp } from "./inquiry.js";

/** What else answers a path that no action does, if anything. */
export function otherAnswer(
  inquiry: Inquiry,
  owner: Route | undefined,
  { wantsData }: Standard,
): Doubt | Cause | undefined {
  const { tables, link, shape, text } = inquiry;
  if (tables.some((table) => entryServing(table, shape, ({ route }) => !route))) {
    return doubt("unreadRoutes");
  }
  const mounts = tables.flatMap(({ others }) => others.mounts());
  if (isServedByMiddleware(mounts, shape, splitPath(owner?.base ?? "").length, tables)) {
    return doubt("middleware");
  }
  if (link.verb && link.verb !== "GET" && link.verb !== "HEAD") return undefined;
  const file = bestLookup(tables.map(({ others }) => others.lookUpFile(text.split(HOLE))));
  if (file?.state === "missing") {
    return { kind: "missingFile", route: undefined, folder: file.folder };
  }
  const isServed =
    file?.state === "served" || (file && !wantsData && !owner && !nearestInApp(inquiry));
  return isServed ? doubt("file") : undefined;
}

/** The finding on a root-relative path that no route for its verb matches. */
export function judgeUnserved(inquiry: Inquiry, standard: Standard): Doubt | Cause {
  const { tables, link, prefix, shape, text } = inquiry;
  const owners = ownersOf(inquiry);
  const [owner] = owners;
  const other = otherAnswer(inquiry, owner, standard);
  if (other && "state" in other) return other;

  const isRootRelative = !prefix.length || !standard.isFromServer;
  const mayBeAnyPage =
    !standard.wantsData &&
    !standard.isFromServer &&
    (link.verb ?? "GET") === "GET" &&
    tables.some(({ others }) => others.answersAnyPage(shape));
  const needsEvidence = !!standard.needsEvidence || !isRootRelative || mayBeAnyPage;
  const asView = isRootRelative && !standard.wantsData ? asViewName(inquiry) : undefined;
  if (asView) return asView;

  // A page that a front end serves often posts to the same path.
  if (needsEvidence && !other && tables.some((table) => entryServing(table, shape)))
    return doubt("mayBePage");
  const fits = ({ spelling }: IndexEntry): boolean => fitsPattern(patternSegments(spelling), shape);
  const [byOtherVerb] = tables.flatMap((table) => entryServing(table, shape, fits)?.route ?? []);
  if (byOtherVerb && !other) return { kind: "wrongVerb", route: byOtherVerb };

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
    doubt("mayBePage")
  );
}

/** Whether a package, or a module whose source is not found, may serve what seems dead. This reads the disk. */
export function mayBeUnread(
  { tables, shape }: Inquiry,
  { kind }: Cause,
  { isFromServer }: Standard,
): boolean {
  if (kind === "taken" || kind === "missingSlash") return false;
  // Code that imports a missing module does not compile, and its own redirects stay checked.
  return tables
    .flatMap((table) => [...table.guesses(), ...(isFromServer ? [] : table.hidden())])
    .some((spelling) => couldMatch(patternSegments(spelling), shape));
}
