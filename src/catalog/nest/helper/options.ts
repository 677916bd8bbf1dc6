// Holds a Nest helper's options against what the bootstrap says.
import { cached } from "../../../collections/cached.js";
import {
  type StaticValue,
  dataOf,
  fieldOf,
  isAbsent,
  itemsOf,
  stringOf,
} from "../../../program/static-value.js";
import type { Dialect } from "../../../runtime/nest/dialect.js";
import { placeOwnPath } from "../../../runtime/nest/paths.js";
import type { ActionRoute } from "../../model.js";
import { isNeutral } from "../controllers/controllers.js";
import type { Mounts } from "../modules/mounts.js";
import {
  type AppConfig,
  type ExcludedRoute,
  readExclusion,
  readVersioning,
} from "../setup/app-config.js";

/** What a helper must be told about its app. */
export interface AppRouting {
  readonly config: AppConfig;
  readonly dialect: Dialect;
  readonly modulePaths: Mounts["modulePaths"];
  /** Whether a package gives the app a prefix or versions, which the config then lacks. */
  readonly isSetUpByPackage: boolean;
}

/** Stands for `VERSION_NEUTRAL` among versions. */
export const NEUTRAL = null;

export interface VersioningOption {
  readonly prefix: string;
  readonly defaultVersions: readonly (string | typeof NEUTRAL)[];
}

/** The options that decide a URL, in a form that compares. Each is absent where it cannot be read. */
export interface HelperOptions {
  readonly globalPrefix: string | undefined;
  readonly exclude: readonly ExcludedRoute[] | undefined;
  /** `false` where versions are not in the path. */
  readonly versioning: VersioningOption | false | undefined;
  readonly adapter: string | undefined;
  readonly modulePaths: Readonly<Record<string, string | null>> | undefined;
}

export type OptionName = keyof HelperOptions;

export const OPTION_NAMES: readonly OptionName[] = [
  "globalPrefix",
  "exclude",
  "versioning",
  "adapter",
  "modulePaths",
];

function trimmed(path: string): string {
  return path.replace(/^\/+|\/+$/g, "");
}

function versioningOf({
  versioning,
  versionPrefix: prefix,
  defaultVersion,
}: ReturnType<typeof readVersioning>): HelperOptions["versioning"] {
  if (versioning !== "uri") return versioning === "unknown" ? undefined : false;
  const versions = itemsOf(defaultVersion).map((item) =>
    isNeutral(item) ? NEUTRAL : stringOf(item),
  );
  return versions.every((version) => version !== undefined)
    ? { prefix, defaultVersions: versions }
    : undefined;
}

function modulePathsOf(mounts: AppRouting["modulePaths"]): HelperOptions["modulePaths"] {
  const byName = new Map<string, string | null>();
  for (const [{ className }, [first]] of mounts) {
    if (first === undefined) return undefined;
    const path = trimmed(first);
    byName.set(className, byName.has(className) && byName.get(className) !== path ? null : path);
  }
  return Object.fromEntries([...byName].filter(([, path]) => path !== ""));
}

/** The options that an app calls for. */
export const optionsFor = cached(({ config, dialect, modulePaths }: AppRouting): HelperOptions => {
  const { globalPrefix, exclusions, hasUnknownExclusions } = config;
  const exclude = hasUnknownExclusions ? undefined : exclusions;
  return {
    globalPrefix: globalPrefix === undefined ? undefined : trimmed(globalPrefix),
    exclude: globalPrefix === "" ? [] : exclude,
    versioning: versioningOf(config),
    adapter: dialect === "fastify" ? "fastify" : "express",
    modulePaths: modulePathsOf(modulePaths),
  };
});

function givenVersioning(value: StaticValue): HelperOptions["versioning"] {
  if (value.kind === "primitive") return value.value ? undefined : false;
  if (value.kind !== "object") return undefined;
  const properties = new Map(value.properties);
  if (isAbsent(fieldOf(value, "type"))) {
    properties.set("type", {
      kind: "library",
      module: "@nestjs/common",
      path: ["VersioningType", "URI"],
    });
  }
  return versioningOf(readVersioning({ ...value, properties }));
}

/** The options that a helper is given. */
export function givenOptions(options: StaticValue): HelperOptions {
  const textOf = (key: string, fallback: string): string | undefined => {
    const value = fieldOf(options, key);
    return isAbsent(value) ? fallback : stringOf(value);
  };
  const globalPrefix = textOf("globalPrefix", "");
  const exclusions = itemsOf(fieldOf(options, "exclude")).map(readExclusion);
  const exclude = exclusions.every((item) => item !== undefined) ? exclusions : undefined;
  const paths = dataOf(fieldOf(options, "modulePaths"));
  return {
    globalPrefix: globalPrefix === undefined ? undefined : trimmed(globalPrefix),
    exclude: globalPrefix === "" ? [] : exclude,
    versioning: givenVersioning(fieldOf(options, "versioning")),
    adapter: textOf("adapter", "express"),
    modulePaths:
      paths &&
      Object.fromEntries(
        Object.entries(paths.data ?? {})
          .map(([name, path]) => [name, typeof path === "string" ? trimmed(path) : null] as const)
          .filter(([, path]) => path !== ""),
      ),
  };
}

/** An option's value as text that is equal for values that mean the same. */
function canonical(options: HelperOptions, name: OptionName): string {
  if (name === "exclude") {
    const items = options.exclude?.map(({ path, verb }) => `${verb} ${trimmed(path)}`);
    return JSON.stringify([...new Set(items)].sort());
  }
  return JSON.stringify(
    name === "modulePaths" ? Object.entries(options.modulePaths ?? {}).sort() : options[name],
  );
}

/** The options that both sides state, and state differently. */
export function disagreements(given: HelperOptions, wanted: HelperOptions): OptionName[] {
  return OPTION_NAMES.filter(
    (name) =>
      given[name] !== undefined &&
      wanted[name] !== undefined &&
      canonical(given, name) !== canonical(wanted, name),
  );
}

/** Why a helper with these options may not build the paths that the app is read to serve. */
export function helperDoubt(options: StaticValue, routing: AppRouting): string | undefined {
  if (routing.isSetUpByPackage) {
    return 'a package sets the app up, so this path may not be its own; give settings["safe-url"].nest.globalPrefix';
  }
  const given = givenOptions(options);
  const wanted = optionsFor(routing);
  const unknown = OPTION_NAMES.find((name) => given[name] === undefined);
  if (unknown) return `the helper's ${unknown} is only known at run time`;
  if (!isAbsent(fieldOf(options, "basePath"))) return "the helper puts its basePath before a URL";
  // The excludes that can be read decide the routes that are read, so the helper must have just those.
  const [different] = disagreements(given, {
    ...wanted,
    exclude: wanted.exclude ?? routing.config.exclusions,
  });
  if (different) return `the helper's ${different} is not the app's`;
  const unread = (["globalPrefix", "versioning"] as const).find(
    (name) => wanted[name] === undefined,
  );
  return unread && `the app's ${unread} is only known at run time`;
}

/** Whether a helper is known to agree with its app on what a route below the prefix looks like. */
export function spellsLikeApp(options: StaticValue, routing: AppRouting): boolean {
  const given = givenOptions(options);
  const different = disagreements(given, optionsFor(routing));
  return (["versioning", "modulePaths"] as const).every(
    (name) => given[name] !== undefined && !different.includes(name),
  );
}

/** Whether the route form, which has no verb and no decorators to go by, puts a route where the app serves it. */
export function isPlacedByText(routing: AppRouting, { path, ownPath = "" }: ActionRoute): boolean {
  const { globalPrefix = "", exclusions } = routing.config;
  const uri = versioningOf(routing.config);
  const versioning = uri ? { uriPrefix: uri.prefix, defaults: uri.defaultVersions } : undefined;
  // The adapter does not always tell Nest's version, so it must hold for each.
  const majors = routing.dialect === "fastify" ? [true, false] : [routing.dialect === "express4"];
  return majors.every(
    (isNest10) =>
      placeOwnPath({ globalPrefix, exclusions, versioning, isNest10 }, ownPath) === path,
  );
}
