// Where a request goes: the origin or base that it shares with its client's other calls, and its link.
import { ORIGIN } from "../interpreter/strings.js";
import type { TracedPiece } from "../interpreter/values.js";
import type { Link } from "../routes/link.js";
import { isPathName, isSegmentName } from "../text/name-hints.js";
import { HOLE, showPieces, slicePieces, textOf } from "../text/pieces.js";
import { LABELS, sentPath, wholeUrl } from "./reading/sent-url.js";
import type { Attempt, Request } from "./request.js";

/** Stands for the origin of a base that is not known, or only in part. */
export const UNKNOWN_ORIGIN = HOLE;

export interface Address {
  readonly request: Request;
  readonly attempt: Attempt;
  /** Empty for the page's own, or `UNKNOWN_ORIGIN`. */
  readonly origin: string;
  /** The same for calls that are sure to share their base. */
  readonly group: string;
  /** The group as a summary names it. */
  readonly label: string;
  /** Whether its client is used for whatever the page loads, and not set up for one server. */
  readonly isGeneral: boolean;
  /** From the root of its origin, with no query. */
  readonly link: Link<TracedPiece>;
  /** Whether the real path is a value, as in the body of a wrapper. */
  readonly isOpen: boolean;
}

const MAX_LENGTH = 2000;
const LEADING_VALUES = new RegExp(`^(?:${HOLE}(?::\\d*)?)+`);
/** Another scheme, dot segments, or prose. */
const NO_PATH = /^[\w+.-]+:|(^|\/)\.\.?(\/|$)|\s/;

/** Marks the values that may be more than one segment, or less. */
function withSpans(pieces: readonly TracedPiece[]): TracedPiece[] {
  return pieces.map((piece, index) => {
    const { text, code = "", maySpan } = piece;
    if (text !== HOLE || maySpan !== undefined) return piece;
    const fillsSegment = pieces[index - 1]?.text.endsWith("/") === true;
    const isLast = index === pieces.length - 1;
    const isSingle = fillsSegment && (isSegmentName(code) || (!isLast && !isPathName(code)));
    return { ...piece, maySpan: !isSingle };
  });
}

function identity(pieces: readonly TracedPiece[]): string {
  return pieces.map(({ text, source }) => source ?? text).join("");
}

/** None where the URL has no path that a server's routes could decide. */
export function addressOf(
  request: Request,
  attempt: Attempt,
  base: readonly TracedPiece[] | undefined,
): Address | undefined {
  const [whole, lead] = wholeUrl(attempt, base);
  const text = textOf(whole).replace(/[?#][^]*/, "");
  // An empty base and a path make two slashes that start no host.
  const hasOrigin = !text.startsWith("//") || whole[0]?.text.startsWith("//");
  const written =
    (hasOrigin ? ORIGIN.exec(text)?.[0] : undefined) ?? LEADING_VALUES.exec(text)?.[0] ?? "";
  // What comes before a value in a base is no help in finding it.
  const start = Math.max(written.length, text.slice(0, lead).lastIndexOf(HOLE) + 1);
  const rest = text.slice(start);
  const isPath = /[^/]/.test(rest.replaceAll(HOLE, "")) || rest === "/";
  if (!isPath || text.length > MAX_LENGTH || NO_PATH.test(rest)) return undefined;
  const hasDomain = /\/\/[^/]*[a-z]\.[a-z]/i.test(written);
  // A path with no slash and no base is resolved against the page, or given a base on its way.
  const isRelative = !start && !rest.startsWith("/") && !attempt.app;
  const isUnknown = isRelative || (text.slice(0, start).includes(HOLE) && !hasDomain);

  const pieces = withSpans(sentPath(attempt, slicePieces(whole, start, text.length)));
  const head = slicePieces(whole, 0, Math.max(start, lead));
  const { library, client, verb, app } = attempt;
  const name = LABELS[library] || request.call.expression.getText().replace(/\s+|\.\w+$/g, "");
  const file = request.call.getSourceFile().fileName;
  // Each test sets up its own app, while one origin is one server whichever library calls it.
  const isInProcess =
    (library === "supertest" || library === "inject") && !/^(:|https?:)/.test(identity(head));
  const owner = start && library !== "presumed" && !base ? "" : client;
  return {
    request,
    attempt,
    origin: isUnknown ? UNKNOWN_ORIGIN : written,
    group: [
      isInProcess ? file : owner,
      app?.pos,
      identity(head).replace(/\/+$/, ""),
      isRelative,
    ].join("\0"),
    label: head.length ? `${name} at ${showPieces(head).replace(/\/+$/, "") || "/"}` : name,
    isGeneral: !head.length && client === library,
    link: { file, range: [request.path.getStart(), request.path.end], verb, pieces },
    isOpen: pieces.some(({ maySpan, code = "" }) => maySpan && isPathName(code)),
  };
}
