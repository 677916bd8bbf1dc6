// The one verdict on a link, whether it was read from code, a view or a request.
import { match as routeMatcher } from "path-to-regexp";
import { memoized } from "../collections/cached.js";
import { type Link, splitLink } from "../routes/link.js";
import {
  type Match,
  acceptsVerb,
  hasLiteralSegment,
  matchPieces,
  pathShape,
} from "../routes/match.js";
import { misspeltAmong } from "../routes/nearest-route.js";
import { fitsPattern, patternSegments } from "../routes/path-shape.js";
import { type IndexEntry, entryServing } from "../routes/route-index.js";
import { seenVerb } from "../routes/seen-verb.js";
import type { Route, RouteTable } from "../routes/table.js";
import { looksGenerated } from "../text/name-hints.js";
import { type Cut, HOLE, type Piece, showPieces, textOf } from "../text/pieces.js";
import { type Doubt, doubt } from "./doubt.js";
import { asRelative, hasFrontEnd, isAnsweredWithPage, mayBeFrontEndPage } from "./evidence.js";
import { withIdsFilled } from "./ids.js";
import { type Cause, type Inquiry, type Standard, followableRoutes } from "./inquiry.js";
import { misspelling } from "./misspellings.js";
import { rewrittenPaths } from "./rewritten.js";
import { strictly } from "./strictness.js";
import { doubtAboutUnread } from "./unread.js";
import { judgeUnserved, otherAnswer } from "./unserved.js";

export type Death<Part extends Piece = Piece> = Cause & {
  readonly state: "dead";
  readonly path: readonly Cut<Part>[];
  readonly verb: string | undefined;
};

/** A route serves it. There is none to name where that depends on its values. */
interface Life {
  readonly state: "live";
  readonly route?: Route;
  /** Whether a route of another verb would have passed too, as the verb that arrives is not known. */
  readonly hasOpenVerb?: boolean;
}

export type Verdict<Part extends Piece = Piece> = Life | Doubt | Death<Part>;

const allowedMatcher = memoized((path) => routeMatcher(path, { decode: false }));

export function isAllowed(
  { allowedPaths = [] }: { readonly allowedPaths?: readonly string[] },
  path: string,
): boolean {
  return allowedPaths.some((allowed) => allowedMatcher(allowed)(path));
}

function inquire(
  link: Link,
  all: readonly RouteTable[],
  { ownsPrefix }: Standard,
): Inquiry | undefined {
  const parts = splitLink(link.pieces);
  const prefix = ownsPrefix ? "" : textOf(parts?.prefix ?? []);
  const tables = all.filter(
    ({ origins }) => !prefix || origins.some((origin) => origin.replace(/\/$/, "") === prefix),
  );
  if (!parts || !tables.length) return undefined;
  const asSent = { ...parts, tables, link, shape: pathShape(parts.path) };
  const verb = seenVerb(link, tables);
  // Where it may be any verb, a route for its own is the likeliest.
  const keepsVerb = verb === link.verb || (!verb && matchesOf(asSent).length > 0);
  return keepsVerb ? asSent : { ...asSent, link: { ...link, verb } };
}

function doubtAboutOrigin({ pieces }: Link, tables: readonly RouteTable[]): Doubt {
  const prefix = splitLink(pieces)?.prefix;
  if (!tables.length || !prefix) return doubt(tables.length ? "relative" : "noServer");
  return doubt(textOf(prefix).includes(HOLE) ? "unknownOrigin" : "otherHost", showPieces(prefix));
}

function matchesOf({ tables, link, path, text }: Inquiry): Match[] {
  return text.startsWith("/")
    ? tables.flatMap((table) => matchPieces(table, path, link.verb) ?? [])
    : [];
}

/** Why a path does not reach an action that can answer it, though a route matches it. */
function faultIn(inquiry: Inquiry, match: Match): Cause | undefined {
  const { route: taker, shadowed, values, competing } = match;
  if (shadowed) return { kind: "taken", route: shadowed, taker };
  if (competing.some(({ handler }) => handler !== taker.handler)) return undefined;
  for (const [parameter, pieces] of values) {
    const value = textOf(pieces);
    // A placeholder such as `:id`, `{id}` or `__ID__` is filled before it is sent.
    if (
      /^[A-Z]?[a-z][\w.-]*$/.test(value) &&
      taker.handler.formats.get(parameter)?.(value) === false
    ) {
      const others = followableRoutes(inquiry).filter(({ path }) => path !== taker.path);
      const route = misspeltAmong(inquiry.text, others);
      return { kind: "unfitValue", route, taker, parameter, value };
    }
  }
  return undefined;
}

function liveUnlessMisspelt(
  inquiry: Inquiry,
  standard: Standard,
  route: Route | undefined,
): Life | Cause {
  const { path, link, tables } = inquiry;
  const fault = misspelling(path, link.verb, tables, route);
  // A file or middleware may answer first.
  const other = fault && otherAnswer(inquiry, route, standard);
  return fault && !(other && "state" in other) ? fault : { state: "live", ...(route && { route }) };
}

/** The finding on a path that a route would take, were its server less strict. */
function judgeRefused(inquiry: Inquiry, standard: Standard, refusal: Cause): Doubt | Cause {
  const other = otherAnswer(inquiry, refusal.route, standard);
  if (other && "state" in other) return other;
  const mayBePage =
    !standard.wantsData &&
    (isAnsweredWithPage(inquiry) || (!!standard.needsEvidence && hasFrontEnd(inquiry)));
  return mayBePage ? doubt("mayBePage") : refusal;
}

function judge(inquiry: Inquiry, standard: Standard): Life | Doubt | Cause {
  const { tables, link, shape, text } = inquiry;
  if (tables.some((table) => isAllowed(table, text))) return doubt("allowed");
  if (!text.startsWith("/")) {
    return (standard.isFromServer ? asRelative(inquiry) : undefined) ?? doubt("relative");
  }

  const loose = tables.flatMap((table) => {
    const match = matchPieces(table, inquiry.path, link.verb);
    return match ? { table, match } : [];
  });
  const found = loose.map(({ table, match }) => strictly(table, inquiry, match));
  const matches = found.filter((one) => "spelling" in one);
  const refusal = matches.length ? undefined : found.find((one) => "kind" in one);
  if (refusal) return judgeRefused(inquiry, standard, refusal);

  const faults = matches.map((match) => faultIn(inquiry, match));
  const sound = matches[faults.indexOf(undefined)];
  if (sound) return liveUnlessMisspelt(inquiry, standard, sound.route);

  const [fault] = faults;
  if (fault?.kind === "taken") return fault;
  const mayHoldWord = inquiry.path.some(
    (piece) => piece.text === HOLE && !looksGenerated(piece.code ?? ""),
  );
  const isFollowable = ({ route, spelling }: IndexEntry): boolean =>
    !!route &&
    acceptsVerb(link.verb, route) &&
    !matches.some((match) => match.route === route) &&
    !loose.some(({ match }) => match.route === route) &&
    (mayHoldWord || fitsPattern(patternSegments(spelling), shape));
  if (tables.some((table) => entryServing(table, shape, isFollowable))) {
    const filled = withIdsFilled(inquiry);
    return filled ? judge(filled, standard) : liveUnlessMisspelt(inquiry, standard, undefined);
  }
  if (fault?.kind !== "unfitValue") {
    const unserved = judgeUnserved(inquiry, standard);
    const filled = "state" in unserved && unserved.reason === "mayBePage" && withIdsFilled(inquiry);
    return filled ? judge(filled, standard) : unserved;
  }

  const other = otherAnswer(inquiry, fault.taker, standard);
  if (other && "state" in other) return other;
  const mayBePage = !fault.taker.base || mayBeFrontEndPage(inquiry, fault.taker);
  return standard.needsEvidence && mayBePage ? doubt("mayBePage") : fault;
}

/** The finding on a link as it is written, or else on what middleware may make of it. */
function judgeRewritten(inquiry: Inquiry, standard: Standard): Life | Doubt | Cause {
  const found = judge(inquiry, standard);
  if ("state" in found && found.state !== "unknown") return found;
  const others = rewrittenPaths(inquiry).map((path) =>
    judge({ ...inquiry, path, text: textOf(path), shape: pathShape(path) }, standard),
  );
  return others.find((other) => "state" in other && other.state !== "unknown") ?? found;
}

/** Whether a route with a literal segment matches a link. It is cheap enough to vote with. */
export function isLive(
  link: Link,
  tables: readonly RouteTable[],
  standard: Standard = {},
): boolean {
  const inquiry = inquire(link, tables, standard);
  return !!inquiry && matchesOf(inquiry).some(({ spelling }) => hasLiteralSegment(spelling));
}

/** The verdict on a link that may point at any of `tables`. */
export function judgeLink<Part extends Piece>(
  link: Link<Part>,
  tables: readonly RouteTable[],
  standard: Standard = {},
): Verdict<Part> {
  const inquiry = inquire(link, tables, standard);
  if (!inquiry) return doubtAboutOrigin(link, tables);
  const found = judgeRewritten(inquiry, standard);
  if ("state" in found) {
    const hasOpenVerb = found.state === "live" && !!link.verb && !seenVerb(link, inquiry.tables);
    return hasOpenVerb ? { ...found, hasOpenVerb } : found;
  }
  const unread = doubtAboutUnread(inquiry, found, standard);
  if (unread) return unread;
  const path = inquiry.path as readonly Cut<Part>[];
  return { ...found, state: "dead", path, verb: inquiry.link.verb ?? link.verb };
}

/** One link with its verdict. It is judged once, for both its report and the ledger. */
export interface Finding<Part extends Piece = Piece> {
  readonly link: Link<Part>;
  readonly verdict: Verdict<Part>;
  /** How many characters of the link's text are written elsewhere, as a client's base is. */
  readonly lead?: number;
  /** The verdict if other pieces were written in its place, which tells whether breaking it would be reported.
   * A vote that the link has a part in is held again, unless `keepsVote`. */
  readonly retry: (pieces: readonly Part[], keepsVote?: boolean) => Verdict<Part>;
  /** The same object for links whose `retry` is interchangeable, given the same verb. */
  readonly context?: object | undefined;
}
