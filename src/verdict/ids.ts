// A value may be one of a route's words, as in `/steps/${step.id}`. Beside `/users/:id`, an id is hardly `search`.
import { pathShape } from "../routes/match.js";
import { couldMatch, isDynamic, isWildcard, patternSegments } from "../routes/path-shape.js";
import { entriesAbove } from "../routes/route-index.js";
import { isIdName } from "../text/name-hints.js";
import { HOLE, textOf } from "../text/pieces.js";
import type { Inquiry } from "./inquiry.js";

/** Whether the piece at `index` is a whole segment, and a route of any verb has a parameter there. */
function standsForParameter({ tables, path }: Inquiry, index: number): boolean {
  const [before, after] = [path.slice(0, index), path.slice(index + 1)];
  if (!textOf(before).endsWith("/") || !/^(\/|$)/.test(textOf(after))) return false;
  const start = pathShape(before, false);
  const depth = start.segments.length;
  return tables
    .flatMap((table) => entriesAbove(table, start))
    .map(({ spelling }) => patternSegments(spelling))
    .some((pattern) => {
      const own = pattern[depth] ?? "";
      return isDynamic(own) && !isWildcard(own) && couldMatch(pattern.slice(0, depth), start);
    });
}

/** An inquiry with a number for each value that is named as an id and stands where routes take one. Nothing if none does. */
export function withIdsFilled(inquiry: Inquiry): Inquiry | undefined {
  const path = inquiry.path.map((piece, index) =>
    piece.text === HOLE && isIdName(piece.code ?? "") && standsForParameter(inquiry, index)
      ? { text: "0" }
      : piece,
  );
  const text = textOf(path);
  return text === inquiry.text ? undefined : { ...inquiry, path, text, shape: pathShape(path) };
}
