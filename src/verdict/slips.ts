// A misspelt word often still reaches a route: `/posts/serach` is taken for a post's id.
import type { Link } from "../routes/link.js";
import { acceptsVerb, pathShape } from "../routes/match.js";
import { isDynamic, patternSegments, splitPath } from "../routes/path-shape.js";
import { type IndexEntry, entriesAbove, entryServing } from "../routes/route-index.js";
import type { Route, RouteTable } from "../routes/table.js";
import { isIdName } from "../text/name-hints.js";
import { HOLE, type Piece, textOf } from "../text/pieces.js";
import { type Death, judgeLink } from "./verdict.js";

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
  const areWords = WORD.test(meant) && !written.includes(HOLE) && !/\d/.test(written);
  return areWords && !others.length && isSlip(written, meant) ? index : undefined;
}

/**
 * The fault of a link that a route serves only by taking a misspelt word for a value.
 * `taker` is that route, unless which one it is depends on the link's values.
 */
export function slipOf<Part extends Piece>(
  link: Link<Part>,
  tables: readonly RouteTable[],
  taker: Route | undefined,
): Death<Part> | undefined {
  const { pieces, verb } = link;
  const own = splitPath(textOf(pieces).toLowerCase());
  const taken = splitPath(taker?.path.toLowerCase() ?? "");
  if (own.every((segment, index) => segment === taken[index] || segment.includes(HOLE))) {
    return undefined;
  }
  const shape = pathShape(pieces);
  for (const { route, spelling } of tables.flatMap((table) => entriesAbove(table, shape))) {
    const pattern = patternSegments(spelling);
    const index = route && acceptsVerb(verb, route) ? slipIn(own, pattern) : undefined;
    if (index === undefined) continue;
    const [value = "", meant = "", parameter = ""] = [own[index], pattern[index], taken[index]];
    const spellsIt = (entry: IndexEntry): boolean =>
      patternSegments(entry.spelling)[index] === value;
    // A singular beside a plural may well be a key, though hardly an id.
    const mayBeKey = !/id$/.test(parameter) && (value === `${meant}s` || meant === `${value}s`);
    if (mayBeKey || tables.some((table) => entryServing(table, shape, spellsIt))) continue;
    const dead = { state: "dead", path: pieces, verb, route } as const;
    return taker
      ? { ...dead, kind: "unfitValue", taker, parameter: parameter.slice(1), value }
      : { ...dead, kind: "unserved" };
  }
  return undefined;
}

/**
 * The fault of a link that a route serves only if an id is one of its words and a written word
 * is a value, as `/users/name/:name` serves `/users/${id}/friends`.
 */
export function crossedFaultOf<Part extends Piece>(
  link: Link<Part>,
  tables: readonly RouteTable[],
): Death<Part> | undefined {
  const shape = pathShape(link.pieces);
  const keepsWords = ({ route, spelling }: IndexEntry): boolean =>
    (!route || acceptsVerb(link.verb, route)) &&
    shape.segments.every(
      ({ hasValue }, index) => hasValue || !isDynamic(patternSegments(spelling)[index] ?? ""),
    );
  if (tables.some((table) => entryServing(table, shape, keepsWords))) {
    return undefined;
  }
  const pieces = link.pieces.map<Piece>((piece) =>
    piece.text === HOLE && isIdName(piece.code ?? "") ? { text: "0" } : piece,
  );
  const verdict = judgeLink({ ...link, pieces }, tables, { wantsData: true });
  return verdict.state === "dead" && !("taker" in verdict)
    ? { ...verdict, path: link.pieces }
    : undefined;
}
