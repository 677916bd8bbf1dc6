// The verdict on one address: whose it is, and whether that server serves it.
import type { TracedPiece } from "../interpreter/values.js";
import type { Link } from "../routes/link.js";
import { pathShape } from "../routes/match.js";
import { couldMatch } from "../routes/path-shape.js";
import type { RouteTable } from "../routes/table.js";
import type { Settings } from "../settings.js";
import { textOf } from "../text/pieces.js";
import { crossedFaultOf, slipOf } from "../verdict/slips.js";
import { type Death, judgeLink } from "../verdict/verdict.js";
import { type Address, UNKNOWN_ORIGIN } from "./address.js";
import { type Census, isTestClient } from "./census.js";
import { expectsFailure } from "./expectations.js";
import { type Reading, kindOfTest } from "./request.js";
import type { Targets } from "./targets.js";
import {
  AS_WRITTEN,
  type Aim,
  type Trust,
  aimOf,
  firstSegment,
  isWithin,
  prefixesOfAll,
  rebased,
} from "./vote.js";

/** Why a call is not judged. */
export type SkipReason = "noServer" | "foreign" | "noBase" | "ownRoutes" | "unreadable";

export interface DeadRequest {
  readonly state: "dead";
  readonly address: Address;
  /** As the server gets it. */
  readonly link: Link<TracedPiece>;
  readonly death: Death<TracedPiece>;
  /** Whether a route does serve it, by taking a misspelt word for a value. */
  readonly isSlip: boolean;
}

export type Finding =
  | DeadRequest
  | { readonly state: "live" | "elsewhere"; readonly address: Address }
  | {
      readonly state: "silent";
      readonly address: Address;
      readonly reason: SkipReason;
    };

const LOOPBACK = /\/\/(?:localhost|127\.0\.0\.1|0\.0\.0\.0|\[::1\])(?::(\d+))?$/i;
/** What Nest's packages serve with no controller in the app's source. */
const BUILT_IN = /^(?:\/api)?\/(?:graphql|socket\.io|trpc|metrics|_next)(?:\/|$)|-(?:json|yaml)$/;
const STANDARD = { wantsData: true };

function isListed(origin: string, { origins = [] }: Settings): boolean {
  return origins.some((own) => `${own}/`.startsWith(`${origin}/`));
}

export function isForeign({ origin }: Address, settings: Settings): boolean {
  return origin.includes("//") && !LOOPBACK.test(origin) && !isListed(origin, settings);
}

function trustIn({ origin }: Address, tables: readonly RouteTable[], settings: Settings): Trust {
  if (!origin) return "read";
  if (origin === UNKNOWN_ORIGIN) return "unknown";
  if (isListed(origin, settings)) return "sure";
  const ports = tables.flatMap((table) => table.ports);
  if (!ports.length) return "local";
  return ports.includes(LOOPBACK.exec(origin)?.[1] ?? "80") ? "sure" : "unknown";
}

/** Judges the addresses of one file in one lint. */
export class Judge {
  readonly #aims = new Map<string, Aim | Exclude<SkipReason, "unreadable">>();

  constructor(
    private readonly reading: Reading,
    private readonly census: Census,
    private readonly targets: Targets,
    private readonly settings: Settings,
  ) {}

  #aimOf(address: Address): Aim | Exclude<SkipReason, "unreadable"> {
    const { reading, targets } = this;
    const { attempt } = address;
    if (isForeign(address, this.settings)) return "foreign";
    const setup = attempt.app && reading.setups.get(attempt.app);
    if (setup?.hasOwnRoutes) return "ownRoutes";
    const asSetUp = setup ? targets.forSetup(setup) : [];
    const isTest = isTestClient(attempt) || !!kindOfTest(reading);
    const others = (): RouteTable[] => (isTest ? targets.forTest() : targets.forClient());
    const tables = asSetUp.length ? asSetUp : others();
    if (!tables.length) return "noServer";

    let trust = trustIn(address, tables, this.settings);
    if (asSetUp.length) trust = "sure";
    else if (setup ?? attempt.library === "presumed") trust = "unknown";
    return aimOf(this.census.groupOf(address), tables, trust) ?? "noBase";
  }

  /** Whether a path that no route serves may be meant for something else at the same origin. */
  #mayGoElsewhere(
    { link: written, attempt }: Address,
    link: Link,
    death: Death,
    aim: Aim,
  ): boolean {
    if (BUILT_IN.test(textOf(link.pieces))) return true;
    if (attempt.app) return false;
    const prefixes = prefixesOfAll(aim.tables);
    const shape = pathShape(written.pieces);
    const isProxied = this.census.frontEnd.proxied.some(
      (path) =>
        path.length > +(firstSegment(written) !== firstSegment(link)) &&
        shape.segments.length >= path.length &&
        couldMatch(path, shape, false) &&
        !prefixes.some(({ starts }) => starts.has(`/${path.join("/")}`)),
    );
    if (isProxied) return true;
    if (death.route ?? isWithin(link, aim.tables)) return false;
    return !aim.takesAll || prefixes.some(({ trunk }) => trunk);
  }

  judge(address: Address): Finding {
    const aim = this.#aims.get(address.group) ?? this.#aimOf(address);
    this.#aims.set(address.group, aim);
    if (typeof aim === "string") return { state: "silent", address, reason: aim };

    const { tables, rebases } = aim;
    let first: DeadRequest | undefined;
    for (const link of rebases.flatMap((rebase) => rebased(address.link, rebase) ?? [])) {
      const verdict = judgeLink(link, tables, STANDARD);
      const slip = verdict.state === "live" ? slipOf(link, tables, verdict.route) : undefined;
      const isUnsure = verdict.state === "live" && !verdict.route;
      const death = slip ?? (isUnsure ? crossedFaultOf(link, tables) : undefined) ?? verdict;
      if (death.state === "live") return { state: "live", address };
      if (death.state === "unreadable") return { state: "silent", address, reason: "unreadable" };
      if (death.state !== "dead" || this.#mayGoElsewhere(address, link, death, aim)) {
        return { state: "elsewhere", address };
      }
      if (!first?.death.route) first = { state: "dead", address, link, death, isSlip: !!slip };
    }
    // What adds a base may pass over a path that has it already.
    if (
      !rebases.includes(AS_WRITTEN) &&
      judgeLink(address.link, tables, STANDARD).state === "live"
    ) {
      return { state: "live", address };
    }
    // A preflight is answered for any path.
    if (!first || address.link.verb === "OPTIONS") return { state: "elsewhere", address };
    const { call, path } = address.request;
    const isTest = isTestClient(address.attempt) || !!kindOfTest(this.reading);
    const isExpected = isTest && expectsFailure(call, path, "taker" in first.death);
    return isExpected ? { state: "live", address } : first;
  }
}
