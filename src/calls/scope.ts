import type ts from "typescript";
import type { Catalog } from "../catalog/catalog.js";
import { type Owner, ownersOf } from "../catalog/helper-apps.js";
import type { App, Controller, Framework } from "../catalog/model.js";
import { conventionsOf } from "../catalog/readers.js";
import { cached } from "../collections/cached.js";
import { isTestFile } from "../disk/test-files.js";
import type { OurHelper } from "../program/helper-origin.js";
import { mayBeConnected } from "./connection.js";
import { typedHelperOf } from "./typed-helper.js";

/** What the calls of one helper in one file can name. */
export interface Scope {
  readonly catalog: Catalog;
  /** Absent for a home-grown helper. */
  readonly helper: OurHelper | undefined;
  readonly owners: readonly Owner[];
  readonly apps: readonly App[];
  /** Those that strings can name. */
  readonly controllers: readonly Controller[];
  /** Whether a name that is none of theirs is sure to be wrong. */
  readonly isComplete: boolean;
  /** A test has controllers and connections of its own, which are not in the catalog. */
  readonly isInTest: boolean;
}

const byFramework = cached<Catalog, Map<Framework, readonly Controller[]>>(() => new Map());

/** All of one framework's controllers, whether or not an app has them. */
export function controllersOf(catalog: Catalog, kind: Framework): readonly Controller[] {
  const known = byFramework(catalog);
  const found =
    known.get(kind) ?? catalog.controllers.filter(({ framework }) => framework === kind);
  known.set(kind, found);
  return found;
}

type Reach = Pick<Scope, "apps" | "controllers" | "isComplete">;

function ownsRoutes({ framework }: App | Controller): boolean {
  return conventionsOf(framework).ownsRoutes;
}

function appsOfHelper(
  catalog: Catalog,
  { kind }: OurHelper,
  owners: readonly Owner[],
  file: ts.SourceFile,
): readonly App[] {
  const owning = owners.map(({ app }) => app);
  if (owners.some(({ app, module }) => module.knowsNames || !ownsRoutes(app))) {
    return catalog.narrowTo(file, owning);
  }
  // Whose an unconnected helper is can only be guessed, so each app that loads the file counts too.
  const all = catalog.apps.filter(({ framework }) => framework === kind);
  return [...new Set([...owning, ...catalog.narrowTo(file, all)])];
}

function reachOfApps(catalog: Catalog, { kind }: OurHelper, apps: readonly App[]): Reach {
  const [only] = apps;
  if (apps.length === 1 && only?.nameable) {
    return { apps, controllers: only.nameable, isComplete: true };
  }
  const isListed = apps.length > 0 && apps.every(({ nameable }) => nameable);
  return {
    apps,
    controllers: isListed
      ? [...new Set(apps.flatMap(({ controllers }) => controllers))]
      : controllersOf(catalog, kind),
    isComplete: isListed,
  };
}

function reachOfHomeGrown(catalog: Catalog, file: ts.SourceFile | undefined): Reach {
  const all = catalog.apps.filter(ownsRoutes);
  const servers = file ? catalog.narrowTo(file, all) : all;
  const typed = typedHelperOf(catalog)?.app;
  return {
    apps: typed && !ownsRoutes(typed) ? [typed, ...servers] : servers,
    controllers:
      servers.length < all.length
        ? [
            ...new Set([
              ...catalog.controllers.filter((controller) => !ownsRoutes(controller)),
              ...servers.flatMap(({ controllers }) => controllers),
            ]),
          ]
        : catalog.controllers,
    isComplete: true,
  };
}

/** The scope of a helper that `file` uses. A template's home-grown helper has no file. */
export function scopeOf(
  catalog: Catalog,
  helper: OurHelper | undefined,
  file: ts.SourceFile | undefined,
): Scope {
  const owners = helper?.creation ? ownersOf(catalog, helper.creation) : [];
  const reach =
    helper && file
      ? reachOfApps(catalog, helper, appsOfHelper(catalog, helper, owners, file))
      : reachOfHomeGrown(catalog, file);
  return { ...reach, catalog, helper, owners, isInTest: !!file && isTestFile(file) };
}

/** The app that builds a controller's URLs, where that is one known app. */
export function appOf({ apps, owners }: Scope, controller: Controller): App | undefined {
  const own = apps.filter(({ framework }) => framework === controller.framework);
  const serving =
    own.length > 1 && owners.length
      ? own.filter(({ controllers }) => controllers.includes(controller))
      : own;
  return serving.length === 1 ? serving[0] : undefined;
}

const mayBeConnectedIn = cached(({ project }: Catalog) =>
  cached((creation: ts.CallExpression) => mayBeConnected(project, creation)),
);

/** Whether the helper is sure to know no names, as the program starts its apps and never connects it. */
export function isUnconnected({ catalog, owners, isInTest }: Scope): boolean {
  return (
    !isInTest &&
    owners.length > 0 &&
    owners.every(
      ({ app, module }) =>
        ownsRoutes(app) &&
        !!app.file &&
        !module.knowsNames &&
        !mayBeConnectedIn(catalog)(module.node),
    )
  );
}
