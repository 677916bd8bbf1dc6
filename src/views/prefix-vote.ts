// Whether what stands before a view's links is the server's own, by where those links lead.
import type { Server } from "../catalog/servers/server.js";
import { cached, memoized } from "../collections/cached.js";
import { splitLink } from "../routes/link.js";
import { isLive } from "../verdict/verdict.js";
import type { Family } from "./family.js";
import { judgeRequests, requestsOf } from "./link-verdict.js";
import type { ServedView } from "./served-view.js";
import type { ViewLink } from "./view.js";

/** What may put a link under another origin or folder: a leading value, or a client's base URL. */
export function prefixOf({ readings: [pieces = []], client }: ViewLink): string | undefined {
  if (pieces[0]?.text.startsWith("/")) return client;
  const { prefix = [] } = splitLink(pieces) ?? {};
  return prefix.at(-1)?.code?.replace(/^(?:\.\.\/|@root\.|locals\.|it\.)+/, "") ?? client;
}

/** The path by which a link reaches a route, `false` if it leads nowhere, and nothing if that is not known. */
function ballotOf(file: string, link: ViewLink, server: Server): string | false | undefined {
  const requests = requestsOf(file, link, [server]);
  const hit = requests.find((request) => isLive(request, server.tables, { ownsPrefix: true }));
  if (hit) return splitLink(hit.pieces)?.text;
  return judgeRequests(requests, [server]).state === "dead" ? false : undefined;
}

/** How many links cast each ballot. */
type Tally = Map<string | false | undefined, number>;

function add(tally: Tally, ballot: string | false | undefined, count: number): void {
  const total = (tally.get(ballot) ?? 0) + count;
  if (total > 0) tally.set(ballot, total);
  else tally.delete(ballot);
}

const tallies = cached((family: Family) =>
  cached((server: Server) =>
    memoized((prefix): Tally => {
      const tally: Tally = new Map();
      for (const [file, { links }] of family.views) {
        for (const link of links) {
          if (prefixOf(link) === prefix) add(tally, ballotOf(file, link, server), 1);
        }
      }
      return tally;
    }),
  ),
);

/**
 * Whether a link's prefix is the server's own: two of its paths or more reach routes, and few lead nowhere.
 * `written` is what the view has, if `link` only stands in for that.
 */
export function hasOwnPrefix(
  { file, family, servers }: ServedView,
  link: ViewLink,
  written = link,
): boolean {
  const prefix = prefixOf(link);
  if (prefix === undefined) return true;
  return servers.some((server) => {
    let tally = tallies(family())(server)(prefix);
    if (written !== link) {
      tally = new Map(tally);
      add(tally, ballotOf(file, written, server), -1);
      add(tally, ballotOf(file, link, server), 1);
    }
    const live = [...tally].flatMap(([ballot, count]) => (typeof ballot === "string" ? count : []));
    return (
      live.length >= 2 && live.reduce((sum, count) => sum + count) >= 2 * (tally.get(false) ?? 0)
    );
  });
}
