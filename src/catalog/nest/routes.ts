// Puts paths together as Nest's RoutePathFactory does. The plugin cannot call
// that, as it must work where Nest is not installed; tests compare the two.
import { pathToRegexp } from "path-to-regexp";
import {
  ABSENT,
  type StaticValue,
  isAbsent,
  itemsOf,
  stringOf,
} from "../../program/static-value.js";
import { type Dialect, nameWildcards, spellRoute } from "../../runtime/nest/dialect.js";
import type { Spelling } from "../../runtime/spelling.js";
import { anythingBelow } from "../anything-below.js";
import type { Action, Route, Served } from "../model.js";
import type { AppConfig, Exclusion } from "./app-config.js";
import { type NestAction, type NestController, isNeutral } from "./controllers.js";

/** Where and how an app serves one controller. */
export interface Mount {
  readonly config: AppConfig;
  readonly dialect: Dialect;
  /** One for each module that lists the controller; absent where it cannot be read. */
  readonly modulePaths: readonly (string | undefined)[];
}

/** Stands for a part that cannot be read. It is a wildcard, so a guess keeps what precedes it. */
const UNREADABLE = "*unreadable";

function append(path: string, part: string): string {
  return part ? path.replace(/\/$/, "") + (/^\{?\//.test(part) ? part : `/${part}`) : path;
}

function joinPath(...parts: (string | undefined)[]): string {
  return parts.reduce<string>((path, part) => append(path, part ?? UNREADABLE), "");
}

function excludes(
  { path, verb }: Exclusion,
  route: string,
  routeVerb: string,
  dialect: Dialect,
): boolean {
  if (verb !== "ALL" && verb !== routeVerb) return false;
  const pattern = joinPath(path);
  // Nest 10 has no unnamed wildcards here. A route's own slash lets `u/(.*)` cover `u`.
  if (dialect === "express4" && /\*(?!\))/.test(pattern)) return false;
  try {
    return pathToRegexp(nameWildcards(pattern)).regexp.test(route || "/");
  } catch {
    return false;
  }
}

/** The version segments of an action's routes, each with the versions that it serves. */
function versionsOf(
  config: AppConfig,
  controller: NestController,
  own: StaticValue,
): { segment: string | undefined; versions: string[] }[] {
  const declared = [own, controller.version, config.defaultVersion].find(
    (version) => !isAbsent(version),
  );
  if (config.versioning === "off" || !declared) return [{ segment: "", versions: [] }];
  if (config.versioning === "unknown") return [{ segment: undefined, versions: [] }];
  const items = itemsOf(declared);
  if (config.versioning === "header") {
    return [{ segment: "", versions: items.flatMap((item) => stringOf(item) ?? []) }];
  }
  return items.map((item) => {
    const version = stringOf(item);
    if (version !== undefined) {
      return { segment: config.versionPrefix + version, versions: [version] };
    }
    return { segment: isNeutral(item) ? "" : undefined, versions: [] };
  });
}

/** One path of one handler, without the global prefix. */
interface Place {
  readonly segment: string | undefined;
  readonly modulePath: string | undefined;
  readonly controllerPath: string | undefined;
  readonly actionPath: string | undefined;
}

function pathOf(
  prefix: string | undefined,
  { segment, modulePath, controllerPath, actionPath }: Place,
): string {
  return (
    joinPath(prefix, segment, modulePath, controllerPath, actionPath).replace(/\/$/, "") || "/"
  );
}

export function readServed(
  { config, dialect, modulePaths }: Mount,
  controller: NestController,
): Served {
  const routes: Route[] = [];
  const guesses: Spelling[] = [];
  const unreadable = new Set<Action>();

  function spell(label: string, path: string): Spelling[] {
    const spellings = path.includes(UNREADABLE) ? [] : spellRoute(label, path, dialect);
    if (!spellings.length) guesses.push(...anythingBelow(path));
    return spellings;
  }

  function add(action: NestAction, place: Place, versions: string[]): void {
    const unversioned = joinPath(place.modulePath, place.controllerPath, place.actionPath);
    const isExcluded = config.exclusions.some((exclusion) =>
      excludes(exclusion, unversioned, action.verb, dialect),
    );
    const prefix = isExcluded ? "" : config.globalPrefix;
    const path = pathOf(prefix, place);
    const spellings = spell(action.label, path);
    const base = place.controllerPath?.replace("/", "")
      ? pathOf(prefix, { ...place, actionPath: "" })
      : "";
    if (spellings.length) {
      routes.push({
        action,
        spellings,
        path,
        ownPath: pathOf("", place),
        verb: action.verb,
        base,
        versions,
        host: controller.host,
      });
    } else unreadable.add(action);
    if (config.hasUnknownExclusions && !isExcluded) {
      guesses.push(...spell(action.label, pathOf("", place)));
    }
  }

  for (const modulePath of modulePaths) {
    for (const controllerPath of controller.paths) {
      for (const action of controller.actions) {
        for (const actionPath of action.paths) {
          for (const { segment, versions } of versionsOf(config, controller, action.version)) {
            add(action, { segment, modulePath, controllerPath, actionPath }, versions);
          }
        }
      }
      for (const { segment } of controller.isOpen ? versionsOf(config, controller, ABSENT) : []) {
        guesses.push(
          ...anythingBelow(
            pathOf(config.globalPrefix, { segment, modulePath, controllerPath, actionPath: "" }),
          ),
        );
      }
    }
  }
  return { routes, guesses, unreadable };
}
