import { dirname, join } from "node:path";
import ts from "typescript";
import type { Catalog } from "../catalog/catalog.js";
import type { App, Route } from "../catalog/model.js";
import { allRoutes } from "../catalog/route-index.js";
import { reachableFiles } from "../program/imports.js";
import { isTestFile } from "../program/syntax.js";
import { type Tsconfig, readTsconfig } from "../program/tsconfig.js";
import { foldersAbove } from "../program/workspace.js";
import { isBelow } from "./files.js";

/** A tsconfig whose code the rules read. */
export interface Server {
  readonly config: Tsconfig;
  /** Absent if no file of it imports Nest or creates a helper. */
  readonly catalog: Catalog | undefined;
  /** The catalog's apps, but for those that are another server's. */
  readonly apps: readonly App[];
}

const TEST_PATH =
  /\/(__)?(tests?|specs?|e2e|cypress|mocks|fixtures|test-?utils)(__)?(\/|\.[cm]?tsx?$)/;
const TYPESCRIPT_FILE = /\.([cm]?ts|tsx)$/;

/** Whether a tsconfig below `home` is nearer to a folder. An editor gives the folder's files to that one. */
function hasNearerTsconfig(folder: string, home: string): boolean {
  return foldersAbove(folder).some(
    (above) => isBelow(home, above) && ts.sys.fileExists(join(above, "tsconfig.json")),
  );
}

/** Those of `files` that are a server's code: what its tsconfig lists, and what that imports. */
export function codeFiles(files: readonly string[], { config, catalog }: Server): string[] {
  const listed = new Set(config.fileNames);
  // A tsconfig without `include` also lists any front end or package below it.
  const isOwn = (file: string): boolean =>
    listed.has(file)
      ? !hasNearerTsconfig(dirname(file), dirname(config.path))
      : !!catalog?.project.program.getSourceFile(file);
  return files.filter((file) => TYPESCRIPT_FILE.test(file) && isOwn(file));
}

/** Whether one of a server's apps imports a file. */
export function loads({ catalog, apps }: Server, fileName: string): boolean {
  return apps.some(
    ({ file }) => catalog && file && reachableFiles(catalog.project, file).has(fileName),
  );
}

/** Whether a file is a test, or helps one. An app may well have a feature named "tests", but then it loads that. */
export function isTest(fileName: string, root: string, server: Server): boolean {
  return (
    isTestFile({ fileName }) ||
    (TEST_PATH.test(fileName.slice(root.length)) && !loads(server, fileName))
  );
}

/** Several tsconfigs may hold one app, as in a monorepo of Nest's CLI. It goes to the first whose code it is. */
export function distinctServers(catalogs: readonly Catalog[]): Server[] {
  const candidates = catalogs.map((catalog) => ({
    catalog,
    config: readTsconfig(catalog.project.configFile ?? ""),
    apps: catalog.apps,
  }));
  const ownerOf = ({ fileName }: ts.SourceFile): Server | undefined =>
    candidates.find((server) => codeFiles([fileName], server).length);
  return candidates.flatMap((server) => {
    const apps = server.apps.filter(({ file }) => !file || (ownerOf(file) ?? server) === server);
    return apps.length || !server.apps.length ? { ...server, apps } : [];
  });
}

/** A server's routes in the order that they are registered. One that several entry points serve comes once. */
export function routesOf({ apps }: Server): Route[] {
  const routes = apps.flatMap((app) => allRoutes(app));
  const keyOf = ({ verb, path, host, versions, action }: Route): string =>
    JSON.stringify([
      verb,
      path,
      host,
      versions,
      action.label,
      action.node.getSourceFile().fileName,
    ]);
  return [...new Map(routes.map((route) => [keyOf(route), route])).values()];
}
