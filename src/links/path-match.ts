// Matching, for a path that was read from code.
import type { ActionRoute, App } from "../catalog/model.js";
import { type Match, matchPieces } from "../routes/match.js";
import type { PathSite } from "./path-site.js";
import type { CodePiece } from "./path-text.js";

export interface PathMatch extends Match<CodePiece, ActionRoute> {
  readonly app: App;
}

export function verbOf({ sink }: PathSite): string | undefined {
  return sink.isAnyVerb ? undefined : "GET";
}

/** The route of an app that a root-relative path leads to. */
export function matchIn(app: App, site: PathSite): PathMatch | undefined {
  const match = matchPieces(app, site.path, verbOf(site));
  return match && { ...match, app };
}

/** The first placeholder in a path: a pattern's `:id` or `{id}`, or `${id}` in plain quotes. */
export function unfilledParameter(path: PathSite): string | undefined {
  return /(?<=\/)(?::[a-z_]\w*|\{\w+\})(?=\/|$)|\$\{[^{}]+\}/i.exec(path.text)?.[0];
}
