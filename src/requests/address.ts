// Where a request goes: the origin or base that it shares with its client's other calls, and its link.
import ts from "typescript";
import { ORIGIN } from "../interpreter/strings.js";
import type { TracedPiece } from "../interpreter/values.js";
import type { Link } from "../routes/link.js";
import { isPathName, isSegmentName } from "../text/name-hints.js";
import { HOLE, slicePieces, textOf } from "../text/pieces.js";
import { sentPath } from "./reading/sent-url.js";
import type { Attempt, Request } from "./request.js";

/** Stands for the origin of a base that is not known, or only in part. */
export const UNKNOWN_ORIGIN = HOLE;

/** A whole URL on its way from a call to a server. */
export interface SentUrl {
  readonly pieces: readonly TracedPiece[];
  /** The length of the part of it that the call does not write. */
  readonly lead: number;
  /** Whether a development server has handed it on, and if so, whether its rewrite could be read. */
  readonly proxy?: "read" | "unread" | undefined;
}

export interface Address {
  readonly request: Request;
  readonly attempt: Attempt;
  readonly url: SentUrl;
  /** The same call before a default or a proxy was put in, where one was. */
  readonly asWritten?: Address | undefined;
  /** Empty for the page's own, or `UNKNOWN_ORIGIN`. */
  readonly origin: string;
  /** The same for calls that are sure to share their base. */
  readonly group: string;
  /** Its origin, or the value or the client that gives it one, as the source has that. */
  readonly baseName: string;
  /** Whether its client is used for whatever the page loads, and not set up for one server. */
  readonly isGeneral: boolean;
  /** Whether it has no base and no leading slash. */
  readonly isRelative: boolean;
  /** From the root of its origin, with no query. */
  readonly link: Link<TracedPiece>;
  /** How much of that link the call does not write. */
  readonly lead: number;
  readonly query: readonly TracedPiece[];
  /** Whether the real path is a value, as in the body of a wrapper. */
  readonly isOpen: boolean;
}

export const CREDENTIALS = /(?<=\/\/)[^/]*@/;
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

/** A URL as the source has it. An unknown base of the client's own is no text of the call's. */
export function withoutUnnamedBase(
  pieces: readonly TracedPiece[],
  { url }: Attempt,
): readonly TracedPiece[] {
  return pieces.filter((piece) => piece.code !== "base" || url.includes(piece));
}

/** `this.api` for `this.api.get(...)`, and the key of a property. */
function calleeOf({ call }: Request): string {
  const node: ts.Node = call;
  const name = ts.isCallOrNewExpression(node)
    ? node.expression
    : (node as ts.NamedDeclaration).name;
  const [start = ""] = /^[\w$.#-]*/.exec(name?.getText() ?? "") ?? [];
  return start.replace(/\.(get|post|put|patch|delete)$/, "");
}

/** None where the URL has no path that a server's routes could decide. */
export function addressOf(request: Request, attempt: Attempt, url: SentUrl): Address | undefined {
  const { pieces: whole, lead } = url;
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
  const file = request.path.getSourceFile().fileName;
  // Each test sets up its own app, while one origin is one server whichever library calls it.
  const isInProcess = isTestClient(attempt) && !/^(:|https?:)/.test(identity(head));
  const hasBasePath = /[^/]/.test(text.slice(start, lead));
  const isOriginEnough = start > 0 && library !== "presumed" && !hasBasePath && !url.proxy;
  const owner = isInProcess ? file : isOriginEnough ? "" : client;
  const value = withoutUnnamedBase(slicePieces(whole, 0, start), attempt).find(
    (piece) => piece.text === HOLE,
  )?.code;
  const origin = written.replace(CREDENTIALS, "");
  const names = [hasDomain ? "" : (value ?? ""), origin.replaceAll(HOLE, "…")];
  return {
    request,
    attempt,
    url,
    origin: isUnknown ? UNKNOWN_ORIGIN : origin,
    group: [owner, app?.pos, identity(head).replace(/\/+$/, ""), url.proxy, isRelative].join("\0"),
    baseName: names.find((name) => /\w/.test(name)) ?? calleeOf(request),
    isGeneral: !head.length && client === library,
    isRelative,
    link: { file, range: [request.path.getStart(), request.path.end], verb, pieces },
    lead: Math.max(0, textOf(pieces).length - (text.length - Math.max(start, lead))),
    query: slicePieces(whole, text.length),
    isOpen: pieces.some(({ maySpan, code = "" }) => maySpan && isPathName(code)),
  };
}

export function isTestClient({ library }: Attempt): boolean {
  return library === "supertest" || library === "inject";
}

/** The port of an origin on this machine. It is empty where the origin names none. */
export function localPort(origin: string): string | undefined {
  const found = /\/\/(?:localhost|127\.0\.0\.1|0\.0\.0\.0|\[::1\])(?::(\d+))?$/i.exec(origin);
  return found ? (found[1] ?? "") : undefined;
}

/** A URL with other pieces in place of its first `length` characters. */
export function withStart(
  { pieces, lead, proxy }: SentUrl,
  length: number,
  start: readonly TracedPiece[],
): SentUrl {
  const rest = slicePieces(pieces, length);
  const added = textOf(start);
  // Whoever writes a base with a last slash joins it so that there is one.
  const end = added.length - +(added.endsWith("/") && textOf(rest).startsWith("/"));
  return {
    pieces: [...slicePieces(start, 0, end), ...rest],
    lead: Math.max(0, lead - length) + end,
    proxy,
  };
}
