// A misspelt word often still reaches a route: `/posts/serach` is taken for a post's id.
import { acceptsVerb, pathShape } from "../routes/match.js";
import { routesNear } from "../routes/nearest-route.js";
import {
  couldMatch,
  isDynamic,
  isWildcard,
  patternSegments,
  splitPath,
} from "../routes/path-shape.js";
import { type IndexEntry, entryServing } from "../routes/route-index.js";
import type { Route, RouteTable } from "../routes/table.js";
import { HOLE, type Piece, textOf } from "../text/pieces.js";
import type { Cause } from "./inquiry.js";

/** Shorter words are too often one letter from each other, and digits tell values apart. */
const WORD = /^[a-z_-]{4,}$/;

/** One letter added, dropped or changed, or two swapped. */
function isSlip(written: string, meant: string): boolean {
  let same = 0;
  while (same < written.length && written[same] === meant[same]) same++;
  const [a, b] = [written.slice(same), meant.slice(same)];
  const isSwap = a[0] === b[1] && a[1] === b[0] && a.slice(2) === b.slice(2);
  return isSwap || a.slice(1) === b || a === b.slice(1) || a.slice(1) === b.slice(1);
}

/** The place of the one word by which a path misses a pattern that it otherwise fits. */
function slipIn(own: readonly string[], pattern: readonly string[]): number | undefined {
  if (own.length !== pattern.length) return undefined;
  const [index, ...others] = pattern.flatMap((segment, at) =>
    isDynamic(segment) || segment === own[at] ? [] : at,
  );
  const [written = "", meant = ""] = index === undefined ? [] : [own[index], pattern[index]];
  const isDoubled = /^[a-z]{3}$/.test(meant) && written.replace(/(.)\1/, "$1") === meant;
  const areWords =
    (WORD.test(meant) || isDoubled) && !written.includes(HOLE) && !/\d/.test(written);
  return areWords && !others.length && isSlip(written, meant) ? index : undefined;
}

/** A route that a path misses by one letter of one word. */
export interface Slip {
  readonly route: Route;
  /** The place of that word among the path's segments. */
  readonly index: number;
  /** Whether the two are a singular and its plural, which may well both be meant. */
  readonly isPlural: boolean;
}

export function slipsOf(
  text: string,
  verb: string | undefined,
  tables: readonly RouteTable[],
): Slip[] {
  const own = splitPath(text.toLowerCase());
  return tables
    .flatMap((table) => routesNear(table, text))
    .filter((route) => acceptsVerb(verb, route))
    .filter(({ spellings }) => spellings.some((one) => patternSegments(one).length === own.length))
    .flatMap((route) =>
      route.spellings.map(patternSegments).flatMap((pattern) => {
        const index = slipIn(own, pattern);
        if (index === undefined) return [];
        const [written = "", meant = ""] = [own[index], pattern[index]];
        return { route, index, isPlural: written === `${meant}s` || meant === `${written}s` };
      }),
    );
}

/** The name of the parameter that takes one segment of a path. A wildcard takes all from its own on. */
function parameterAt({ spellings }: Route, path: readonly Piece[], index: number): string {
  const shape = pathShape(path, false);
  const spelling = spellings.find((one) => couldMatch(patternSegments(one), shape)) ?? spellings[0];
  const segments = splitPath(spelling?.pattern ?? "").slice(0, index + 1);
  const segment = segments.find(isWildcard) ?? segments[index] ?? "";
  const [, name = "*"] = /[:*]"?([a-z_$][\w$]*)/i.exec(segment) ?? [];
  return name;
}

/** Why a path that a route serves is a mistake all the same, if it is. */
export function misspelling(
  path: readonly Piece[],
  verb: string | undefined,
  tables: readonly RouteTable[],
  taker: Route | undefined,
): Cause | undefined {
  const text = textOf(path);
  const own = splitPath(text.toLowerCase());
  const taken = splitPath(taker?.path.toLowerCase() ?? "");
  const isSpeltOut = (segment: string, index: number): boolean =>
    segment === taken[index] || segment.includes(HOLE) || /\d/.test(segment);
  if (own.every(isSpeltOut)) return undefined;
  const shape = pathShape(path);
  for (const { route, index, isPlural } of slipsOf(text, verb, tables)) {
    const parameter = taker ? parameterAt(taker, path, index) : "";
    const spellsIt = ({ spelling }: IndexEntry): boolean =>
      patternSegments(spelling)[index] === own[index];
    // A singular beside a plural may well be a key, though hardly an id.
    const mayBeKey = isPlural && !/id$/i.test(parameter);
    if (mayBeKey || tables.some((table) => entryServing(table, shape, spellsIt))) continue;
    const value = splitPath(text)[index] ?? "";
    return taker
      ? { kind: "misspelt", route, taker, parameter, value }
      : { kind: "unserved", route };
  }
  return undefined;
}
