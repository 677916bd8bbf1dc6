// A link that a route serves only with its words and values changing places.
import type { Link } from "../routes/link.js";
import { acceptsVerb, pathShape } from "../routes/match.js";
import { isDynamic, patternSegments } from "../routes/path-shape.js";
import { type IndexEntry, entryServing } from "../routes/route-index.js";
import type { RouteTable } from "../routes/table.js";
import { isIdName } from "../text/name-hints.js";
import { HOLE, type Piece } from "../text/pieces.js";
import { type Death, judgeLink } from "./verdict.js";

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
