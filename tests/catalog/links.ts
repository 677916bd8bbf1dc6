import type { Link } from "../../src/routes/link.js";
import type { RouteTable } from "../../src/routes/table.js";
import { HOLE } from "../../src/text/pieces.js";
import type { Standard } from "../../src/verdict/inquiry.js";
import { judgeLink } from "../../src/verdict/verdict.js";

/** `POST /users/${id} field:_method=PUT header:x-verb=PUT`. It sends no other field or header. */
export function linkTo(request: string): Link {
  const [verb, path = "", ...extras] = request.split(" ");
  const pieces = path
    .split(/\$\{(.*?)\}/)
    .map((text, index) => (index % 2 ? { text: HOLE, code: text } : { text }));
  const valuesOf = (place: string) =>
    new Map(
      extras
        .map((extra) => extra.split(/[:=]/))
        .flatMap(([own, key = "", value]) => (own === place ? [[key, value] as const] : [])),
    );
  const [fields, headers] = [valuesOf("field"), valuesOf("header")];
  return { file: "page.html", range: [0, 0], verb, pieces, fields, headers };
}

/** A verdict in one word: `live`, the kind of its fault, or the reason for its doubt. */
export function outcome(table: RouteTable, request: string, standard?: Standard): string {
  const verdict = judgeLink(linkTo(request), [table], standard);
  if (verdict.state === "live") return "live";
  return verdict.state === "dead" ? verdict.kind : verdict.reason;
}
