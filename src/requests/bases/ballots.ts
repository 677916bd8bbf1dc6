// What one call says about whose client it is sent with.
import { cached } from "../../collections/cached.js";
import { append } from "../../collections/multimap.js";
import type { Link } from "../../routes/link.js";
import { matchPieces } from "../../routes/match.js";
import { misspeltAmong, routesNear } from "../../routes/nearest-route.js";
import { isDynamic, patternSegments, splitPath } from "../../routes/path-shape.js";
import { allRoutes } from "../../routes/route-index.js";
import { prefixesOf } from "../../routes/route-prefixes.js";
import type { RouteTable, SpeltRoute } from "../../routes/table.js";
import type { Spelling } from "../../runtime/spelling.js";
import { API_SEGMENT } from "../../text/name-hints.js";
import { HOLE, textOf } from "../../text/pieces.js";
import { type Rebase, rebased } from "./rebase.js";

const matches = cached<RouteTable, Map<string, SpeltRoute | undefined>>(() => new Map());

/** One path is tried under many bases, and many calls have one path. */
export function routeFor({ pieces, verb }: Link, table: RouteTable): SpeltRoute | undefined {
  const [known, key] = [matches(table), `${verb ?? ""} ${textOf(pieces)}`];
  if (!known.has(key)) {
    const match = matchPieces(table, pieces, verb);
    known.set(key, match && { route: match.route, spelling: match.spelling });
  }
  return known.get(key);
}

/** Whether a route matches a word that the call itself writes. Any word matches `/users/:id`. */
export function votesFor(written: Link, rebase: Rebase, table: RouteTable): boolean {
  const link = rebased(written, rebase);
  const spelling = link && routeFor(link, table)?.spelling;
  return !!spelling && hasWordBelow(rebase, spelling, table);
}

function hasWordBelow({ add }: Rebase, spelling: Spelling, table: RouteTable): boolean {
  return patternSegments(spelling)
    .slice(splitPath(add).length)
    .some((segment) => !isDynamic(segment) && !isPrefixWord(segment, table));
}

function isPrefixWord(segment: string, table: RouteTable): boolean {
  return segment === prefixesOf(table).trunk || API_SEGMENT.test(segment);
}

/** Whether a link is a few letters, or a verb, away from a route that has a word of the link's own. */
export function isSlipFor(written: Link, rebase: Rebase, table: RouteTable): boolean {
  const text = textOf(rebased(written, rebase)?.pieces ?? []);
  const route = text ? misspeltAmong(text, routesNear(table, text)) : undefined;
  return !!route?.spellings.some(
    (spelling) =>
      patternSegments(spelling).length === splitPath(text).length &&
      hasWordBelow(rebase, spelling, table),
  );
}

const basesOf = cached((table: RouteTable) =>
  [...new Set(allRoutes(table).map(({ base }) => base))].filter((base) => base && !isDynamic(base)),
);

/** A controller that fits none of so many calls is not tried on the rest. */
const TRIED_FIRST = 4;

export interface Fit {
  readonly link: Link;
  /** Whether a word of the action's own path matches. Without one, it fits any controller of a resource. */
  readonly isTelling: boolean;
}

/** How a link fits a controller, with that one's base in place of its first `depth` segments. */
function fitAt(link: Link, depth: number, base: string, table: RouteTable): Fit | undefined {
  const drop = `/${splitPath(textOf(link.pieces)).slice(0, depth).join("/")}`;
  const moved = drop.includes(HOLE) ? undefined : rebased(link, { drop, add: base });
  const match = moved && routeFor(moved, table);
  if (match?.route.base !== base) return undefined;
  const own = patternSegments(match.spelling).slice(splitPath(base).length);
  return { link, isTelling: !own.every(isDynamic) };
}

/** `added` segments are a base that the call does not write, so the old name is not among them. */
function fitUnder(link: Link, added: number, base: string, table: RouteTable): Fit | undefined {
  const [own, theirs] = [splitPath(textOf(link.pieces)), splitPath(base)];
  const [place = -1, ...more] = theirs.flatMap((word, index) => (word === own[index] ? [] : index));
  return place >= added && !more.length ? fitAt(link, theirs.length, base, table) : undefined;
}

const basesByName = cached((table: RouteTable) => {
  const byName = new Map<string, string[]>();
  for (const base of basesOf(table)) append(byName, splitPath(base).at(-1) ?? "", base);
  return byName;
});

/** How a call fits a controller that has kept its name, and moved below another module's path. */
export function fitOfRemounted(link: Link, table: RouteTable): Fit | undefined {
  return splitPath(textOf(link.pieces))
    .flatMap((word, index) =>
      (basesByName(table).get(word) ?? []).flatMap(
        (base) => fitAt(link, index + 1, base, table) ?? [],
      ),
    )
    .at(0);
}

/** The most calls that share the first word after their prefix, which is often a controller's name. */
export function mostOfOneName(links: readonly Link[], table: RouteTable): Link[] {
  const byName = new Map<string, Link[]>();
  for (const link of links) {
    const name = splitPath(textOf(link.pieces)).find((word) => !isPrefixWord(word, table));
    append(byName, name ?? "", link);
  }
  return [...byName.values()].sort((a, b) => b.length - a.length)[0] ?? [];
}

/** Of calls that no route takes, the most that share a name and would fit one controller, had it that name. `called` are the bases in use. */
export function fitsOfRenamed(
  misses: readonly Link[],
  rebase: Rebase,
  table: RouteTable,
  called: ReadonlySet<string>,
): Fit[] {
  const links = mostOfOneName(
    misses.flatMap((written) => rebased(written, rebase) ?? []),
    table,
  );
  const weight = (found: readonly Fit[]): number =>
    found.length + found.filter(({ isTelling }) => isTelling).length;
  const fitsUnder = (base: string, some: readonly Link[]): Fit[] =>
    some.flatMap((link) => fitUnder(link, splitPath(rebase.add).length, base, table) ?? []);
  const [best = []] = basesOf(table)
    .filter((base) => !called.has(base) && fitsUnder(base, links.slice(0, TRIED_FIRST)).length)
    .map((base) => fitsUnder(base, links))
    .filter(({ length }) => length * 2 > links.length)
    .sort((a, b) => weight(b) - weight(a));
  return best;
}
