// A relative link starts from the URL of its page, which is the route of an action that renders its view.
import type { Server } from "../catalog/servers/server.js";
import { cached } from "../collections/cached.js";
import { append } from "../collections/multimap.js";
import { relativePath } from "../disk/paths.js";
import { normalizeView, splitLink } from "../routes/link.js";
import { allRoutes } from "../routes/route-index.js";
import { HOLE, type Piece, slicePieces, textOf } from "../text/pieces.js";
import { doubt } from "../verdict/doubt.js";
import type { Verdict } from "../verdict/verdict.js";
import { hasBase, isSteered } from "./family.js";
import { judgeViewLink } from "./link-verdict.js";
import type { ServedView } from "./served-view.js";
import type { ViewLink } from "./view.js";

const patternsByView = cached(({ tables }: Server) => {
  const patterns = new Map<string, string[]>();
  for (const { handler, spellings } of tables.flatMap(allRoutes)) {
    for (const name of handler.views) {
      for (const { pattern } of spellings) append(patterns, name, pattern);
    }
  }
  return patterns;
});

/** The routes that a view is rendered at. None if one of them takes paths of any depth. */
const pagesOf = cached(({ place, servers }: ServedView): string[] => {
  const name = normalizeView(relativePath(place.folder, place.file));
  const patterns =
    place.kind === "view"
      ? servers.flatMap((server) => patternsByView(server).get(name) ?? [])
      : [];
  return patterns.some((pattern) => /[*\\]/.test(pattern)) ? [] : [...new Set(patterns)];
});

/** A relative link as a browser completes it on a page. */
function resolvedOn(page: string, pieces: readonly Piece[]): Piece[] {
  const dots = /^(?:\.\.?(?:\/|$))*/.exec(textOf(pieces))?.[0] ?? "";
  const folders = page.split("/").slice(1, -dots.split("..").length);
  const start = `/${folders.map((folder) => `${folder}/`).join("")}`
    .split(/:(\w+)/)
    .map((text, index) => (index % 2 ? { text: HOLE, code: text } : { text }));
  return [...start, ...slicePieces(pieces, dots.length)];
}

export function judgeRelative(served: ServedView, link: ViewLink): Verdict {
  const { view, family } = served;
  const on = (pages: readonly string[]): Verdict =>
    judgeViewLink(served, {
      ...link,
      readings: pages.flatMap((page) => link.readings.map((pieces) => resolvedOn(page, pieces))),
    });
  const pages = pagesOf(served);
  // A script that takes a link over may read it in its own way.
  if (!pages.length || !link.verbs) return doubt("relative");
  const verdict = on(pages);
  if (verdict.state !== "dead") return verdict;

  // A page answers with a trailing slash too, and a fragment's links start from the page that it is put into.
  const mayStartElsewhere =
    on(pages.map((page) => page.replace(/\/?$/, "/"))).state !== "dead" ||
    hasBase(family()) ||
    (!view.isPage && isSteered(family()));
  if (mayStartElsewhere) return doubt("relative");
  const path = splitLink(link.readings[0] ?? [])?.path;
  const rooted = on(["/"]);
  return path && (rooted.state === "live" || rooted.state === "elsewhere")
    ? {
        ...verdict,
        kind: "missingSlash",
        path,
        route: rooted.state === "live" ? rooted.route : undefined,
      }
    : verdict;
}
