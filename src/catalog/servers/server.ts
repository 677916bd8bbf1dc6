import type ts from "typescript";
import { cached } from "../../collections/cached.js";
import { isFile } from "../../disk/files.js";
import { packageAround } from "../../disk/packages.js";
import { folderOf, foldersAbove, isBelow, joinPath } from "../../disk/paths.js";
import { isTestFile, looksLikeTest } from "../../disk/test-files.js";
import { type Tsconfig, filesOfTsconfig, readTsconfig } from "../../disk/tsconfig.js";
import { reachableFiles } from "../../program/imports.js";
import { allRoutes } from "../../routes/route-index.js";
import type { Route, RouteTable } from "../../routes/table.js";
import type { Catalog } from "../catalog.js";
import type { App } from "../model.js";

/** One package's program, and what it serves. */
export interface Server {
  readonly folder: string;
  /** It has the defaults where the package has no tsconfig. */
  readonly config: Tsconfig;
  readonly catalog: Catalog;
  readonly tables: readonly RouteTable[];
}

/** It stays the same object for as long as its catalog does. */
export const serverOf = cached((catalog: Catalog): Server => {
  const config = readTsconfig(catalog.project.configFile ?? "");
  const home = folderOf(config.path);
  return { folder: packageAround(home) ?? home, config, catalog, tables: catalog.tables };
});

const TYPESCRIPT_FILE = /\.([cm]?ts|tsx)$/;

/** Whether a tsconfig below `home` is nearer to a folder. An editor gives the folder's files to that one. */
function hasNearerTsconfig(folder: string, home: string): boolean {
  return foldersAbove(folder).some(
    (above) => isBelow(home, above) && isFile(joinPath(above, "tsconfig.json")),
  );
}

/** Those of `files` that are a server's code: what its tsconfig lists, and what that imports. */
export function codeFiles(files: readonly string[], { config, catalog }: Server): string[] {
  const listed = new Set(filesOfTsconfig(config.path));
  // A tsconfig without `include` also lists any front end or package below it.
  const isOwn = (file: string): boolean =>
    listed.has(file)
      ? !hasNearerTsconfig(folderOf(file), folderOf(config.path))
      : !!catalog.project.program.getSourceFile(file);
  return files.filter((file) => TYPESCRIPT_FILE.test(file) && isOwn(file));
}

/** The apps of a server. Several tsconfigs may hold one app, and then only one server keeps it. */
export function appsOf({ catalog, tables }: Server): App[] {
  return catalog.apps.filter((app) => tables.includes(app));
}

/** Whether one of a server's apps imports a file. */
export function loads(server: Server, fileName: string): boolean {
  return appsOf(server).some(
    ({ file }) => file && reachableFiles(server.catalog.project, file).has(fileName),
  );
}

/** Whether a file is a test, or helps one. An app may well have a feature named "tests", but then it loads that. */
export function isTest(fileName: string, root: string, server: Server): boolean {
  return (
    isTestFile({ fileName }) ||
    (looksLikeTest(fileName.slice(root.length)) && !loads(server, fileName))
  );
}

/** An app that several tsconfigs hold, as in a monorepo of Nest's CLI, goes to the first whose code it is. */
export function distinctServers(servers: readonly Server[]): Server[] {
  const ownerOf = ({ fileName }: ts.SourceFile): Server | undefined => {
    const holders = servers.filter((server) => codeFiles([fileName], server).length);
    // One that only imports the app's package lacks that package's plugins.
    return (
      holders.find(({ config }) => filesOfTsconfig(config.path).includes(fileName)) ?? holders[0]
    );
  };
  return servers.flatMap((server) => {
    const theirs = new Set<RouteTable>(
      appsOf(server).filter(({ file }) => file && (ownerOf(file) ?? server) !== server),
    );
    const tables = server.tables.filter((table) => !theirs.has(table));
    return tables.length || !theirs.size ? { ...server, tables } : [];
  });
}

/** A server's routes in the order that they are registered. One that several entry points serve comes once. */
export function routesOfServer({ tables }: Server): Route[] {
  const keyOf = ({ verb, path, host, versions, handler }: Route): string =>
    JSON.stringify([verb, path, host, versions, handler.label, handler.span.file]);
  return [...new Map(tables.flatMap(allRoutes).map((route) => [keyOf(route), route])).values()];
}
