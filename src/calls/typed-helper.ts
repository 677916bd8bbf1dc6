import type ts from "typescript";
import type { Catalog } from "../catalog/catalog.js";
import { ownersOf } from "../catalog/helper-apps.js";
import type { App } from "../catalog/model.js";
import { cached } from "../collections/cached.js";
import { isFile } from "../disk/files.js";
import { absolutePath, folderOf } from "../disk/paths.js";
import { type OurHelper, declaredHelper } from "../program/helper-origin.js";
import { followSymbol } from "../program/origin.js";
import { settingsError } from "../settings.js";

/** The project's typed helper, as settings name it. */
export interface TypedHelper {
  readonly file: ts.SourceFile;
  readonly exportName: string;
  readonly helper: OurHelper;
  /** Its `createUrlHelper` call, where that can be traced. */
  readonly creation: ts.CallExpression | undefined;
  /** The app that it builds URLs for, where that is one known app. */
  readonly app: App | undefined;
}

const EXTENSIONS = ["", ".ts", ".tsx", ".mts", ".cts", "/index.ts"];

export const typedHelperOf = cached((catalog: Catalog): TypedHelper | undefined => {
  const { project, settings } = catalog;
  if (!settings.typedHelper) return undefined;
  const { module, export: exportName = "url" } = settings.typedHelper;
  const directories = [
    folderOf(project.configFile ?? "."),
    project.program.getCurrentDirectory(),
    ".",
  ];
  const paths = directories.flatMap((directory) =>
    EXTENSIONS.map((extension) =>
      absolutePath(directory, module.replace(/\.[cm]?js$/, "") + extension),
    ),
  );
  const [file] = paths.flatMap((path) => project.program.getSourceFile(path) ?? []);
  if (!file) {
    // In a monorepo it may be another project's helper.
    if (paths.some(isFile)) return undefined;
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
  if (!helper) {
    throw settingsError(
      ".typedHelper",
      `names "${exportName}" in "${module}", which exports no createUrlHelper(...) result by that name. Set "export" to the right one.`,
    );
  }
  const { creation } = helper;
  const [owner, ...others] = creation ? ownersOf(catalog, creation) : [];
  return { file, exportName, helper, creation, app: others.length ? undefined : owner?.app };
});
