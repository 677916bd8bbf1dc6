import { match, pathToRegexp } from "path-to-regexp";
import type ts from "typescript";
import { readHole } from "../calls/holes.js";
import { type PathSite, pathSites } from "../calls/path-site.js";
import { HOLE, type Piece, slicePieces, textOf } from "../calls/path-text.js";
import { ownershipOf, prefixKey } from "../calls/prefix.js";
import type { Catalog } from "../catalog/catalog.js";
import type { App, Route } from "../catalog/model.js";
import { type PathShape, isDynamic, patternSegments, splitPath } from "../catalog/path-shape.js";
import { entriesAbove } from "../catalog/route-index.js";
import { cached } from "../program/cached.js";
import type { Project } from "../program/project.js";
import { specificity } from "../runtime/nest/route-table.js";
import type { Spelling } from "../runtime/spelling.js";
import type { Settings } from "../settings.js";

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

/** A path of the app's own, looked up in the catalog. */
export interface ResolvedPath extends PathSite {
  readonly catalog: Catalog;
  readonly apps: readonly App[];
  /** The best match in each app that has one. */
  readonly matches: readonly PathMatch[];
  /** Whether there is more to go by than its prefix's name. */
  readonly isSurelyOwn: boolean;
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
  const depth = splitPath(site.text).length;
  const found = entriesAbove(app, shapeOf(site.path)).flatMap(({ route, spelling }) => {
    const isFitting = patternSegments(spelling).length === depth || spelling.pattern.includes("*");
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

const allowedPaths = cached(({ allowedPaths: paths = [] }: Settings) =>
  paths.map((path) => match(path, { decode: false })),
);

/** The paths in a file that point at its own app. */
export function resolvePaths(catalog: Catalog, file: ts.SourceFile): ResolvedPath[] {
  const { project, settings } = catalog;
  const sites = pathSites(project, settings, file).filter(
    ({ text }) => !allowedPaths(settings).some((matches) => matches(text)),
  );
  const apps = sites.length ? catalog.appsFor(file) : [];
  if (!apps.length) return [];

  const origins = apps.flatMap(({ origin }) => origin ?? []);
  const found = sites.map((site) => ({
    site,
    key: prefixKey(site),
    ownership: site.prefix.length ? ownershipOf(project, settings, site, origins) : "own",
    matches: site.text.startsWith("/") ? apps.flatMap((app) => matchIn(app, site) ?? []) : [],
  }));
  const witnesses = found.filter(
    ({ site, ownership, matches }) =>
      site.prefix.length &&
      ownership !== "foreign" &&
      matches.some(({ spelling }) => hasLiteralSegment(spelling)),
  );

  return found.flatMap(({ site, key, ownership, matches }) => {
    // A prefix that leads to another real route in this file is the app's own.
    const isWitnessed = (): boolean =>
      witnesses.some(
        (witness) => witness.key === key && witness.matches[0]?.route !== matches[0]?.route,
      );
    const isSurelyOwn = ownership === "own" || (ownership !== "foreign" && isWitnessed());
    return isSurelyOwn || ownership === "likely"
      ? { ...site, catalog, apps, matches, isSurelyOwn }
      : [];
  });
}
