// Matching, for a path that was read from code.
import type { App } from "../catalog/model.js";
import type { PathShape } from "../catalog/path-shape.js";
import type { Project } from "../program/project.js";
import { readHole } from "./holes.js";
import { type Match, matchPieces, pathShape } from "./match.js";
import type { PathSite } from "./path-site.js";
import type { Piece } from "./path-text.js";

export { hasLiteralSegment } from "./match.js";

export type PathMatch = Match<Piece>;

/** The shape of a path. With a project, it ends at the first value that may span segments. */
export function shapeOf(pieces: readonly Piece[], project?: Project): PathShape {
  return pathShape(
    pieces,
    ({ expression }) => project && expression && readHole(project, expression).maySpan,
  );
}

export function verbOf({ sink }: PathSite): string | undefined {
  return sink.isAnyVerb ? undefined : "GET";
}

/** The route of an app that a root-relative path leads to. */
export function matchIn(app: App, site: PathSite): PathMatch | undefined {
  return matchPieces(app, site.path, verbOf(site));
}

/** The first `:name` segment of a path that is itself a pattern. */
export function unfilledParameter(path: PathSite): string | undefined {
  return /\/(:[a-z_]\w*)\??(?=\/|$)/i.exec(path.text)?.[1];
}
