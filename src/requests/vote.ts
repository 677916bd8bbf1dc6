// Which server a group of calls is aimed at, and under which base. A proxy or an interceptor
// can change a base that the source gives, so the calls have a say in that too.
import { cached } from "../collections/cached.js";
import type { TracedPiece } from "../interpreter/values.js";
import type { Link } from "../routes/link.js";
import { matchPieces } from "../routes/match.js";
import { isDynamic, patternSegments, splitPath } from "../routes/path-shape.js";
import { type RoutePrefixes, prefixesOf } from "../routes/route-prefixes.js";
import type { RouteTable } from "../routes/table.js";
import { slicePieces, textOf } from "../text/pieces.js";
import { judgeLink } from "../verdict/verdict.js";
import type { Address } from "./address.js";
import type { Request } from "./request.js";

/** How a written path becomes the one that the server gets. */
export interface Rebase {
  readonly drop: string;
  readonly add: string;
}

/**
 * - `sure`: the source shows that the base is this server's
 * - `read`: the base is read, and nothing says whose it is
 * - `local`: it is on this machine, where other servers run too
 * - `unknown`: only a vote can tell
 */
export type Trust = "sure" | "read" | "local" | "unknown";

export interface Aim {
  readonly tables: readonly RouteTable[];
  /** Several where the vote leaves more than one. */
  readonly rebases: readonly Rebase[];
  /** Whether even calls that are under none of the server's paths are meant for it. */
  readonly takesAll: boolean;
}

export const AS_WRITTEN: Rebase = { drop: "", add: "" };

const QUORUM = 3;
/** A larger group is sampled. */
const MAX_VOTERS = 200;
/** Up to this many misses under the server's prefix are slips. More may be another server's. */
const FEW = 2;

export function rebased(
  link: Link<TracedPiece>,
  { drop, add }: Rebase,
): Link<TracedPiece> | undefined {
  if (!drop && !add) return link;
  if (!textOf(link.pieces).startsWith(`${drop}/`)) return undefined;
  return {
    ...link,
    pieces: [...(add ? [{ text: add }] : []), ...slicePieces(link.pieces, drop.length)],
  };
}

export function firstSegment({ pieces }: Link): string {
  return textOf(pieces).split("/", 2)[1] ?? "";
}

export function prefixesOfAll(tables: readonly RouteTable[]): RoutePrefixes[] {
  return tables.map(prefixesOf);
}

/** Whether a link starts as some route does. */
export function isWithin(link: Link, tables: readonly RouteTable[]): boolean {
  const start = `/${firstSegment(link).toLowerCase()}`;
  return prefixesOfAll(tables).some(({ starts }) => starts.has(start));
}

/** Whether a route matches a word that the call itself writes. Any word matches `/users/:id`. */
function votesFor(written: Link<TracedPiece>, rebase: Rebase, table: RouteTable): boolean {
  const link = rebased(written, rebase);
  const spelling = link && matchPieces(table, link.pieces, link.verb)?.spelling;
  const own = spelling ? patternSegments(spelling).slice(splitPath(rebase.add).length) : [];
  return own.some((segment) => !isDynamic(segment) && segment !== prefixesOf(table).trunk);
}

function votersIn(group: readonly Address[]): Link<TracedPiece>[] {
  const seen = new Map<Request, Link<TracedPiece>>();
  for (const { request, link, isOpen } of group) {
    // A call has one vote, even where it is not known which verb it sends.
    const first = seen.get(request);
    if (!isOpen) seen.set(request, first ? { ...first, verb: undefined } : link);
  }
  const stride = Math.ceil(seen.size / MAX_VOTERS);
  return [...seen.values()].filter((_, index) => index % stride === 0);
}

function countDifferent(links: readonly Link[]): number {
  return new Set(links.map(({ verb = "", pieces }) => `${verb} ${textOf(pieces)}`)).size;
}

function rebasesFor(voters: readonly Link[], tables: readonly RouteTable[]): Rebase[] {
  const starts = voters.map(firstSegment);
  const common = [...new Set(starts)].filter(
    (start) => starts.filter((other) => other === start).length * 2 >= starts.length,
  );
  const bases = new Set(prefixesOfAll(tables).flatMap((prefixes) => [...prefixes.bases]));
  return ["", ...common.map((start) => `/${start}`)].flatMap((drop) =>
    [...bases].flatMap((add) => (drop === add ? [] : { drop, add })),
  );
}

/** Whether a call is one that the server was meant to get, whether or not it serves it. */
function isMeantFor(link: Link, tables: readonly RouteTable[]): boolean {
  const verdict = judgeLink(link, tables, { wantsData: true });
  if (verdict.state === "dead") return verdict.kind !== "unserved" || !!verdict.route;
  return verdict.state === "live" || (verdict.state !== "unknown" && isWithin(link, tables));
}

function decide(
  group: readonly Address[],
  all: readonly RouteTable[],
  trust: Trust,
): Aim | undefined {
  const voters = votersIn(group);
  const tally = (rebase: Rebase, tables = all): Link[] =>
    voters.filter((link) => tables.some((table) => votesFor(link, rebase, table)));
  const wins = (votes: readonly Link[], quorum = QUORUM): boolean =>
    votes.length * 2 >= voters.length && countDifferent(votes) >= quorum;
  const aim = (rebases: readonly Rebase[], takesAll: boolean): Aim => {
    const chosen = all.filter((table) => rebases.some((rebase) => tally(rebase, [table]).length));
    return { tables: chosen.length ? chosen : all, rebases, takesAll };
  };

  const votes = tally(AS_WRITTEN);
  if (trust !== "unknown" && wins(votes)) return aim([AS_WRITTEN], true);
  const rivals = rebasesFor(voters, all).map((rebase) => ({ rebase, votes: tally(rebase) }));
  const winners = [{ rebase: AS_WRITTEN, votes }, ...rivals].flatMap((candidate) =>
    wins(candidate.votes) ? candidate.rebase : [],
  );
  if (trust === "sure" && (votes.length || !winners.length)) return aim([AS_WRITTEN], true);
  if (winners.length) return aim(winners, true);
  if (trust === "unknown" || rivals.some((rival) => rival.votes.length > votes.length)) {
    return undefined;
  }
  if (trust === "local") return wins(votes, QUORUM - 1) ? aim([AS_WRITTEN], false) : undefined;

  const own = group[0]?.isGeneral ? voters.filter((link) => isWithin(link, all)) : voters;
  const strays = own.filter((link) => !isMeantFor(link, all));
  const trunks = prefixesOfAll(all).map(({ trunk }) => trunk);
  const isAccepted =
    strays.length * 2 <= own.length ||
    (countDifferent(strays) <= FEW && strays.every((link) => trunks.includes(firstSegment(link))));
  return isAccepted ? aim([AS_WRITTEN], wins(votes, 1)) : undefined;
}

interface Decision {
  readonly tables: readonly RouteTable[];
  readonly trust: Trust;
  readonly aim: Aim | undefined;
}

const decisions = cached<readonly Address[], Decision[]>(() => []);

/** What a group is aimed at, unless its calls leave that open. */
export function aimOf(
  group: readonly Address[],
  tables: readonly RouteTable[],
  trust: Trust,
): Aim | undefined {
  const known = decisions(group);
  const [last] = known;
  const isCurrent =
    last?.trust === trust &&
    last.tables.length === tables.length &&
    last.tables.every((table, index) => table === tables[index]);
  if (!isCurrent) known[0] = { tables, trust, aim: decide(group, tables, trust) };
  return known[0]?.aim;
}
