// What stands before a view's links, by where those links lead: the server's origin, its global prefix, or neither.
import type { Server } from "../catalog/servers/server.js";
import { cached } from "../collections/cached.js";
import { splitLink } from "../routes/link.js";
import { allRoutes } from "../routes/route-index.js";
import type { RouteTable } from "../routes/table.js";
import { slicePieces, textOf } from "../text/pieces.js";
import { isLive } from "../verdict/verdict.js";
import type { Family } from "./family.js";
import { judgeViewLink, localOriginOf, requestsOf } from "./link-verdict.js";
import type { ServedView } from "./served-view.js";
import type { ViewLink } from "./view.js";

/** What may put a link under another origin or folder: a leading value, a client's base URL, or a port. */
export function prefixOf(
  served: ServedView,
  { readings: [pieces = []], client }: ViewLink,
): string | undefined {
  if (pieces[0]?.text.startsWith("/")) return client;
  const local = localOriginOf(pieces, served);
  if (local) return local.isSure ? undefined : local.origin;
  const { prefix = [] } = splitLink(pieces) ?? {};
  return prefix.at(-1)?.code?.replace(/^(?:\.\.\/|@root\.|locals\.|it\.)+/, "") ?? client;
}

/** What a table's routes have before their paths, and lack without its global prefix. */
function globalPrefixOf(table: RouteTable): string | undefined {
  for (const bare of table.withoutPrefix ? allRoutes(table.withoutPrefix) : []) {
    const path = bare.path.replace(/\/$/, "");
    const whole = allRoutes(table).find(
      (route) => route.handler.label === bare.handler.label && route.path.endsWith(path),
    );
    const prefix = whole?.path.slice(0, whole.path.length - path.length);
    if (prefix && /^(?:\/[\w.~-]+)+$/.test(prefix)) return prefix;
  }
  return undefined;
}

export const globalPrefixesOf = cached(({ tables }: Server): readonly string[] => [
  ...new Set(tables.flatMap((table) => globalPrefixOf(table) ?? [])),
]);

/** A link with a global prefix in place of its leading value, or of its client's base. */
export function under(base: string, link: ViewLink): ViewLink {
  if (!base) return link;
  const readings = link.readings.map((pieces) => {
    const start = textOf(pieces).search(/[^\uE000]/);
    return textOf(pieces)[start] === "/" ? [{ text: base }, ...slicePieces(pieces, start)] : pieces;
  });
  return { ...link, readings };
}

/** The path by which a link reaches a route, `false` if it leads nowhere, and nothing if that is not known. */
type Ballot = string | false | undefined;

/** How many links cast each ballot. */
type Tally = Map<Ballot, number>;

function ballotOf(served: ServedView, server: Server, link: ViewLink): Ballot {
  const alone = { ...served, servers: [server] };
  const hit = requestsOf(alone, link).find((request) =>
    isLive(request, server.tables, { ownsPrefix: true }),
  );
  if (hit) return splitLink(hit.pieces)?.text;
  return judgeViewLink(alone, link).state === "dead" ? false : undefined;
}

function add(tally: Tally, ballot: Ballot, count: number): void {
  const total = (tally.get(ballot) ?? 0) + count;
  if (total > 0) tally.set(ballot, total);
  else tally.delete(ballot);
}

/** Two paths or more must reach routes, and few lead nowhere. */
function wins(tally: Tally): boolean {
  const live = [...tally].flatMap(([ballot, count]) => (typeof ballot === "string" ? count : []));
  return (
    live.length >= 2 && live.reduce((sum, count) => sum + count) >= 2 * (tally.get(false) ?? 0)
  );
}

const tallies = cached<Family, (server: Server) => Map<string, Tally>>(() =>
  cached(() => new Map()),
);

function tallyOf(served: ServedView, server: Server, prefix: string, base: string): Tally {
  const known = tallies(served.family())(server);
  const key = `${base} ${prefix}`;
  let tally = known.get(key);
  if (tally) return tally;
  known.set(key, (tally = new Map<Ballot, number>()));
  for (const [file, { links }] of served.family().views) {
    for (const link of links) {
      if (prefixOf(served, link) !== prefix) continue;
      add(tally, ballotOf({ ...served, file }, server, under(base, link)), 1);
    }
  }
  return tally;
}

/**
 * The path that a link's prefix stands for: empty for the server's root, and absent if it is not shown to be
 * the server's. `written` is what the view has, if `link` only stands in for that.
 */
export function baseOf(served: ServedView, link: ViewLink, written = link): string | undefined {
  const prefix = prefixOf(served, link);
  if (prefix === undefined) return "";
  const isElected = (server: Server, base: string): boolean => {
    const tally = tallyOf(served, server, prefix, base);
    if (written === link) return wins(tally);
    const changed = new Map(tally);
    add(changed, ballotOf(served, server, under(base, written)), -1);
    add(changed, ballotOf(served, server, under(base, link)), 1);
    return wins(changed);
  };
  if (served.servers.some((server) => isElected(server, ""))) return "";
  const [elected] = served.servers.flatMap((server) =>
    globalPrefixesOf(server).filter((base) => isElected(server, base)),
  );
  const isListed = served.servers.some(({ tables }) =>
    tables.some(({ origins }) => origins.includes(prefix)),
  );
  return elected ?? (isListed ? "" : undefined);
}
