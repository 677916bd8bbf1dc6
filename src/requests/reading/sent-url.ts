// The URL that a client sends for a call.
import { ORIGIN } from "../../interpreter/strings.js";
import type { TracedPiece } from "../../interpreter/values.js";
import { isSegmentName } from "../../text/name-hints.js";
import { HOLE, slicePieces, textOf } from "../../text/pieces.js";
import type { Attempt } from "../request.js";
import { PLACEHOLDER } from "./faults.js";
import { bySlash } from "./joins.js";

const SLASH: TracedPiece = { text: "/" };

/**
 * The pieces with one slash for several, unless the source writes each of them. One from elsewhere,
 * such as the end of a base in the environment, may be trimmed on its way.
 */
function withSureSlashes(
  { library }: Attempt,
  pieces: readonly TracedPiece[],
): readonly TracedPiece[] {
  return [...textOf(pieces).matchAll(/\/{2,}/g)].reduceRight((rest, { index, 0: { length } }) => {
    const run = slicePieces(rest, index, index + length);
    const isSure = library !== "presumed" && run.every(({ literal }) => literal);
    return isSure
      ? rest
      : [...slicePieces(rest, 0, index), ...slicePieces(rest, index + length - 1)];
  }, pieces);
}

/** A wrapper or an interceptor fills in `:id` and `{id}`. Where none can, the attempt has a fault. */
function withPlaceholders(pieces: readonly TracedPiece[]): readonly TracedPiece[] {
  const found = PLACEHOLDER.exec(textOf(pieces));
  if (!found) return pieces;
  const { 0: code, index } = found;
  return withPlaceholders([
    ...slicePieces(pieces, 0, index),
    { text: HOLE, code: code.replace(/[^\w.]/g, ""), placeholder: code, maySpan: false },
    ...slicePieces(pieces, index + code.length),
  ]);
}

/** The whole URL, and the length of the part of it that the call does not write. */
export function wholeUrl(
  { url, wrapped, join = bySlash }: Attempt,
  base: readonly TracedPiece[] | undefined,
): [TracedPiece[], number] {
  const own = textOf(url);
  const lead = textOf(url.slice(0, wrapped)).length;
  // A value at the start is a base of the URL's own, unless it is named as an id is.
  const hasOwnBase = own.startsWith(HOLE) && !isSegmentName(url[0]?.code ?? "");
  if (!base?.length || ORIGIN.test(own) || hasOwnBase) return [[...url], lead];
  const [head, tail] = join(base, url);
  const dropped = own.length - textOf(tail).length;
  return [[...head, ...tail], textOf(head).length + Math.max(0, lead - dropped)];
}

/** What follows a URL's origin or unknown base, as the server gets it. */
export function sentPath(attempt: Attempt, pieces: readonly TracedPiece[]): readonly TracedPiece[] {
  const rooted = textOf(pieces).startsWith("/") ? pieces : [SLASH, ...pieces];
  return withPlaceholders(withSureSlashes(attempt, rooted));
}
