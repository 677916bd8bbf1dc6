// Which server a group of calls is aimed at, and under which base. A proxy or an interceptor
// can change a base that the source gives, so the calls have a say in that too.
import { isDynamic, patternSegments, splitPath } from "../catalog/path-shape.js";
import { type Link, textOf } from "../links/link.js";
import { matchPieces } from "../links/match.js";
import { type Server, judgeLink } from "../links/verdict.js";
import { cached } from "../program/cached.js";
import type { Address } from "./address.js";
import { slice } from "./reading/strings.js";
import type { Piece } from "./reading/values.js";
import type { Request } from "./request.js";
import { type Territory, territoryOf } from "./territory.js";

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
  readonly servers: readonly Server[];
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

export function rebased(link: Link<Piece>, { drop, add }: Rebase): Link<Piece> | undefined {
  if (!drop && !add) return link;
  if (!textOf(link.pieces).startsWith(`${drop}/`)) return undefined;
  return { ...link, pieces: [...(add ? [{ text: add }] : []), ...slice(link.pieces, drop.length)] };
}

export function firstSegment({ pieces }: Link): string {
  return textOf(pieces).split("/", 2)[1] ?? "";
}

export function territoriesOf(servers: readonly Server[]): Territory[] {
  return servers.flatMap(({ apps }) => apps.map(territoryOf));
}

/** Whether a link starts as some route does. */
export function isWithin(link: Link, servers: readonly Server[]): boolean {
  const start = `/${firstSegment(link).toLowerCase()}`;
  return territoriesOf(servers).some(({ starts }) => starts.has(start));
}

/** Whether a route matches a word that the call itself writes. Any word matches `/users/:id`. */
function votesFor(written: Link<Piece>, rebase: Rebase, { apps }: Server): boolean {
  const link = rebased(written, rebase);
  return (
    !!link &&
    apps.some((app) => {
      const spelling = matchPieces(app, link.pieces, link.verb)?.spelling;
      const own = spelling ? patternSegments(spelling).slice(splitPath(rebase.add).length) : [];
      return own.some((segment) => !isDynamic(segment) && segment !== territoryOf(app).trunk);
    })
  );
}

function votersIn(group: readonly Address[]): Link<Piece>[] {
  const seen = new Map<Request, Link<Piece>>();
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

function rebasesFor(voters: readonly Link[], servers: readonly Server[]): Rebase[] {
  const starts = voters.map(firstSegment);
  const common = [...new Set(starts)].filter(
    (start) => starts.filter((other) => other === start).length * 2 >= starts.length,
  );
  const bases = new Set(territoriesOf(servers).flatMap((territory) => [...territory.bases]));
  return ["", ...common.map((start) => `/${start}`)].flatMap((drop) =>
    [...bases].flatMap((add) => (drop === add ? [] : { drop, add })),
  );
}

/** Whether a call is one that the server was meant to get, whether or not it serves it. */
function isMeantFor(link: Link, servers: readonly Server[]): boolean {
  const verdict = judgeLink(link, servers, { wantsData: true });
  if (verdict.state === "dead") return verdict.kind !== "unserved" || !!verdict.route;
  return verdict.state === "live" || (verdict.state !== "unknown" && isWithin(link, servers));
}

function decide(group: readonly Address[], all: readonly Server[], trust: Trust): Aim | undefined {
  const voters = votersIn(group);
  const tally = (rebase: Rebase, servers = all): Link[] =>
    voters.filter((link) => servers.some((server) => votesFor(link, rebase, server)));
  const wins = (votes: readonly Link[], quorum = QUORUM): boolean =>
    votes.length * 2 >= voters.length && countDifferent(votes) >= quorum;
  const aim = (rebases: readonly Rebase[], takesAll: boolean): Aim => {
    const chosen = all.filter((server) => rebases.some((rebase) => tally(rebase, [server]).length));
    return { servers: chosen.length ? chosen : all, rebases, takesAll };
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
  const trunks = territoriesOf(all).map(({ trunk }) => trunk);
  const isAccepted =
    strays.length * 2 <= own.length ||
    (countDifferent(strays) <= FEW && strays.every((link) => trunks.includes(firstSegment(link))));
  return isAccepted ? aim([AS_WRITTEN], wins(votes, 1)) : undefined;
}

interface Decision {
  readonly servers: readonly Server[];
  readonly trust: Trust;
  readonly aim: Aim | undefined;
}

const decisions = cached<readonly Address[], Decision[]>(() => []);

/** What a group is aimed at, unless its calls leave that open. */
export function aimOf(
  group: readonly Address[],
  servers: readonly Server[],
  trust: Trust,
): Aim | undefined {
  const known = decisions(group);
  const [last] = known;
  const isCurrent =
    last?.trust === trust &&
    last.servers.length === servers.length &&
    last.servers.every((server, index) => server === servers[index]);
  if (!isCurrent) known[0] = { servers, trust, aim: decide(group, servers, trust) };
  return known[0]?.aim;
}
