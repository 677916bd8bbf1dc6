// The verdict on one address: whose it is, and whether that server serves it.
import { couldMatch } from "../catalog/path-shape.js";
import { type Link, textOf } from "../links/link.js";
import { pathShape } from "../links/match.js";
import { type Death, type Server, judgeLink } from "../links/verdict.js";
import type { Settings } from "../settings.js";
import { type Address, UNKNOWN_ORIGIN } from "./address.js";
import { type Census, isTestClient, testKind } from "./census.js";
import { expectsFailure } from "./expectations.js";
import type { Piece } from "./reading/values.js";
import type { Reading } from "./request.js";
import { crossedFaultOf, slipOf } from "./slips.js";
import type { Targets } from "./targets.js";
import {
  AS_WRITTEN,
  type Aim,
  type Trust,
  aimOf,
  firstSegment,
  isWithin,
  rebased,
  territoriesOf,
} from "./vote.js";

/** Why a call is not judged. */
export type Silence = "noServer" | "foreign" | "noBase" | "ownRoutes" | "unreadable";

export interface DeadRequest {
  readonly state: "dead";
  readonly address: Address;
  /** As the server gets it. */
  readonly link: Link<Piece>;
  readonly death: Death<Piece>;
  /** Whether a route does serve it, by taking a misspelt word for a value. */
  readonly isSlip: boolean;
}

export type Finding =
  | DeadRequest
  | { readonly state: "live" | "elsewhere"; readonly address: Address }
  | {
      readonly state: "silent";
      readonly address: Address;
      readonly reason: Silence;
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

function trustIn({ origin }: Address, servers: readonly Server[], settings: Settings): Trust {
  if (!origin) return "read";
  if (origin === UNKNOWN_ORIGIN) return "unknown";
  if (isListed(origin, settings)) return "sure";
  const ports = territoriesOf(servers).flatMap((territory) => territory.ports);
  if (!ports.length) return "local";
  return ports.includes(LOOPBACK.exec(origin)?.[1] ?? "80") ? "sure" : "unknown";
}

/** Judges the addresses of one file in one lint. */
export class Judge {
  readonly #aims = new Map<string, Aim | Exclude<Silence, "unreadable">>();

  constructor(
    private readonly reading: Reading,
    private readonly census: Census,
    private readonly targets: Targets,
    private readonly settings: Settings,
  ) {}

  #aimOf(address: Address): Aim | Exclude<Silence, "unreadable"> {
    const { reading, targets } = this;
    const { attempt } = address;
    if (isForeign(address, this.settings)) return "foreign";
    const setup = attempt.app && reading.setups.get(attempt.app);
    if (setup?.hasOwnRoutes) return "ownRoutes";
    const asSetUp = setup ? targets.forSetup(setup) : [];
    const isTest = isTestClient(attempt) || !!testKind(reading);
    const others = (): Server[] => (isTest ? targets.forTest() : targets.forClient());
    const servers = asSetUp.length ? asSetUp : others();
    if (!servers.length) return "noServer";

    let trust = trustIn(address, servers, this.settings);
    if (asSetUp.length) trust = "sure";
    else if (setup ?? attempt.library === "presumed") trust = "unknown";
    return aimOf(this.census.groupOf(address), servers, trust) ?? "noBase";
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
    const territories = territoriesOf(aim.servers);
    const shape = pathShape(written.pieces);
    const isProxied = this.census.frontEnd.proxied.some(
      (path) =>
        path.length > +(firstSegment(written) !== firstSegment(link)) &&
        shape.segments.length >= path.length &&
        couldMatch(path, shape, false) &&
        !territories.some(({ starts }) => starts.has(`/${path.join("/")}`)),
    );
    if (isProxied) return true;
    if (death.route ?? isWithin(link, aim.servers)) return false;
    return !aim.takesAll || territories.some(({ trunk }) => trunk);
  }

  judge(address: Address): Finding {
    const aim = this.#aims.get(address.group) ?? this.#aimOf(address);
    this.#aims.set(address.group, aim);
    if (typeof aim === "string") return { state: "silent", address, reason: aim };

    const { servers, rebases } = aim;
    let first: DeadRequest | undefined;
    for (const link of rebases.flatMap((rebase) => rebased(address.link, rebase) ?? [])) {
      const verdict = judgeLink(link, servers, STANDARD);
      const slip = verdict.state === "live" ? slipOf(link, servers, verdict.route) : undefined;
      const isUnsure = verdict.state === "live" && !verdict.route;
      const death = slip ?? (isUnsure ? crossedFaultOf(link, servers) : undefined) ?? verdict;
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
      judgeLink(address.link, servers, STANDARD).state === "live"
    ) {
      return { state: "live", address };
    }
    // A preflight is answered for any path.
    if (!first || address.link.verb === "OPTIONS") return { state: "elsewhere", address };
    const { call, path } = address.request;
    const isTest = isTestClient(address.attempt) || !!testKind(this.reading);
    const isExpected = isTest && expectsFailure(call, path, "taker" in first.death);
    return isExpected ? { state: "live", address } : first;
  }
}
