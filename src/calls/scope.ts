import { dirname, resolve } from "node:path";
import ts from "typescript";
import type { UrlCall } from "./url-call.js";
import type { Catalog } from "../catalog/catalog.js";
import type { App, Controller } from "../catalog/model.js";
import type { PlainApp } from "../catalog/plain/app.js";
import { cached } from "../program/cached.js";
import { declaredHelper } from "../program/helper-origin.js";
import { followSymbol } from "../program/origin.js";
import { settingsError } from "../settings.js";

/** The controllers that a call's strings can name. */
export interface Scope {
  readonly apps: readonly App[];
  readonly controllers: readonly Controller[];
  /** Whether a name that is none of theirs is sure to be wrong. */
  readonly isComplete: boolean;
}

/** The project's typed helper, as settings name it. */
export interface TypedHelper {
  readonly file: ts.SourceFile;
  readonly exportName: string;
  readonly app: PlainApp | undefined;
}

const EXTENSIONS = ["", ".ts", ".tsx", ".mts", ".cts", "/index.ts"];

export const typedHelperOf = cached((catalog: Catalog): TypedHelper | undefined => {
  const { project, settings } = catalog;
  if (!settings.typedHelper) return undefined;
  const { module, export: exportName = "url" } = settings.typedHelper;
  const directories = [
    dirname(project.configFile ?? "."),
    project.program.getCurrentDirectory(),
    ".",
  ];
  const paths = directories.flatMap((directory) =>
    EXTENSIONS.map((extension) => resolve(directory, module.replace(/\.[cm]?js$/, "") + extension)),
  );
  const [file] = paths.flatMap((path) => project.program.getSourceFile(path) ?? []);
  if (!file) {
    // In a monorepo it may be another project's helper.
    if (paths.some((path) => ts.sys.fileExists(path))) return undefined;
    throw settingsError(
      ".typedHelper.module",
      `is "${module}", but there is no such file. Give its path from the tsconfig's folder.`,
    );
  }
  const moduleSymbol = project.checker.getSymbolAtLocation(file);
  const origin = followSymbol(
    project,
    moduleSymbol && project.checker.tryGetMemberInModuleExports(exportName, moduleSymbol),
  );
  const helper = declaredHelper(project, origin?.kind === "declaration" ? origin.node : undefined);
  if (helper?.kind !== "plain") {
    throw settingsError(
      ".typedHelper",
      `names "${exportName}" in "${module}", which exports no createUrlHelper(...) result by that name. Set "export" to the right one.`,
    );
  }
  return {
    file,
    exportName,
    app: catalog.plainApps.find(({ setup }) => setup.node === helper.creation),
  };
});

const plainControllers = cached((catalog: Catalog) =>
  catalog.controllers.filter(({ framework }) => framework === "plain"),
);

function scopeOfApps(apps: readonly App[], fallback: () => readonly Controller[]): Scope {
  const [only] = apps;
  if (apps.length === 1 && only?.nameable) {
    return { apps, controllers: only.nameable, isComplete: true };
  }
  const isListed = apps.length > 0 && apps.every(({ nameable }) => nameable);
  return {
    apps,
    controllers: isListed
      ? [...new Set(apps.flatMap(({ controllers }) => controllers))]
      : fallback(),
    isComplete: isListed,
  };
}

export function scopeOf(catalog: Catalog, { helper, node }: UrlCall): Scope {
  const file = node.getSourceFile();
  if (helper?.kind === "nest") {
    return scopeOfApps(catalog.narrowTo(file, catalog.nestApps), () => []);
  }
  if (helper) {
    const created = catalog.plainApps.filter(({ setup }) => setup.node === helper.creation);
    return scopeOfApps(created.length ? created : catalog.narrowTo(file, catalog.plainApps), () =>
      plainControllers(catalog),
    );
  }
  const nestApps = catalog.narrowTo(file, catalog.nestApps);
  const typed = typedHelperOf(catalog)?.app;
  const isNarrowed = nestApps.length < catalog.nestApps.length;
  return {
    apps: typed ? [typed, ...nestApps] : nestApps,
    controllers: isNarrowed
      ? [
          ...new Set([
            ...plainControllers(catalog),
            ...nestApps.flatMap(({ controllers }) => controllers),
          ]),
        ]
      : catalog.controllers,
    isComplete: true,
  };
}
