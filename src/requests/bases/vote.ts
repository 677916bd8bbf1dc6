// Whether a group of calls is for our server, and under which base. A vote fills only what the source leaves open.
import { append } from "../../collections/multimap.js";
import type { Link } from "../../routes/link.js";
import { splitPath } from "../../routes/path-shape.js";
import { prefixesOf } from "../../routes/route-prefixes.js";
import type { RouteTable } from "../../routes/table.js";
import { API_SEGMENT } from "../../text/name-hints.js";
import { HOLE, textOf } from "../../text/pieces.js";
import { judgeLink } from "../../verdict/verdict.js";
import type { Address } from "../address.js";
import type { Request } from "../request.js";
import { lacksPrefix } from "../targets.js";
import {
  fitOfRemounted,
  fitsOfRenamed,
  isSlipFor,
  mostOfOneName,
  routeFor,
  votesFor,
} from "./ballots.js";
import { AS_WRITTEN, type Rebase, firstSegment, rebased } from "./rebase.js";

/** What the source shows of a group. */
export interface Knowledge {
  /**
   * - `ours`: it is for these tables
   * - `page`: it goes to the page's own origin
   * - `local`: it stays on this machine, where other servers run too
   * - `unknown`: only a vote can tell
   */
  readonly owner: "ours" | "page" | "local" | "unknown";
  /**
   * - `exact`: the server gets the path as it is read
   * - `written`: the same, unless a proxy that is not read takes off the path that it is mounted at
   * - `open`: any base may be put before it too
   */
  readonly base: "exact" | "written" | "open";
  /** How many different calls must match. By default it takes three to rule out chance. */
  readonly quorum?: number;
}

export interface Aim {
  readonly tables: readonly RouteTable[];
  /** Several where the vote leaves more than one. */
  readonly rebases: readonly Rebase[];
  /** A base under which more of the calls would match, but that the source rules out. */
  readonly rival?: Rebase | undefined;
  /** Whether even calls that are under none of the server's paths are meant for it. */
  readonly takesAll: boolean;
  /** Whether settings state it, so that no call is left to anything else. */
  readonly isStated?: boolean;
  /** The calls that match, where it rests on those. */
  readonly votes?: readonly Link[];
}

const QUORUM = 3;
/** A larger group is sampled. */
const MAX_VOTERS = 80;
/** Up to this many misses under the server's prefix are slips. More may be another server's. */
const FEW = 2;
/** Of the bases with as many votes, so many are searched for near misses. */
const MAX_TIES = 4;
/** The deepest that a proxy is taken to be mounted, as at `/api/v1`. */
const MOUNT_DEPTHS = [1, 2, 3];

export function votersIn(group: readonly Address[]): Link[] {
  const seen = new Map<Request, Link>();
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

export function isMajority(
  votes: readonly Link[],
  voters: readonly Link[],
  quorum = QUORUM,
): boolean {
  return votes.length * 2 >= voters.length && countDifferent(votes) >= quorum;
}

/** Whether a link starts as some route does. */
export function isWithin(link: Link, tables: readonly RouteTable[]): boolean {
  const start = `/${firstSegment(link).toLowerCase()}`;
  return tables.some((table) => prefixesOf(table).starts.has(start));
}

/** Each start that half of the calls share, in place of each base that the tables have. */
function rebasesFor(voters: readonly Link[], tables: readonly RouteTable[]): Rebase[] {
  const starts = new Map<string, Link[]>();
  for (const link of voters) {
    const segments = splitPath(textOf(link.pieces));
    for (const depth of MOUNT_DEPTHS) {
      if (depth < segments.length) append(starts, `/${segments.slice(0, depth).join("/")}`, link);
    }
  }
  const drops = [...starts].flatMap(([start, { length }]) =>
    length * 2 >= voters.length && !start.includes(HOLE) ? start : [],
  );
  const bases = new Set(tables.flatMap((table) => [...prefixesOf(table).bases]));
  const lastOf = (path: string): string | undefined => splitPath(path).at(-1);
  return ["", ...drops].flatMap((drop) =>
    [...bases].flatMap((add) => (lastOf(drop) === lastOf(add) ? [] : { drop, add })),
  );
}

function isAllowedBy(
  { base }: Knowledge,
  { drop, add }: Rebase,
  tables: readonly RouteTable[],
): boolean {
  if (!drop) return !add || base === "open";
  if (!add && tables.some((table) => lacksPrefix(table))) return true;
  const [mount = ""] = splitPath(drop.toLowerCase());
  const trunks = tables.map((table) => prefixesOf(table).trunk);
  // A proxy at `/backend` may lead to `/api`. A client at `/api` for a server at `/v2` has been left behind.
  const isMount = add ? !API_SEGMENT.test(mount) && trunks.includes(splitPath(add)[0]) : true;
  return base !== "exact" && isMount && !trunks.includes(mount);
}

/** Whether the calls are ours, though a slip, or a controller that is renamed or gone, has cost them their majority. */
function winsWithNearMisses(
  voters: readonly Link[],
  { rebase, votes }: Tally,
  tables: readonly RouteTable[],
  quorum = QUORUM,
): boolean {
  if (countDifferent(voters) < quorum) return false;
  const place = (links: readonly Link[]): Link[] =>
    links.flatMap((link) => rebased(link, rebase) ?? []);
  const [hits, misses] = [place(votes), voters.filter((link) => !votes.includes(link))];
  return tables.some((table) => {
    const slips = misses.filter((link) => isSlipFor(link, rebase, table));
    const called = new Set(hits.flatMap((link) => routeFor(link, table)?.route.base ?? []));
    // A controller that is gone leaves nothing to fit, so the other calls must be many and varied.
    const lost = mostOfOneName(misses, table).length;
    const isBroad = called.size > 1 && countDifferent(hits) >= 2 * QUORUM;
    if (isBroad && hits.length * 2 >= voters.length - lost) return true;
    const others = misses.filter((link) => !slips.includes(link));
    const remounted = others.flatMap((link) => fitOfRemounted(link, table) ?? []);
    const left = others.filter((link) => !remounted.some((fit) => fit.link === link));
    const fits = [...remounted, ...fitsOfRenamed(left, rebase, table, called)];
    const telling = [
      ...hits,
      ...slips,
      ...fits.flatMap(({ link, isTelling }) => (isTelling ? link : [])),
    ];
    return (
      countDifferent(telling) >= Math.max(1, quorum - 1) &&
      isMajority([...hits, ...slips, ...fits.map(({ link }) => link)], voters, quorum)
    );
  });
}

/** Whether a call is one that the server was meant to get, whether or not it serves it. */
function isMeantFor(link: Link, tables: readonly RouteTable[]): boolean {
  const verdict = judgeLink(link, tables, { wantsData: true });
  if (verdict.state === "dead") return verdict.kind !== "unserved" || !!verdict.route;
  return verdict.state === "live" || (verdict.state !== "unknown" && isWithin(link, tables));
}

/** Whether a few calls to the page's own origin, too few to vote, look like the server's. */
function looksOwn(
  voters: readonly Link[],
  isGeneral: boolean,
  tables: readonly RouteTable[],
): boolean {
  const own = isGeneral ? voters.filter((link) => isWithin(link, tables)) : voters;
  const strays = own.filter((link) => !isMeantFor(link, tables));
  const trunks = tables.map((table) => prefixesOf(table).trunk);
  return (
    strays.length * 2 <= own.length ||
    (countDifferent(strays) <= FEW && strays.every((link) => trunks.includes(firstSegment(link))))
  );
}

interface Tally {
  readonly rebase: Rebase;
  readonly votes: readonly Link[];
}

/** What some calls are aimed at, unless they leave that open. */
export function vote(
  voters: readonly Link[],
  all: readonly RouteTable[],
  known: Knowledge,
  isGeneral: boolean,
): Aim | undefined {
  if (known.owner === "unknown" && countDifferent(voters) < (known.quorum ?? QUORUM)) {
    return undefined;
  }
  const tally = (rebase: Rebase, tables = all): Tally => ({
    rebase,
    votes: voters.filter((link) => tables.some((table) => votesFor(link, rebase, table))),
  });
  const wins = ({ votes }: Tally): boolean => isMajority(votes, voters, known.quorum);
  const written = tally(AS_WRITTEN);
  const isSettled =
    wins(written) && (known.base !== "open" || written.votes.length === voters.length);
  const others = isSettled ? [] : rebasesFor(voters, all).map((rebase) => tally(rebase));
  // The sort is stable, so the path as it is written wins a tie.
  const ranked = [written, ...others].sort((a, b) => b.votes.length - a.votes.length);
  const allowed = ranked.filter(({ rebase }) => isAllowedBy(known, rebase, all));
  const [[first = written], [best = written]] = [ranked, allowed];

  const aim = (chosen: readonly Tally[], takesAll = true): Aim => {
    const rebases = chosen.map(({ rebase }) => rebase);
    const isBeaten = first.votes.length > Math.max(1, chosen[0]?.votes.length ?? 0);
    const rival = isBeaten ? first.rebase : undefined;
    const tables = all.filter((table) =>
      [...rebases, ...(rival ? [rival] : [])].some((rebase) => tally(rebase, [table]).votes.length),
    );
    const votes = known.owner === "ours" ? undefined : chosen[0]?.votes;
    return {
      tables: tables.length ? tables : all,
      rebases,
      rival,
      takesAll,
      ...(votes && { votes }),
    };
  };
  const winners = allowed.filter(wins);
  if (known.owner === "ours") {
    const isRebased = winners.length > 0 && !written.votes.length;
    return aim(isRebased ? winners : [all.some(lacksPrefix) ? best : written]);
  }
  if (winners.length) return aim(winners);
  // The calls are ours, and their base is wrong.
  if (wins(first)) return aim([best]);
  const near = allowed
    .filter(({ votes }) => votes.length === best.votes.length)
    .slice(0, MAX_TIES)
    .find((each) => winsWithNearMisses(voters, each, all, known.quorum));
  if (near) return aim([near]);
  if (known.owner === "unknown" || best !== written) return undefined;
  if (known.owner === "local") {
    return isMajority(first.votes, voters, QUORUM - 1) ? aim([written], false) : undefined;
  }
  return looksOwn(voters, isGeneral, all)
    ? aim([written], isMajority(written.votes, voters, 1))
    : undefined;
}
