// Which route of an app a path leads to.
import { pathToRegexp } from "path-to-regexp";
import type { App, Route } from "../catalog/model.js";
import {
  type PathShape,
  couldMatch,
  isDynamic,
  patternSegments,
  splitPath,
} from "../catalog/path-shape.js";
import { entriesAbove } from "../catalog/route-index.js";
import { cached } from "../program/cached.js";
import type { ConstrainedToken } from "../runtime/nest/dialect.js";
import { specificity } from "../runtime/nest/route-table.js";
import type { Spelling } from "../runtime/spelling.js";
import { type Cut, HOLE, type LinkPiece, slicePieces, textOf } from "./link.js";

/** A route that a path matches, whatever its values are. */
export interface Match<Piece extends LinkPiece = LinkPiece> {
  readonly app: App;
  readonly route: Route;
  readonly spelling: Spelling;
  /** What stands in the path for each of the spelling's parameters. */
  readonly values: ReadonlyMap<string, readonly Cut<Piece>[]>;
  /** All the routes that match it, of any version, host or conditional module. */
  readonly competing: readonly Route[];
  /** The route that the path spells out, where this one is tried first and takes it. */
  readonly shadowed?: Route | undefined;
}

function encode(text: string): string {
  return text.replace(/[^!-~\uE000\p{Surrogate}]+/gu, encodeURIComponent);
}

/** The shape of a path. It ends at the first value that `maySpan` segments. */
export function pathShape<Piece extends LinkPiece>(
  pieces: readonly Piece[],
  maySpan: (piece: Piece) => boolean | undefined = (piece) => piece.maySpan,
): PathShape {
  const spanning = pieces.findIndex((piece) => piece.text === HOLE && maySpan(piece));
  const segments = splitPath(textOf(spanning < 0 ? pieces : pieces.slice(0, spanning + 1))).map(
    (segment) => {
      const [text = "", ...rest] = segment.split(HOLE);
      return { text: encode(text).toLowerCase(), hasValue: rest.length > 0 };
    },
  );
  return { segments, isOpenEnded: spanning >= 0 };
}

const matcherOf = cached(
  (spelling: Spelling) => new RegExp(pathToRegexp(spelling.pattern).regexp, "di"),
);

export function acceptsVerb(verb: string | undefined, route: Route): boolean {
  return (
    verb === undefined ||
    route.verb === verb ||
    route.verb === "ALL" ||
    (verb === "HEAD" && route.verb === "GET")
  );
}

export function hasLiteralSegment(spelling: Spelling): boolean {
  return !patternSegments(spelling).every(isDynamic);
}

function parametersOf({ tokens }: Spelling): (ConstrainedToken & { name: string })[] {
  return tokens.filter((token) => token.type !== "text");
}

/** The route of an app that a root-relative path leads to. */
export function matchPieces<Piece extends LinkPiece>(
  app: App,
  path: readonly Piece[],
  verb: string | undefined,
): Match<Piece> | undefined {
  const text = textOf(path);
  const shape = pathShape(path, () => false);
  const found = entriesAbove(app, shape).flatMap(({ route, spelling }) => {
    const captures =
      route && acceptsVerb(verb, route) && couldMatch(patternSegments(spelling), shape)
        ? matcherOf(spelling).exec(text)?.indices
        : undefined;
    if (!route || !captures) return [];
    const rank = specificity(spelling) + (route.verb === (verb ?? "GET") ? "0" : "1");
    return { route, spelling, captures, rank };
  });
  const [best] = found.sort((a, b) => +(a.rank > b.rank) - +(a.rank < b.rank));
  if (!best) return undefined;
  const values = new Map(
    parametersOf(best.spelling).map(({ name }, index) => [
      name,
      slicePieces(path, ...(best.captures[index + 1] ?? [0, 0])),
    ]),
  );
  return {
    app,
    route: best.route,
    spelling: best.spelling,
    values,
    competing: found.map(({ route }) => route),
  };
}
