// Links that a route serves, though not as they were meant.
import { type Link, splitLink } from "../routes/link.js";
import { acceptsVerb, pathShape } from "../routes/match.js";
import { isDynamic, patternSegments } from "../routes/path-shape.js";
import { type IndexEntry, entryServing } from "../routes/route-index.js";
import type { Route, RouteTable } from "../routes/table.js";
import { isIdName } from "../text/name-hints.js";
import { HOLE, type Piece } from "../text/pieces.js";
import { misspelling } from "./misspellings.js";
import { type Death, judgeLink } from "./verdict.js";

/**
 * The fault of a link that a route serves only by taking a misspelt word for a value.
 * `taker` is that route, unless which one it is depends on the link's values.
 */
export function slipOf<Part extends Piece>(
  { pieces, verb }: Link<Part>,
  tables: readonly RouteTable[],
  taker: Route | undefined,
): Death<Part> | undefined {
  const path = splitLink(pieces)?.path ?? [];
  const cause = misspelling(path, verb, tables, taker);
  return cause && { ...cause, state: "dead", path, verb };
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
