import { pathToRegexp } from "path-to-regexp";
import { readHole } from "./holes.js";
import type { PathSite } from "./path-site.js";
import { HOLE, type Piece, slicePieces, textOf } from "./path-text.js";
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
import type { Project } from "../program/project.js";
import { specificity } from "../runtime/nest/route-table.js";
import type { Spelling } from "../runtime/spelling.js";

/** A route that a path matches, whatever its values are. */
export interface PathMatch {
  readonly app: App;
  readonly route: Route;
  readonly spelling: Spelling;
  /** What stands in the path for each of the spelling's parameters. */
  readonly values: ReadonlyMap<string, readonly Piece[]>;
  /** All the routes that match it. */
  readonly competing: readonly Route[];
}

function encodeSegment(text: string): string {
  return text.replace(/[^!-~\p{Surrogate}]+/gu, encodeURIComponent).toLowerCase();
}

/** The shape of a path. With a project, it ends at the first value that may span segments. */
export function shapeOf(pieces: readonly Piece[], project?: Project): PathShape {
  const spanning = pieces.findIndex(
    ({ text, expression }) =>
      project && text === HOLE && expression && readHole(project, expression).maySpan,
  );
  const segments = splitPath(textOf(spanning < 0 ? pieces : pieces.slice(0, spanning + 1))).map(
    (segment) => {
      const [text = "", ...rest] = segment.split(HOLE);
      return { text: encodeSegment(text), hasValue: rest.length > 0 };
    },
  );
  return { segments, isOpenEnded: spanning >= 0 };
}

const matcherOf = cached(
  (spelling: Spelling) => new RegExp(pathToRegexp(spelling.pattern).regexp, "di"),
);

export function acceptsVerb(site: PathSite, { verb }: Route): boolean {
  return site.sink.isAnyVerb || verb === "GET" || verb === "ALL";
}

/** The most specific route of an app that a root-relative path matches. */
export function matchIn(app: App, site: PathSite): PathMatch | undefined {
  const shape = shapeOf(site.path);
  const found = entriesAbove(app, shape).flatMap(({ route, spelling }) => {
    const isFitting = couldMatch(patternSegments(spelling), shape);
    const captures =
      route && isFitting && acceptsVerb(site, route)
        ? matcherOf(spelling).exec(site.text)?.indices
        : undefined;
    return route && captures
      ? {
          route,
          spelling,
          captures,
          rank: specificity(spelling) + (route.verb === "GET" ? "0" : "1"),
        }
      : [];
  });
  const [best] = found.sort((a, b) => +(a.rank > b.rank) - +(a.rank < b.rank));
  if (!best) return undefined;
  const keys = best.spelling.tokens.flatMap((token) => (token.type === "text" ? [] : token.name));
  const values = new Map(
    keys.map((key, index) => [
      key,
      slicePieces(site.path, ...(best.captures[index + 1] ?? [0, 0])),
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

export function hasLiteralSegment(spelling: Spelling): boolean {
  return !patternSegments(spelling).every(isDynamic);
}

/** The first `:name` segment of a path that is itself a pattern. */
export function unfilledParameter(path: PathSite): string | undefined {
  return /\/(:[a-z_]\w*)\??(?=\/|$)/i.exec(path.text)?.[1];
}
