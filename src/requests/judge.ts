// The verdict on one address, once it is known what it is aimed at.
import type { TracedPiece } from "../interpreter/values.js";
import type { Link } from "../routes/link.js";
import { splitPath } from "../routes/path-shape.js";
import { prefixesOf } from "../routes/route-prefixes.js";
import type { RouteTable } from "../routes/table.js";
import type { Settings } from "../settings.js";
import { HOLE, textOf } from "../text/pieces.js";
import { crossedFaultOf } from "../verdict/crossed.js";
import { type Doubt, doubt } from "../verdict/doubt.js";
import { type Death, type Finding, judgeLink } from "../verdict/verdict.js";
import type { Address } from "./address.js";
import { Aims } from "./aims.js";
import { votesFor } from "./bases/ballots.js";
import { AS_WRITTEN, type Rebase, rebased } from "./bases/rebase.js";
import { statedBase } from "./bases/stated-base.js";
import { type Aim, isWithin } from "./bases/vote.js";
import { type Census, isForFile, isForFrontEnd, isMocked } from "./census.js";
import { expectsFailure } from "./expectations.js";
import type { Reading } from "./request.js";
import type { Targets } from "./targets.js";

export interface RequestFinding extends Finding<TracedPiece> {
  readonly address: Address;
  /** As the server gets it, where it is dead. */
  readonly sent?: Link<TracedPiece> | undefined;
  /** A base under which it would match, but that the source rules out. */
  readonly rival?: Rebase | undefined;
  /** What the vote has filled in. */
  readonly assumed?: Rebase | undefined;
  /** Whether it was held against routes, or is shown to be allowed. */
  readonly isAimed: boolean;
}

type Outcome = Pick<RequestFinding, "verdict" | "sent">;

/** What Nest's packages serve with no controller in the app's source. */
const BUILT_IN = /^(?:\/api)?\/(?:graphql|socket\.io|trpc|metrics|_next)(?:\/|$)/;
const STANDARD = { wantsData: true };

function verdictOn(
  link: Link<TracedPiece>,
  { query, attempt }: Address,
  tables: readonly RouteTable[],
): Outcome {
  const headers =
    attempt.headers &&
    new Map(
      [...attempt.headers].map(([name, value]) => [name, value === HOLE ? undefined : value]),
    );
  const whole = { ...link, pieces: [...link.pieces, ...query], headers };
  const verdict = judgeLink(whole, tables, STANDARD);
  const isVague = verdict.state === "live" && !verdict.route;
  return { verdict: (isVague ? crossedFaultOf(link, tables) : undefined) ?? verdict, sent: link };
}

/** Why a path that no route serves may be meant for something else at the same origin. */
function doubtAbout(
  address: Address,
  link: Link,
  death: Death,
  { tables, takesAll, isStated }: Aim,
): Doubt | undefined {
  // A preflight is answered for any path.
  if (BUILT_IN.test(textOf(link.pieces)) || link.verb === "OPTIONS") return doubt("middleware");
  const { isGeneral, attempt } = address.asWritten ?? address;
  if (isStated || attempt.app || death.route || isWithin(link, tables)) return undefined;
  const isShared = isGeneral && tables.some((table) => prefixesOf(table).trunk);
  return !takesAll || (isShared && !address.url.proxy) ? doubt("mayBePage") : undefined;
}

function judgeUnder(aim: Aim, address: Address, written: Link<TracedPiece>): Outcome {
  const { tables, rebases, rival } = aim;
  let first: Outcome | undefined;
  const placed = rebases.flatMap((rebase) => rebased(written, rebase) ?? []);
  for (const link of placed) {
    const outcome = verdictOn(link, address, tables);
    const { verdict } = outcome;
    if (verdict.state !== "dead") return outcome;
    const isLeftBehind = rival && tables.some((table) => votesFor(written, rival, table));
    const found = isLeftBehind ? undefined : doubtAbout(address, link, verdict, aim);
    if (found) return { verdict: found };
    if (first?.verdict.state !== "dead" || !first.verdict.route) first = outcome;
  }
  // What adds a base may pass over a path that has it already, and a proxy passes over other paths.
  const asWritten = rebases.includes(AS_WRITTEN) ? undefined : verdictOn(written, address, tables);
  if (asWritten?.verdict.state !== "live") return first ?? { verdict: doubt("mayBePage") };
  const { baseName } = address.asWritten ?? address;
  return placed.length ? { verdict: doubt("secondBase", baseName) } : asWritten;
}

/** The start of a path up to the one segment in which another differs from it. */
function changeBetween(before: Link, after: Link): Rebase {
  const [old = [], now = []] = [before, after].map(({ pieces }) => splitPath(textOf(pieces)));
  const end = old.findIndex((segment, index) => segment !== now[index]) + 1;
  return { drop: `/${old.slice(0, end).join("/")}`, add: `/${now.slice(0, end).join("/")}` };
}

/** Judges the addresses of one file in one lint. */
export class Judge {
  readonly #aims: Aims;

  constructor(
    private readonly reading: Reading,
    private readonly census: Census,
    private readonly targets: Targets,
    private readonly settings: Settings,
  ) {
    this.#aims = new Aims(reading, census, targets, settings);
  }

  #aimOf(address: Address, stated: Rebase | false | undefined, change?: Rebase): Aim | Doubt {
    if (isMocked(address, this.reading)) return doubt("otherService");
    if (stated === false) return doubt("otherHost", address.baseName);
    if (stated) {
      return {
        tables: this.targets.forTest(),
        rebases: [stated],
        takesAll: true,
        isStated: true,
      };
    }
    const isOwn =
      isForFrontEnd(address, this.census.frontEnd) || (isForFile(address) && !address.origin);
    return isOwn ? doubt("frontEndPath") : this.#aims.of(address, change);
  }

  #outcome(aim: Aim | Doubt, address: Address, link: Link<TracedPiece>): Outcome {
    if ("reason" in aim) return { verdict: aim };
    const { attempt, request } = address;
    const outcome = judgeUnder(aim, address, link);
    const { verdict } = outcome;
    if (attempt.fault && verdict.state !== "elsewhere") {
      return {
        verdict: {
          state: "dead",
          kind: "unserved",
          route: undefined,
          path: link.pieces,
          verb: link.verb,
        },
      };
    }
    if (verdict.state !== "dead") return outcome;
    if (isForFile(address)) return { verdict: doubt("noFiles") };
    const isExpected =
      this.#aims.isTest(address) && expectsFailure(request.call, request.path, "taker" in verdict);
    return isExpected ? { verdict: doubt("expectedFailure") } : outcome;
  }

  judge(arrived: Address): RequestFinding {
    const written = arrived.asWritten ?? arrived;
    const stated = statedBase(written, this.settings);
    const address = stated === undefined ? arrived : written;
    const { link, lead } = address;
    const aim = this.#aimOf(address, stated);
    const isAimed = !("reason" in aim);
    const { rival, rebases = [], tables = [] } = isAimed ? aim : {};
    const [assumed] = stated || rebases.includes(AS_WRITTEN) ? [] : rebases;
    return {
      ...this.#outcome(aim, address, link),
      address,
      link,
      lead: Math.max(lead, rebases[0]?.drop.length ?? 0),
      isAimed,
      assumed,
      rival: rival && tables.some((table) => votesFor(link, rival, table)) ? rival : undefined,
      retry: (pieces, keepsVote) => {
        const other = { ...link, pieces };
        const { verdict } = this.#outcome(aim, address, other);
        // A call that dies may cost its client the vote.
        if (verdict.state !== "dead" || keepsVote) return verdict;
        const revised = this.#aimOf(address, stated, changeBetween(link, other));
        return revised === aim ? verdict : this.#outcome(revised, address, other).verdict;
      },
    };
  }
}
