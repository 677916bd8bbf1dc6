// The one verdict on a link, whether it was read from code, a view or a request.
import { match as routeMatcher } from "path-to-regexp";
import type { Catalog } from "../catalog/catalog.js";
import { refusesLiteral } from "../catalog/literal-fit.js";
import type { Route } from "../catalog/model.js";
import { fitsPattern, patternSegments } from "../catalog/path-shape.js";
import { type Entry, entryServing } from "../catalog/route-index.js";
import { cached } from "../program/cached.js";
import type { Settings } from "../settings.js";
import { asRelative, mayBeFrontEndPage } from "./dead-evidence.js";
import { looksGenerated } from "./guesses.js";
import {
  type Cause,
  ELSEWHERE,
  type Inquiry,
  type Server,
  type Silence,
  type Standard,
  UNKNOWN,
  UNREADABLE,
  followableRoutes,
} from "./inquiry.js";
import { type Cut, HOLE, type Link, type LinkPiece, splitLink, textOf } from "./link.js";
import { type Match, acceptsVerb, hasLiteralSegment, matchPieces, pathShape } from "./match.js";
import { misspeltAmong } from "./nearest-route.js";
import { judgeUnserved, mayBeUnread, otherAnswer } from "./unserved.js";

export type { Server, Standard } from "./inquiry.js";

export type Death<Piece extends LinkPiece = LinkPiece> = Cause & {
  readonly state: "dead";
  readonly path: readonly Cut<Piece>[];
  readonly verb: string | undefined;
};

/** A route serves it. There is none to name where that depends on its values. */
interface Life {
  readonly state: "live";
  readonly route?: Route;
}

export type Verdict<Piece extends LinkPiece = LinkPiece> = Life | Silence | Death<Piece>;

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

function judge(inquiry: Inquiry, standard: Standard): Life | Silence | Cause {
  const { catalog, apps, link, shape, text } = inquiry;
  if (isAllowed(catalog.settings, text)) return ELSEWHERE;
  if (!text.startsWith("/")) {
    return (standard.isFromServer ? asRelative(inquiry) : undefined) ?? UNKNOWN;
  }

  const matches = matchesOf(inquiry);
  const faults = matches.map((match) => faultIn(inquiry, match));
  const sound = matches[faults.indexOf(undefined)];
  if (sound) return { state: "live", route: sound.route };

  const [fault] = faults;
  if (fault?.kind === "taken") return fault;
  const mayHoldWord = inquiry.path.some(
    (piece) => piece.text === HOLE && !looksGenerated(piece.code ?? ""),
  );
  const isFollowable = ({ route, spelling }: Entry): boolean =>
    !!route &&
    acceptsVerb(link.verb, route) &&
    !matches.some((match) => match.route === route) &&
    (mayHoldWord || fitsPattern(patternSegments(spelling), shape));
  if (apps.some((app) => entryServing(app, shape, isFollowable))) return { state: "live" };
  if (fault?.kind !== "unfitValue") return judgeUnserved(inquiry, standard);

  const other = otherAnswer(inquiry, fault.taker, standard);
  if (other && "state" in other) return other;
  const mayBePage = !fault.taker.base || mayBeFrontEndPage(inquiry, fault.taker);
  return standard.needsEvidence && mayBePage ? UNKNOWN : fault;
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
