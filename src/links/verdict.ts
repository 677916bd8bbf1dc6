// The one verdict on a link, whether it was read from code, a view or a request.
import { match as routeMatcher } from "path-to-regexp";
import type { Catalog } from "../catalog/catalog.js";
import { isServedByMiddleware } from "../catalog/foreign-routes.js";
import { refusesLiteral } from "../catalog/literal-fit.js";
import type { Route } from "../catalog/model.js";
import { couldMatch, patternSegments, splitPath } from "../catalog/path-shape.js";
import { type Entry, entryServing } from "../catalog/route-index.js";
import { answersAnyPage, lookUpFile, looksLikeFile } from "../catalog/static-files.js";
import { staticFolders } from "../catalog/static-folders.js";
import { cached } from "../program/cached.js";
import type { Settings } from "../settings.js";
import {
  asLeftBehind,
  asRelative,
  asSlip,
  asUnknownPath,
  asViewName,
  mayBeFrontEndPage,
  ownersOf,
} from "./dead-evidence.js";
import { type Cause, type Inquiry, type Server, followableRoutes } from "./inquiry.js";
import { type Cut, HOLE, type Link, type LinkPiece, splitLink, textOf } from "./link.js";
import { type Match, acceptsVerb, hasLiteralSegment, matchPieces, pathShape } from "./match.js";
import { misspeltAmong, nearestInApp } from "./nearest-route.js";

export type { Server } from "./inquiry.js";

/** What a link's reader knows of it, and how much it takes to call it dead. */
export interface Standard {
  /** Whether it takes more than that nothing serves a root-relative path. */
  readonly needsEvidence?: boolean;
  /** Whether it is evidence enough that a route differs from the path by a slip of the pen. */
  readonly takesSlipAsEvidence?: boolean;
  /** Whether a leading value or origin is the server's. Else only those that settings list are. */
  readonly ownsPrefix?: boolean;
  /** Whether it is an HTTP call, which a front end's `index.html` is no answer to. */
  readonly wantsData?: boolean;
  /** Whether the server sends it, so that a relative path starts from its handler's route. */
  readonly isFromServer?: boolean;
}

export type Death<Piece extends LinkPiece = LinkPiece> = Cause & {
  readonly state: "dead";
  readonly path: readonly Cut<Piece>[];
  readonly verb: string | undefined;
};

/**
 * - `live`: a route serves it. There is none to name where that depends on its values.
 * - `elsewhere`: middleware, a router or a static folder may serve it, or settings allow it
 * - `unreadable`: it may be among routes that cannot be read
 * - `unknown`: it is not the server's, or there is too little evidence
 */
export type Verdict<Piece extends LinkPiece = LinkPiece> =
  | { readonly state: "live"; readonly route?: Route }
  | { readonly state: "elsewhere" | "unreadable" | "unknown" }
  | Death<Piece>;

type Finding = Exclude<Verdict, Death> | Cause;

const UNKNOWN = { state: "unknown" } as const;
const UNREADABLE = { state: "unreadable" } as const;
const ELSEWHERE = { state: "elsewhere" } as const;
/** Among several servers' verdicts, the first of these stands. */
const PRECEDENCE = ["live", "elsewhere", "unreadable", "unknown", "dead"] as const;

const allowedPaths = cached(({ allowedPaths: paths = [] }: Settings) =>
  paths.map((path) => routeMatcher(path, { decode: false })),
);

export function isAllowed(settings: Settings, path: string): boolean {
  return allowedPaths(settings).some((matches) => matches(path));
}

/** A catalog with all its apps. */
export const serverOf = cached((catalog: Catalog): Server => ({ catalog, apps: catalog.apps }));

function inquire(link: Link, server: Server, { ownsPrefix }: Standard): Inquiry | undefined {
  const parts = splitLink(link.pieces);
  if (!parts || !server.apps.length) return undefined;
  const prefix = textOf(parts.prefix);
  const origins = [
    ...(server.catalog.settings.origins ?? []),
    ...server.apps.flatMap(({ origin }) => origin ?? []),
  ];
  return !prefix || ownsPrefix || origins.some((origin) => origin.replace(/\/$/, "") === prefix)
    ? { ...parts, catalog: server.catalog, apps: server.apps, link, shape: pathShape(parts.path) }
    : undefined;
}

function matchesOf({ apps, link, path, text }: Inquiry): Match[] {
  return text.startsWith("/") ? apps.flatMap((app) => matchPieces(app, path, link.verb) ?? []) : [];
}

/** Why a path does not reach an action that can answer it, though a route matches it. */
function faultIn(inquiry: Inquiry, match: Match): Cause | undefined {
  const { route: taker, shadowed, values, competing } = match;
  if (shadowed) return { kind: "taken", route: shadowed, taker };
  if (competing.some(({ action }) => action !== taker.action)) return undefined;
  for (const [parameter, pieces] of values) {
    const value = textOf(pieces);
    if (
      !value.includes(HOLE) &&
      refusesLiteral(inquiry.catalog.project, taker.action, parameter, value)
    ) {
      const others = followableRoutes(inquiry).filter((route) => route !== taker);
      const route = misspeltAmong(inquiry.text, others);
      return { kind: "unfitValue", route, taker, parameter, value };
    }
  }
  return undefined;
}

/** What else answers a path that no action does, if anything. */
function otherAnswer(
  inquiry: Inquiry,
  owner: Route | undefined,
  { wantsData }: Standard,
): Finding | undefined {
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
function judgeUnserved(inquiry: Inquiry, standard: Standard): Finding {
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

  const [byOtherVerb] = apps.flatMap((app) => entryServing(app, shape)?.route ?? []);
  // A page that a front end serves often posts to the same path.
  if (byOtherVerb && !other) {
    return needsEvidence ? UNKNOWN : { kind: "wrongVerb", route: byOtherVerb };
  }

  if (other ?? looksLikeFile(text)) {
    if (standard.needsEvidence || !isRootRelative) return UNKNOWN;
    const route = nearestInApp(inquiry);
    // Where the server has no files at all, something in front of it serves them.
    const hasFiles = !standard.wantsData && staticFolders(project).length > 0;
    if (!route && !hasFiles && !standard.isFromServer) return UNKNOWN;
    return route || !other ? { kind: "unserved", route } : other;
  }
  const mayBePage = needsEvidence && !!owner && mayBeFrontEndPage(inquiry, owner);
  return (
    (isRootRelative ? asLeftBehind(inquiry) : undefined) ??
    (mayBePage ? undefined : asUnknownPath(inquiry, owners)) ??
    (needsEvidence ? undefined : { kind: "unserved", route: nearestInApp(inquiry) }) ??
    (standard.takesSlipAsEvidence && !mayBePage ? asSlip(inquiry) : undefined) ??
    UNKNOWN
  );
}

function judge(inquiry: Inquiry, standard: Standard): Finding {
  const { catalog, apps, link, shape, text } = inquiry;
  if (isAllowed(catalog.settings, text)) return ELSEWHERE;
  if (!text.startsWith("/"))
    return (standard.isFromServer ? asRelative(inquiry) : undefined) ?? UNKNOWN;

  const matches = matchesOf(inquiry);
  const faults = matches.map((match) => faultIn(inquiry, match));
  const sound = matches[faults.indexOf(undefined)];
  if (sound) return { state: "live", route: sound.route };

  const [fault] = faults;
  if (fault?.kind === "taken") return fault;
  const isFollowable = ({ route }: Entry): boolean =>
    !!route && acceptsVerb(link.verb, route) && !matches.some((match) => match.route === route);
  if (apps.some((app) => entryServing(app, shape, isFollowable))) return { state: "live" };
  if (fault?.kind !== "unfitValue") return judgeUnserved(inquiry, standard);

  const other = otherAnswer(inquiry, fault.taker, standard);
  if (other && "state" in other) return other;
  const mayBePage = !fault.taker.base || mayBeFrontEndPage(inquiry, fault.taker);
  return standard.needsEvidence && mayBePage ? UNKNOWN : fault;
}

/** Whether a package, or a module whose source is not found, may serve what seems dead. This reads the disk. */
function mayBeUnread(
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

/** Whether a route with a literal segment matches a link. It is cheap enough to vote with. */
export function isLive(link: Link, servers: readonly Server[], standard: Standard = {}): boolean {
  return servers.some((server) => {
    const inquiry = inquire(link, server, standard);
    return inquiry && matchesOf(inquiry).some(({ spelling }) => hasLiteralSegment(spelling));
  });
}

/** The verdict on a link that may point at any of `servers`. */
export function judgeLink<Piece extends LinkPiece>(
  link: Link<Piece>,
  servers: readonly Server[],
  standard: Standard = {},
): Verdict<Piece> {
  const verdicts: Verdict<Piece>[] = [];
  for (const server of servers) {
    const inquiry = inquire(link, server, standard);
    if (!inquiry) continue;
    const found = judge(inquiry, standard);
    const finding = "kind" in found && mayBeUnread(inquiry, found, standard) ? UNREADABLE : found;
    if ("state" in finding && finding.state === "live") return finding;
    const path = inquiry.path as readonly Cut<Piece>[];
    verdicts.push(
      "state" in finding ? finding : { ...finding, state: "dead", path, verb: link.verb },
    );
  }
  const rank = (verdict: Verdict<Piece>): number =>
    PRECEDENCE.indexOf(verdict.state) + +(verdict.state === "dead" && !verdict.route);
  return verdicts.sort((a, b) => rank(a) - rank(b))[0] ?? UNKNOWN;
}
