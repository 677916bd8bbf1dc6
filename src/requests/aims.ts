// Whose server a group of calls is for: what the source shows of that, and then the vote.
import type { Link } from "../routes/link.js";
import type { RouteTable } from "../routes/table.js";
import type { Settings } from "../settings.js";
import { textOf } from "../text/pieces.js";
import { type Doubt, doubt } from "../verdict/doubt.js";
import {
  type Address,
  UNKNOWN_ORIGIN,
  addressOf,
  isTestClient,
  localPort,
  withStart,
} from "./address.js";
import { votesFor } from "./bases/ballots.js";
import { AS_WRITTEN, type Rebase, rebased, startsAt } from "./bases/rebase.js";
import { type Aim, type Knowledge, isMajority, vote, votersIn } from "./bases/vote.js";
import type { Census } from "./census.js";
import { isLearnt, showsClient } from "./learnt.js";
import { type Reading, kindOfTest } from "./request.js";
import type { Targets } from "./targets.js";

interface Ballot {
  readonly voters: readonly Link[];
  readonly tables: readonly RouteTable[];
  readonly known: Knowledge;
  readonly isGeneral: boolean;
  readonly aim: Aim | undefined;
  /** The aims with one start of the calls' paths written otherwise. */
  readonly variants: Map<string, Aim | undefined>;
}

const lastBallot = new WeakMap<readonly Address[], Ballot>();

function ballotOf(
  group: readonly Address[],
  tables: readonly RouteTable[],
  known: Knowledge,
): Ballot {
  const last = lastBallot.get(group);
  const isCurrent =
    last?.known.owner === known.owner &&
    last.known.base === known.base &&
    last.tables.length === tables.length &&
    last.tables.every((table, index) => table === tables[index]);
  if (isCurrent) return last;
  const [voters, isGeneral] = [votersIn(group), !!group[0]?.isGeneral];
  const aim = vote(voters, tables, known, isGeneral);
  const ballot = { voters, tables, known, isGeneral, aim, variants: new Map() };
  lastBallot.set(group, ballot);
  return ballot;
}

function isListed(origin: string, { origins = [] }: Settings): boolean {
  return origins.some((own) => `${own}/`.startsWith(`${origin}/`));
}

export function isForeign({ origin, url }: Address, settings: Settings): boolean {
  // A development server may reach ours by any name, such as a container's.
  return (
    origin.includes("//") &&
    localPort(origin) === undefined &&
    !url.proxy &&
    !isListed(origin, settings)
  );
}

/** The aims of one file's calls in one lint. */
export class Aims {
  readonly #ballots = new Map<string, Ballot | Doubt>();

  constructor(
    private readonly reading: Reading,
    private readonly census: Census,
    private readonly targets: Targets,
    private readonly settings: Settings,
  ) {}

  isTest({ attempt }: Address): boolean {
    return isTestClient(attempt) || !!kindOfTest(this.reading);
  }

  #tablesFor(address: Address): RouteTable[] {
    return this.isTest(address) ? this.targets.forTest() : this.targets.forClient();
  }

  #knowledgeOf(
    address: Address,
    tables: readonly RouteTable[],
  ): [Knowledge, readonly RouteTable[]] {
    const { origin, url, attempt, lead } = address;
    const { frontEnd } = this.census;
    if (origin === UNKNOWN_ORIGIN || attempt.library === "presumed" || attempt.app) {
      // A test's client is for its own package's server, unless its calls say otherwise.
      return [
        { owner: "unknown", base: "open", ...(isTestClient(attempt) && { quorum: 1 }) },
        tables,
      ];
    }
    const port = url.proxy ? /:(\d+)$/.exec(origin)?.[1] : localPort(origin);
    const atPort = tables.filter(({ ports }) => port && ports.includes(port));
    if (url.proxy === "unread" || this.census.rewritten.has(attempt.client)) {
      return [{ owner: origin && !atPort.length ? "unknown" : "page", base: "open" }, tables];
    }
    const base = url.proxy || atPort.length ? "exact" : "written";
    if (atPort.length) return [{ owner: "ours", base }, atPort];
    if (origin && isListed(origin, this.settings)) return [{ owner: "ours", base }, tables];
    if (origin) {
      return [
        { owner: tables.some(({ ports }) => ports.length) ? "unknown" : "local", base },
        tables,
      ];
    }
    const mayGetBase = !lead && frontEnd.mayAddBase(attempt.library);
    const others = tables.length === 1 ? tables[0]?.others : undefined;
    const isServed = others?.frontEnd() === "served" && others.mayServe(frontEnd.folder ?? "");
    const own = isServed && !frontEnd.hasUnreadProxy ? "exact" : "written";
    return [{ owner: "page", base: mayGetBase || frontEnd.hasUnreadProxy ? "open" : own }, tables];
  }

  #ballotOf(address: Address): Ballot | Doubt {
    const { attempt, baseName } = address;
    if (isForeign(address, this.settings)) return doubt("otherHost", baseName);
    const setup = attempt.app && this.reading.setups.get(attempt.app);
    if (setup?.hasOwnRoutes) return doubt("testRoutes");
    const group = this.census.groupOf(address.group);
    const asSetUp = setup ? this.targets.forSetup(setup) : [];
    // A test passes in its own CI, so where none of its calls match, its set-up is misread.
    if (asSetUp.length) return ballotOf(group, asSetUp, { owner: "ours", base: "open" });
    const all = this.#tablesFor(address);
    if (!all.length) return this.targets.isServerCode ? doubt("otherService") : doubt("noServer");
    const [known, tables] = this.#knowledgeOf(address, all);
    return ballotOf(group, tables, known);
  }

  #ballot(address: Address): Ballot | Doubt {
    const ballot = this.#ballots.get(address.group) ?? this.#ballotOf(address);
    this.#ballots.set(address.group, ballot);
    if (!("aim" in ballot) || ballot.aim || !address.isRelative) return ballot;
    // One call without its leading slash goes by the client's others.
    const rooted = addressOf(
      address.request,
      address.attempt,
      withStart({ ...address.url, lead: 0 }, 0, [{ text: "/" }]),
    );
    const [sibling] = this.census.groupOf(rooted?.group.replace(/\0\/?\0/, "\0\0") ?? "");
    return sibling ? this.#ballot(sibling) : ballot;
  }

  /** What an address is aimed at. With `change`, what it would be if all calls that start so were changed. */
  of(address: Address, change?: Rebase): Aim | Doubt {
    const ballot = this.#ballot(address);
    if ("reason" in ballot) {
      const isOwnPath = (): boolean =>
        this.targets.forTest().some((table) => votesFor(address.link, AS_WRITTEN, table));
      const isOwnCall =
        ballot.reason === "otherService" && !isLearnt(address.attempt) && isOwnPath();
      return isOwnCall ? doubt("ownCall", address.baseName) : ballot;
    }
    const aim = change ? variantOf(ballot, change) : ballot.aim;
    if (isLearnt(address.attempt)) {
      // It is the whole place that shows a client, and one slip does not undo that.
      const isClient =
        aim && ballot.aim && showsClient(ballot.aim, ballot.voters, this.census.pages());
      return isClient ? aim : doubt("unreadUse");
    }
    if (aim) return aim;
    const isElsewhere =
      address.url.proxy && ballot.known.owner === "unknown" && address.origin !== UNKNOWN_ORIGIN;
    const { baseName } = address.asWritten ?? address;
    return isElsewhere && !change ? doubt("frontEndPath") : doubt("unknownBase", baseName);
  }
}

function variantOf(
  { aim, voters, tables, known, isGeneral, variants }: Ballot,
  change: Rebase,
): Aim | undefined {
  const key = `${change.drop} ${change.add}`;
  if (!aim?.votes || variants.has(key)) return aim?.votes ? variants.get(key) : aim;
  const left = aim.votes.filter(({ pieces }) => !startsAt(textOf(pieces), change.drop));
  const changed = (): Link[] => voters.map((link) => rebased(link, change) ?? link);
  variants.set(
    key,
    isMajority(left, voters, known.quorum) ? aim : vote(changed(), tables, known, isGeneral),
  );
  return variants.get(key);
}
