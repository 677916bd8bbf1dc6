// The URL that a client sends for a call.
import { ORIGIN } from "../../interpreter/strings.js";
import type { TracedPiece } from "../../interpreter/values.js";
import { HOLE, slicePieces, textOf } from "../../text/pieces.js";
import type { Attempt } from "../request.js";

const SLASH: TracedPiece = { text: "/" };

const PLACEHOLDER = /(?<=\/)(?::[a-z_]\w*|\{\w+\})(?=\/|$)/i;

/** The pieces with one slash wherever a base and a path each bring their own. */
function withSingleSlashes(pieces: readonly TracedPiece[]): readonly TracedPiece[] {
  const at = textOf(pieces).indexOf("//");
  return at < 0
    ? pieces
    : withSingleSlashes([...slicePieces(pieces, 0, at), ...slicePieces(pieces, at + 1)]);
}

/** A wrapper or an interceptor fills in `:id` and `{id}`. */
function withPlaceholders(pieces: readonly TracedPiece[]): readonly TracedPiece[] {
  const found = PLACEHOLDER.exec(textOf(pieces));
  if (!found) return pieces;
  const { 0: code, index } = found;
  return withPlaceholders([
    ...slicePieces(pieces, 0, index),
    { text: HOLE, code: code.replace(/\W/g, ""), maySpan: false },
    ...slicePieces(pieces, index + code.length),
  ]);
}

/** The whole URL, and the length of the part of it that the call does not write. */
export function wholeUrl(
  { url, wrapped, library }: Attempt,
  base: readonly TracedPiece[] | undefined,
): [TracedPiece[], number] {
  const own = textOf(url);
  const lead = textOf(url.slice(0, wrapped)).length;
  const start = textOf(base ?? []);
  const standsAlone =
    ORIGIN.test(own) || own.startsWith(HOLE) || (library === "ofetch" && own.startsWith(start));
  if (!base || standsAlone) return [[...url], lead];
  // After a value, a second slash would start a host, as in `${protocol}//example.com`.
  const joint = own.startsWith("/") ? [] : [SLASH];
  return [[...base, ...joint, ...url], start.length + joint.length + lead];
}

export const LABELS: Record<Attempt["library"], string> = {
  axios: "axios",
  angular: "HttpClient",
  fetch: "fetch",
  ky: "ky",
  ofetch: "ofetch",
  supertest: "supertest",
  inject: "inject",
  presumed: "",
};

/** What follows a URL's origin or unknown base, as the server gets it. */
export function sentPath(
  _attempt: Attempt,
  pieces: readonly TracedPiece[],
): readonly TracedPiece[] {
  return withPlaceholders(withSingleSlashes([SLASH, ...pieces]));
}
