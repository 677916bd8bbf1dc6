// Every link in a file of code, with its verdict.
import ts from "typescript";
import type { Catalog } from "../catalog/catalog.js";
import { cached } from "../collections/cached.js";
import type { Link } from "../routes/link.js";
import { HOLE, type Piece, textOf } from "../text/pieces.js";
import { doubt } from "../verdict/doubt.js";
import { type Finding, type Verdict, isAllowed } from "../verdict/verdict.js";
import { verdictOf } from "./dead.js";
import { followingVerb, isFollowedWithAnyVerb } from "./following-verb.js";
import { allResolved, contendersIn, mayHoldLinks, rewriteContender } from "./learnt.js";
import { verbOf } from "./path-match.js";
import { type PathSite, siteOf } from "./path-site.js";
import { linkPieces } from "./path-text.js";
import type { ResolvedPath } from "./path.js";
import { doubtAboutPrefix, goesToClient } from "./prefix.js";

/** The verdict on a site, given what it resolves to. */
function judgeSite(
  catalog: Catalog,
  site: PathSite,
  path: ResolvedPath | undefined,
  reportUnserved: boolean,
): Verdict | undefined {
  if (path?.isSurelyOwn) {
    const verdict = verdictOf(path, reportUnserved);
    const hasOpenVerb = verdict.state === "live" && isFollowedWithAnyVerb(path);
    return hasOpenVerb ? { ...verdict, hasOpenVerb } : verdict;
  }
  // `${folder}/${name}` has no word that shows it to be a link.
  if (site.prefix.length && site.text.includes(HOLE) && !/[a-z]/i.test(site.text)) return undefined;
  // What a server fetches is read as a request.
  if (site.prefix.length && goesToClient(site)) return undefined;
  if (isAllowed(catalog.settings, site.text)) return doubt("allowed");
  return site.prefix.length ? doubtAboutPrefix(catalog.project, site) : doubt("noServer");
}

function linkAt(site: PathSite, resolved: ResolvedPath | undefined): Link {
  const { node, inText, prefix, path, tail } = site;
  return {
    file: node.getSourceFile().fileName,
    range: inText ?? [node.getStart(), node.end],
    verb: resolved ? followingVerb(resolved) : verbOf(site),
    pieces: linkPieces([...prefix, ...path, ...tail]),
  };
}

function read(catalog: Catalog, file: ts.SourceFile, reportUnserved: boolean): Finding[] {
  const { bySite, resolve } = allResolved(catalog)(file);
  const contenders = new Map(
    contendersIn(catalog)(file).map((contender) => [contender.site, contender]),
  );
  // A verdict may depend on the controller that a link is written in.
  const contextIn = cached<ts.Node, object>(() => ({}));

  const retry = (site: PathSite, pieces: readonly Piece[]): Verdict => {
    const parts = siteOf(site.node, pieces, site.sink);
    if (!parts) return doubt("unreadUse");
    const written = { ...site, ...parts };
    const contender = contenders.get(site);
    const voted = contender && rewriteContender(catalog, contender, written);
    if (voted && !voted.isLink) return doubt("unknownPlace", voted.candidate.place.key);
    const path = resolve(site, voted?.site ?? written);
    return judgeSite(catalog, written, path, reportUnserved) ?? doubt("otherService");
  };
  const findingAt = (site: PathSite, verdict: Verdict): Finding => {
    const isPlain =
      site.sink.kind === "response" && !site.prefix.length && site.text.startsWith("/");
    return {
      link: linkAt(site, bySite.get(site)),
      verdict,
      lead: textOf(site.prefix).length,
      retry: (pieces) => retry(site, pieces),
      context: isPlain ? contextIn(ts.findAncestor(site.node, ts.isClassLike) ?? file) : undefined,
    };
  };

  const judged = [...bySite].flatMap(([site, path]) => {
    const verdict = judgeSite(catalog, site, path, reportUnserved);
    return verdict ? findingAt(site, verdict) : [];
  });
  const outvoted = [...contenders.values()].flatMap(({ site, isLink, candidate: { place } }) => {
    if (isLink || !mayHoldLinks(catalog, place)) return [];
    const verdict =
      site.prefix.length || isAllowed(catalog.settings, site.text)
        ? judgeSite(catalog, site, undefined, reportUnserved)
        : doubt("unknownPlace", place.key);
    return verdict ? findingAt(site, verdict) : [];
  });
  return [...judged, ...outvoted].sort((a, b) => a.link.range[0] - b.link.range[0]);
}

const readers = cached((catalog: Catalog) => ({
  lenient: cached((file: ts.SourceFile) => read(catalog, file, false)),
  strict: cached((file: ts.SourceFile) => read(catalog, file, true)),
}));

/** In the order of the text. Those that are dead are the ones that `no-dead-url` reports. */
export function findingsInCode(
  catalog: Catalog,
  file: ts.SourceFile,
  reportUnserved: boolean,
): readonly Finding[] {
  return readers(catalog)[reportUnserved ? "strict" : "lenient"](file);
}
