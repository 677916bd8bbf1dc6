// A controller's routes under an app's config, with guesses for the parts that cannot be read.
import {
  ABSENT,
  type StaticValue,
  isAbsent,
  itemsOf,
  stringOf,
} from "../../program/static-value.js";
import { anythingBelow } from "../../routes/anything-below.js";
import { type Dialect, spellRoute } from "../../runtime/nest/dialect.js";
import {
  type PathRules,
  type PlacedRoute,
  type RouteParts,
  type Versions,
  joinPath,
  placeRoutes,
  toRoute,
} from "../../runtime/nest/paths.js";
import type { Spelling } from "../../runtime/spelling.js";
import { HOLE } from "../../text/pieces.js";
import type { Action, ActionRoute, ServedActions } from "../model.js";
import { type NestAction, type NestController, isNeutral } from "./controllers/controllers.js";
import type { PackageRoute } from "./modules/package-routes.js";
import type { Adapter } from "./setup/adapter.js";
import type { AppConfig } from "./setup/app-config.js";

/** How an app serves its controllers. */
export interface Serving {
  readonly config: AppConfig;
  readonly adapter: Adapter;
  /** Whether an unknown start of a controller's path is left out, as a global prefix may be. */
  readonly dropsUnknownStart?: boolean;
}

export interface NestServed extends ServedActions {
  /** The actions with a route that is read, but in a syntax that gives no spelling. */
  readonly unspelt: ReadonlySet<Action>;
}

/** Stands for a part that cannot be read. It is a wildcard, so a guess keeps what precedes it. */
const UNREADABLE = "*unreadable";
const UNKNOWN_START = new RegExp(`^/?${HOLE}(/[^${HOLE}]*|)$`);
const UNKNOWN_SEGMENTS = new RegExp(`[^/]*${HOLE}(.*${HOLE})?[^/]*`);

/** The version of an action, or else its controller's, or else the app's. */
export function declaredVersion(
  config: AppConfig,
  controller: NestController,
  own: StaticValue,
): StaticValue {
  return [own, controller.version, config.defaultVersion].find((item) => !isAbsent(item)) ?? ABSENT;
}

function versionsOf({ versioning }: AppConfig, declared: StaticValue): Versions | undefined {
  if (isAbsent(declared)) return undefined;
  if (versioning === "unknown") return [UNREADABLE];
  const unknown = versioning === "uri" ? UNREADABLE : null;
  return itemsOf(declared).map((item) => stringOf(item) ?? (isNeutral(item) ? null : unknown));
}

function rulesOf({ config, adapter }: Serving): PathRules {
  const { globalPrefix = UNREADABLE, exclusions, versioning, versionPrefix } = config;
  const uriPrefix = versioning === "header" ? undefined : versionPrefix;
  return {
    globalPrefix,
    exclusions,
    versioning: versioning === "off" ? undefined : { uriPrefix },
    isNest10: adapter.isNest10,
  };
}

function spell(label: string, path: string, dialect: Dialect): Spelling[] {
  return path.includes(UNREADABLE) ? [] : spellRoute(label, path, dialect);
}

/** Express 4 has more ways to write a wildcard than a helper can build a URL for: `/?*`, `:path*` and `:path(*)`. */
function spellLoosely(label: string, path: string, dialect: Dialect): Spelling[] {
  const plain = path.replace(/(\/\?\*|:\w+\*|:\w+\(\*\)|\(\.?\*\))$/, "*");
  return dialect === "express4" && plain !== path ? spell(label, plain, dialect) : [];
}

/** Whether all that is unknown of a controller's paths is what they start with. */
export function hasUnknownStart({ paths }: NestController): boolean {
  return paths.length > 0 && paths.every((path) => UNKNOWN_START.test(path ?? ""));
}

/** A controller's paths, with a wildcard for each segment that cannot be read. */
function pathsOf({ dropsUnknownStart }: Serving, controller: NestController): string[] {
  const rests = dropsUnknownStart && hasUnknownStart(controller) ? controller.paths : [];
  return [
    ...rests.map((path = "") => path.replace(UNKNOWN_START, "$1")),
    ...controller.paths.map((path = HOLE) => path.replace(UNKNOWN_SEGMENTS, UNREADABLE)),
  ];
}

/** The spellings of a path that may be served, or all that its readable start allows. */
export function guessesFor(path: string, dialect: Dialect, label = ""): Spelling[] {
  const spellings = spell(label, path, dialect);
  return spellings.length ? spellings : anythingBelow(path);
}

/** An unreadable controller's path is taken to have up to this many segments. */
const MAX_SEGMENTS = 6;

/** Guesses for a route without spellings. Where only its controller's path is unknown, its action's still counts. */
function guessesAround(path: string, { controllerPath }: RouteParts, dialect: Dialect): Spelling[] {
  const [start = "", end, ...others] = path.split(`/${UNREADABLE}`);
  if (!controllerPath.includes(UNREADABLE) || end === undefined || others.length) {
    return anythingBelow(path);
  }
  const segments = Array.from({ length: MAX_SEGMENTS }, (_, index) => `:segment${String(index)}`);
  return Array.from({ length: MAX_SEGMENTS + 1 }, (_, length) =>
    guessesFor(toRoute(start, ...segments.slice(0, length), end), dialect),
  ).flat();
}

/** Where an app may serve a package's route. A part that the package works out is taken for one segment. */
export function guessesForPackage(
  serving: Serving,
  modulePath: string | undefined,
  [controllerPath = ":controller", action]: PackageRoute,
): Spelling[] {
  const { config, adapter } = serving;
  const isNamed = /^\/?\w/.test(controllerPath);
  const placed = placeRoutes(rulesOf(serving), {
    modulePath: modulePath ?? UNREADABLE,
    controllerPath,
    actionPath: action ?? (isNamed ? UNREADABLE : ":action"),
    verb: "GET",
    // Its own version is not read, and may be neutral.
    versions: [...(versionsOf(config, config.defaultVersion) ?? []), null],
  });
  const mayBeExcluded = config.hasUnknownExclusions || config.exclusions.length > 0;
  return placed
    .flatMap(({ path, ownPath }) => (mayBeExcluded ? [path, ownPath] : [path]))
    .flatMap((path) => guessesFor(path, adapter.dialect));
}

/** All that an app could serve: what is below its prefix, and what it excludes from that. */
export function anythingIn({
  globalPrefix,
  exclusions,
  hasUnknownExclusions,
}: AppConfig): Spelling[] {
  const starts = [hasUnknownExclusions ? "" : globalPrefix, ...exclusions.map(({ path }) => path)];
  return starts.flatMap((start = "") => anythingBelow(joinPath(start)));
}

/** `modulePaths` has one path for each module that lists the controller; absent where it cannot be read. */
export function readServed(
  serving: Serving,
  modulePaths: readonly (string | undefined)[],
  controller: NestController,
): NestServed {
  const { config, adapter } = serving;
  const rules = rulesOf(serving);
  const routes: ActionRoute[] = [];
  const guesses: Spelling[] = [];
  const unreadable = new Set<Action>();
  const unspelt = new Set<Action>();

  function add(action: NestAction, parts: RouteParts, placed: PlacedRoute, ownBase = ""): void {
    const { path, ownPath } = placed;
    const prefix = path === ownPath ? "" : rules.globalPrefix;
    const exact = spell(action.label, path, adapter.dialect);
    const spellings = exact.length ? exact : spellLoosely(action.label, path, adapter.dialect);
    const ownPattern = parts.actionPath.replace(UNREADABLE, "");
    const servesPages = action.sendsFrontEnd && ownPattern.includes("*");
    const isFallback = servesPages || (action.answersNotFound && /[:*]/.test(ownPattern));
    if (!exact.length) unreadable.add(action);
    if (spellings.length) {
      const base = parts.controllerPath.replace("/", "") && toRoute(prefix, ownBase);
      const { verb, handler } = action;
      routes.push({
        ...placed,
        action,
        handler,
        spellings,
        verb,
        base,
        host: controller.host,
        isFallback,
        servesPages,
      });
    }
    if (isFallback) return;

    if (!spellings.length) {
      guesses.push(...guessesAround(path, parts, adapter.dialect));
      if (!path.includes(UNREADABLE)) unspelt.add(action);
    }
    if (config.hasUnknownExclusions && prefix) {
      guesses.push(...guessesFor(ownPath, adapter.dialect, action.label));
    }
  }

  const unprefixed = { ...rules, exclusions: [] };
  for (const modulePath of modulePaths) {
    for (const controllerPath of pathsOf(serving, controller)) {
      const partsOf = (version: StaticValue, verb: string): RouteParts => ({
        modulePath: modulePath ?? UNREADABLE,
        controllerPath,
        actionPath: "",
        verb,
        versions: versionsOf(config, declaredVersion(config, controller, version)),
      });
      for (const action of controller.actions) {
        const shared = partsOf(action.version, action.verb);
        const bases = placeRoutes(unprefixed, shared);
        for (const actionPath of action.paths) {
          const parts = { ...shared, actionPath: actionPath ?? UNREADABLE };
          for (const [index, placed] of placeRoutes(rules, parts).entries()) {
            add(action, parts, placed, bases[index]?.ownPath);
          }
        }
      }
      const bases = controller.isOpen ? placeRoutes(unprefixed, partsOf(ABSENT, "ALL")) : [];
      guesses.push(...bases.flatMap(({ path }) => anythingBelow(path)));
    }
  }
  return { routes, guesses, unreadable, unspelt };
}
