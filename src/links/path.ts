import type ts from "typescript";
import type { Catalog } from "../catalog/catalog.js";
import type { App } from "../catalog/model.js";
import { cached } from "../collections/cached.js";
import { hasLiteralSegment } from "../routes/match.js";
import { isAllowed } from "../verdict/verdict.js";
import { type PathMatch, matchIn } from "./path-match.js";
import { type PathSite, pathSites } from "./path-site.js";
import { mayBeGlobalPrefix, ownershipOf, prefixKey, prefixesOfHelperCalls } from "./prefix.js";

/** A path of the app's own, looked up in the catalog. */
export interface ResolvedPath extends PathSite {
  readonly catalog: Catalog;
  readonly apps: readonly App[];
  /** The best match in each app that has one. */
  readonly matches: readonly PathMatch[];
  /** Whether there is more to go by than its prefix's name. */
  readonly isSurelyOwn: boolean;
}

/** Those of a file's sites that point at its own app. */
export function resolveSites(
  catalog: Catalog,
  file: ts.SourceFile,
  all: readonly PathSite[],
): ResolvedPath[] {
  const { project, settings } = catalog;
  const sites = all.filter(({ text }) => !isAllowed(settings, text));
  const apps = sites.length ? catalog.appsFor(file) : [];
  if (!apps.length) return [];

  const origins = apps.flatMap((app) => app.origins);
  const found = sites.map((site) => {
    const own = mayBeGlobalPrefix(site)
      ? apps.map((app) => (matchIn(app, site) ? app : (app.withoutPrefix ?? app)))
      : apps;
    return {
      site,
      own,
      key: prefixKey(site.prefix),
      ownership: site.prefix.length ? ownershipOf(project, site, origins) : "own",
      matches: site.text.startsWith("/") ? own.flatMap((app) => matchIn(app, site) ?? []) : [],
    };
  });
  const witnesses = found.filter(
    ({ site, ownership, matches }) =>
      site.prefix.length &&
      ownership !== "foreign" &&
      matches.some(({ spelling }) => hasLiteralSegment(spelling)),
  );

  return found.flatMap(({ site, own, key, ownership, matches }) => {
    // A prefix that leads to another real route in this file, by hand or by a helper, is the app's own.
    const isWitnessed = (): boolean =>
      prefixesOfHelperCalls(project, file).has(key) ||
      witnesses.some(
        (witness) => witness.key === key && witness.matches[0]?.route !== matches[0]?.route,
      );
    const isSurelyOwn = ownership === "own" || (ownership !== "foreign" && isWitnessed());
    return isSurelyOwn || ownership === "likely"
      ? { ...site, catalog, apps: own, matches, isSurelyOwn }
      : [];
  });
}

const pathsOf = cached((catalog: Catalog) =>
  cached((file: ts.SourceFile) =>
    resolveSites(catalog, file, pathSites(catalog.project, catalog.settings, file)),
  ),
);

/** The paths in a file's known sinks that point at its own app. */
export function resolvePaths(catalog: Catalog, file: ts.SourceFile): readonly ResolvedPath[] {
  return pathsOf(catalog)(file);
}
