// Puts paths together as Nest's RoutePathFactory does; tests compare the two.
// The lint rules use this too, so it imports nothing from Nest.
import { matchesPattern } from "./patterns.js";

/** A route that the global prefix leaves out. */
export interface Exclusion {
  readonly path: string | RegExp;
  /** `GET`, `POST`, `ALL` and so on. */
  readonly verb: string;
}

/** `null` is `VERSION_NEUTRAL`. */
export type Versions = readonly (string | null)[];

/** What an app's bootstrap says of its paths. */
export interface PathRules {
  readonly globalPrefix: string;
  readonly exclusions: readonly Exclusion[];
  /** Absent where versioning is off. */
  readonly versioning?:
    | {
        /** What precedes a version in the path. Absent where versions are not in the path. */
        readonly uriPrefix?: string | undefined;
        readonly defaults?: Versions | undefined;
      }
    | undefined;
  /** Nest 10 has another syntax for excludes, on either adapter. */
  readonly isNest10: boolean;
}

/** What a module and decorators say of one path of a handler. */
export interface RouteParts {
  readonly modulePath: string;
  readonly controllerPath: string;
  /** `/` for a bare `@Get()`. */
  readonly actionPath: string;
  readonly verb: string;
  /** The handler's, else the controller's. */
  readonly versions?: Versions | undefined;
}

export interface PlacedRoute {
  /** The route as Nest registers it. */
  readonly path: string;
  /** The same below the global prefix, as the route form takes it. */
  readonly ownPath: string;
  /** The versions that it serves; none if it is neutral or versioning is off. */
  readonly versions: readonly string[];
}

/** Joins with one slash between parts. A trailing slash stays, as excludes see it. */
export function joinPath(...parts: readonly string[]): string {
  return parts.reduce(
    (path, part) =>
      part ? path.replace(/\/$/, "") + (/^\{?\//.test(part) ? part : `/${part}`) : path,
    "",
  );
}

/** Joins into a route as Nest registers it. */
export function toRoute(...parts: readonly string[]): string {
  return joinPath(...parts).replace(/\/$/, "") || "/";
}

/** Whether the global prefix leaves out a joined path, given without its version. */
export function isExcluded(
  { exclusions, isNest10 }: Pick<PathRules, "exclusions" | "isNest10">,
  unversioned: string,
  verb: string,
): boolean {
  return exclusions.some(
    ({ path, verb: excluded }) =>
      (excluded === "ALL" || excluded === verb) &&
      matchesPattern(typeof path === "string" ? joinPath(path) : path, unversioned, isNest10),
  );
}

/** Nest 10 cuts each version off as mere text, so `/v1` also cuts into `/v10`. */
function cutVersions(path: string, segments: readonly string[]): string {
  return joinPath(
    segments.reduce(
      (rest, segment) => (rest.startsWith(segment) ? rest.slice(segment.length) : rest),
      path,
    ),
  );
}

/** The routes of one path of a handler: one for each URI version, in their order. */
export function placeRoutes(rules: PathRules, parts: RouteParts): PlacedRoute[] {
  const { versioning } = rules;
  const declared = (versioning && (parts.versions ?? versioning.defaults)) ?? [null];
  const versions = declared.filter((version) => version !== null);
  const unversioned = joinPath(parts.modulePath, parts.controllerPath, parts.actionPath);
  const uriPrefix = versioning?.uriPrefix;
  const segmentOf = (version: string | null): string =>
    version === null || uriPrefix === undefined ? "" : `/${uriPrefix}${version}`;

  return (uriPrefix === undefined ? [null] : declared).map((version) => {
    const own = joinPath(segmentOf(version), unversioned);
    const tested = rules.isNest10 ? cutVersions(own, versions.map(segmentOf)) : unversioned;
    return {
      path: toRoute(isExcluded(rules, tested, parts.verb) ? "" : rules.globalPrefix, own),
      ownPath: toRoute(own),
      versions: uriPrefix === undefined ? versions : versions.filter((other) => other === version),
    };
  });
}

/**
 * Where the route form's route is served, going by its text alone. It is taken as a bare
 * `@Get()`, and its first segment as a version if that starts with a digit or is a default.
 */
export function placeOwnPath(rules: PathRules, ownPath: string): string {
  const { uriPrefix, defaults = [] } = rules.versioning ?? {};
  const [first = ""] = /^\/[^/{]*/.exec(ownPath) ?? [];
  const version =
    uriPrefix !== undefined && first.startsWith(`/${uriPrefix}`)
      ? first.slice(uriPrefix.length + 1)
      : "";
  const isVersion = /^\d/.test(version) || defaults.includes(version);
  const unversioned = joinPath(ownPath.slice(isVersion ? first.length : 0), "/");
  return toRoute(isExcluded(rules, unversioned, "GET") ? "" : rules.globalPrefix, ownPath);
}
