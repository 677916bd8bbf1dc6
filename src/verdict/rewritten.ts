import type { Rewrite } from "../routes/table.js";
import { HOLE, type Piece, slicePieces } from "../text/pieces.js";
import type { Inquiry } from "./inquiry.js";

function apply(text: string, rewrite: Rewrite): string[] {
  if (rewrite === "unreadable") return [];
  const { search, replacement } = rewrite;
  const changed =
    replacement === undefined ? text.toLowerCase() : text.replace(search, replacement);
  // A value at the start may be just what is taken off, as in `/${locale}/cart`.
  const start = /^\/[^/]*/.exec(text)?.[0] ?? "";
  return start.includes(HOLE) ? [changed, text.slice(start.length)] : [changed];
}

/** The other paths that a server's middleware may turn a link's into. */
export function rewrittenPaths({ tables, path, text }: Inquiry): Piece[][] {
  const rewrites = text.startsWith("/") ? tables.flatMap(({ others }) => others.rewrites()) : [];
  const texts = new Set(rewrites.flatMap((rewrite) => apply(text, rewrite)));
  texts.delete(text);
  return [...texts].map((changed) => {
    // The end that is left as it was keeps its values' names.
    let kept = 0;
    while (kept < changed.length && changed.at(-1 - kept) === text.at(-1 - kept)) kept++;
    const start = (changed.startsWith("/") ? "" : "/") + changed.slice(0, changed.length - kept);
    const pieces = start.split(new RegExp(`(${HOLE})`)).map((part) => ({ text: part }));
    return [...pieces, ...slicePieces(path, text.length - kept)];
  });
}
