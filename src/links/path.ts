import type ts from "typescript";
import type { Catalog } from "../catalog/catalog.js";
import type { App } from "../catalog/model.js";
import { cached, once } from "../collections/cached.js";
import { hasLiteralSegment } from "../routes/match.js";
import { isAllowed } from "../verdict/verdict.js";
import { type PathMatch, matchIn } from "./path-match.js";
import { type PathSite, pathSites } from "./path-site.js";
import {
  type Ownership,
  mayBeGlobalPrefix,
  ownershipOf,
  prefixKey,
  prefixesOfHelperCalls,
} from "./prefix.js";

/** A path of the app's own, looked up in the catalog. */
export interface ResolvedPath extends PathSite {
  readonly catalog: Catalog;
  readonly apps: readonly App[];
  /** The best match in each app that has one. */
  readonly matches: readonly PathMatch[];
  /** Whether there is more to go by than its prefix's name. */
  readonly isSurelyOwn: boolean;
}

/** A site's matches, and what its prefix says by itself. */
interface Lookup {
  readonly site: PathSite;
  readonly apps: readonly App[];
  readonly matches: readonly PathMatch[];
  readonly key: string;
  readonly ownership: Ownership;
}

function lookUp(catalog: Catalog, all: readonly App[], site: PathSite): Lookup {
  const apps = mayBeGlobalPrefix(site)
    ? all.map((app) => (matchIn(app, site) ? app : (app.withoutPrefix ?? app)))
    : all;
  return {
    site,
    apps,
    key: prefixKey(site.prefix),
    ownership: site.prefix.length
      ? ownershipOf(
          catalog.project,
          site,
          all.flatMap((app) => app.origins),
        )
      : "own",
    matches: site.text.startsWith("/") ? apps.flatMap((app) => matchIn(app, site) ?? []) : [],
  };
}

/** Looks a site up. `rewritten` stands for the same site with other text. */
type Resolver = (site: PathSite, rewritten?: PathSite) => ResolvedPath | undefined;

/** Resolves each of a file's sites that points at its own app. They witness for each other's prefixes. */
function resolverOf(catalog: Catalog, file: ts.SourceFile, sites: readonly PathSite[]): Resolver {
  const { project, settings } = catalog;
  const all = once(() => catalog.appsFor(file));
  const lookupOf = cached((site: PathSite) => lookUp(catalog, all(), site));
  const witnesses = once(() =>
    sites
      .filter(({ prefix, text }) => prefix.length && !isAllowed(settings, text))
      .map(lookupOf)
      .filter(
        ({ ownership, matches }) =>
          ownership !== "foreign" && matches.some(({ spelling }) => hasLiteralSegment(spelling)),
      ),
  );

  return (original, site = original) => {
    if (isAllowed(settings, site.text) || !all().length) return undefined;
    const { apps, key, ownership, matches } = lookupOf(site);
    // A prefix that leads to another real route in this file, by hand or by a helper, is the app's own.
    const isWitnessed = (): boolean =>
      prefixesOfHelperCalls(project, file).has(key) ||
      witnesses().some(
        (witness) =>
          witness.site !== original &&
          witness.key === key &&
          witness.matches[0]?.route !== matches[0]?.route,
      );
    const isSurelyOwn = ownership === "own" || (ownership !== "foreign" && isWitnessed());
    return isSurelyOwn || ownership === "likely"
      ? { ...site, catalog, apps, matches, isSurelyOwn }
      : undefined;
  };
}

/** The sites of a file, each with its path if it points at the file's own app. */
export interface Resolution {
  readonly bySite: ReadonlyMap<PathSite, ResolvedPath | undefined>;
  readonly paths: readonly ResolvedPath[];
  readonly resolve: Resolver;
}

export function resolveSites(
  catalog: Catalog,
  file: ts.SourceFile,
  sites: readonly PathSite[],
): Resolution {
  const resolve = resolverOf(catalog, file, sites);
  const bySite = new Map(sites.map((site) => [site, resolve(site)]));
  return { bySite, resolve, paths: [...bySite.values()].filter((path) => path !== undefined) };
}

export const sinksResolved = cached((catalog: Catalog) =>
  cached((file: ts.SourceFile) =>
    resolveSites(catalog, file, pathSites(catalog.project, catalog.settings, file)),
  ),
);

/** The paths in a file's known sinks that point at its own app. */
export function resolvePaths(catalog: Catalog, file: ts.SourceFile): readonly ResolvedPath[] {
  return sinksResolved(catalog)(file).paths;
}
